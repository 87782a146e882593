namespace Kiln.Bounds;

/// <summary>First multipliers: each job's cost in a plan, and its share of its batch and of the delay to later batches.</summary>
internal static class PlanMultipliers
{
    // The first plan is mostly a rule's, whose delays overstate those of a good one.
    private const double DelayShare = 0.25;

    // What is added to each weight and length, as shares of the greatest.
    private const double Lightest = 0.1;
    private const double Shortest = 0.05;

    public static double[] Of(PathObjective objective, Plan plan)
    {
        var x = plan.Instance;
        var multipliers = new double[x.OperationCount];
        var delay = new double[x.MachineCount];
        var next = new long[x.MachineCount];
        foreach (var batch in plan.Batches.OrderByDescending(batch => batch.Start))
        {
            var machine = batch.Machine;
            var length = batch.End - batch.Start;
            if (next[machine] > batch.End + (length / 2)) delay[machine] = 0;
            var perTick = DelayShare * delay[machine];
            var room = (double)x.MaxLoad[x.Pair(x.Family[batch.Jobs[0]], machine)];
            var perSize = objective.OfBatch(batch) / batch.Jobs.Sum(job => (double)x.Size[job]);
            foreach (var job in batch.Jobs)
            {
                var cost = objective.OfJob(job, batch.End);
                var share = x.Size[job] * (perSize + (length * perTick / Math.Max(1, room)));
                multipliers[job] = cost + share - objective.LeastOfJob[job];
                var sooner = objective.OfJob(job, Math.Max(batch.Start, x.Release[job] + length));
                delay[machine] += (cost - sooner) / Math.Max(1, length);
            }

            next[machine] = batch.Start;
        }

        return multipliers;
    }

    /// <summary>The multipliers of heavy, long and large jobs have further to go.</summary>
    public static double[] Scales(Instance x, JobBounds least)
    {
        var heaviest = Math.Max(double.Epsilon, x.Weight.Max());
        var longest = Math.Max(1.0, least.Length.Max());
        double largest = x.Size.Max();
        return [.. x.Weight.Select((weight, job) =>
            Math.Sqrt((Lightest + (weight / heaviest)) * x.Size[job] / largest) * (Shortest + (least.Length[job] / longest)))];
    }
}
