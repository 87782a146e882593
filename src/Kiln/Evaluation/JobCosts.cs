using System.Runtime.CompilerServices;

namespace Kiln.Evaluation;

/// <summary>The <see cref="CostRates"/> of an instance's own objective, applied to its jobs and machines.</summary>
internal sealed class JobCosts(Instance x)
{
    private readonly CostRates rates = CostRates.Of(x);

    public ref readonly CostRates Rates => ref rates;

    /// <summary>The least that a tick of processing costs on any machine, energy aside.</summary>
    public double PerTick { get; } = CostRates.Of(x).OfTick(x, Array.IndexOf(x.TickCost, x.TickCost.Min()));

    /// <summary>Whether anything adds up over jobs or batches.</summary>
    public bool Any =>
        x.Objective.Measures.Any(measure => measure.Definition().Kind is MeasureKind.SumOverJobs or MeasureKind.SumOverBatches);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int job, long end) => rates.OfJob(x.Weight[job], x.Due[job], end);

    /// <summary>What a batch of this length costs on the machine, energy aside.</summary>
    public double OfProcessing(int machine, long length) => rates.OfBatch(x, machine) + (rates.OfTick(x, machine) * length);

    public double OfSetup(int machine, int from, int to) => rates.OfSetup(x, machine, from, to);
}
