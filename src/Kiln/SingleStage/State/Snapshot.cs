using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>A copy of the batches on a region's machines, which can be taken without allocating.</summary>
internal sealed unsafe class Snapshot(Arena arena, Region region, RegionTables tables, int capacity)
{
    private readonly NativeArray<int> jobs = arena.Array<int>(tables.JobCount);
    private readonly NativeArray<CopiedBatch> batches = arena.Array<CopiedBatch>(capacity);
    private int count;

    [MethodImpl(Jit.Hot)]
    public void Take()
    {
        var nextBatch = 0;
        var nextJob = 0;
        for (var m = 0; m < region.Segments.Length; m++)
        {
            var machine = tables.Machines.At(m);
            for (var i = 0; i < machine->Count; i++)
            {
                var batch = machine->Batches[i];
                batches[nextBatch++] = new(batch->Start, m, batch->Count);
                var members = batch->Jobs;
                for (var k = 0; k < batch->Count; k++) jobs[nextJob++] = members[k]->Source;
            }
        }

        count = nextBatch;
    }

    /// <summary>By machine and start.</summary>
    public List<PlannedBatch> ToBatches(Instance instance)
    {
        var planned = new List<PlannedBatch>(count);
        var firstJob = 0;
        foreach (var batch in batches.AsSpan(count))
        {
            var members = jobs.From(firstJob).AsSpan(batch.JobCount).ToArray();
            planned.Add(instance.Batch(region.Segments[batch.Machine].Machine, (long)batch.Start, members));
            firstJob += batch.JobCount;
        }

        return planned;
    }

    private readonly record struct CopiedBatch(double Start, int Machine, int JobCount);
}
