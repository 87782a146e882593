namespace Kiln.Fronts;

/// <summary>Moves a plan's batches, whole, to the machines that use less energy for them, at the cost of a later end.</summary>
internal static class Reassignment
{
    /// <summary>Past this many pairs of a job and a machine, a pass would take too long.</summary>
    private const long MostPairs = 5_000_000;

    /// <summary>Whether the machines can differ in the energy that they use, and no batch is tied to its place.</summary>
    public static bool IsUseful(Instance x) =>
        x.Pins.Length == 0 && x.Frozen.Length == 0 && (long)x.OperationCount * x.MachineCount <= MostPairs
        && (Enumerable.Range(1, x.MachineCount - 1).Any(machine => PowerOf(x, machine) != PowerOf(x, 0))
            || x.Has(Rules.OperationDurations) || x.Problem.Machines.Any(machine => machine.Durations is not null));

    /// <summary>
    /// Gives each batch in turn to the machine where its energy and its end cost least together. Null where one fits nowhere.
    /// </summary>
    /// <param name="plan">The batches, which are taken by start.</param>
    /// <param name="lead">In ticks, how much later a batch may end to save as much energy as a mean batch uses.</param>
    public static List<PlannedBatch>? Of(Plan plan, double lead)
    {
        var x = plan.Instance;
        var meanEnergy = plan.Batches.Average(batch => Math.Abs(PowerOf(x, batch.Machine)) * (batch.End - batch.Start));
        if (meanEnergy == 0) return null;
        var states = Enumerable.Range(0, x.MachineCount).Select(machine => Placement.Initial(x, machine)).ToArray();
        var batches = new List<PlannedBatch>(plan.Batches.Length);
        foreach (var batch in plan.Batches.OrderBy(batch => batch.Start))
        {
            PlannedBatch? best = null;
            var least = double.PositiveInfinity;
            for (var machine = 0; machine < states.Length; machine++)
            {
                if (BatchContents.Of(x, machine, batch.Jobs) is not { IsFullEnough: true } contents) continue;
                var start = Placement.EarliestStart(x, states[machine], contents);
                var cost = start + contents.Length + (lead * PowerOf(x, machine) * contents.Length / meanEnergy);
                if (start == Instance.Never || cost >= least) continue;
                best = new(machine, start, start + contents.Length, batch.Jobs);
                least = cost;
            }

            if (best is not { } placed) return null;
            states[placed.Machine] = Placement.After(x, placed);
            batches.Add(placed);
        }

        return batches;
    }

    private static double PowerOf(Instance x, int machine) => x.Power[machine] - x.IdlePower[machine];
}
