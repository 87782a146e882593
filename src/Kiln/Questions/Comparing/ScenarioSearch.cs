namespace Kiln;

/// <summary>The searches of one scenario, and the best plan and bound that they have found.</summary>
internal sealed class ScenarioSearch(Scenario scenario, SolveOptions options, CancellationToken cancellation)
{
    private const int WarmUpMoves = 20_000;

    private readonly List<Schedule> bySeed = [];
    private Schedule? best;
    private decimal? bound;

    public Scenario Scenario => scenario;

    /// <summary>The best plan, with the best bound.</summary>
    public Schedule Best => best!.Unscheduled.Count > FewestUnscheduled || bound is not { } known || best.LowerBound >= known
        ? best
        : best with
        {
            LowerBound = Math.Min(known, best.Objective),
            Status = best.Status == ScheduleStatus.Feasible && known >= best.Objective ? ScheduleStatus.Optimal : best.Status,
        };

    /// <summary>No plan leaves out fewer jobs.</summary>
    public int FewestUnscheduled { get; private set; }

    public bool IsProven => best is not null && best.Unscheduled.Count == FewestUnscheduled && Best.LowerBound >= best.Objective;

    public IReadOnlyList<string> Warnings { get; private set; } = [];

    /// <summary>The range of the objective over the seeds that leave out as many jobs as the best plan.</summary>
    public decimal? Spread => IsProven ? 0
        : bySeed.Where(plan => plan.Unscheduled.Count == best!.Unscheduled.Count).Select(plan => plan.Objective).ToList()
            is [_, _, ..] objectives ? objectives.Max() - objectives.Min() : null;

    /// <summary>The range of the number of jobs left out, over the seeds.</summary>
    public int? SpreadOfUnscheduled => IsProven ? 0
        : bySeed.Count < 2 ? null : bySeed.Max(plan => plan.Unscheduled.Count) - bySeed.Min(plan => plan.Unscheduled.Count);

    private string Unbounded => options.Catalog.Find(options.Method).WithoutBounds.Name;

    /// <summary>A search too short to count, so that the first seed does not pay for compiling the method.</summary>
    public void WarmUp() => Solve(options with { Method = Unbounded, TimeLimit = null, Iterations = WarmUpMoves, Threads = 1 });

    /// <summary>Searches afresh, without bounds, to learn what the seed alone changes.</summary>
    public void TrySeed(int number, TimeSpan? time)
    {
        if (IsProven || (best is not null && cancellation.IsCancellationRequested)) return;
        bySeed.Add(Solve(options with { Method = Unbounded, Seed = unchecked(options.Seed + number), TimeLimit = time }));
    }

    /// <summary>Searches on from the best plan so far, with bounds.</summary>
    public void Improve(TimeSpan? time)
    {
        if (!IsProven && !cancellation.IsCancellationRequested) Solve(options with { StartFrom = best, TimeLimit = time });
    }

    /// <summary>
    /// Repairs another scenario's plan so that it obeys this one's rules. Says whether that is the best plan now.
    /// </summary>
    public bool Adopt(Schedule other)
    {
        if (IsProven) return false;
        var run = Scheduler.Prepare(scenario.Problem, options with { StartFrom = other }, CancellationToken.None);
        if (run.Start is not { LacksFrozen: false } plan) return false;
        if (options.Margin > 0 && run.HasWork) plan = new MarginRun(run, options.Margin).Fit(plan);
        return Keep(run.Build(plan, double.NegativeInfinity, best!.Run!));
    }

    private Schedule Solve(SolveOptions given)
    {
        var result = Scheduler.Solve(scenario.Problem, given, cancellation);
        var plan = result.Schedule;
        if (result.FewestUnscheduled > FewestUnscheduled) bound = null;
        FewestUnscheduled = Math.Max(FewestUnscheduled, result.FewestUnscheduled);
        if (plan.Unscheduled.Count == FewestUnscheduled && plan.LowerBound is { } found && !(bound >= found)) bound = found;
        if (Keep(plan)) Warnings = result.Warnings;
        return plan;
    }

    private bool Keep(Schedule plan)
    {
        if (best is not null && Rank(plan).CompareTo(Rank(best)) >= 0) return false;
        best = plan;
        return true;
    }

    private (int Unscheduled, decimal Cost, int Moved, decimal Tie) Rank(Schedule plan)
    {
        var moved = plan.Run?.MovedJobs ?? 0;
        var tieBreak = scenario.Problem.TieBreak;
        return (plan.Unscheduled.Count, plan.Objective + (options.MoveCost * moved), moved,
            tieBreak.Measures.Sum(measure => tieBreak[measure] * plan.Measures[measure]));
    }
}
