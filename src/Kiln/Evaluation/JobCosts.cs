using System.Runtime.CompilerServices;

namespace Kiln.Evaluation;

/// <summary>The <see cref="CostRates"/> of an instance's own objective, applied to its jobs and machines.</summary>
internal sealed class JobCosts(Instance x)
{
    private readonly CostRates rates = CostRates.Of(x);

    public ref readonly CostRates Rates => ref rates;

    /// <summary>The least that a tick of processing costs on any machine, energy aside.</summary>
    public double PerTick => rates.MachineTime;

    /// <summary>Whether anything adds up over jobs or batches.</summary>
    public bool Any =>
        x.Objective.Measures.Any(measure => measure.Definition().Kind is MeasureKind.SumOverJobs or MeasureKind.SumOverBatches);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int job, long end) => rates.OfJob(x.Weight[job], x.Due[job], end);

    /// <summary>What a batch of this length costs, energy aside.</summary>
    public double OfProcessing(long length) => rates.MachineTime * length;

    public double OfSetup(int machine, int from, int to) => rates.OfSetup(x, machine, from, to);
}
