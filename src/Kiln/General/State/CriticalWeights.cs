using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// For each batch, what a tick of its delay costs the jobs whose critical paths lead through it. Such costs are convex, so these
/// slopes make a move look no worse than it is. They are refreshed only now and then, and serve only to refuse a move early.
/// </summary>
internal sealed class CriticalWeights(Instance x, BatchGraph graph)
{
    private const int LongestPath = 1_000;
    private readonly float[] weights = new float[graph.Batches.Length];

    public double this[int node] => weights[node];

    /// <summary>Whether these slopes are all that a delay costs.</summary>
    public static bool Suit(in CostRates rates) =>
        rates.Tardiness + rates.Completion > 0 && rates.Makespan + rates.Lateness + rates.LateJob + rates.Energy == 0;

    [MethodImpl(Jit.Hot)]
    public void Refresh(in CostRates rates)
    {
        var batches = graph.Batches;
        Array.Clear(weights);
        for (var job = 0; job < x.JobCount; job++)
        {
            var last = x.FirstOperation[job + 1] - 1;
            var node = graph.Operations[last].Batch;
            if (node == None) continue;
            var slope = (float)(x.Weight[last] * (rates.Completion + (batches[node].End > x.Due[last] ? rates.Tardiness : 0)));
            for (var left = slope > 0 ? LongestPath : 0; left > 0 && node >= x.MachineCount; left--, node = batches[node].Cause)
                weights[node] += slope;
        }
    }
}
