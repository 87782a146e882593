using Kiln.Bounds;
using Kiln.Exact.Linear;

namespace Kiln.Exact;

/// <summary>
/// Passes what a solver finds to the run. Only a bound that meets a plan's own cost proves it, never a solver's status.
/// </summary>
internal sealed class Proof(SolveContext context, Allowance allowance)
{
    private readonly ObjectiveGranularity granule = new(context.Instance);

    public Instance Instance => context.Instance;

    public Allowance Allowance => allowance;

    public SolveContext Context => context;

    /// <summary>Every plan's cost is a multiple of this; zero where none is known.</summary>
    public double Grain { get; } = Grains.OfObjective(context.Instance);

    /// <summary>How far a solver's bound may be off.</summary>
    public static double Tolerance(double cost) => 1e-6 + (1e-9 * Math.Abs(cost));

    /// <summary>Records a solver's bound on the plans that leave out this many jobs, where none leaves out fewer.</summary>
    public void Bound(double value, int missing)
    {
        var (tolerance, best) = (Tolerance(value), context.Best!);
        var meets = best.Missing == missing && Math.Abs(best.Cost - value) <= tolerance;
        context.Bound(meets ? best.Cost : granule.RoundUp(value - tolerance), missing);
    }

    public void Bound(double value) => Bound(value, 0);

    /// <summary>
    /// Builds the programme and solves it from the best plan so far. Says whether it reached the programme's optimum.
    /// </summary>
    public bool Solve(Func<IFormulation> build, bool boundsHold = true)
    {
        if (NativeRun.Get(allowance, build) is not { } formulation) return false;
        var (start, bound) = (context.Best!, double.NegativeInfinity);
        var mip = new Mip(formulation.Model)
        {
            Start = start.Missing == 0 ? NativeRun.Get(allowance, () => formulation.Encode(start.Batches)) : null,
            Grain = Grain,
            OnlyProves = formulation.StartsNearBest,
            Improved = values =>
            {
                var plan = NativeRun.Get(allowance,
                    () => formulation.Decode(values) is { } batches ? new Plan(Instance, batches) : null);
                if (plan is not null) context.Offer(plan);
            },
            Bounded = boundsHold ? value => Bound(bound = value) : null,
        };
        var optimal = mip.Solve(allowance);
        if (double.IsFinite(bound)) Bound(bound);
        context.Count(mip.Nodes);
        return optimal;
    }
}
