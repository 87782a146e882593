using Kiln.Annealing;
using Kiln.SingleStage;

namespace Kiln.Fronts;

/// <summary>
/// One worker's search of a front: short annealing runs, each from a plan of the archive towards a place near it. Shares are of
/// the worker's budget, and a run starts from a point of the <see cref="TemperatureScale"/>.
/// </summary>
internal sealed class FrontSweep : IDisposable
{
    /// <summary>For each end of the front at first. Later runs towards an end are shorter and colder.</summary>
    private const double EndShare = 0.07;
    private const double LaterEndShare = EndShare / 3;
    private const double LaterEndFrom = 0.3;

    /// <summary>
    /// For one sweep over limits on the makespan. It reaches this part of the front's width past its last point.
    /// </summary>
    private const double SweepShare = 0.2;
    private const int MostLimits = 32;
    private const double Overshoot = 0.2;

    /// <summary>Under a tariff, the plan of each limit is timed again for this many limits on each side.</summary>
    private const int RetimedLimits = 4;

    /// <summary>Above 1, so that limits lie closer at the tight end, where the front is steep.</summary>
    private const double LimitSpacingPower = 1.3;
    private const double LimitFrom = 0.4;
    private const double LimitFromSpread = 0.3;

    /// <summary>
    /// Runs on weighted sums after each sweep. They get less time where limits on the makespan do most of the work.
    /// </summary>
    private const int WeightedRuns = 8;
    private const double WeightedShare = 0.01;
    private const double WeightedShareBesideLimits = 0.001;
    private const double WeightedFromSpread = 0.6;

    /// <summary>A run has at most these moves, and more for each pair of jobs.</summary>
    private const long BaseMoves = 2_000;
    private const long MovesPerJobPair = 40;

    /// <summary>On a small problem, one run in four starts this much hotter.</summary>
    private const int SmallJobs = 30;
    private const int ReheatOneIn = 4;
    private const double Reheat = 0.7;

    /// <summary>How often a run forms its batches at the mean price first. It then starts somewhat hotter.</summary>
    private const double TwoStepChance = 0.3;
    private const double TwoStepFromFactor = 0.8;

    private readonly FrontContext front;
    private readonly Instance x;
    private readonly WorkerBudget budget;
    private readonly AnnealingRun run;
    private readonly long runMoves;
    private readonly FrontSampling sampling;
    private readonly Stretching? stretching;
    private Rng rng;

    public FrontSweep(FrontContext front, WorkerBudget budget, Rng rng)
    {
        this.front = front;
        this.budget = budget;
        x = front.Instance;
        run = new(new(x, Region.Whole(x, front.Archive.Plans[0]), SearchCosts.Of(x)), budget, new((long)rng.NextBits()));
        run.Annealer.Accepted = Sample;
        runMoves = BaseMoves + (MovesPerJobPair * x.OperationCount * x.OperationCount);
        sampling = new(front, tinyInterval: 2);
        stretching = Stretching.IsUseful(front) ? new(front, () => budget.IsOver) : null;
        this.rng = rng;
    }

    private IReadOnlyList<Plan> Plans => front.Archive.Plans;

    public void Dispose() => run.Dispose();

    public void Run(int worker)
    {
        var hasMakespan = front.First == Measure.Makespan || front.Second == Measure.Makespan;
        for (var sweep = worker; !budget.IsOver; sweep++)
        {
            var isOdd = sweep % 2 == 1;
            if (sweep == worker)
            {
                AnnealEnd(ofFirst: isOdd, 0, EndShare);
                AnnealEnd(ofFirst: !isOdd, 0, EndShare);
            }
            else
            {
                AnnealEnd(ofFirst: isOdd, LaterEndFrom, LaterEndShare);
            }

            stretching?.OfferAll(Plans[isOdd ? 0 : ^1], threads: 1);
            if (hasMakespan) SweepLimits(upwards: !isOdd);
            for (var i = 0; i < WeightedRuns && !budget.IsOver; i++)
                AnnealWeighted(hasMakespan ? WeightedShareBesideLimits : WeightedShare);
        }
    }

    /// <summary>Minimises one of the two measures alone.</summary>
    private void AnnealEnd(bool ofFirst, double from, double share) =>
        Anneal(Plans[ofFirst ? 0 : ^1], FrontAnnealing.Weights(front, ofFirst ? 1 : 0, ofFirst ? 0 : 1), from, share);

