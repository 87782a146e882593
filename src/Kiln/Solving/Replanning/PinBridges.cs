using static Kiln.Wording;

namespace Kiln.Solving;

/// <summary>
/// Finds batches to run before a pin whose own setup has no room, since a way through other families can be shorter. Methods
/// assume that the pins alone are a valid plan, so these batches become pins too.
/// </summary>
internal sealed class PinBridges
{
    /// <summary>The search gives up after looking at so many operations.</summary>
    private const long MostWork = 20_000_000;

    /// <summary>Of each family, the batches that end soonest are tried.</summary>
    private const int MostOfAFamily = 8;

    private readonly Instance x;
    private readonly PreviousPlan? previous;
    private readonly List<(MachineState Before, PlannedBatch Pin)> gaps = [];
    private readonly List<PlannedBatch> bridges = [];
    private readonly bool[] isTaken;
    private long work;
    private int furthestGap;

    private PinBridges(Instance instance, PreviousPlan? previous)
    {
        x = instance;
        this.previous = previous;
        isTaken = Array.ConvertAll(x.Earliest.PinnedEnd, end => end > 0);
        gaps.AddRange(Gaps(x));
    }

    public static bool AreNeeded(Instance x) => x.Has(Rules.Setups) && Gaps(x).Any();

    /// <summary>The instance with the further pins that make its pins a valid plan.</summary>
    /// <exception cref="InputException">There are none, or none were found.</exception>
    public static Instance AddTo(Instance x, PreviousPlan? previous, History history, List<string> warnings)
    {
        var search = new PinBridges(x, previous);
        search.KeepPrevious();
        if (!search.BridgeFrom(0))
        {
            // The previous plan's batches may hold a job that another pin needs.
            search = new(x, previous);
            if (!search.BridgeFrom(0)) throw search.Refusal();
        }

        var problem = x.Problem;
        var added = search.bridges.ConvertAll(batch => ToBatch(x, search.Filled(batch)));
        Batch[] pins = [.. x.Work.Pins, .. added];

        // The search does not look at resources, or at the waits between steps.
        var together = new Schedule { Batches = [.. history.Batches, .. pins], History = history.Gone };
        if (Checker.CheckBatches(problem, together, history.Now).Count > 0) throw new PinBridges(x, previous).Refusal();
        warnings.Add("A pin has room for its setup only after other batches. Kiln chose those of "
            + $"{List([.. added.SelectMany(batch => batch.Jobs)])} for that, and claims no bound, as others might do better.");
        return new(problem, x.Work with { Pins = pins });
    }

    private static Batch ToBatch(Instance x, PlannedBatch batch)
    {
        var items = Array.ConvertAll(batch.Jobs, operation => x.Pending?[operation] is { Part: > 0 } part
            ? Whole(operation) with { Part = part.Part, Size = part.Size }
            : Whole(operation));
        return x.Problem.Complete(
            new(x.Problem.Machines[batch.Machine].Id, x.ToTime(batch.Start), 0, null, [.. items.Select(item => item.Job)])
            {
                Items = x.Problem.HasItems ? items : null,
            });

        BatchItem Whole(int operation) => new() { Job = x.JobAt(operation).Id, Step = x.OperationAt(operation).Step?.Id };
    }

    private static IEnumerable<(MachineState Before, PlannedBatch Pin)> Gaps(Instance x)
    {
        for (var i = 0; i < x.Pins.Length; i++)
        {
            var pin = x.Pins[i];
            var before = i > 0 && x.Pins[i - 1].Machine == pin.Machine
                ? Placement.After(x, x.Pins[i - 1])
                : Placement.Initial(x, pin.Machine);
            if (!Placement.CanFollow(x, before, pin)) yield return (before, pin);
        }
    }

    /// <summary>Where the previous plan's batches still lead to a pin, they stay.</summary>
    private void KeepPrevious() => gaps.RemoveAll(gap =>
    {
        var state = gap.Before;
        var kept = new List<PlannedBatch>();
        foreach (var batch in previous?.Batches ?? [])
        {
            if (batch.Machine != gap.Pin.Machine || batch.Start < state.Free || batch.End > gap.Pin.Start
                || batch.Jobs.Any(operation => isTaken[operation])
                || BatchContents.Of(x, batch.Machine, batch.Jobs) is not { IsFullEnough: true } contents
                || Placement.EarliestStart(x, state, contents, batch.Start) != batch.Start)
                continue;
            kept.Add(batch);
            state = Placement.After(x, batch);
        }

        if (!Placement.CanFollow(x, state, gap.Pin)) return false;
        kept.ForEach(Take);
        return true;
    });

