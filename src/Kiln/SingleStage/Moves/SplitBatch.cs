using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// Gives one job of a batch a new batch, alone or with those that are later, earlier, more urgent or longer than it.
/// </summary>
internal sealed unsafe class SplitBatch(MoveContext context) : Move(context)
{
    private enum Companions
    {
        ReleasedLater,
        ReleasedEarlier,
        DueEarlier,
        Longer,
        None,
    }

    public override bool IsSupported => Traits.SharesBatches;

    public override double Share => Traits.RefillsSlots ? 3 : 10;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        if (batch->IsPinned || batch->Count < 2 || !Trial.CanCreate) return Proposal.None;
        var seed = Context.AnyJobOf(batch);
        var machine = Context.AnyMachineFor(seed);
        var added = Trial.Insert(machine, machine->PositionAt(ChooseTime(seed, batch)), batch->Family);
        var rest = Trial.Redraft(batch);
        var split = Trial.Redraft(added);
        var companions = (Companions)Rng.Next((int)Companions.None + 1);
        for (var i = 0; i < batch->Count; i++)
        {
            var job = batch->Job(i);
            var leaves = job == seed || companions switch
            {
                Companions.ReleasedLater => job->Release > seed->Release,
                Companions.ReleasedEarlier => job->Release < seed->Release,
                Companions.DueEarlier => job->Due < seed->Due,
                Companions.Longer => job->Duration > seed->Duration,
                Companions.None => false,
            };
            (leaves && State.Gate.MayJoin(job, split, machine) ? split : rest)->Add(job);
        }

        return Proposal.Trial;
    }

    /// <summary>
    /// Soon after the job's release, or between that and its due date, or (half of the time) next to its batch.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private double ChooseTime(JobState* job, BatchState* batch) => Rng.Next(4) switch
    {
        0 => job->Release + (Rng.NextDouble() * Context.Typical.Duration),
        1 => job->Release + (Rng.NextDouble() * (double.MinNative(job->Due, batch->End) - job->Release)),
        _ => batch->Start + (Rng.NextDouble() * 2 * batch->Duration),
    };
}
