using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// The engine's rounds of the <see cref="TiePhase"/>. It anneals on the objective plus a sliver of the tie-break, at
/// temperatures that suit the sliver, so that the objective acts as a hard limit.
/// </summary>
internal sealed class TieSearch(SolveContext context)
{
    /// <summary>What a moved job weighs beside a step of the objective, and a change of the tie-break beside either.</summary>
    private const double Sliver = 1e-3;

    /// <summary>
    /// A step of the objective counts as at least this part of a typical change, so that doubles can hold a sliver.
    /// </summary>
    private const double FinestStep = 1e-3;

    /// <summary>
    /// Every second round first lets the objective give way, with the tie-break at up to this weight beside it. That leads to
    /// plans which no chain of ties reaches.
    /// </summary>
    private const double HeaviestTie = 0.5;
    private const double LightestTie = 0.02;
    private const double GivingWayShare = 0.6;

    /// <summary>A round after the first starts from a point of the <see cref="TemperatureScale"/> up to this hot.</summary>
    private const double HottestFrom = -0.3;

    /// <summary>Keeps the random streams apart from those of the search before.</summary>
    private const long SeedOffset = 1L << 48;

    private readonly Instance x = context.Instance;
    private readonly bool audits = context.Settings.Flag(SearchEngine.Assert, false);

    public static void Run(SolveContext context) => TiePhase.Run(context, new TieSearch(context).Round);

    private IEnumerable<Plan> Round(Plan start, Budget budget, int round)
    {
        var objective = TypicalChanges.Of(x, SearchCosts.Of(x)).Smallest;
        var step = Math.Clamp(ObjectiveGranularity.Of(x).OfAnyPlan, FinestStep * objective, objective);
        var moved = context.Previous is null ? 0 : step * Sliver;
        var strict = Costs((moved > 0 ? moved : step) * Sliver, moved);
        if (Partition.IsNeeded(x)) return [SearchRegions(start, strict, budget, round)];
        var found = new Plan[context.Threads];
        Workers.Run(found.Length, worker =>
        {
            var rng = new Rng(context.Seed + (SeedOffset * (round + 1)), worker);
            var own = new WorkerBudget(budget, () => false);
            using var run = new AnnealingRun(
                new(x, Region.Whole(x, start), strict.Costs, context.Previous), own, new((long)rng.NextBits()));
            if (audits) run.Audit();
            var from = round == 0 ? 0 : HottestFrom * rng.NextDouble();
            if (round % 2 == 1)
            {
                var weight = objective * LightestTie * Math.Pow(HeaviestTie / LightestTie, rng.NextDouble());
                run.Load(start.Batches, Costs(weight, moved > 0 ? weight : 0).Costs);
                run.Cool(from, long.MaxValue, GivingWayShare);
                run.Load(run.State.Present(), strict.Costs);
            }

            run.Cool(from, long.MaxValue, 1);
            found[worker] = new(x, run.State.Best());
            context.Count(own.Moves);
        });
        return found;
    }

    private Plan SearchRegions(Plan start, (double[] Weights, SearchCosts Costs) strict, Budget budget, int round)
    {
        var search = new RegionSearch(x, strict.Weights, budget, () => false, context.Seed - round - 1)
        {
            Costs = strict.Costs,
            Previous = context.Previous,
            Audits = audits,
        };
        var plan = search.Run(start, context.Threads, joined =>
        {
            context.Offer(joined);
            return context.Order.Prefers(context.Best!, joined, breaksTies: true) ? context.Best! : joined;
        });
        context.Count(search.Moves);
        return plan;
    }

    /// <summary>The objective, with the tie-break weighed so that a typical move changes it by this much.</summary>
    private (double[] Weights, SearchCosts Costs) Costs(double typicalChange, double moved)
    {
        var ties = context.Order.TieWeights;
        var factor = typicalChange / TypicalChanges.Of(x, SearchCosts.Of(x, ties)).Largest;
        var scaled = Array.ConvertAll(ties, weight => factor * weight);
        double[] weights = [.. x.ObjectiveWeights.Zip(scaled, (objective, tie) => objective + tie)];
        var costs = SearchCosts.Of(x, weights) with
        {
            Moved = context.Order.MoveCost + moved,
            TieRates = CostRates.Of(x, scaled),
        };
        return (weights, costs);
    }
}
