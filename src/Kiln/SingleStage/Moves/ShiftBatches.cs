using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Shifts a few batches in time, and pushes their neighbours along.</summary>
internal sealed unsafe class ShiftBatches(MoveContext context) : Move(context)
{
    /// <summary>How often all later batches of the machine shift too.</summary>
    private const int WholeTailPercent = 25;

    private readonly StartTimes starts = new(context);

    public override bool IsSupported => State.Costs.HasTariff;

    public override double Share => 15;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        var machine = batch->Machine;
        var start = ChooseStart(batch);
        var shift = start - batch->Start;
        if (shift == 0 || start < batch->Release) return Proposal.None;
        var count = Rng.Chance(WholeTailPercent) ? machine->Count : 1 + Rng.Geometric();
        var end = Math.Min(machine->Count, batch->Position + count);
        for (var i = batch->Position; i < end; i++) Trial.SetNotBefore(machine->Batches[i], machine->Batches[i]->Start + shift);
        starts.PushEarlier(machine, batch->Position - 1, start - batch->SetupTime);
        return Proposal.Trial;
    }

    /// <summary>As early as possible, or a few steps away, or (half of the time) at a change of price nearby.</summary>
    [MethodImpl(Jit.Inline)]
    private double ChooseStart(BatchState* batch)
    {
        var duration = batch->Machine->DurationOf(batch);
        return Rng.Next(4) switch
        {
            0 => double.MaxNative(batch->Release, batch->Previous->End),
            1 => batch->Start + (State.Instance.Step * (1 + Rng.Geometric()) * Rng.Sign()),
            _ => starts.Near(batch->Start + ((Rng.NextDouble() - 0.5) * duration * (2 << Rng.Geometric())), duration),
        };
    }
}
