using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// The costs that depend on a maximum over all machines: the makespan, idle power until then, and the maximum lateness.
/// Most moves leave a maximum as it is, which gives the search no direction. So it also keeps a guide, which is no part of the
/// cost: how far ends and lateness lie above targets just below the best maxima so far.
/// </summary>
internal unsafe struct PeakCosts(Instance instance, Region region, NativeArray<MachineSequence> machines)
{
    /// <summary>What lateness above its target, and a machine's end past its target, count beside the maximum itself.</summary>
    private const double LatenessGuide = 0.3;
    private const double EndGuide = 0.5;

    /// <summary>
    /// Without due dates, lateness is near minus never. It then costs nothing, and its target stays well above it.
    /// </summary>
    private const double NoLateness = -SearchState.Never / 4;
    private const double LowestLatenessTarget = -SearchState.Never / 8;

    private readonly int machineCount = region.Segments.Length;

    /// <summary>The maxima are no less than those of the past, and the end no less than the other machines'.</summary>
    private readonly double leastEnd = Math.Max(region.OtherEnd, instance.PastMakespan);
    private readonly double leastLateness = Math.Max(-SearchState.Never, instance.PastLateness);

    /// <summary>On a lone machine, the end is the makespan and needs no guide.</summary>
    private readonly bool guidesEnds = region.Segments.Length > 1 || !region.IsWhole;
    private double makespanRate;
    private double latenessRate;
    private double makespanGuideRate;
    private double latenessGuideRate;
    private double idlePower;
    private double endTarget;
    private double guide;
    private double triedGuide;

    /// <summary>Whether the objective has any such cost.</summary>
    public bool AreWeighed { get; private set; }

    public double Cost { get; private set; }

    public double TriedCost { get; private set; }

    public double LatenessTarget { get; private set; }

    public void SetRates(CostRates rates, CostRates aim)
    {
        makespanGuideRate = aim.Makespan;
        latenessGuideRate = aim.Lateness;
        makespanRate = rates.Makespan;
        latenessRate = rates.Lateness;
        idlePower = rates.IdlePower(instance);
        AreWeighed = makespanRate > 0 || latenessRate > 0 || idlePower > 0;
        endTarget = LatenessTarget = SearchState.Never;
    }

    public void Reset() => Cost = TriedCost = guide = triedGuide = 0;

    /// <summary>What the makespan costs, in itself and in idle power.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly double OfMakespan(double end) =>
        (makespanRate * end) + (idlePower == 0 ? 0 : idlePower * instance.Prices!.Until((long)end));

    /// <summary>The trial's change in cost and guide, once its machines are timed.</summary>
    [MethodImpl(Jit.Hot)]
    public double Price()
    {
        var end = leastEnd;
        var lateness = leastLateness;
        var sumOfEnds = 0.0;
        var endExcess = 0.0;
        var latenessExcess = 0.0;
        for (var m = 0; m < machineCount; m++)
        {
            var machine = machines.At(m);
            var totals = machine->IsOpen ? &machine->Tried : &machine->Now;
            lateness = double.MaxNative(lateness, totals->Lateness);
            latenessExcess += totals->Excess;
            if (machine->Successor.Exists) continue;
            end = double.MaxNative(end, totals->End);
            sumOfEnds += totals->End;
            endExcess += double.MaxNative(0, totals->End - endTarget);
        }

        TriedCost = OfMakespan(end) + (lateness > NoLateness ? latenessRate * lateness : 0);
        triedGuide = (latenessGuideRate * LatenessGuide * latenessExcess)
            + (guidesEnds ? makespanGuideRate * ((sumOfEnds / machineCount) + (EndGuide * endExcess)) : 0);
        return TriedCost + triedGuide - Cost - guide;
    }

    [MethodImpl(Jit.Inline)]
    public void Commit()
    {
        Cost = TriedCost;
        guide = triedGuide;
    }

    /// <summary>Where a target has been reached, sets it one step lower. The state must then be priced afresh.</summary>
    public bool LowerTargets()
    {
        var end = leastEnd;
        var lateness = leastLateness;
        for (var m = 0; m < machineCount; m++)
        {
            end = Math.Max(end, machines[m].Now.End);
            lateness = Math.Max(lateness, machines[m].Now.Lateness);
        }

        if (end > endTarget && lateness > LatenessTarget) return false;
        endTarget = Math.Min(endTarget, end - instance.Step);
        LatenessTarget = Math.Min(LatenessTarget, Math.Max(lateness, LowestLatenessTarget) - instance.Step);
        return true;
    }
}
