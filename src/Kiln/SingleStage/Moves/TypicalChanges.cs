using System.Numerics;

namespace Kiln.SingleStage;

/// <summary>What one move typically changes. The temperatures and the moves' margins follow from it.</summary>
/// <param name="Duration">The jobs' mean duration, in ticks.</param>
/// <param name="Largest">The typical change in cost of the measure that weighs most.</param>
/// <param name="Smallest">The same of the measure that weighs least.</param>
internal readonly record struct TypicalChanges(double Duration, double Largest, double Smallest)
{
    /// <summary>
    /// A move changes the makespan or the machine time by this part of a duration, but a job's end by a whole one.
    /// </summary>
    private const double TimeShare = 0.1;
    private const double LatenessFactor = 3;
    private const double EnergyShare = 0.035;

    /// <summary>The part of one late job, one setup or one lone job's delay that a move typically changes.</summary>
    private const double UnitShare = 0.3;

    /// <summary>A measure that weighs less than this beside the heaviest does not lower the last temperature further.</summary>
    private const double WidestRatio = 1e-6;
    private const int SampleSize = 10_000;

    public static unsafe TypicalChanges Of(SearchState state)
    {
        var duration = 0.0;
        var weight = 0.0;
        for (var j = 0; j < state.JobCount; j++)
        {
            var job = state.Job(j);
            var machine = state.Machine(job->Machines == 0 ? 0 : BitOperations.TrailingZeroCount(job->Machines));
            duration += machine->DurationOf(job) / state.JobCount;
            weight += job->Weight / state.JobCount;
        }

        return Of(state.Instance, state.Costs, duration, weight, state.MostJobs > 1);
    }

    /// <summary>An estimate for a whole instance, which needs no state.</summary>
    public static TypicalChanges Of(Instance x, SearchCosts costs)
    {
        var duration = Mean(x.OwnDuration.Concat(x.FamilyDuration).Select(ticks => (double)ticks));
        return Of(x, costs, duration, Mean(x.Weight), sharesBatches: true);
    }

    private static TypicalChanges Of(Instance x, SearchCosts costs, double duration, double weight, bool sharesBatches)
    {
        var rates = costs.Aim;
        duration = Math.Max(1, duration);
        var time = duration * TimeShare;
        double[] changes =
        [
            (rates.Tardiness + rates.Completion) * weight * duration * (sharesBatches ? 1 : UnitShare),
            rates.Makespan * time,
            rates.Lateness * time * LatenessFactor,
            (rates.MachineTime + (costs.FlatEnergy * Mean(x.Power))) * time,
            rates.Running * ((Mean(x.BatchCost) * TimeShare) + (Mean(x.TickCost) * time)),
            rates.LateJob * UnitShare,
            rates.SetupTime > 0 ? rates.SetupTime * Mean(x.Setups.Times.Select(ticks => (double)ticks)) * UnitShare : 0,
            rates.SetupCost > 0 ? rates.SetupCost * Mean(x.Setups.Costs) * UnitShare : 0,
            rates.Energy > 0
                ? rates.Energy * Mean(x.Power.Concat(x.IdlePower)) * Mean(x.Prices!.PerTick.Select(Math.Abs))
                    * duration * EnergyShare
                : 0,
        ];
        var positive = changes.Where(change => change > 0).DefaultIfEmpty(1).ToArray();
        return new(duration, positive.Max(), Math.Max(positive.Min(), positive.Max() * WidestRatio));
    }

    /// <summary>The mean of the first positive values.</summary>
    private static double Mean(IEnumerable<double> values) =>
        values.Where(value => value > 0).Take(SampleSize).DefaultIfEmpty().Average();
}
