namespace Kiln.Literature.Studies;

/// <summary>A method with its settings, as a study runs it on a problem.</summary>
/// <param name="Name">How the study's tables ask for its outcomes; unique in the study.</param>
/// <param name="Method">The method's name in the catalogue.</param>
internal sealed record Trial(string Name, string Method)
{
    public Trial(string method)
        : this(method, method)
    {
    }

    /// <summary>How often it is repeated, each time with the next seed.</summary>
    public int Runs { get; init; } = 1;

    public TimeSpan? Time { get; init; }

    public long? Iterations { get; init; }

    public IReadOnlyDictionary<string, string> Parameters { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// Whether other columns are measured against it, so that it runs even when only some methods are asked for.
    /// </summary>
    public bool IsReference { get; init; }

    /// <summary>Whether to record each improvement in <see cref="Outcome.Points"/>, as seconds and objective.</summary>
    public bool Traces { get; init; }

    /// <summary>Whether to record the schedule in <see cref="Outcome.Batches"/>, for a chart.</summary>
    public bool KeepsBatches { get; init; }

    /// <summary>All that changes a run's outcome, apart from the problem and the seed.</summary>
    public string Settings => string.Join(' ', Parameters.Select(pair => $"{pair.Key}={pair.Value}").Order(StringComparer.Ordinal)
        .Prepend(Iterations is null ? "" : FormattableString.Invariant($"iterations={Iterations}"))
        .Prepend(Time is { } time ? FormattableString.Invariant($"time={time.TotalSeconds}") : "")
        .Prepend(Method).Where(part => part.Length > 0));
}

/// <summary>What one run gave. Every number is finite.</summary>
/// <param name="Objective">The schedule's objective; for a front, whatever its study finds useful.</param>
/// <param name="Seconds">The time that it took.</param>
internal sealed record Outcome(double Objective, double Seconds)
{
    public bool IsOptimal { get; init; }

    /// <summary>A front's points, or a trace of improvements.</summary>
    public IReadOnlyList<double[]> Points { get; init; } = [];

    public IReadOnlyList<Batch> Batches { get; init; } = [];

    /// <summary>Further figures of the study's own, such as a bound.</summary>
    public IReadOnlyDictionary<string, double> Figures { get; init; } = new Dictionary<string, double>();
}
