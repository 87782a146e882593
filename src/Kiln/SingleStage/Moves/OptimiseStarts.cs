using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// Finds the cheapest starts for a run of batches in their present order, by dynamic programming. A batch's delay is how much
/// later it starts than with the run packed tight. The batches keep clear of each other exactly when the delays never fall.
/// </summary>
internal sealed unsafe class OptimiseStarts : Move
{
    private const int RunLimit = 24;
    private const int DelayLimit = 384;

    /// <summary>Where delays are sampled, each batch adds at most this many, of which the first few are not random.</summary>
    private const int DelaysPerBatch = 32;
    private const int FixedDelaysPerBatch = 3;

    private readonly StartTimes starts;

    /// <summary>By batch of the run: its start with the run packed tight.</summary>
    private readonly NativeArray<double> tight;

    /// <summary>
    /// The delays to choose from, ascending, and for each the least cost of the batches so far with no greater delay.
    /// </summary>
    private readonly NativeArray<double> delays;
    private readonly NativeArray<double> leastCosts;

    /// <summary>By batch and greatest delay: the delay that gives that least cost.</summary>
    private readonly NativeArray<short> chosen;

    public OptimiseStarts(MoveContext context)
        : base(context)
    {
        TriesPerBurst = 1;
        starts = new(context);
        tight = State.Arena.Array<double>(RunLimit);
        delays = State.Arena.Array<double>(DelayLimit + 1);
        leastCosts = State.Arena.Array<double>(DelayLimit + 1);
        chosen = State.Arena.Array<short>((RunLimit + 1) * DelayLimit);
    }

    public override bool IsSupported => State.Costs.HasTariff;

    public override double Share => 1.2;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        var machine = batch->Machine;
        var from = Math.Clamp(batch->Position - (RunLimit / 2), 0, Math.Max(0, machine->Count - RunLimit));
        var count = Math.Min(RunLimit, machine->Count - from);
        var run = machine->Batches.From(from);
        var tightEnd = run[-1]->End;
        for (var k = 0; k < count; k++)
        {
            tight[k] = tightEnd + run[k]->SetupTime;
            tightEnd = tight[k] + machine->DurationOf(run[k]);
        }

        var slack = LatestEnd(run[count - 1], tightEnd) - tightEnd;
        if (slack <= 0) return Proposal.None;
        var choices = ListDelays(run, count, slack);
        var endsMachine = from + count == machine->Count && !machine->Successor.Exists;
        leastCosts.AsSpan(choices).Clear();
        for (var k = 0; k < count; k++)
            Extend(run[k], k, choices, run[-1]->Now.Window, endsMachine && k == count - 1 ? LastEndBesides(machine) : -1);
        if (leastCosts[choices - 1] == TrialPricer.Infeasible) return Proposal.None;

        var choice = choices - 1;
        for (var k = count - 1; k >= 0; k--)
        {
            choice = chosen[(k * DelayLimit) + choice];
            Trial.SetNotBefore(run[k], tight[k] + delays[choice]);
        }

        return Proposal.Trial;
    }

    /// <summary>When the run must end: before what follows it, or else late enough to reach every price.</summary>
    [MethodImpl(Jit.Inline)]
    private double LatestEnd(BatchState* last, double tightEnd)
    {
        var machine = last->Machine;
        if (last->Position + 1 < machine->Count)
        {
            var next = machine->Batches[last->Position + 1];
            return next->Start - next->SetupTime;
        }

        if (machine->Successor.Exists)
            return machine->Successor.Start - machine->SetupTime(last->Family, machine->Successor.Family);
        var prices = State.Instance.Prices!;
        return Math.Min(State.Costs.EndLimit, Math.Max(machine->Now.End + prices.Period, prices.From[^1]) + tightEnd - tight[0]);
    }

    [MethodImpl(Jit.Inline)]
    private double LastEndBesides(MachineSequence* machine)
    {
        double end = State.Instance.PastMakespan;
        for (var m = 0; m < State.MachineCount; m++)
            if (m != machine->Index) end = Math.Max(end, State.Machine(m)->Now.End);
        return end;
    }

    /// <summary>
    /// Adds the run's next batch to the least costs. The machine's last batch may set the makespan, so it is given the other
    /// machines' last end; any other is given a negative one.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Extend(BatchState* batch, int k, int choices, int window, double otherEnd)
    {
        var pricer = State.Pricer;
        var machine = batch->Machine;
        var duration = machine->DurationOf(batch);
        var setup = batch->SetupTime;
        var tightStart = tight[k];
        var row = chosen.From(k * DelayLimit);
        var least = TrialPricer.Infeasible;
        var best = 0;
        for (var choice = 0; choice < choices; choice++)
        {
            var start = tightStart + delays[choice];
            if (start >= batch->Release && machine->Place(ref window, 0, setup, start, duration, out var end) == start
                && batch->IsInTime(start, end))
            {
                var cost = leastCosts[choice] + pricer.CostOf(batch, machine, start, duration, end);
                if (otherEnd >= 0) cost += pricer.CostOfMakespan(double.MaxNative(otherEnd, end));
                if (cost < least)
                {
                    least = cost;
                    best = choice;
                }
            }

            leastCosts[choice] = least;
            row[choice] = (short)best;
        }
    }

    /// <summary>
    /// Lists every delay up to the slack where they are few. Else it lists those at which a batch starts as now, at its release
    /// or just in time, and a sample of those that meet a change of price.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private int ListDelays(PointerArray<BatchState> run, int count, double slack)
    {
        var step = State.Instance.Step;
        var found = 0;
        if (slack / step < DelayLimit)
        {
            for (; found * step <= slack; found++) delays[found] = found * step;
            return found;
        }

        for (var k = 0; k < count; k++)
        {
            var batch = run[k];
            var duration = batch->Machine->DurationOf(batch);
            delays[found++] = batch->Start - tight[k];
            delays[found++] = batch->Release - tight[k];
            delays[found++] = Math.Min(batch->LatestStart, Math.Min(batch->Deadline, batch->FirstDue) - duration) - tight[k];
            for (var i = Math.Min(DelaysPerBatch, DelayLimit / count); i > FixedDelaysPerBatch; i--)
                delays[found++] = starts.Near(tight[k] + (Rng.NextDouble() * slack), duration) - tight[k];
        }

        for (var i = 0; i < found; i++) delays[i] = Math.Clamp(delays[i], 0, slack);
        delays.AsSpan(found).Sort();
        return found;
    }
}
