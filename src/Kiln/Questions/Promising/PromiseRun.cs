using static Kiln.Wording;

namespace Kiln;

/// <summary>One promise: it settles what the other jobs are owed, has the ends searched for, and checks the plans.</summary>
internal sealed class PromiseRun
{
    private const double ShareOfRecovery = 0.25;

    private readonly Problem problem;
    private readonly SolveOptions options;
    private readonly HashSet<int> asked;
    private readonly Preparation run;
    private readonly Instance x;

    /// <summary>By job, when it ends in the previous plan.</summary>
    private readonly decimal?[] planned;
    private readonly List<string> warnings = [];

    /// <exception cref="InputException">A job is unknown, or the previous plan is absent or of another problem.</exception>
    public PromiseRun(Problem problem, IReadOnlyList<string> jobs, SolveOptions options, CancellationToken cancellation)
    {
        this.problem = problem;
        this.options = options;
        asked = Find(problem, jobs);
        var previous = options.Previous?.InClock(problem.Clock)
            ?? throw new InputException("previous", "A promise needs the plan that the other jobs rely on. Give it as previous.");
        PlanOrigin.Require(problem, previous, asked);
        if (options is not { BaselineRule: null, BaselineLog: null })
            throw InputException.InOption(OptionNames.Baseline, "A promise has no baseline. Give it to solve.");
        var limit = options.TimeLimit ?? (options.Iterations is null ? DefaultTime : null);
        run = Scheduler.Prepare(problem, options with { TimeLimit = limit }, cancellation);
        if (!run.Searches)
            throw InputException.InOption(OptionNames.Method,
                $"Method {run.Method.Name} does not start from a plan, so it cannot promise. Use auto or search.");
        x = run.Instance;
        planned = EndsIn(Realignment.Of(problem, previous));
    }

    /// <summary>A little under two seconds, so that checking the plans fits into them too.</summary>
    public static TimeSpan DefaultTime { get; } = TimeSpan.FromSeconds(1.9);

    public PromiseResult Run()
    {
        var repaired = run.Build(run.Start!, double.NegativeInfinity, run.Info());
        if (repaired.Unscheduled.FirstOrDefault(entry => IsAsked(entry.Job) && x.IndexOf(entry.Job) < 0) is { } excluded)
        {
            var none = new PromisedPlan { Reason = $"Job {Quote(excluded.Job)} cannot be placed. {excluded.Reason}" };
            return new(none, none, run.Warnings([], [repaired]));
        }

        var reference = Reference();
        var owed = Commit(reference);
        var search = new PromiseSearch(run, owed);
        search.Run(reference);
        var soonest = Answer(search.Soonest, search.IsSoonestProven, owed) ?? new()
        {
            Reason = "No plan was found that has a place for this beside all the jobs that have one now. "
                + repaired.Unscheduled.FirstOrDefault(entry => IsAsked(entry.Job))?.Reason,
        };
        var harmless = (search.Harmless == search.Soonest ? soonest
            : Answer(search.Harmless, search.IsHarmlessProven, owed))
            ?? new() { Reason = "No plan was found that keeps the hard limits and harms no other job." };
        WarnOfUndated(harmless.Schedule);
        Warn((harmless.Schedule ?? soonest.Schedule)?.Unscheduled.Select(entry => problem.IndexOfJob(entry.Job)) ?? [],
            "The plan leaves out other jobs, which had no place before either, or none that harms no job");
        return new(harmless, soonest, run.Warnings(warnings, [soonest.Schedule ?? repaired]));
    }

    private static HashSet<int> Find(Problem problem, IReadOnlyList<string> jobs)
    {
        if (jobs.Count == 0) throw new InputException("job", "Name the job to promise.");
        List<InputError> errors =
        [
            .. jobs.Where(id => problem.IndexOfJob(id) < 0).Take(Limits.Errors).Select(id => new InputError("job",
                $"The problem has no job {Quote(id)}. Add it to the problem first."
                + (Nearest(id, problem.Jobs.Take(2_000).Select(job => job.Id)) is { } near
                ? $" Or did you mean {Quote(near)}?" : ""))),
        ];
        return errors.Count > 0 ? throw new InputException(errors) : [.. jobs.Select(problem.IndexOfJob)];
    }

    private bool IsAsked(string id) => asked.Contains(problem.IndexOfJob(id));

    /// <summary>By job, the last end of its batches; null for one that the schedule does not finish.</summary>
    private decimal?[] EndsIn(Schedule schedule)
    {
        var ends = new decimal?[problem.Jobs.Count];
        foreach (var batch in ResolvedBatch.Of(problem, schedule))
        {
            foreach (var item in batch.Items.Where(item => item.StepIndex == problem.StepCountOf(item.Job) - 1))
                if (!(ends[item.JobIndex] > batch.Completion)) ends[item.JobIndex] = Limits.Round(batch.Completion);
        }

        foreach (var entry in schedule.Unscheduled)
            if (problem.IndexOfJob(entry.Job) is >= 0 and var job) ends[job] = null;
        return ends;
    }

