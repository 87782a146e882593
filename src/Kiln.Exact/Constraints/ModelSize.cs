namespace Kiln.Exact.Constraints;

/// <summary>An upper estimate of the constraint model's Boolean variables, quick for a problem of any size.</summary>
internal static class ModelSize
{
    /// <summary>The most that a model may have; each takes some kilobytes in every worker.</summary>
    public const double MostChoices = 250_000;

    /// <summary>Past so many pairs of an operation and a machine, all are taken to fit.</summary>
    private const double MostPairsTried = 2_000_000;

    /// <summary>
    /// Before there is a plan. Of shifts it counts those until all the work could be done, one piece at a time.
    /// </summary>
    public static double Choices(Instance x)
    {
        var horizon = PlanningHorizon.Of(x);
        if (!x.Has(Rules.Shifts)) return Choices(x, horizon);
        var lastRelease = x.Release.Append(TimeOrigin.Of(x)).Max();
        return Choices(x, (long)Math.Min(horizon, lastRelease + PlanningHorizon.LongestWork(x)));
    }

    public static double Choices(Instance x, long horizon)
    {
        double operations = x.OperationCount;
        var prices = x.WeightOf(Measure.EnergyCost) > 0 && x.Prices is { } curve
            ? 2.0 * curve.From.Length * (curve.Period > 0 ? 1 + (Math.Max(0, horizon - TimeOrigin.Of(x)) / curve.Period) : 1)
            : 0;
        var choices = x.OperationsOfFamily.Where(Shares).Sum(members => (double)members.Length * members.Length / 2);
        var arcs = 0.0;
        for (var machine = 0; machine < x.MachineCount; machine++)
        {
            var calendar = x.Calendar[machine];
            var windows = x.Has(Rules.Setups | Rules.Shifts | Rules.Unloading) ? calendar.From.Count(from => from < horizon) : 0;
            var batches = operations * x.MachineCount > MostPairsTried ? operations : Fitting(x, machine);
            choices += batches * (1 + prices + (windows * (calendar.WaitsForUnloading ? 2 : 1)));
            arcs += batches * batches;
        }

        if (!x.Has(Rules.Setups)) return choices;
        return choices + Math.Min(arcs, operations * operations * x.Setups.GroupCount);

        bool Shares(int[] members, int family) =>
            members.Length > 1 && Enumerable.Range(0, x.MachineCount).Where(machine => x.LoadLimits.MaxJobs[machine] > 1)
                .Select(machine => x.MaxLoad[x.Pair(family, machine)]).DefaultIfEmpty().Max()
                >= 2 * members.Min(operation => x.Size[operation]);
    }

    private static int Fitting(Instance x, int machine) =>
        Enumerable.Range(0, x.OperationCount).Count(operation => x.Fits(operation, machine));
}
