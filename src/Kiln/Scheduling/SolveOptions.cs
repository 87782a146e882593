namespace Kiln;

/// <summary>How to solve a problem.</summary>
public sealed record SolveOptions
{
    /// <summary>The method's name in <see cref="Catalog"/>.</summary>
    public string Method { get; init; } = "auto";

    /// <summary>The methods to choose from. The default needs no native code; other packages add to it.</summary>
    public MethodCatalog Catalog { get; init; } = MethodCatalog.Core;

    /// <summary>
    /// When to stop. Without this or <see cref="Iterations"/>, Kiln's own methods take ten seconds and a published one stops as
    /// its paper says.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>
    /// A limit in the method's own steps. In place of a time, the same seed and threads give the same schedule.
    /// </summary>
    public long? Iterations { get; init; }

    /// <summary>The seed of all random choices.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The threads to use, from 1 to 256; all cores by default.</summary>
    public int Threads { get; init; } = Math.Min(256, Environment.ProcessorCount);

    /// <summary>Values for the method's parameters, by name.</summary>
    public IReadOnlyDictionary<string, string> Parameters { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// The last plan. Kiln's own methods repair it, add the new jobs, and return nothing worse than that. Of equally good plans
    /// they prefer the one that moves fewest jobs.
    /// </summary>
    public Schedule? Previous { get; init; }

    /// <summary>
    /// The present time. Batches of <see cref="Previous"/> that have started are kept, and nothing new starts earlier.
    /// </summary>
    /// <remarks>
    /// Where the problem lists its started batches, those are the past. Otherwise a batch has started once its time has come;
    /// one that cannot have is planned again, with a warning. A batch whose setup is under way counts as started.
    /// </remarks>
    public decimal? Now { get; init; }

    /// <summary>
    /// What a replan adds to the objective for each job that moves. The schedule's objective is reported without it.
    /// </summary>
    public decimal MoveCost { get; init; }

    /// <summary>
    /// Batches of <see cref="Previous"/> that start within so many time units of <see cref="Now"/> keep their machine, their
    /// start and their jobs. Where that cannot be, they yield with a warning.
    /// </summary>
    public decimal Freeze { get; init; }

    /// <summary>
    /// Slack to leave after each batch, as a share of its duration: 0.1 for 10 %. The schedule gives true durations, and no
    /// bound.
    /// </summary>
    public decimal Margin { get; init; }

    /// <summary>A rule to work out the <see cref="Saving"/> against, such as <c>fcfs</c> or <c>full-load</c>.</summary>
    public string? BaselineRule { get; init; }

    /// <summary>What the plant really did, to work out the <see cref="Saving"/> against. It need not obey the rules.</summary>
    public Schedule? BaselineLog { get; init; }

    /// <summary>Whether the repaired previous plan is the result, without a search.</summary>
    internal bool KeepsPrevious { get; init; }

    /// <summary>A plan of a similar problem to start from, once it is repaired. Nothing counts as moved from it.</summary>
    internal Schedule? StartFrom { get; init; }

    /// <summary>
    /// What an interrupted attempt at this same replan had found. It is only a start: moves, the freeze and the past are still
    /// those of <see cref="Previous"/>.
    /// </summary>
    internal Schedule? Resumed { get; init; }

    /// <summary>
    /// Called when the schedule or its bound improves: on a solver's thread, one call at a time. Return quickly.
    /// </summary>
    public Action<SolveProgress>? Progress { get; init; }
}
