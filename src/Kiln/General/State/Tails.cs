using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// For each batch, the longest chain of batches and setups from its start to the end of the plan. Calendars, resources and links
/// between jobs are left out, so it serves only to estimate what a move does to the makespan.
/// </summary>
internal sealed class Tails(Instance x, BatchGraph graph)
{
    private readonly BatchNode[] batches = graph.Batches;
    private readonly OperationNode[] operations = graph.Operations;
    private readonly long[] tails = new long[graph.Batches.Length];

    /// <summary>The batches whose tails are out of date, the latest first.</summary>
    private readonly TimeQueue queue = new(graph.Batches.Length);

    /// <summary>The batch's tail; 0 for the head of a list.</summary>
    public long this[int node] => tails[node];

    /// <summary>Works out every tail, for a plan that lies in this time.</summary>
    public void Reset(long from, long to)
    {
        queue.Cover(-to, -from);
        Array.Clear(tails);
        for (var node = 0; node < batches.Length; node++) Queue(node);
        Update();
    }

    /// <summary>Follows a move that is about to be committed.</summary>
    [MethodImpl(Jit.Hot)]
    public void FollowMove()
    {
        for (var i = 0; i < graph.Changed.Length; i++)
        {
            var node = graph.Changed[i];
            var isNew = (batches[node].Changes & (Changes.Contents | Changes.Place)) != 0;
            if (isNew) tails[node] = 0;
            if (isNew || batches[node].Next != graph.Before[i].Next) Queue(node);
        }

        Update();
    }

    /// <summary>The longest chain that follows the batch's end through the next steps of its jobs.</summary>
    [MethodImpl(Jit.Inline)]
    public long OfJobs(int node)
    {
        var tail = 0L;
        for (var operation = batches[node].First; operation != None; operation = operations[operation].Next)
        {
            if (!operations[operation].IsLast && operations[operation + 1] is { Batch: not None } next)
                tail = Math.Max(tail, next.MinWait + tails[next.Batch]);
        }

        return tail;
    }

    [MethodImpl(Jit.Hot)]
    private void Update()
    {
        while (queue.Count > 0)
        {
            var node = queue.Pop();
            ref readonly var batch = ref batches[node];
            var tail = batch.Length + Math.Max(OfJobs(node), batches[batch.Next].Setup + tails[batch.Next]);
            if (tail == tails[node]) continue;
            tails[node] = tail;
            Queue(batch.Previous);
            for (var operation = batch.First; operation != None; operation = operations[operation].Next)
                if (operations[operation].FollowsStep) Queue(operations[operation - 1].Batch);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Queue(int node)
    {
        if (node >= x.MachineCount && batches[node].Machine != None) queue.Push(node, -batches[node].Start, mayFall: false);
    }
}
