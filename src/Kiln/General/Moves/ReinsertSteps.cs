using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>Takes out a run of a job's steps, often the whole job, and inserts them again one after another.</summary>
internal sealed class ReinsertSteps(Neighbourhood around) : GraphMove(around)
{
    /// <summary>The most steps on each side of the chosen one.</summary>
    private const int Reach = 8;
    private readonly StepInserter inserter = new(around);

    public override double Share(ShopTraits traits) =>
        !traits.HasRoutes ? 0.5 : traits.WeighsOnlyMakespan ? 2 : X.Has(Rules.WaitLimits) ? 20 : 10;

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        if (Around.Operation() is not (not None and var first)) return false;
        var last = first;
        for (var left = Steps(); left > 0 && Operations[first].FollowsStep && Around.CanMove(first - 1); left--) first--;
        for (var left = Steps(); left > 0 && !Operations[last].IsLast && Around.CanMove(last + 1); left--) last++;
        var from = Around.Rng.Toss() ? 0 : Around.TimeFor(first);
        for (var operation = first; operation <= last; operation++) Graph.Detach(operation);
        return inserter.Insert(first, last, from);
    }

    [MethodImpl(Jit.Inline)]
    private int Steps() => Around.Rng.Toss() ? Reach : Around.Rng.Geometric();
}
