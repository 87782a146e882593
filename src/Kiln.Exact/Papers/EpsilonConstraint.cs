using Kiln.Dispatching;
using Kiln.Exact.Linear;

namespace Kiln.Exact.Papers;

/// <summary>
/// The front of makespan against energy cost on Jia's model. After the quickest plan, each step finds the cheapest plan that ends
/// by ε, then the quickest at that cost, and moves ε to just before that end.
/// </summary>
internal sealed class EpsilonConstraint(FrontContext context)
{
    private readonly Instance x = context.Instance;
    private bool isExact = true;

    public static void Run(FrontContext context)
    {
        var x = context.Instance;
        PaperModels.Chosen(x, context.Settings);
        var start = LongestFirst.Run(x, bestFit: true, context.Budget);
        context.Offer(start);
        if (start.Batches.Length == 0) return;
        var enough = Horizon.Of(x);
        var horizon = PaperModels.JiaHorizon(x, context.Settings, enough);
        var whole = new EpsilonConstraint(context).Sweep(horizon, End(start));
        context.IsProven = whole && horizon >= enough && Horizon.Holds(x);
        if (!whole) context.Warn("The limit was reached before mip had proven every point, so the front may lack some.");
    }

    private static long End(Plan plan) => plan.Batches.Max(batch => batch.End);

    private bool Sweep(long horizon, long known)
    {
        Solve(Math.Min(horizon, known), Measure.Makespan, share: 0.25);
        var quickest = context.Archive.Plans.Min(End);
        for (var limit = horizon; limit >= quickest;)
        {
            if (context.ShouldStop) return false;
            if (Solve(limit, Measure.EnergyCost, share: 0.4) is not { } cheapest) return false;
            var cost = cheapest[Measure.EnergyCost];
            var point = End(cheapest) > quickest
                ? Solve(End(cheapest), Measure.Makespan, share: 0.25, cost + Plan.Tolerance(cost))
                : null;

            // The solver's tolerance may let a dearer plan through, which must not hide the points between.
            limit = End(point is not null && point[Measure.EnergyCost] <= cost + Plan.Tolerance(cost) ? point : cheapest) - x.Step;
        }

        return isExact;
    }

    /// <summary>The best plan that ends by the limit, as far as a share of the time left allows.</summary>
    private Plan? Solve(long limit, Measure measure, double share, double energy = double.PositiveInfinity)
    {
        var budget = context.Budget;
        var allowance = new Allowance(new(budget.Remaining * share, budget.Iterations, budget.Cancellation), context.Seed,
            () => context.ShouldStop);
        var formulation = NativeRun.Get(allowance,
            () => new JiaModel(x, limit, measure == Measure.Makespan ? 1 : 0, measure == Measure.EnergyCost ? 1 : 0));
        isExact &= formulation is not null;
        if (formulation is null) return null;
        if (double.IsFinite(energy)) formulation.LimitEnergy(energy);
        var best = context.Archive.Plans.Where(plan => End(plan) <= limit && plan[Measure.EnergyCost] <= energy)
            .MinBy(plan => plan[measure]);
        var bound = double.NegativeInfinity;
        var mip = new Mip(formulation.Model)
        {
            Start = best is null ? null : formulation.Encode(best.Batches),
            Bounded = value => bound = value,
            Improved = values =>
            {
                if (formulation.Decode(values) is not { } batches) return;
                var plan = new Plan(x, batches);
                context.Offer(plan);
                if (best is null || plan[measure] < best[measure]) best = plan;
            },
        };
        mip.Solve(allowance);
        context.Count(mip.Nodes);
        isExact &= best is not null && best[measure] - bound <= 10 * Proof.Tolerance(bound) && double.IsFinite(bound);
        return best;
    }
}
