using System.Text.Json.Serialization;
using Kiln.Files;

namespace Kiln.Server.Runs;

/// <summary>The options that only the worker needs. Stored as JSON, so a new one needs a default.</summary>
internal sealed record RunSettings
{
    /// <summary>The rows of the table of options that have a field here, or in the run.</summary>
    private static readonly string[] WithOwnField =
        [OptionNames.Method, OptionNames.Time, OptionNames.Threads, OptionNames.Iterations, OptionNames.Seed, OptionNames.Set];

    public long? Iterations { get; init; }

    public int Seed { get; init; } = 1;

    public SortedDictionary<string, string> Parameters { get; init; } = [];

    /// <summary>The two measures of a front.</summary>
    public IReadOnlyList<Measure>? Objectives { get; init; }

    public decimal? Now { get; init; }

    /// <summary>
    /// The other options for solving, as they were given. Left out where there are none, so that fingerprints stay.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Dictionary<string, IReadOnlyList<string>>? Options { get; init; }

    /// <summary>The plant's log to compare with, as a schedule's JSON.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? BaselineLog { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AsItIs { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredQuestion? Question { get; init; }

    public static RunSettings Of(SolveOptions options, GivenOptions given)
    {
        var others = OptionTable.Solving.Select(row => row.Name).Except(WithOwnField).Where(name => given.Texts(name).Count > 0)
            .ToDictionary(name => name, given.Texts);
        return new()
        {
            Iterations = options.Iterations,
            Seed = options.Seed,
            Parameters = new(options.Parameters.ToDictionary(), StringComparer.Ordinal),
            Options = others.Count > 0 ? others : null,
        };
    }

    /// <summary>The options of a run, with these settings.</summary>
    public SolveOptions Apply(SolveOptions options)
    {
        var given = new GivenOptions();
        foreach (var (name, texts) in Options ?? []) given.Add(name, texts);
        var own = options with { Iterations = Iterations, Seed = Seed, Parameters = Parameters, Now = Now };
        return OptionTable.Solving.Apply(own, given);
    }
}
