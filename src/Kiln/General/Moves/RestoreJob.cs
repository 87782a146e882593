using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>Puts a job, and perhaps some that have taken its places, back where the previous plan had them.</summary>
internal sealed class RestoreJob(Neighbourhood around) : GraphMove(around)
{
    private const int MostJobs = 6;

    /// <summary>How many jobs are drawn in search of one that has moved.</summary>
    private const int Draws = 8;

    /// <summary>An operation that is now where one of the restored job's belongs.</summary>
    private int displaced;

    public override double Share(ShopTraits traits) => traits.WeighsMoves ? 3 : 0;

    public override bool Propose()
    {
        displaced = None;
        var isChanged = false;
        for (var draws = 0; draws < Draws && !isChanged; draws++) isChanged = Restore(Around.Rng.Next(X.JobCount));
        for (var jobs = 1; jobs < MostJobs && displaced != None && Around.Rng.Chance(75); jobs++) Restore(X.JobOf[displaced]);
        return isChanged;
    }

    private bool Restore(int job)
    {
        var previous = Around.Previous!;
        var isChanged = false;
        displaced = None;
        for (var operation = X.FirstOperation[job]; operation < X.FirstOperation[job + 1] && Graph.CanOpen; operation++)
        {
            var machine = previous.Machine[operation];
            var start = previous.Start[operation];
            if (!Around.CanMove(operation) || start is < 0 or Instance.Never || machine < 0 || !X.Fits(operation, machine))
                continue;
            var node = Operations[operation].Batch;
            if (Batches[node].Machine == machine && Batches[node].Start == start) continue;
            Graph.Detach(operation);
            PutBack(operation, machine, start);
            isChanged = true;
        }

        return isChanged;
    }

    private void PutBack(int operation, int machine, long start)
    {
        var node = Around.State.Positions.At(machine, start);
        ref readonly var there = ref Batches[node];
        var isInTheWay = Around.CanMoveBatch(node) && there.Start < start + X.Duration(operation, machine);
        if (isInTheWay) displaced = Around.Member(node);
        if (isInTheWay && there.Family == X.Family[operation]
            && there.Load + X.Size[operation] <= X.MaxLoad[X.Pair(there.Family, machine)])
            Graph.Attach(operation, node);
        else node = Graph.Open(operation, machine, node);

        // Later steps of this move look for the batch at its time.
        ref var batch = ref Graph.Change(node, Changes.Neighbours);
        batch.Hold = batch.Start = start;
        batch.End = start + batch.Length;
    }
}
