namespace Kiln.Bounds;

/// <summary>
/// Bounds on sums over jobs, in ticks, from a fluid relaxation: the machines become one, which may share its time
/// among jobs in any proportion.
/// </summary>
internal static class FluidBounds
{
    private const int MostCutOffs = 24;

    public static double Completion(Instance x, JobBounds least)
    {
        var alone = 0.0;
        for (var job = 0; job < x.OperationCount; job++) alone += x.Weight[job] * least.End[job];
        return Math.Max(alone, Completion(x, least, ByRatio(x, least), Instance.Never));
    }

    /// <summary>
    /// Tardiness is at least lateness for the jobs due by some time, and at least that of running alone for the rest.
    /// </summary>
    public static double Tardiness(Instance x, JobBounds least)
    {
        var order = ByRatio(x, least);
        var bound = 0.0;
        foreach (var cutOff in (long[])[long.MinValue,
            .. MeasureBounds.Sample(x.Due, Math.Min(MostCutOffs, MeasureBounds.Sweeps(x)))])
        {
            var sum = cutOff == long.MinValue ? 0 : Completion(x, least, order, cutOff) * (1 - 1e-10);
            for (var job = 0; job < x.OperationCount; job++)
                sum += x.Weight[job] * (x.Due[job] <= cutOff ? -x.Due[job] : Math.Max(0, least.End[job] - x.Due[job]));
            bound = Math.Max(bound, sum);
        }

        return bound;
    }

    /// <summary>The jobs that are late even alone, and those of the rest that Moore's rule must drop.</summary>
    public static int LateJobs(Instance x, JobBounds least)
    {
        var order = Enumerable.Range(0, x.OperationCount).ToArray();
        var first = least.Start.Min();
        Array.Sort([.. x.Due], order);
        var onTime = new PriorityQueue<int, double>();
        var work = 0.0;
        var late = 0;
        foreach (var job in order)
        {
            if (x.Due[job] == Instance.Never) break;
            if (least.End[job] > x.Due[job])
            {
                late++;
                continue;
            }

            onTime.Enqueue(job, -least.Share[job]);
            work += least.Share[job];
            if (work * (1 - 1e-9) > (double)(x.Due[job] - first) * x.MachineCount)
            {
                work = work - least.Share[onTime.Dequeue()];
                late++;
            }
        }

        return late;
    }

    // A job ends half its length after the middle of its work, and the order of ratios gives the least weighted sum of middles.
    private static double Completion(Instance x, JobBounds least, int[] byRatio, long dueBy)
    {
        var time = (double)least.Start.Min();
        var sum = 0.0;
        foreach (var job in byRatio)
        {
            if (x.Due[job] > dueBy) continue;
            var span = least.Share[job] / x.MachineCount;
            sum += x.Weight[job] * (time + ((span + least.Length[job]) / 2));
            time += span;
        }

        return sum;
    }

    private static int[] ByRatio(Instance x, JobBounds least)
    {
        var order = new int[x.OperationCount];
        var keys = new double[x.OperationCount];
        for (var job = 0; job < order.Length; job++)
        {
            order[job] = job;
            keys[job] = x.Weight[job] > 0 ? least.Share[job] / x.Weight[job] : double.MaxValue;
        }

        Array.Sort(keys, order);
        return order;
    }
}
