using Kiln.Literature.Charts;
using Kiln.Literature.Designs;

namespace Kiln.Literature.Studies;

/// <summary>A published experiment: its problems, what runs on each, and its tables. Holds no state.</summary>
internal abstract class Study
{
    public abstract string Name { get; }

    public abstract string Summary { get; }

    /// <summary>The paper, by author and title.</summary>
    public abstract string Source { get; }

    public abstract Design Design { get; }

    /// <summary>The number of problems in the default sample, which should take minutes.</summary>
    public abstract int SampleSize { get; }

    public virtual IReadOnlyList<Case> Cases(StudyOptions options)
    {
        var all = Design.Cases(options.Levels);
        var count = options.Sample ?? (options.Full ? all.Count : Math.Min(all.Count, SampleSize));
        var cells = all.Count / Design.Replicates;
        return Sampling.Balanced(count > all.Count ? Design.Cases(options.Levels, ((count - 1) / cells) + 1) : all, count);
    }

    public abstract IEnumerable<Trial> Trials(Case problem, StudyOptions options);

    /// <summary>
    /// Trials for every problem whose settings follow from the outcomes of <see cref="Trials"/>, once those are all in.
    /// </summary>
    public virtual IEnumerable<Trial> FollowUps(IReadOnlyList<CaseResult> results, StudyOptions options) => [];

    /// <summary>One run, on one thread. A study of fronts overrides it. A run that is cancelled is thrown away.</summary>
    public virtual Outcome Run(Problem problem, Trial trial, SolveOptions options, CancellationToken cancellation)
    {
        var trace = new List<double[]>();
        if (trial.Traces) options = options with { Progress = step => trace.Add([step.Elapsed.TotalSeconds, step.Objective]) };
        var clock = System.Diagnostics.Stopwatch.StartNew();
        var schedule = Scheduler.Solve(problem, options, cancellation).Schedule;
        if (schedule.Unscheduled.Count > 0) throw new InvalidOperationException($"Method {trial.Method} left jobs unscheduled.");
        return new((double)schedule.Objective, clock.Elapsed.TotalSeconds)
        {
            IsOptimal = schedule.Status == ScheduleStatus.Optimal,
            Points = trace,
            Batches = trial.KeepsBatches ? schedule.Batches : [],
        };
    }

    /// <summary>The tables. Any trial may lack outcomes, for some problems or all.</summary>
    public abstract IEnumerable<StudyTable> Tables(IReadOnlyList<CaseResult> results, StudyOptions options);

    /// <summary>Our versions of the paper's figures, as far as there are outcomes for them.</summary>
    public virtual IEnumerable<Chart> Charts(IReadOnlyList<CaseResult> results, StudyOptions options) => [];

    /// <summary>The first of the problems that have the most of these levels, to stand for one that a paper draws.</summary>
    protected static CaseResult? Nearest(IEnumerable<CaseResult> results, params (string Factor, string Level)[] levels) =>
        results.MaxBy(result => levels.Count(each => result.Case[each.Factor] == each.Level));
}

/// <summary>The finished runs on one problem.</summary>
internal sealed class CaseResult(Case problem, ILookup<string, Outcome> outcomes)
{
    public Case Case => problem;

    /// <summary>The runs of the trial with this name, in the order of their seeds; empty where it did not run.</summary>
    public IReadOnlyList<Outcome> this[string trial] => [.. outcomes[trial]];

    /// <summary>The mean over a trial's runs of a figure, by default the objective; null where it did not run.</summary>
    public double? Mean(string trial, Func<Outcome, double>? figure = null) =>
        outcomes[trial].Average(outcome => (double?)(figure?.Invoke(outcome) ?? outcome.Objective));
}
