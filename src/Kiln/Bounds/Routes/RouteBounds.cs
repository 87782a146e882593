using Kiln.Dispatching;

namespace Kiln.Bounds;

/// <summary>
/// A lower bound on each measure of a plan that places every job, where jobs have steps or parts: from each job's own chain, and
/// from each <see cref="Bottleneck"/>. It leaves out setups, resources and the limits on waits, which only forbid plans.
/// </summary>
internal sealed class RouteBounds
{
    private readonly Instance x;
    private readonly OperationLinks links;
    private readonly RouteTimes times;
    private readonly double[] share;
    private List<Bottleneck>? bottlenecks;

    private RouteBounds(Instance instance)
    {
        x = instance;
        links = OperationLinks.Of(x);
        times = new(x);
        share = Least((machine, length) => length);
    }

    public static Scope Scope { get; } = new(
        Rules.Basic | BatchContents.FurtherRules | Placement.FurtherRules | Rules.PastMaxima | Rules.Parts | Rules.Steps
        | Rules.WaitLimits | Rules.After | Rules.Resources | Rules.OperationDurations | Rules.Frozen,
        Scope.ShopMeasures);

    private List<Bottleneck> Bottlenecks => bottlenecks ??= Bottleneck.Of(x, times, share);

    private IEnumerable<int> Jobs => Enumerable.Range(0, x.JobCount);

    /// <summary>The bound on the objective, in the problem's units; negative infinity where there is none.</summary>
    public static double Of(Instance x) => Of(x, x.Objective.Measures);

    /// <summary>The same for these of its measures.</summary>
    public static double Of(Instance x, IEnumerable<Measure> measures)
    {
        var bounds = new RouteBounds(x);
        return x.JobCount == 0 || bounds.times.JobEnd.Max() >= Instance.Never ? double.NegativeInfinity
            : measures.Sum(measure => x.WeightOf(measure) * measure.Unit(x) * bounds.Of(measure));
    }

    private double Of(Measure measure) => measure switch
    {
        Measure.WeightedTardiness => Tardiness(DueOf),
        Measure.WeightedCompletion => Tardiness(_ => 0),
        Measure.LateJobs => Jobs.Count(job => times.JobEnd[job] > DueOf(job)),
        Measure.Makespan => Lateness(_ => 0, x.PastMakespan),
        Measure.MaxLateness => Lateness(DueOf, x.PastLateness),
        Measure.MachineTime => share.Sum(),
        Measure.SetupTime or Measure.SetupCost => 0,
        Measure.RunningCost => Least((machine, length) => x.BatchCost[machine] + (x.TickCost[machine] * length)).Sum(),
        Measure.EnergyCost => Energy(),
    };

    private long DueOf(int job) => x.Due[x.FirstOperation[job + 1] - 1];

    private double Tardiness(Func<int, long> dueOf) =>
        Jobs.Sum(job => x.Weight[x.FirstOperation[job + 1] - 1] * Math.Max(0, times.JobEnd[job] - dueOf(job)))
        + Bottlenecks.Max(group => group.AddedTardiness(dueOf));

    private double Lateness(Func<int, long> dueOf, long ofPast)
    {
        var alone = Jobs.Where(job => dueOf(job) < Instance.Never).Select(job => times.JobEnd[job] - dueOf(job)).Append(ofPast)
            .Max();
        return alone == long.MinValue ? 0 : Math.Max(alone, Bottlenecks.Max(group => group.Lateness(dueOf)));
    }

    /// <summary>The power that machines always draw, until the best makespan, and that of processing at the best price.</summary>
    private double Energy()
    {
        if (x.Prices is not { } prices) return 0;
        var cheapest = prices.PerTick.Min();
        if (cheapest < 0) return double.NegativeInfinity;
        var steady = x.Power.Zip(x.IdlePower, Math.Min).Sum();
        return (steady * prices.Until((long)Of(Measure.Makespan)))
            + (cheapest * Least((machine, length) => Math.Max(0, x.Power[machine] - x.IdlePower[machine]) * length).Sum());
    }

    /// <summary>
    /// For each operation, the least that its part of a full batch costs, given a batch's cost by machine and length.
    /// </summary>
    private double[] Least(Func<int, long, double> ofBatch)
    {
        var shares = new StepShares(x);
        var least = new double[x.OperationCount];
        Array.Fill(least, double.MaxValue);
        for (var operation = 0; operation < least.Length; operation++)
        {
            foreach (var machine in links.Machines[operation])
            {
                var cost = shares.Of(operation, machine) * ofBatch(machine, x.Duration(operation, machine));
                least[operation] = Math.Min(least[operation], cost);
            }
        }

        return least;
    }
}
