using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.Evaluation;

/// <summary>
/// An objective's weights for times in ticks, and with them what a job, a batch and a setup cost. Times are doubles, which
/// hold every tick exactly. It has no references, so a search can keep it in native memory.
/// </summary>
internal record struct CostRates
{
    public double Tardiness;
    public double Makespan;
    public double Energy;
    public double LateJob;
    public double Lateness;
    public double Completion;
    public double MachineTime;
    public double SetupTime;
    public double SetupCost;
    public double Running;

    public static CostRates Of(Instance x) => Of(x, x.ObjectiveWeights);

    /// <param name="x">The instance.</param>
    /// <param name="weights">A weight for each <see cref="Measure"/>.</param>
    public static CostRates Of(Instance x, double[] weights)
    {
        var rates = default(CostRates);
        foreach (var measure in Enum.GetValues<Measure>())
        {
            var rate = weights[(int)measure] * measure.Unit(x);
            rates = measure switch
            {
                Measure.WeightedTardiness => rates with { Tardiness = rate },
                Measure.Makespan => rates with { Makespan = rate },
                Measure.EnergyCost => rates with { Energy = x.Prices is null ? 0 : rate },
                Measure.LateJobs => rates with { LateJob = rate },
                Measure.MaxLateness => rates with { Lateness = rate },
                Measure.WeightedCompletion => rates with { Completion = rate },
                Measure.MachineTime => rates with { MachineTime = rate },
                Measure.SetupTime => rates with { SetupTime = rate },
                Measure.SetupCost => rates with { SetupCost = rate },
                Measure.RunningCost => rates with { Running = rate },
            };
        }

        return rates;
    }

    /// <summary>What a job costs when it ends at this time. It has no branch, which a search would often mispredict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double OfJob(double weight, double due, double end) =>
        OfTardiness(weight, due, end) + (Completion * weight * end) + (LateJob * (end > due ? 1 : 0));

    /// <summary>The part of <see cref="OfJob"/> that is weighted tardiness.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double OfTardiness(double weight, double due, double end) =>
        Tardiness * weight * double.MaxNative(0, end - due);

    /// <summary>The part of <see cref="OfJob"/> that comes from being late, for a job in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector<double> OfLateJobs(Vector<double> weights, Vector<double> dues, Vector<double> end)
    {
        var over = end - dues;
        return ((over * weights * Tardiness) + new Vector<double>(LateJob)) & Vector.GreaterThan<double>(over, default);
    }

    /// <summary>What each batch on the machine costs, whatever its length.</summary>
    public readonly double OfBatch(Instance x, int machine) => Running * x.BatchCost[machine];

    /// <summary>What a tick of processing on the machine costs, energy aside.</summary>
    public readonly double OfTick(Instance x, int machine) => MachineTime + (Running * x.TickCost[machine]);

    public readonly double OfSetup(Instance x, int machine, int from, int to) =>
        (SetupTime * x.SetupTime(machine, from, to)) + (SetupCost * x.SetupCost(machine, from, to));

    /// <summary>The factor from the price of a kilowatt to what it costs that the machine processes and is not idle.</summary>
    public readonly double ProcessingPower(Instance x, int machine) => Energy * (x.Power[machine] - x.IdlePower[machine]);

    /// <summary>The factor from the price of a kilowatt to what all the machines cost while they are idle.</summary>
    public readonly double IdlePower(Instance x) => Energy * x.IdlePower.Sum();
}
