using Kiln.Dispatching;
using Kiln.Exact.Linear;
using Kiln.Exact.Native;

namespace Kiln.Exact.Papers;

/// <summary>
/// The front of makespan against energy cost on Jia's model. After the quickest plan, each step finds the cheapest plan that ends
/// by ε, then the quickest at that cost, and moves ε to just before that end.
/// </summary>
internal sealed class EpsilonConstraint(FrontContext context)
{
    // The shares of the time left that one solve gets.
    private const double ShareForMakespan = 0.25;
    private const double ShareForEnergy = 0.4;

    private readonly Instance x = context.Instance;
    private readonly BoundRounding rounding = new(context.Instance);
    private bool isProven = true;
    private bool hasWideNumbers;

    public static void Run(FrontContext context)
    {
        var x = context.Instance;
        PaperModels.Chosen(x, context.Settings);
        var start = LongestFirst.Run(x, bestFit: true, context.Budget);
        context.Offer(start);
        if (start.Batches.Length == 0) return;
        var enough = PlanningHorizon.Of(x);
        var horizon = PaperModels.JiaHorizon(x, context.Settings, enough);
        var sweep = new EpsilonConstraint(context);
        var isWhole = sweep.Sweep(horizon, End(start));
        context.IsProven = isWhole && horizon >= enough && PlanningHorizon.Holds(x);
        if (isWhole) return;
        context.Warn(sweep.hasWideNumbers
            ? "The problem's numbers lie too far apart for mip to prove every point, so the front may lack some."
            : "The limit was reached before mip had proven every point, so the front may lack some.");
    }

    private static long End(Plan plan) => plan.Batches.Max(batch => batch.End);

    private bool Sweep(long horizon, long known)
    {
        Solve(Math.Min(horizon, known), Measure.Makespan);
        var quickest = context.Archive.Plans.Min(End);
        for (var limit = horizon; limit >= quickest;)
        {
            if (context.ShouldStop) return false;
            if (Solve(limit, Measure.EnergyCost) is not { } cheapest) return false;
            var energy = cheapest[Measure.EnergyCost];
            var sameEnergy = energy + ObjectiveGranularity.Of(x).Tolerance(energy);
            var point = End(cheapest) > quickest ? Solve(End(cheapest), Measure.Makespan, sameEnergy) : null;

            // The solver's tolerance may let a dearer plan through, which must not hide the points between.
            limit = End(point is not null && point[Measure.EnergyCost] <= sameEnergy ? point : cheapest) - x.Step;
        }

        return isProven;
    }

    /// <summary>The best plan that ends by the limit, as far as a share of the time left allows.</summary>
    private Plan? Solve(long limit, Measure measure, double energy = double.PositiveInfinity)
    {
        var budget = context.Budget;
        var time = budget.Remaining * (measure == Measure.Makespan ? ShareForMakespan : ShareForEnergy);
        var limits = new SolverLimits(new(time, budget.Iterations, budget.Cancellation), context.Seed, () => context.ShouldStop);
        var formulation = NativeRun.Get(limits,
            () => new JiaModel(x, limit, measure == Measure.Makespan ? 1 : 0, measure == Measure.EnergyCost ? 1 : 0));
        isProven &= formulation is not null;
        if (formulation is null) return null;
        if (double.IsFinite(energy)) formulation.LimitEnergy(energy);
        var best = context.Archive.Plans.Where(plan => End(plan) <= limit && plan[Measure.EnergyCost] <= energy)
            .MinBy(plan => plan[measure]);
        SolverBound? last = null;
        var mip = new Mip(new(formulation.Model, rounding.Step))
        {
            Start = best is null ? null : formulation.Encode(best.Batches),
            Bounded = bound => last = bound,
            Improved = values =>
            {
                if (formulation.Decode(values) is not { } batches) return;
                var plan = new Plan(x, batches);
                context.Offer(plan);
                if (best is null || plan[measure] < best[measure]) best = plan;
            },
        };
        var solved = mip.Solve(limits);
        context.Count(mip.Nodes);

        // A solve under a limit on energy only saves steps: were it to miss a quicker plan, the next step would find that.
        if (double.IsFinite(energy) || (best is not null && last is { } known && Proves(known, best, measure))) return best;
        isProven = false;
        hasWideNumbers |= solved;
        return best;
    }

    // The model's makespans lie on the steps, which are far coarser than those of the objective with energy.
    private bool Proves(SolverBound bound, Plan plan, Measure measure) => measure == Measure.Makespan
        ? plan[measure] - bound.Value + bound.Tolerance < x.Step * x.TickLength / 2
        : rounding.Proves(bound, plan[measure]);
}
