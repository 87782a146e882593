using System.Numerics;

namespace Kiln.SingleStage;

/// <summary>What one move typically changes, from which the temperatures follow.</summary>
/// <param name="Length">The mean duration, in ticks.</param>
/// <param name="Largest">The typical change of the measure that weighs most.</param>
/// <param name="Smallest">The same of the measure that weighs least.</param>
internal readonly record struct Scale(double Length, double Largest, double Smallest)
{
    /// <summary>
    /// The first temperature in units of the largest change, the last in units of the smallest, and a final quench.
    /// </summary>
    private const double Hottest = 1.4;
    private const double Coldest = 0.03;
    private const double Quench = 0.05;

    public static unsafe Scale Of(Layout layout)
    {
        var (x, costs) = (layout.Instance, layout.Costs);
        var (length, weight) = (0.0, 0.0);
        for (var job = layout.Jobs; job < layout.Jobs + layout.JobCount; job++)
        {
            var line = layout.Lines + (job->Machines == 0 ? 0 : BitOperations.TrailingZeroCount(job->Machines));
            length += (job->Length > 0 ? job->Length : line->Length[job->Family]) / layout.JobCount;
            weight += job->Weight / layout.JobCount;
        }

        length = Math.Max(1, length);

        // A move changes a maximum, or machine time, by a small part of a duration; it changes tardiness by a whole one.
        var time = length * 0.1;
        double[] changes =
        [
            (costs.Tardiness + costs.Completion) * weight * length * (layout.MostJobs == 1 ? 0.3 : 1),
            costs.Makespan * time,
            costs.Lateness * time * 3,
            (costs.MachineTime + (costs.FlatEnergy * Typical(x.Power))) * time,
            costs.LateJob * 0.3,
            costs.SetupTime > 0 ? costs.SetupTime * Typical(x.SetupTimes.Select(ticks => (double)ticks)) * 0.3 : 0,
            costs.SetupCost > 0 ? costs.SetupCost * Typical(x.SetupCosts) * 0.3 : 0,
            costs.Energy > 0 ? costs.Energy * Typical(x.Power.Concat(x.IdlePower)) * Typical(x.Prices!.PerTick.Select(Math.Abs))
                * length * 0.035 : 0,
        ];
        var felt = changes.Where(change => change > 0).DefaultIfEmpty(1).ToArray();
        return new(length, felt.Max(), Math.Max(felt.Min(), felt.Max() * 1e-6));
    }

    /// <summary>The temperature at a share of a cooling run. It falls geometrically, and faster at the very end.</summary>
    public double Temperature(double share) =>
        Hottest * Largest * Math.Pow(Coldest * Smallest / (Hottest * Largest), share)
            * Math.Pow(Quench, Math.Max(0, share - 0.9) / 0.1);

    private static double Typical(IEnumerable<double> values) =>
        values.Where(value => value > 0).Take(10_000).DefaultIfEmpty().Average();
}
