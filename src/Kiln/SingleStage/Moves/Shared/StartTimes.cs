using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Chooses starts where the earliest is not the best: under a tariff, or where batches should stay as planned.</summary>
internal readonly unsafe struct StartTimes(MoveContext context)
{
    // After a reordering under a tariff, one of these eight ways gives the batches their new starts.
    private const int WayCount = 8;

    /// <summary>All start as early as they can, and so does the batch after them.</summary>
    private const int AllEarly = 0;

    /// <summary>
    /// Up to this, the first batch takes over the start of the one whose place it takes. Above it, each batch does.
    /// </summary>
    private const int FirstTakesOver = 2;

    /// <summary>They end where the next batch starts. Above this, they end where they ended before.</summary>
    private const int EndAtNext = 5;

    private readonly Trial trial = context.State.Trial;

    /// <summary>Gives new starts to the batches that the trial has reordered on this machine.</summary>
    [MethodImpl(Jit.Hot)]
    public void Reassign(MachineSequence* machine)
    {
        var first = machine->TrialFrom;
        var end = machine->TrialTo;
        if (!context.State.Costs.HasTariff)
        {
            // Half of the time, a batch that has come back to its machine waits for its previous start.
            var returns = context.Rng.Toss();
            for (var i = first; i < end; i++)
            {
                var batch = machine->TrialBatches[i];
                var job = batch->Job(0);
                var waits = returns && job->PreviousMachine == machine->Index
                    && job->PreviousStart is >= 0 and < SearchState.Never;
                trial.SetNotBefore(batch, waits ? job->PreviousStart : 0);
            }

            return;
        }

        var way = context.Rng.Next(WayCount);
        if (way == AllEarly && machine->ResumeAt < machine->Count) trial.SetNotBefore(machine->Batches[machine->ResumeAt], 0);
        if (first == end) return;
        var resume = machine->ResumeAt;
        if (way >= EndAtNext)
        {
            var time = resume > first && way > EndAtNext ? machine->Batches[resume - 1]->End
                : resume < machine->Count ? machine->Batches[resume]->Start : machine->Batches[machine->Count - 1]->End;
            for (var i = end - 1; i >= first; i--)
            {
                time -= machine->DurationOf(machine->TrialBatches[i]);
                trial.SetNotBefore(machine->TrialBatches[i], time);
            }

            PushEarlier(machine, first - 1, time);
            return;
        }

        // Only a start that was waited for is worth taking over.
        for (var i = first; i < end; i++)
        {
            var takesOver = i < resume && way != AllEarly && (i == first || way > FirstTakesOver)
                && machine->Batches[i]->Start > machine->Batches[i - 1]->End;
            trial.SetNotBefore(machine->TrialBatches[i], takesOver ? machine->Batches[i]->Start : 0);
        }
    }

    /// <summary>
    /// Starts the batch at this position, and those before it, as much earlier as they must to end by this time.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void PushEarlier(MachineSequence* machine, int position, double time)
    {
        for (; position >= 0 && machine->Batches[position]->End > time; position--)
        {
            var batch = machine->Batches[position];
            time -= machine->DurationOf(batch);
            trial.SetNotBefore(batch, time);
            time -= batch->SetupTime;
        }
    }

    /// <summary>
    /// A start near this time, for a batch of this duration. With equal chances, the batch starts at a change of price, ends at
    /// one, or starts at the nearest step of the grid.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double Near(double time, double duration)
    {
        const int startsAtChange = 0;
        const int onGrid = 2;
        var x = context.State.Instance;
        var choice = context.Rng.Next(3);
        if (choice != onGrid)
        {
            var searchFrom = (choice == startsAtChange ? time - duration : time) + (duration * (context.Rng.NextDouble() - 0.5));
            double change = x.Prices!.NextChange((long)searchFrom);
            if (change < SearchState.Never) return double.MaxNative(0, choice == startsAtChange ? change : change - duration);
        }

        return double.MaxNative(0, Math.Round(time / x.Step) * x.Step);
    }
}