    /// <summary>
    /// Minimises the other measure under one limit on the makespan after another, each time from the plan of the last.
    /// </summary>
    private void SweepLimits(bool upwards)
    {
        var weights = front.First == Measure.Makespan ? FrontAnnealing.Weights(front, 0, 1) : FrontAnnealing.Weights(front, 1, 0);
        var low = Plans.Min(EndOf) - x.Step;
        var high = Plans.Max(EndOf) + x.Step;

        // The next cheap hours may be a whole cycle of the prices away.
        var reach = Math.Max((long)((high - low) * Overshoot), stretching is null ? 0 : Retiming.CycleOf(x));
        high = Math.Min(high + reach, front.EndLimit);
        var count = (int)Math.Min(MostLimits, ((high - low) / x.Step) + 1);
        var offset = rng.NextDouble();
        for (var i = 0; i <= count && !budget.IsOver; i++)
        {
            var place = Math.Pow(Math.Max(0, (upwards ? i : count - i) - offset) / count, LimitSpacingPower);
            var limit = low + ((long)Math.Round(place * (high - low) / x.Step) * x.Step);
            var within = Plans.Where(plan => EndOf(plan) <= limit).MaxBy(EndOf);
            var beyond = Plans.Where(plan => EndOf(plan) > limit).MinBy(EndOf);
            var until = budget.Share + (SweepShare / count);
            var costs = SearchCosts.Of(x, weights) with { EndLimit = limit };
            var isLoaded = (!upwards || within is null) && beyond is not null && TryShorten(beyond, costs, until);
            if (!isLoaded)
            {
                if (within is null) continue;
                run.Load(within.Batches, costs);
            }

            var plan = Cool(LimitFrom + (LimitFromSpread * rng.NextDouble()), until);

            // The limits of a sweep lie far apart, and the same batches serve those between.
            var spacing = Math.Max(1, (high - low) / count / x.Step / RetimedLimits) * x.Step;
            stretching?.Offer(plan, Enumerable.Range(-RetimedLimits, (2 * RetimedLimits) + 1).Select(k => limit + (k * spacing)));
        }
    }

    /// <summary>
    /// Loads a plan that ends after the costs' limit, by closing its gaps and placing the jobs that still end too late anew.
    /// False where they find no place.
    /// </summary>
    private bool TryShorten(Plan plan, SearchCosts costs, double untilShare)
    {
        var limit = (long)costs.EndLimit;
        if (!x.Pins.All(EndsInTime)) return false;
        run.Load(plan.Batches, costs with { EndLimit = SearchCosts.NoEndLimit });
        run.Annealer.EndBy(limit);
        var shortened = new Plan(x, run.State.Present().Where(EndsInTime));
        if (shortened.LacksFrozen) return false;
        run.Load(shortened.Batches, costs);
        run.PlaceUnscheduled(plan.Missing, runMoves, (budget.Share + untilShare) / 2);
        return run.State.BestUnscheduled <= plan.Missing;

        bool EndsInTime(PlannedBatch batch) => Placement.After(x, batch).Free <= limit;
    }

    /// <summary>Anneals from a random point on a weighted sum that is about level with the front there.</summary>
    private void AnnealWeighted(double share)
    {
        var (plan, weights) = sampling.Draw(ref rng);
        Anneal(plan, weights, WeightedFromSpread * rng.NextDouble(), share);
    }

    private void Anneal(Plan plan, double[] weights, double from, double share)
    {
        if (budget.IsOver) return;
        var until = budget.Share + share;
        run.Load(plan.Batches, FrontAnnealing.Costs(front, weights));
        run.PlaceUnscheduled(x.LeastMissing, runMoves, (budget.Share + until) / 2);
        Cool(from, until);
    }

    private Plan Cool(double from, double untilShare)
    {
        if (x.OperationCount <= SmallJobs && rng.Next(ReheatOneIn) == 0) from -= Reheat;
        if (run.State.MostJobs > 1 && rng.NextDouble() < TwoStepChance)
            run.CoolInTwoSteps(from * TwoStepFromFactor, runMoves, Math.Min(1, untilShare));
        else run.Cool(from, runMoves, Math.Min(1, untilShare));
        var plan = new Plan(x, run.State.Best());
        front.Offer(plan);
        return plan;
    }

    private void Sample()
    {
        if (sampling.IsDue() && run.State.UnscheduledCount <= front.Archive.Missing) sampling.Offer(new(x, run.State.Present()));
    }

    private static long EndOf(Plan plan) => WaitingLimit.EndOf(plan);
}
