using Kiln.Literature.Makespan;

namespace Kiln.Literature.Energy;

/// <summary>
/// BFLPT's batches in the order of their releases. PACO's rivals only choose the order in which they are scheduled.
/// </summary>
internal sealed class FixedBatches
{
    private readonly long[] release;
    private readonly long[] length;

    public FixedBatches(Instance instance)
    {
        var jobs = new SizedJobs(instance);
        int[][] groups = [.. new Batching(jobs).Pack(jobs.LongestFirst()).Groups().OrderBy(Release)];
        release = Array.ConvertAll(groups, Release);
        length = Array.ConvertAll(groups, group => group.Max(job => jobs.Duration[job]));
        Groups = () => groups;

        long Release(int[] group) => group.Max(job => instance.Release[job]);
    }

    public int Count => length.Length;

    /// <summary>The jobs of each batch, as <see cref="EnergySchedule.Offer"/> asks for them.</summary>
    public Func<int[][]> Groups { get; }

    /// <summary>Gives each batch in turn to the machine that is free first.</summary>
    public void Schedule(ReadOnlySpan<int> order, EnergySchedule schedule)
    {
        schedule.Clear();
        foreach (var batch in order) schedule.Append(batch, release[batch], length[batch]);
    }
}
