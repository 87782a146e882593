using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>Takes out a run of a job's steps, often the whole job, and inserts them again one after another.</summary>
internal sealed class ReinsertSteps(Neighbourhood around) : GraphMove(around)
{
    /// <summary>How often the run must start no earlier than some time near its own.</summary>
    private const int LaterPercent = 40;

    /// <summary>How often the chosen step may not return to its place.</summary>
    private const int ElsewherePercent = 75;
    private readonly StepRuns runs = new(around);

    public override double Share(ShopTraits traits) => traits switch
    {
        { HasRoutes: false } => 0.5,
        { HasDelayCosts: true, WeighsEveryEnd: false } => 40,
        { WeighsOnlyMakespan: true } => 2,
        _ => X.Has(Rules.WaitLimits) ? 20 : 10,
    };

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        if (Around.Operation() is not (not None and var operation)) return false;
        var first = runs.Back(operation, Steps());
        runs.Clear();
        if (Around.Rng.Chance(ElsewherePercent)) runs.BarPresentPlace(operation);
        runs.Add(first, runs.On(operation, Steps()), Around.Rng.Chance(LaterPercent) ? Around.TimeFor(first) : 0);
        return runs.Reinsert();
    }

    [MethodImpl(Jit.Inline)]
    private int Steps() => Around.Rng.Toss() ? StepRuns.Reach : Around.Rng.Geometric();
}