    /// <summary>
    /// The plan as it would be without the jobs that are asked for: the previous one, with the other jobs that it lacks wherever
    /// they do no harm.
    /// </summary>
    private Plan Reference()
    {
        var unplanned = x.Source.Where(job => planned[job] is null).ToHashSet();
        var kept = Recover(Absent(unplanned));
        if (unplanned.IsSubsetOf(asked)) return kept;
        var ends = Variants.Ends(kept);
        var owed = new Commitments(problem, asked, Commitments.LimitsOf(problem, asked, LaterThanPlanned(ends)),
            x.Source.Where(job => ends[job] is not null).ToHashSet());
        var absent = Absent(unplanned.Intersect(asked));
        var fuller = Variants.Carry(kept, Variants.Recast(x, owed.ForEnd(isHarmless: true), kept, job => !absent.Contains(job)));
        return owed.Judge(fuller) is { Harm: 0 } ? fuller : kept;
    }

    /// <summary>The jobs and those that come after them, but for those that a pinned or frozen batch needs.</summary>
    private HashSet<int> Absent(IEnumerable<int> jobs)
    {
        var needed = Variants.WithAwaited(problem, Variants.FixedJobs(x));
        return Variants.WithFollowers(problem, jobs.Except(needed));
    }

    /// <summary>The previous plan without some jobs. Where it no longer holds, it is replanned with least harm.</summary>
    private Plan Recover(HashSet<int> absent)
    {
        var instance = Variants.Recast(x, problem, null, job => !absent.Contains(job));
        var repaired = WarmStart.From(instance, run.Previous!.For(instance));
        if (repaired.LacksFrozen) return run.Start!;
        var strict = new Commitments(problem, asked, Commitments.LimitsOf(problem, asked, planned), new HashSet<int>());
        var ends = Variants.Ends(repaired);
        if (strict.Harm(ends) == 0 && instance.Source.All(job => ends[job] is not null || planned[job] is null)) return repaired;

        instance = Variants.Recast(x, strict.ForHarm(null), repaired, job => !absent.Contains(job));
        var context = run.Context(instance, run.Share(ShareOfRecovery), run.PreviousWithoutCost(instance));
        context.Offer(Variants.Carry(repaired, instance));
        run.Search(context);
        return context.Best ?? repaired;
    }

    private decimal?[] LaterThanPlanned(decimal?[] ends) =>
        [.. ends.Select((end, job) => end > planned[job] ? end : planned[job])];

    private Commitments Commit(Plan reference)
    {
        var ends = Variants.Ends(reference);
        var pending = x.Source.ToHashSet();
        var inReference = reference.Instance.Source.ToHashSet();
        var others = pending.Except(asked).Order().ToList();
        var strict = Commitments.LimitsOf(problem, asked, planned);
        Warn(others.Where(job => ends[job] > strict[job]),
            "The previous plan no longer holds. Even without the new work, these end later than due and planned, which is not "
            + "counted as harm");
        Warn(others.Where(job => inReference.Contains(job) && ends[job] is null && planned[job] is not null),
            "The previous plan no longer holds. Even without the new work, no place was found for");
        Warn(others.Where(job => planned[job] is null && ends[job] is not null),
            "The previous plan lacks other jobs too. They get a place, but have no planned end to keep");
        var required = Variants.WithAwaited(problem,
            others.Where(job => inReference.Contains(job) ? ends[job] is not null : planned[job] is not null).Concat(asked));
        required.IntersectWith(pending);
        return new(problem, asked, Commitments.LimitsOf(problem, asked, LaterThanPlanned(ends)), required);
    }

    private PromisedPlan? Answer(Commitments.Offer? offer, bool isEarliest, Commitments owed)
    {
        if (offer is null) return null;
        var plan = Variants.Copy(offer.Plan, Variants.Recast(x, problem, offer.Plan));
        var schedule = run.Build(plan, double.NegativeInfinity, run.Info());

        // The answer is read from the checked schedule, not from the search.
        var ends = EndsIn(schedule);
        var delayed = x.Source.Distinct().Where(job => ends[job] > owed.Limits[job] && owed.Required.Contains(job))
            .Select(job => new DelayedJob(
                problem.Jobs[job].Id, ends[job]!.Value,
                    Decimals.Tidy(problem.Clock.Sum(ends[job]!.Value, -owed.Limits[job]!.Value))))
            .OrderByDescending(job => job.By).ToList();
        if (owed.Required.Any(job => ends[job] is null) || (offer.Harm == 0 && delayed.Count > 0))
            throw new InvalidOperationException("A promised plan does not keep its commitments.");
        return new()
        {
            End = Decimals.Tidy(asked.Max(job => ends[job])!.Value),
            EndWithMargin = options.Margin > 0 ? EndWithMargin(schedule) : null,
            IsEarliest = isEarliest,
            Schedule = schedule,
            Delayed = delayed,
        };
    }

    private decimal EndWithMargin(Schedule schedule) =>
        new SimulationRun(problem, schedule, new() { Overrun = options.Margin, Runs = 1 }).Run(CancellationToken.None).Jobs
            .Where(job => IsAsked(job.Job)).Max(job => job.End.Mean);

    private void WarnOfUndated(Schedule? schedule)
    {
        var ends = schedule is null ? [] : EndsIn(schedule);
        Warn(ends.Index().Where(job => problem.Jobs[job.Index].Due is null && !asked.Contains(job.Index)
                && job.Item > planned[job.Index] && x.FirstOperationOf(job.Index) >= 0).Select(job => job.Index),
            "A job without a due date is never late, so the harmless plan lets these end later than planned");
    }

    private void Warn(IEnumerable<int> jobs, string lead)
    {
        List<string> ids = [.. jobs.Select(job => problem.Jobs[job].Id)];
        if (ids.Count > 0) warnings.Add($"{lead}: {List(ids)}.");
    }
}
