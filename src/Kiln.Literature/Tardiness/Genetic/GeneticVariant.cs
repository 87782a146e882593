namespace Kiln.Literature.Tardiness;

/// <summary>What the genes assign to machines, and how the first generation is made.</summary>
internal enum Assignment
{
    /// <summary>Batches, at random.</summary>
    Ga1a,

    /// <summary>Batches, partly as ATC-BATC assigns them.</summary>
    Ga1b,

    /// <summary>Jobs, at random.</summary>
    Ga2,
}

/// <summary>How a machine's batches are ordered. EDD also forms the batches; otherwise ATC does.</summary>
internal enum Sequencing
{
    Edd,
    Batc,
    Dh,
}

/// <summary>The stages of one of Balasubramanian's genetic algorithms.</summary>
internal sealed record GeneticVariant(Assignment Assignment, Sequencing Sequencing, bool Swaps = false)
{
    /// <summary>In the order of the paper's table 1.</summary>
    public static IReadOnlyList<GeneticVariant> All { get; } =
    [
        new(Assignment.Ga1a, Sequencing.Edd),
        new(Assignment.Ga1a, Sequencing.Batc),
        new(Assignment.Ga1a, Sequencing.Dh),
        new(Assignment.Ga1a, Sequencing.Batc, Swaps: true),
        new(Assignment.Ga1a, Sequencing.Dh, Swaps: true),
        new(Assignment.Ga1b, Sequencing.Batc, Swaps: true),
        new(Assignment.Ga1b, Sequencing.Dh, Swaps: true),
        new(Assignment.Ga2, Sequencing.Edd),
        new(Assignment.Ga2, Sequencing.Batc),
        new(Assignment.Ga2, Sequencing.Dh),
        new(Assignment.Ga2, Sequencing.Batc, Swaps: true),
        new(Assignment.Ga2, Sequencing.Dh, Swaps: true),
    ];

    public bool AssignsJobs => Assignment == Assignment.Ga2;

    public bool UsesAtc => Sequencing != Sequencing.Edd;

    public string Batching => UsesAtc ? "ATC" : "EDD";

    public string Name => $"{FirstStages}-{Sequencing}{(Swaps ? "-swap" : "")}".ToLowerInvariant();

    private string FirstStages => AssignsJobs ? $"{Assignment}-{Batching}" : $"{Batching}-{Assignment}";
}
