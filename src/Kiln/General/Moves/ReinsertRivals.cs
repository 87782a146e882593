using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// Takes out a few jobs that want the same machines at about one time, and inserts them again in a random order.
/// </summary>
internal sealed class ReinsertRivals(Neighbourhood around) : GraphMove(around)
{
    private const int MostJobs = 4;
    private const int Draws = 6;
    private const int LaterPercent = 25;
    private readonly StepRuns runs = new(around);

    public override double Share(ShopTraits traits) => !traits.HasDelayCosts ? 0 : traits.WeighsEveryEnd ? 1 : 4;

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        if (Around.Operation() is not (not None and var chosen)) return false;
        runs.Clear();
        Add(chosen);
        var wanted = Math.Min(MostJobs, 2 + Around.Rng.Geometric());
        for (var draws = 0; draws < Draws && runs.Count < wanted; draws++)
        {
            var step = runs.AnyStep();
            var node = Around.NodeNear(Around.MachineFor(step), Around.TimeFor(step));
            if (!Graph.IsHead(node) && Around.Member(node) is var rival && runs.MayAdd(rival)) Add(rival);
        }

        runs.Shuffle();
        return runs.Reinsert();
    }

    [MethodImpl(Jit.Inline)]
    private void Add(int operation)
    {
        var first = runs.Back(operation, StepRuns.Reach);
        runs.Add(first, runs.On(operation, StepRuns.Reach), Around.Rng.Chance(LaterPercent) ? Around.TimeFor(first) : 0);
    }
}