    /// <summary>Bridges this gap and all later ones, with as few batches in each as will do.</summary>
    private bool BridgeFrom(int gap)
    {
        if (gap == gaps.Count) return true;
        furthestGap = Math.Max(furthestGap, gap);
        for (var count = 1; count <= x.FamilyCount && work < MostWork; count++)
            if (Extend(gap, gaps[gap].Before, count, [])) return true;
        return false;
    }

    /// <summary>No family comes twice, as the batches between its two turns would only lose time.</summary>
    private bool Extend(int gap, MachineState state, int count, HashSet<int> families)
    {
        var pin = gaps[gap].Pin;
        if (count == 0) return Placement.CanFollow(x, state, pin) && BridgeFrom(gap + 1);
        for (var family = 0; family < x.FamilyCount && work < MostWork; family++)
        {
            if (!families.Add(family)) continue;
            foreach (var batch in Candidates(family, state, pin))
            {
                Take(batch);
                if (Extend(gap, Placement.After(x, batch), count - 1, families)) return true;
                bridges.RemoveAt(bridges.Count - 1);
                foreach (var operation in batch.Jobs) isTaken[operation] = false;
            }

            families.Remove(family);
        }

        return false;
    }

    private List<PlannedBatch> Candidates(int family, MachineState state, PlannedBatch pin)
    {
        work += 1 + x.OperationsOfFamily[family].Length;
        var free = x.OperationsOfFamily[family].Where(IsFree).OrderBy(operation => x.Release[operation]).ToList();
        var found = new List<PlannedBatch>();
        foreach (var first in free)
        {
            var contents = new BatchContents(x, pin.Machine, family);
            if (!contents.TryAdd(first) || !Fits(contents)) continue;
            List<int> operations = [first];
            for (var i = 0; i < free.Count && !contents.IsFullEnough && work++ < MostWork; i++)
            {
                var larger = contents;
                if (free[i] == first || !larger.TryAdd(free[i]) || !Fits(larger)) continue;
                contents = larger;
                operations.Add(free[i]);
            }

            if (contents.IsFullEnough)
                found.Add(x.Batch(pin.Machine, Placement.EarliestStart(x, state, contents), [.. operations]));
        }

        return [.. found.OrderBy(batch => batch.End).ThenBy(batch => x.Due[batch.Jobs[0]]).Take(MostOfAFamily)];

        bool Fits(in BatchContents contents) => Placement.EarliestStart(x, state, contents) + contents.Length <= pin.Start;
    }

    /// <summary>No method can add to a pin, so its spare room is used here.</summary>
    private PlannedBatch Filled(PlannedBatch batch)
    {
        var contents = BatchContents.Of(x, batch.Machine, batch.Jobs)!.Value;
        List<int> operations = [.. batch.Jobs];
        foreach (var operation in x.OperationsOfFamily[contents.Family].OrderBy(operation => x.Due[operation]))
        {
            if (!IsFree(operation) || previous?.Start[operation] >= 0 || x.Duration(operation, batch.Machine) > contents.Length
                || !contents.TryAddAt(operation, batch.Start))
                continue;
            operations.Add(operation);
            isTaken[operation] = true;
        }

        return batch with { Jobs = [.. operations] };
    }

    /// <summary>An operation that waits for another cannot be given a time by itself.</summary>
    private bool IsFree(int operation) => !isTaken[operation] && !x.Precedences.FollowsStep.ElementAtOrDefault(operation)
        && x.Precedences.After.ElementAtOrDefault(operation) is not { Length: > 0 };

    private void Take(PlannedBatch batch)
    {
        bridges.Add(batch);
        foreach (var operation in batch.Jobs) isTaken[operation] = true;
    }

    private InputException Refusal()
    {
        var (before, pin) = gaps[furthestGap];
        var problem = x.Problem;
        var machine = problem.Machines[pin.Machine].Id;
        var start = x.ToTime(pin.Start);
        var index = problem.Pinned.ToList().FindIndex(given => given.Machine == machine && given.Start == start);
        var setup = x.ToTime(x.SetupTime(pin.Machine, before.Family, x.Family[pin.Jobs[0]]));
        var free = x.ToTime(Math.Max(before.Free, x.AvailableFrom[pin.Machine]));
        return new($"pinned[{index}]",
            $"The pin of {List([.. pin.Jobs.Select(operation => x.JobAt(operation).Id)])} on {Quote(machine)} at "
            + $"{problem.Clock.Describe(start)} has no room for its setup of {Number(setup)}, as the machine is free only from "
            + $"{problem.Clock.Describe(free)}. No batches were found to run before it that shorten the setup enough. "
            + "Move or remove the pin, or pin such batches too.");
    }
}
