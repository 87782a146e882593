using System.Numerics;
using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// Keeps the state's cost, and prices a trial without applying it. Each opened machine is timed from its first change until a
/// batch starts as it does now. A trial that breaks a rule costs <see cref="Infeasible"/>.
/// </summary>
internal sealed unsafe class TrialPricer(
    Instance instance, Region region, NativeArray<MachineSequence> machines, Trial trial, BatchGate gate, int lanes)
{
    public const double Infeasible = double.PositiveInfinity;

    /// <summary>The rules that <see cref="PricePlain"/> holds. Every other rule takes the full way, through the gate.</summary>
    private const Rules PlainRules = Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Sizes | Rules.JobDurations
        | Rules.Releases | Rules.UnequalCapacities | Rules.Dedication | Rules.AvailableFrom | Rules.MaxLoad;

    /// <summary>
    /// This many lanes are always read, so that the loop over a small batch has a length that the processor can predict.
    /// </summary>
    private const int FixedLanes = 8;

    private readonly int leastLanes = Math.Min(lanes, FixedLanes);
    private SearchCosts costs;
    private PeakCosts peaks = new(instance, region, machines);

    /// <summary>The sum of the costs of all batches, setups and successors, and the last priced trial's change in it.</summary>
    private double sum;
    private double sumChange;
    private bool countsDues;

    /// <summary>Whether there is a tariff, a cost for moving jobs, or a further rule. See <see cref="WithExtras"/>.</summary>
    private bool hasExtras;

    public ref readonly SearchCosts Costs => ref costs;

    /// <summary>Whether only weighted tardiness counts, under no rules but releases, capacities and dedication.</summary>
    public bool IsPlain { get; private set; }

    /// <summary>Whether a trade that changes no batch's times changes the cost only by the two jobs' own costs.</summary>
    public bool PricesTradesByJob { get; private set; }

    public double Cost => sum + peaks.Cost;

    /// <summary>The change in <see cref="Cost"/> that the last priced trial makes.</summary>
    public double CostChange => sumChange + peaks.TriedCost - peaks.Cost;

    /// <summary>Takes new costs. The state must then be priced afresh.</summary>
    public void SetCosts(SearchCosts wanted)
    {
        costs = wanted;
        var tardinessAlone =
            new SearchCosts { Rates = new() { Tardiness = costs.Rates.Tardiness }, EndLimit = SearchCosts.NoEndLimit };
        IsPlain = !instance.Has(~PlainRules) && !gate.HasFurtherRules && costs == tardinessAlone;
        PricesTradesByJob = costs.Rates.Lateness == 0 && costs.Moved == 0 && !instance.Has(Rules.MachineDurations);
        countsDues = costs.Rates.Tardiness > 0 || costs.Rates.LateJob > 0;
        hasExtras = costs.Rates.Energy != 0 || costs.Moved > 0 || gate.HasFurtherRules;
        peaks.SetRates(costs.Rates, costs.Aim);
    }

    /// <summary>What the trial adds to the cost and to <see cref="PeakCosts"/>' guide, or <see cref="Infeasible"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public double Price()
    {
        var change = 0.0;
        for (var i = 0; i < trial.OpenedCount && change < Infeasible; i++)
        {
            var machine = trial.Opened(i);
            change += IsPlain ? PricePlain(machine)
                : hasExtras ? PriceInFull<WithExtras>(machine) : PriceInFull<WithoutExtras>(machine);
        }

        sumChange = change;
        return peaks.AreWeighed && change < Infeasible ? change + peaks.Price() : change;
    }

    /// <summary>Takes over the last priced trial's cost.</summary>
    [MethodImpl(Jit.Inline)]
    public void Commit()
    {
        sum += sumChange;
        peaks.Commit();
    }

    /// <summary>Takes over a change in jobs' own costs that was made without a trial.</summary>
    [MethodImpl(Jit.Inline)]
    public void Add(double change) => sum += change;

    /// <summary>Counts from zero again, for a trial of all batches.</summary>
    public void Reset()
    {
        sum = 0;
        peaks.Reset();
    }

    /// <inheritdoc cref="PeakCosts.LowerTargets"/>
    public bool LowerTargets() => peaks.AreWeighed && peaks.LowerTargets();

    /// <summary>What a job adds to its batch's cost when that ends at this time.</summary>
    [MethodImpl(Jit.Inline)]
    public double CostOf(JobState* job, double end) =>
        IsPlain ? costs.Rates.OfTardiness(job->Weight, job->Due, end) : costs.Rates.OfJob(job->Weight, job->Due, end);

    /// <summary>
    /// What a batch costs, but for its setup. Processing counts for its duration, and its jobs count at its end.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public double CostOf(BatchState* contents, MachineSequence* machine, double start, double duration, double end)
    {
        var cost = CostWithoutExtras(contents, machine, duration, end);
        if (machine->Power != 0)
        {
            cost += machine->Power * instance.Prices!.Between(
                double.ConvertToIntegerNative<long>(start), double.ConvertToIntegerNative<long>(start + duration));
        }

        return costs.Moved > 0 ? cost + (costs.Moved * MovedJobs(contents, machine, start)) : cost;
    }

    /// <summary>What a batch of a plain problem costs when it ends at this time: its jobs' weighted tardiness.</summary>
    [MethodImpl(Jit.Inline)]
    public double PlainCostOf(BatchState* contents, double end) =>
        costs.Rates.Tardiness * WeightedTardiness(contents, end, leastLanes);

    /// <inheritdoc cref="PeakCosts.OfMakespan"/>
    [MethodImpl(Jit.Inline)]
    public double CostOfMakespan(double end) => peaks.OfMakespan(end);

    /// <summary>How many of these jobs had another machine or start in the previous plan.</summary>
    [MethodImpl(Jit.Hot)]
    public static int MovedJobs(BatchState* contents, MachineSequence* machine, double start)
    {
        var moved = 0;
        for (var i = 0; i < contents->Count; i++)
        {
            var job = contents->Job(i);
            if (job->PreviousStart >= 0 && (job->PreviousStart != start || job->PreviousMachine != machine->Index)) moved++;
        }

        return moved;
    }

    /// <summary>The change in one machine's cost, under every rule.</summary>
    [MethodImpl(Jit.Hot)]
    private double PriceInFull<TExtras>(MachineSequence* machine)
        where TExtras : struct
    {
        var before = machine->Batches[machine->TrialFrom - 1];
        var free = before->End;
        var family = before->Family;
        var window = before->Now.Window;
        var lateness = before->Now.Lateness;
        var excess = before->Now.Excess;
        var change = 0.0;

        // Past the changed part, the batch at position i of the trial is now at i + shift.
        var shift = machine->ResumeAt - machine->TrialTo;
        for (var i = machine->TrialFrom; i < machine->Count - shift; i++)
        {
            var isChanged = i < machine->TrialTo;
            var batch = isChanged ? machine->TrialBatches[i] : machine->Batches[i + shift];
            var contents = batch->Draft;
            change -= batch->Now.Cost;
            if (contents->Count == 0) continue;
            var duration = machine->DurationOf(contents);
            if (isChanged)
            {
                if (!BatchGate.KeepsBasicRules(contents, machine, duration)) return Infeasible;
                if (typeof(TExtras) == typeof(WithExtras) && (contents != batch || batch->Machine != machine)
                    && !gate.KeepsFurtherRules(contents, machine)) return Infeasible;
            }

            var setup = machine->Setup(family, contents->Family);
            var release = double.MaxNative(contents->Release, batch->NotBefore);
            var start = machine->Place(ref window, free, setup->Time, release, duration, out free);
            family = contents->Family;
            if (!contents->IsInTime(start, free) || free > costs.EndLimit) return Infeasible;

            var cost = setup->Cost + (typeof(TExtras) == typeof(WithExtras)
                ? CostOf(contents, machine, start, duration, free)
                : CostWithoutExtras(contents, machine, duration, free));
            change += cost;
            batch->Tried.Cost = cost;
            batch->Tried.Start = start;
            batch->Tried.End = free;
            batch->Tried.Machine = machine;
            batch->Tried.Window = window;
            batch->TrialNumber = trial.Number;
            if (costs.Rates.Lateness > 0)
            {
                // Each batch carries the lateness up to it, so all that follow must be visited.
                lateness = double.MaxNative(lateness, free - contents->FirstDue);
                excess += double.MaxNative(0, free - contents->FirstDue - peaks.LatenessTarget);
                batch->Tried.Lateness = lateness;
                batch->Tried.Excess = excess;
            }
            else if (!isChanged && start == batch->Start)
            {
                machine->UnchangedFrom = i + shift + 1;
                machine->Tried = machine->Now;
                return change;
            }
        }

        machine->UnchangedFrom = machine->Count;
        machine->Tried.End = machine->Count - shift > 0 && free > machine->Batches[-1]->End ? free : machine->FreeFrom;
        machine->Tried.Lateness = lateness;
        machine->Tried.Excess = excess;
        machine->Tried.SuccessorCost = machine->Successor.Exists ? CostOfSuccessor(machine, free, family, window) : 0;
        return change + machine->Tried.SuccessorCost - machine->Now.SuccessorCost;
    }

    /// <summary>
    /// <see cref="PriceInFull"/> for a plain problem, in which a batch starts once its jobs and its machine are there.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double PricePlain(MachineSequence* machine)
    {
        var time = machine->Batches[machine->TrialFrom - 1]->End;
        var added = 0.0;
        var removed = 0.0;
        var number = trial.Number;
        var rate = costs.Rates.Tardiness;
        var least = leastLanes;
        var order = machine->TrialBatches;
        for (int i = machine->TrialFrom, to = machine->TrialTo; i < to; i++)
        {
            var batch = order[i];
            var contents = batch->Draft;
            if (contents->Load > machine->MaxLoad(contents->Family)) return Infeasible;
            var start = double.MaxNative(time, contents->Release);
            time = start + contents->Duration;
            var cost = rate * WeightedTardiness(contents, time, least);
            batch->Tried.Start = start;
            batch->Tried.End = time;
            batch->Tried.Cost = cost;
            added += cost;
            removed += batch->Now.Cost;
            batch->Tried.Machine = machine;
            batch->TrialNumber = number;
        }

        var position = machine->ResumeAt;
        var present = machine->Batches;
        for (var count = machine->Count; position < count; position++)
        {
            var batch = present[position];
            var start = double.MaxNative(time, batch->Release);
            if (start == batch->Start) break;
            time = start + batch->Duration;
            var cost = rate * WeightedTardiness(batch, time, least);
            batch->Tried.Start = start;
            batch->Tried.End = time;
            batch->Tried.Cost = cost;
            added += cost;
            removed += batch->Now.Cost;
            batch->Tried.Machine = machine;
            batch->TrialNumber = number;
        }

        machine->UnchangedFrom = position;
        machine->Tried.SuccessorCost = machine->Now.SuccessorCost;
        if (!machine->Successor.Exists || position < machine->Count) return added - removed;
        machine->Tried.SuccessorCost = time > machine->Successor.Start ? Infeasible : machine->Successor.CostWhenReadyAt(time);
        return added - removed + machine->Tried.SuccessorCost - machine->Now.SuccessorCost;
    }

    [MethodImpl(Jit.Inline)]
    private double CostWithoutExtras(BatchState* contents, MachineSequence* machine, double duration, double end)
    {
        var cost = machine->BatchCost + (machine->TickCost * duration) + (costs.Rates.Completion * contents->Weight * end);
        if (countsDues && end > contents->FirstDue) cost += CostOfLateJobs(contents, end);
        return cost;
    }

    [MethodImpl(Jit.Inline)]
    private static double WeightedTardiness(BatchState* contents, double end, int leastLanes)
    {
        var dues = contents->Dues;
        var weights = contents->Weights;
        var ends = new Vector<double>(end);
        var total = Vector.MaxNative(ends - dues.Load(0), default) * weights.Load(0);
        for (var lane = Vector<double>.Count; lane < leastLanes || lane < contents->Count; lane += Vector<double>.Count)
            total += Vector.MaxNative(ends - dues.Load(lane), default) * weights.Load(lane);
        return Vector.Sum(total);
    }

    [MethodImpl(Jit.Inline)]
    private double CostOfLateJobs(BatchState* contents, double end)
    {
        var dues = contents->Dues;
        var weights = contents->Weights;
        var ends = new Vector<double>(end);
        var total = Vector<double>.Zero;
        var lane = 0;
        do
        {
            total += costs.Rates.OfLateJobs(weights.Load(lane), dues.Load(lane), ends);
            lane += Vector<double>.Count;
        }
        while (lane < leastLanes || lane < contents->Count);
        return Vector.Sum(total);
    }

    /// <summary>
    /// See <see cref="MachineTotals.SuccessorCost"/>. It is infeasible where the successor cannot keep its start.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static double CostOfSuccessor(MachineSequence* machine, double free, int family, int window)
    {
        ref var successor = ref machine->Successor;
        var setup = machine->Setup(family, successor.Family);
        var start = machine->Place(ref window, free, setup->Time, successor.Start, successor.Duration, out _);
        return start == successor.Start ? setup->Cost + successor.CostWhenReadyAt(free + setup->Time) : Infeasible;
    }

    /// <summary>
    /// As type arguments, these two have <see cref="PriceInFull"/> compiled twice. The extras need calls, and a loop without any
    /// keeps its numbers in registers.
    /// </summary>
    private struct WithExtras;

    private struct WithoutExtras;
}
