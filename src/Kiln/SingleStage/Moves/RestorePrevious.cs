using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// In a replan, sends a batch, or all from it on, to where the previous plan had one of its jobs. Or lets it start early again.
/// </summary>
internal sealed unsafe class RestorePrevious(MoveContext context) : Move(context)
{
    private const int StartEarlyPercent = 20;

    public override bool IsSupported => State.Costs.Moved > 0;

    public override double Share => 10;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        var job = Context.AnyJobOf(batch);
        var canReturn = job->PreviousStart is >= 0 and < SearchState.Never && job->PreviousMachine >= 0;
        if (!canReturn || Rng.Chance(StartEarlyPercent))
        {
            Trial.SetNotBefore(batch, 0);
            return Proposal.Trial;
        }

        var source = batch->Machine;
        var target = State.Machine(job->PreviousMachine);
        if (target != source)
        {
            var position = target->PositionAt(job->PreviousStart);
            var swapsTails = Rng.Toss();
            var sourceTo = swapsTails ? source->Count : batch->Position + 1;
            var targetTo = swapsTails ? target->Count : Math.Min(target->Count, position + Rng.Next(2));
            Trial.Open(source, batch->Position, sourceTo);
            Trial.Open(target, position, targetTo);
            target->Append(source, batch->Position, sourceTo);
            source->Append(target, position, targetTo);
        }

        Trial.SetNotBefore(batch, job->PreviousStart);
        return Proposal.Trial;
    }
}
