namespace Kiln.SingleStage;

/// <summary>One worker's search of a problem that is small enough to anneal in one piece.</summary>
internal sealed class WholeSearch : IDisposable
{
    /// <summary>Where dives apply they beat annealing, and get most of the time.</summary>
    private const double DivingShare = 0.88;

    /// <summary>A dive's plan is good already: it is annealed from near this point of the scale, with so many moves a job.</summary>
    private const double PolishFrom = 0.55;
    private const int PolishMoves = 450;

    private readonly SolveContext context;
    private readonly Pace pace;
    private readonly Layout layout;
    private readonly Annealer annealer;
    private readonly Cooling cooling;
    private readonly Costs costs;
    private readonly bool sharesAtOnce;
    private readonly Areas? areas;
    private Rng rng;
    private bool dived;
    private Plan best;
    private TimeSpan nextReport;

    public WholeSearch(SolveContext context, Plan start, Pace pace, Rng rng, bool sharesAtOnce)
    {
        (this.context, this.pace, best, this.sharesAtOnce) = (context, pace, start, sharesAtOnce);
        (costs, areas) = (Costs.Of(context.Instance), Areas.Of(context.Instance));
        layout = new(context.Instance, Region.Whole(context.Instance, start), costs, context.Previous);
        annealer = new(layout, new((long)rng.NextBits()));
        this.rng = rng;
        if (context.Settings.Flag(SearchEngine.Assert, false)) Cooling.Audit(layout, annealer);
        cooling = new(layout, annealer, pace) { Paused = ReportAtTimes };
    }

    public void Dispose() => layout.Dispose();

    public Plan Run()
    {
        var start = best;
        var size = (long)layout.JobCount * layout.JobCount;
        if (context.Previous is not null) StayClose(20 * size, 0.05);
        var moves = Math.Max(5_000, size * layout.JobCount);
        var end = context.Previous is null ? 1 : 0.95;
        if (Dive.Applies(context.Instance, best)) DiveOften(end * DivingShare);
        for (var cycle = 0; !pace.IsOver && pace.Share < end; cycle++)
        {
            if (sharesAtOnce && context.Best!.Beats(best)) best = context.Best;

            // Only a small problem gets many cycles. They vary in start and heat, as its best plan may lie where none of one
            // kind looks.
            var (afresh, ruined) = cycle == 0 ? (false, false)
                : rng.Next(5) switch { < 2 => (true, false), 2 => (false, true), _ => (false, false) };
            Load(afresh ? start : best, costs);
            if (ruined) annealer.Ruin();
            cooling.MakeRoom(context.LeastMissing, moves, pace.Share + ((end - pace.Share) * 0.3));
            var from = cycle == 0 ? (dived ? PolishFrom : 0) : (ruined ? -0.7 : PolishFrom) * rng.NextDouble();
            if ((cycle == 0 || (afresh && cycle % 2 == 0)) && layout.MostJobs > 1) cooling.CoolInTwoSteps(from, moves, end);
            else cooling.Cool(from, moves, end);
            Report();
            if (context.Previous is not null && pace.Share < end) StayClose(20 * size, end);
        }

        if (context.Previous is not null) StayClose(long.MaxValue / 2, 1);
        return best;
    }

    private void DiveOften(double untilShare)
    {
        using var dive = new Dive(context.Instance, best, pace, new((long)rng.NextBits()));
        if (dive.Effort < 0.2) return;
        dived = true;
        dive.Settle();
        for (var round = 0; !pace.IsOver && pace.Share < untilShare; round++)
        {
            if (sharesAtOnce && context.Best!.Beats(best)) best = context.Best;

            // Most dives keep the start of the best plan, and all but the first take some chances.
            var order = best.Batches.OrderBy(batch => batch.Start).ToArray();
            var kept = round == 0 || rng.NextDouble() < 0.15 ? 0 : (int)(order.Length * 0.6 * rng.NextDouble());
            var plan = dive.Run(order[..kept], round == 0 ? 0.05 : 0.4);
            if (plan is null) break;

            // A dive that looks poor often lacks just one slot, so each is polished.
            Load(plan, costs);
            cooling.Cool(PolishFrom - (0.35 * rng.NextDouble()), PolishMoves * layout.JobCount, untilShare);
            var polished = new Plan(context.Instance, layout.Best());
            Keep(polished);
            Keep(Filling.Refill(context.Instance, polished));
        }
    }

    /// <summary>
    /// Improves the best plan without heat, and moves jobs back to where they were wherever that costs nothing.
    /// </summary>
    private void StayClose(long moves, double untilShare)
    {
        Load(best, costs with { Moved = annealer.Scale.Smallest * 1e-7 });
        cooling.Descend(moves, untilShare);
        Report();
    }

    private void Load(Plan plan, Costs wanted)
    {
        layout.Load(plan.Batches, wanted);
        annealer.Prepare();
    }

    private void ReportAtTimes()
    {
        if (!sharesAtOnce) return;
        var isBetter = layout.BestUnscheduled < best.Missing || layout.BestCost < best.Cost - Plan.Tolerance(best.Cost);
        if (!isBetter || (context.Budget.Elapsed < nextReport && !SolveContext.Meets(context.BoundOfBest, layout.BestCost)))
            return;
        Report();
        nextReport = context.Budget.Elapsed + TimeSpan.FromMilliseconds(10);
    }

    private void Report() => Keep(new(context.Instance, layout.Best()));

    private void Keep(Plan plan)
    {
        if (areas?.Combine(plan, best) is { } combined && combined.Beats(plan)) plan = combined;
        if (plan.Beats(best) || (!best.Beats(plan) && context.Previous?.Moved(plan) < context.Previous?.Moved(best))) best = plan;
        if (sharesAtOnce) context.Offer(best);
    }
}
