namespace Kiln.Exact.Constraints;

/// <summary>How far the constraint model reaches, in ticks. Each horizon holds the plan in hand, and the past.</summary>
internal static class ModelHorizon
{
    /// <summary>A cost is a sum of doubles, so it is raised by this share before it limits a time.</summary>
    private const double CostMargin = 1e-9;

    /// <summary>A time by which some best plan has ended, where <see cref="PlanningHorizon.Holds"/>.</summary>
    public static long Safe(Instance x, Plan plan)
    {
        var end = EndOf(x, plan.Batches);
        if (plan.Missing > 0) return Math.Max(end, PlanningHorizon.Of(x));
        if (x.Minimises(Measure.Makespan)) return end;
        return Math.Max(end, (long)Math.Min(PlanningHorizon.Of(x), LastEndWithin(x, plan.Cost)));
    }

    /// <summary>A time that leaves room to improve the plan: half as long again, and a period of the prices.</summary>
    public static long Near(Instance x, Plan plan)
    {
        var origin = TimeOrigin.Of(x);
        var end = x.Release.Append(origin).Append(EndOf(x, plan.Batches)).Max();
        var period = x.WeightOf(Measure.EnergyCost) > 0 ? x.Prices?.Period ?? 0 : 0;
        return end + ((end - origin) / 2) + period;
    }

    /// <summary>When these batches and those of the past have left their machines.</summary>
    public static long EndOf(Instance x, PlannedBatch[] batches) =>
        batches.Select(batch => Placement.Completion(x, batch.Machine, batch.End)).Where(end => end < Instance.Never)
            .Concat(x.Work.PastEnds.Values.Select(x.ToTicks)).Append(x.PastMakespan).Max();

    /// <summary>No plan that places every job for this cost or less ends later. Infinite where the cost sets no limit.</summary>
    private static double LastEndWithin(Instance x, double cost)
    {
        if (x.Objective.Measures.Any(measure => measure.Definition().CanBeNegative)) return double.PositiveInfinity;
        var rates = CostRates.Of(x);
        int[] lastOperations = [.. x.FirstOperation.Skip(1).Select(next => next - 1)];

        // Every job costs at least what it would if it ended at its release. One job can add no more than the rest.
        var spare = (cost * (1 + CostMargin)) - lastOperations.Sum(last =>
            rates.OfJob(x.Weight[last], x.Due[last], x.Release[last]));
        var byJobs = lastOperations.Select(last => Math.Min(x.Deadline[last], Math.Min(
            x.Release[last] + Affordable(rates.Completion * x.Weight[last]),
            Math.Max(x.Release[last], x.Due[last]) + Affordable(rates.Tardiness * x.Weight[last]))));
        return Math.Min(Affordable(rates.Makespan), byJobs.DefaultIfEmpty().Max());

        double Affordable(double perTick) => perTick > 0 ? Math.Ceiling(spare / perTick) : double.PositiveInfinity;
    }
}
