using static Kiln.Wording;

namespace Kiln;

/// <summary>
/// Plans with longer batches, and gives them their true durations back at the same starts. The margin yields where it would cost
/// a job its place, or move a pinned or frozen batch.
/// </summary>
internal sealed class MarginRun
{
    /// <summary>
    /// The part of the time that is kept back to place jobs without the margin, where limits might demand that.
    /// </summary>
    private const double ShareOfRescue = 0.15;
    private const Rules TimeLimits = Rules.LatestStart | Rules.Deadline | Rules.WaitLimits | Rules.Availability | Rules.Pins;

    /// <summary>The rescue weighs each move like this many times the plan's cost, so that it moves only what it must.</summary>
    private const double CostOfRescueMove = 10;

    private readonly Preparation run;
    private readonly Instance x;
    private readonly List<string> warnings = [];

    public MarginRun(Preparation run, decimal margin)
    {
        this.run = run;
        x = run.Instance;
        var padding = new Padding(x.Problem, margin);
        var exempt = BeforePins();
        while (ClashingFixedJobs(padding.Apply(exempt)) is var clashing && !exempt.IsSupersetOf(clashing))
            exempt.UnionWith(clashing);
        if (exempt.Count > 0) warnings.Add($"To keep the pinned and frozen batches, there is no margin for {Names(exempt)}.");
        Padded = Variants.Recast(x, padding.Apply(exempt), run.Start);
        if (new Screening(Padded, run.History.Now).Kept is { } kept)
        {
            HashSet<int> tight = [.. x.Source.Except(kept.Operations!.Select(operation => operation.Job))];
            warnings.Add($"The working time or a hard limit leaves no room for a margin for {Names(tight)}.");
            Padded = Variants.Recast(x, padding.Apply(tight.Union(exempt).ToHashSet()), run.Start);
        }

        if (run.History.Batches.Where(batch => batch.Start >= run.History.Now).SelectMany(batch => batch.Jobs).ToList()
            is [_, ..] settingUp)
            warnings.Add($"There is no margin for {List(settingUp)}, whose setup is under way.");
        if (padding.Reduced.Count > 0)
            warnings.Add($"The margin is smaller for {List(padding.Reduced)}, as the limit on a wait after it is too short.");
    }

    private Instance Padded { get; }

    /// <summary>The context that holds the best plan and the dispatching rule's, both with true durations.</summary>
    /// <param name="improved">Is told of better plans, which are padded.</param>
    public SolveContext Solve(Action<SolveContext>? improved)
    {
        run.Refuse(run.Method.Refusal(Padded));
        var mayRescue = run.Searches && x.Has(TimeLimits);
        var previous = run.Previous?.For(Padded);
        var context = run.Context(Padded, run.Share(mayRescue ? 1 - ShareOfRescue : 1), previous, improved);
        if (run.Start is { } start) context.Offer(Variants.Carry(start, Padded));
        run.Search(context);

        var padded = context.Best ?? new(Padded, Padded.Pins);
        var best = Restore(padded);
        if (mayRescue && best.Missing > x.LeastMissing) best = Rescue(best);
        Warn(padded, best);
        var result = run.Context(best.Instance, run.Budget, null);
        result.Offer(best);
        result.Count(context.Iterations);
        if (context.Baseline is var (rule, plan)) result.Baseline = (rule, Restore(plan));
        foreach (var warning in warnings.Concat(context.Warnings)) result.Warn(warning);
        return result;
    }

    /// <summary>The plan with true durations. Jobs that it left out go where they fit without a margin.</summary>
    public Plan Restore(Plan padded) => Variants.Carry(padded, Variants.Recast(x, x.Problem, padded));

    /// <summary>The plan with its batches moved apart as far as the margin needs.</summary>
    public Plan Fit(Plan plan) => Restore(Variants.Carry(plan, Padded));

    private Plan Rescue(Plan plan)
    {
        var kept = new PreviousPlan(plan.Instance, Variants.ToSchedule(plan))
        {
            MoveCost = CostOfRescueMove * (1 + Math.Abs(plan.Cost)),
            Repaired = plan,
            RepairRoutes = Dispatching.RouteRepair.From,
        };
        var context = run.Context(plan.Instance, run.Share(1), kept);
        context.Offer(plan);
        run.Search(context);
        return context.Best!.Missing < plan.Missing ? context.Best : plan;
    }

    private void Warn(Plan padded, Plan best)
    {
        var planned = Variants.Ends(padded);
        var added = Variants.Ends(best).Index().Where(job => job.Item is not null && planned[job.Index] is null)
            .Select(job => job.Index).ToList();
        if (added.Count > 0)
            warnings.Add($"With the margin, no place was found for {Names(added)}. To place them, some batches have less.");
        else if (new PreviousPlan(best.Instance, Variants.ToSchedule(padded)).Moves(best) is [_, ..] moved)
            warnings.Add($"To keep a limit on a wait, the margin is smaller for {List(moved.ConvertAll(move => move.Job))}.");
    }

    /// <summary>The jobs with work that must be done before a pin, which a margin might make too late.</summary>
    private HashSet<int> BeforePins()
    {
        var pinned = x.Pins.SelectMany(pin => pin.Jobs).ToHashSet();
        var awaited = pinned.SelectMany(operation => x.JobAt(operation).After ?? []).Select(x.Problem.IndexOfJob);
        var afterFreeStep = pinned.Where(operation =>
            x.Precedences.FollowsStep.ElementAtOrDefault(operation) && !pinned.Contains(operation - 1));
        var jobs = Variants.WithAwaited(
            x.Problem, awaited.Where(job => job >= 0).Concat(afterFreeStep.Select(each => x.Source[each])));
        jobs.IntersectWith(x.Source);
        return jobs;
    }

    /// <summary>The jobs of the pinned and frozen batches that would break a rule, or be in another's way, if padded.</summary>
    private List<int> ClashingFixedJobs(Problem padded)
    {
        var frozen = x.Frozen.GroupBy(operation => (Machine: x.Pending![operation].FrozenOn!.Value, Start: x.Release[operation]))
            .Select(batch => x.Batch(batch.Key.Machine, batch.Key.Start, [.. batch]));
        List<PlannedBatch> batches = [.. x.Pins, .. frozen];
        if (batches.Count == 0) return [];
        var schedule = new Schedule
        {
            Batches =
            [
                .. batches.Select(batch => padded.Complete(Variants.ToBatch(x, batch))),
                .. run.History.Batches.Select(batch => batch with { Started = true }),
            ],
            History = run.History.Gone,
        };
        var clashing = Checker.CheckBatches(padded, schedule, run.History.Now)
            .SelectMany(violation => new[] { violation.Batch, violation.OtherBatch }).OfType<int>()
            .Where(at => at < batches.Count)
            .SelectMany(at => batches[at].Jobs).Select(operation => x.Source[operation]);
        return [.. Variants.WithAwaited(x.Problem, clashing).Intersect(x.Source)];
    }

    private string Names(IEnumerable<int> jobs) => List([.. jobs.Order().Select(job => x.Problem.Jobs[job].Id)]);
}
