namespace Kiln.SingleStage;

/// <summary>
/// One worker's search of a front: short annealing runs, each from a plan of the archive towards a place near it.
/// </summary>
internal sealed class FrontSweep : IDisposable
{
    /// <summary>Shares of the budget: for each end of the front at first, and for one sweep along it in so many stops.</summary>
    private const double EndShare = 0.07;
    private const double SweepShare = 0.2;
    private const int Stops = 32;

    private readonly FrontContext front;
    private readonly Instance x;
    private readonly Pace pace;
    private readonly Layout layout;
    private readonly Annealer annealer;
    private readonly Cooling cooling;
    private readonly long enoughMoves;
    private Rng rng;
    private int accepted;

    public FrontSweep(FrontContext front, Pace pace, Rng rng)
    {
        (this.front, x, this.pace) = (front, front.Instance, pace);
        layout = new(x, Region.Whole(x, front.Archive.Plans[0]), Costs.Of(x));
        annealer = new(layout, new((long)rng.NextBits())) { Accepted = Sample };
        cooling = new(layout, annealer, pace);
        enoughMoves = 2_000 + (40L * x.JobCount * x.JobCount);
        this.rng = rng;
    }

    private IReadOnlyList<Plan> Plans => front.Archive.Plans;

    public void Dispose() => layout.Dispose();

    public void Run(int worker)
    {
        for (var sweep = worker; !pace.IsOver; sweep++)
        {
            var isFirst = sweep == worker;
            var (from, share) = isFirst ? (0, EndShare) : (0.3, EndShare / 3);
            var (first, second) = (sweep % 2, 1 - (sweep % 2));
            Anneal(Plans[first == 1 ? 0 : ^1], FrontSearch.Weights(front, first, second), from, share);
            if (isFirst) Anneal(Plans[first == 1 ? ^1 : 0], FrontSearch.Weights(front, second, first), from, share);
            if (front.First == Measure.Makespan || front.Second == Measure.Makespan) SweepLimits(upwards: sweep % 2 == 0);
            for (var i = 0; i < 8 && !pace.IsOver; i++)
                Weigh(front.First == Measure.Makespan || front.Second == Measure.Makespan ? 0.001 : 0.01);
        }
    }

    /// <summary>
    /// Minimises the other measure under one limit on the makespan after another, each time from the plan of the last.
    /// </summary>
    private void SweepLimits(bool upwards)
    {
        var weights = front.First == Measure.Makespan ? FrontSearch.Weights(front, 0, 1) : FrontSearch.Weights(front, 1, 0);
        var (low, high) = (Plans.Min(EndOf) - x.Step, Plans.Max(EndOf) + x.Step);
        high += (long)((high - low) * 0.2);
        var stops = (int)Math.Min(Stops, ((high - low) / x.Step) + 1);
        var offset = rng.NextDouble();
        for (var stop = 0; stop <= stops && !pace.IsOver; stop++)
        {
            // Stops lie closer at the tight end, where the front is steep.
            var place = Math.Pow(Math.Max(0, (upwards ? stop : stops - stop) - offset) / stops, 1.3);
            var limit = low + ((long)Math.Round(place * (high - low) / x.Step) * x.Step);
            var (within, beyond) =
                (Plans.Where(plan => EndOf(plan) <= limit).MaxBy(EndOf), Plans.Where(plan => EndOf(plan) > limit).MinBy(EndOf));
            var until = pace.Share + (SweepShare / stops);
            var costs = Costs.Of(x, weights) with { EndLimit = limit };
            if (!((!upwards || within is null) && beyond is not null && Squeeze(beyond, costs, until)))
            {
                if (within is null) continue;
                Load(within.Batches, costs);
            }

            Cool(0.4 + (0.3 * rng.NextDouble()), until);
        }
    }

    /// <summary>
    /// Loads a plan under a limit that it passes, by closing its gaps and placing the rest anew. False where they find no
    /// place.
    /// </summary>
    private bool Squeeze(Plan plan, Costs costs, double untilShare)
    {
        var limit = (long)costs.EndLimit;
        var pins = x.Pins.Select(pin => (pin.Machine, pin.Start)).ToHashSet();
        if (x.Pins.Any(pin => pin.End > limit)) return false;
        Load(plan.Batches, costs with { EndLimit = Layout.Never / 2 });
        annealer.EndBy(limit);
        Load(layout.Present().Where(batch => batch.End <= limit || pins.Contains((batch.Machine, batch.Start))), costs);
        cooling.MakeRoom(plan.Missing, enoughMoves, (pace.Share + untilShare) / 2);
        return layout.BestUnscheduled <= plan.Missing;
    }

    /// <summary>Anneals from a random point on a weighted sum that is about level with the front there.</summary>
    private void Weigh(double share)
    {
        var plans = Plans;
        var (at, span) = (rng.Next(plans.Count), 1 + rng.Next(3));
        var (left, right) =
            (front.PointOf(plans[Math.Max(0, at - span)]), front.PointOf(plans[Math.Min(plans.Count - 1, at + span)]));
        var (across, down) = plans.Count > 1 ? (right.First - left.First, left.Second - right.Second)
            : (1 + Math.Abs(left.First), 1 + Math.Abs(left.Second));
        var tilt = Math.Pow(4, (2 * rng.NextDouble()) - 1);
        Anneal(plans[at], FrontSearch.Weights(front, tilt * down / across, 1), 0.6 * rng.NextDouble(), share);
    }

    private void Anneal(Plan plan, double[] weights, double from, double share)
    {
        if (pace.IsOver) return;
        var until = pace.Share + share;
        Load(plan.Batches, Costs.Of(x, weights));
        cooling.MakeRoom(x.LeastMissing, enoughMoves, (pace.Share + until) / 2);
        Cool(from, until);
    }

    private void Load(IEnumerable<PlannedBatch> batches, Costs costs)
    {
        layout.Load(batches, costs);
        annealer.Prepare();
    }

    private void Cool(double from, double untilShare)
    {
        if (x.JobCount <= 30 && rng.Next(4) == 0) from -= 0.7;
        if (layout.MostJobs > 1 && rng.NextDouble() < 0.3)
            cooling.CoolInTwoSteps(from * 0.8, enoughMoves, Math.Min(1, untilShare));
        else cooling.Cool(from, enoughMoves, Math.Min(1, untilShare));
        front.Offer(new(x, layout.Best()));
    }

    /// <summary>Offers some of the plans on the way, which reach the points that no weighted sum favours.</summary>
    private void Sample()
    {
        if (++accepted < (x.JobCount <= 12 ? 2 : 4 * x.JobCount) || layout.UnscheduledCount > front.Archive.Missing) return;
        accepted = 0;
        var plan = new Plan(x, layout.Present());
        if (front.Accepts(plan[front.First], plan[front.Second], plan.Missing)) front.Offer(plan);
    }

    private long EndOf(Plan plan) => (long)Math.Round(plan[Measure.Makespan] / x.TickLength);
}
