using Kiln.Exact.Linear;
using Kiln.Exact.Native;
using Kiln.SingleStage;

namespace Kiln.Exact;

/// <summary>
/// Passes what a solver finds to the run. Only a bound that meets a plan's own cost proves it, never a solver's status.
/// </summary>
internal sealed class Proof(SolveContext context, SolverLimits limits)
{
    public const string WideNumbers =
        "The problem's times, sizes or costs lie too far apart for the solver's arithmetic, so its bound is withheld. "
        + "Rounding them to fewer digits may help.";

    public const string LongCalendar =
        "A model of all the shifts that a best plan might use would be too large, so the solver gives no bound.";

    public Instance Instance => context.Instance;

    public SolverLimits Limits => limits;

    public SolveContext Context => context;

    public BoundRounding Rounding { get; } = new(context.Instance);

    /// <summary>Whether a solver's bound was left out because the model's numbers could not support it.</summary>
    public bool HasWithheldBound { get; set; }

    /// <summary>Whether a model that could have given a bound was too large to build.</summary>
    public bool HasTooManyShifts { get; set; }

    /// <summary>Records a solver's bound on the plans that leave out this many jobs, where none leaves out fewer.</summary>
    public void Bound(SolverBound bound, int missing)
    {
        var best = context.Best!;
        context.Bound(Rounding.Safe(bound, best.Missing == missing ? best.Cost : double.PositiveInfinity), missing);
    }

    public void Bound(SolverBound bound) => Bound(bound, 0);

    /// <summary>After a proof, the search lowers the tie-break. It cannot then take credit for the solver's objective.</summary>
    public void SettleTies()
    {
        if (context.IsProven && SearchEngine.Scope.Takes(Instance)) TieSearch.Run(context);
    }

    /// <summary>For the methods whose user expects a proof: says why there is none, if the model is the reason.</summary>
    public void WarnIfWithheld()
    {
        if (HasWithheldBound && !context.IsProven) context.Warn(WideNumbers);
        if (HasTooManyShifts && !context.IsProven) context.Warn(LongCalendar);
    }

    /// <summary>
    /// Builds the programme and solves it from the best plan so far. Says whether it reached the programme's optimum.
    /// </summary>
    public bool Solve(Func<IFormulation> build, bool boundsHold = true)
    {
        if (NativeRun.Get(limits, build) is not { } formulation) return false;
        if (NativeRun.Get(limits, () => new ScaledModel(formulation.Model, Rounding.Step)) is not { } scaled) return false;
        HasWithheldBound |= boundsHold && !scaled.SupportsBounds;
        var start = context.Best!;
        SolverBound? last = null;
        var mip = new Mip(scaled)
        {
            Start = start.Missing == 0 ? NativeRun.Get(limits, () => formulation.Encode(start.Batches)) : null,
            Gap = Gap(new(start.Cost, scaled.Tolerance(start.Cost))),
            Effort = formulation.StartsNearBest ? MipEffort.ProofOnly : MipEffort.Balanced,
            Improved = values =>
            {
                var plan =
                    NativeRun.Get(limits, () => formulation.Decode(values) is { } batches ? new Plan(Instance, batches) : null);
                if (plan is not null) context.Offer(plan);
            },
            Bounded = bound =>
            {
                if (!boundsHold) return;
                last = bound;
                Bound(bound);
            },
        };
        var optimal = mip.Solve(limits);

        // The last plan may have come after the last bound.
        if (last is { } known) Bound(known);
        context.Count(mip.Nodes);
        return optimal;
    }

    // The solver may stop once its bound is within a step of its plan, if the bound's error fits in the rest of that step.
    private double Gap(SolverBound bound)
    {
        const double shareOfStep = 0.9;
        return Rounding.Error(bound) < (1 - shareOfStep) * Rounding.Step / 2 ? shareOfStep * Rounding.Step : 0;
    }
}
