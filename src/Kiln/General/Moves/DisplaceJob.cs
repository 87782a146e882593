using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// A step that waits long takes the place of one that runs meanwhile, which goes later; the rest of both routes follows. On a
/// busy machine, neither half of that pays alone.
/// </summary>
internal sealed class DisplaceJob(Neighbourhood around) : GraphMove(around)
{
    /// <summary>
    /// Of so many steps, the one whose wait weighs most is taken. That of a job that costs something counts more.
    /// </summary>
    private const int Draws = 3;
    private const double CostlyFactor = 4;
    private readonly StepRuns runs = new(around);

    public override double Share(ShopTraits traits) => !traits.HasDelayCosts ? 0 : traits.WeighsEveryEnd ? 2 : 10;

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        if (Waiting() is not (not None and var operation)) return false;
        ref readonly var own = ref Batches[Operations[operation].Batch];
        var machine = Around.Rng.Toss() ? own.Machine : Around.MachineFor(operation);
        var node = Around.State.Positions.At(machine, Around.Between(Graph.Ready(operation), own.Start));
        if (!Around.CanMoveBatch(node) || node == Operations[operation].Batch) return false;
        ref readonly var other = ref Batches[node];
        var displaced = Around.Member(node);
        runs.Clear();
        runs.Add(operation, runs.On(operation, StepRuns.Reach), other.Start - (other.Length / 2));
        if (!runs.MayAdd(displaced)) return false;
        runs.Add(displaced, runs.On(displaced, StepRuns.Reach),
            Around.Rng.Toss() ? own.Start - (own.Length / 2) : Around.Between(other.Start, own.Start));
        return runs.Reinsert();
    }

    [MethodImpl(Jit.Inline)]
    private int Waiting()
    {
        var best = (Operation: None, Weight: -1.0);
        for (var draws = 0; draws < Draws; draws++)
        {
            if (Around.Operation() is not (not None and var operation)) continue;
            var weight = (Batches[Operations[operation].Batch].Start - Graph.Ready(operation))
                * X.Weight[Around.Links.LastStep[operation]] * (Around.State.Pricer.IsCostly(X.JobOf[operation]) ? CostlyFactor
                    : 1);
            if (weight > best.Weight) best = (operation, weight);
        }

        return best.Operation;
    }
}
