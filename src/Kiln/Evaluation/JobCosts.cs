using System.Runtime.CompilerServices;

namespace Kiln.Evaluation;

/// <summary>The weighted measures that add up over jobs, batches and setups, for times in ticks.</summary>
internal sealed class JobCosts(Instance x)
{
    private readonly double tardiness = x.WeightOf(Measure.WeightedTardiness) * x.TickLength;
    private readonly double completion = x.WeightOf(Measure.WeightedCompletion) * x.TickLength;
    private readonly double late = x.WeightOf(Measure.LateJobs);

    /// <summary>What a tick of processing costs, energy aside.</summary>
    public double PerTick { get; } = x.WeightOf(Measure.MachineTime) * x.TickLength;

    /// <summary>Whether anything adds up over jobs or batches.</summary>
    public bool Any => tardiness + completion + late + PerTick > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int job, long end) =>
        (completion * x.Weight[job] * end) + (end > x.Due[job] ? late + (tardiness * x.Weight[job] * (end - x.Due[job])) : 0);

    public double OfSetup(int from, int to) =>
        (x.WeightOf(Measure.SetupTime) * x.TickLength * x.SetupTime(from, to))
            + (x.WeightOf(Measure.SetupCost) * x.SetupCost(from, to));
}
