using static Kiln.Wording;

namespace Kiln.Solving;

/// <summary>
/// Holds the previous plan's next batches where they are. They are frozen where the repair leaves them: at their old start, or
/// as much later as they had to slide.
/// </summary>
internal sealed class Freeze
{
    private const int MostWarnings = 10;
    private readonly Instance x;
    private readonly PreviousPlan previous;
    private readonly decimal until;
    private readonly bool[] holds;

    /// <param name="instance">What is to be planned.</param>
    /// <param name="previous">The previous plan. A batch of it that is overdue, but has not begun, is frozen too.</param>
    /// <param name="now">The present time.</param>
    /// <param name="duration">How far past the present the freeze reaches.</param>
    public Freeze(Instance instance, PreviousPlan previous, decimal now, decimal duration)
    {
        x = instance;
        this.previous = previous;
        until = x.Problem.Clock.Sum(now, duration);
        Now = x.ToTicks(Math.Max(0, now));
        holds = new bool[x.OperationCount];
        foreach (var batch in previous.Batches.Where(batch => Covers(previous.BatchOf(batch.Jobs[0])!)))
        {
            Until = Math.Max(Until, batch.Start);
            if (previous.PartlyBegun.Contains(previous.BatchOf(batch.Jobs[0])!)) continue;
            foreach (var operation in batch.Jobs) holds[operation] = x.Earliest.PinnedEnd[operation] == 0;
        }
    }

    public long Now { get; }

    /// <summary>The last start in the previous plan that the freeze covers; negative where there is none.</summary>
    public long Until { get; } = -1;

    public bool Holds(int operation) => holds[operation];

    /// <summary>The instance with the frozen operations fixed, and the repaired plan in its ticks.</summary>
    public (Instance Instance, Plan Repaired) Apply(List<string> warnings)
    {
        var (repaired, kept) = WarmStart.Repair(x, previous, this);
        var placeOf = Places(kept);
        Warn(placeOf, warnings);
        var operations = (x.Pending ?? OperationList.Of(x.Problem)).Select((pending, operation) =>
            placeOf[operation] is { } batch && x.ToTime(batch.Start) is var start
                ? pending with { Release = start, LatestStart = start, FrozenOn = batch.Machine }
                : pending);
        var frozen = new Instance(x.Problem, x.Work with
        {
            Operations = [.. operations],
            Marks = [.. x.Work.Marks, .. repaired.Batches.Select(batch => x.ToTime(batch.Start))],
        });
        return (frozen, new(frozen, repaired.Batches.Select(batch =>
            frozen.Batch(batch.Machine, frozen.ToTicks(x.ToTime(batch.Start)), batch.Jobs))));
    }

    /// <summary>
    /// For each operation that stays frozen, its batch. Where the jobs of one batch have been parted, those in the earliest stay.
    /// </summary>
    private PlannedBatch?[] Places(IEnumerable<PlannedBatch> kept)
    {
        var placeOf = new PlannedBatch?[x.OperationCount];
        var seen = new HashSet<Batch>(ReferenceEqualityComparer.Instance);
        foreach (var batch in kept.OrderBy(batch => batch.Start))
        {
            var own = Array.FindAll(batch.Jobs, operation => holds[operation] && batch.Machine == previous.Machine[operation]
                && !seen.Contains(previous.BatchOf(operation)!) && IsReady(operation));
            if (own.Length == 0 || BatchContents.Of(x, batch.Machine, own) is not { IsFullEnough: true }) continue;
            foreach (var operation in own)
            {
                placeOf[operation] = batch;
                seen.Add(previous.BatchOf(operation)!);
            }
        }

        return placeOf;

        bool IsReady(int operation) =>
            (!x.Precedences.FollowsStep.ElementAtOrDefault(operation) || IsFixed(operation - 1))
            && (x.Precedences.After.ElementAtOrDefault(operation) ?? []).All(IsFixed);

        bool IsFixed(int operation) => placeOf[operation] is not null || x.Earliest.PinnedEnd[operation] > 0;
    }

    private bool Covers(Batch batch) => batch.Start <= until;

    private void Warn(PlannedBatch?[] placeOf, List<string> warnings)
    {
        var changes = previous.Ahead.Where(Covers).Select(batch => (Batch: batch, What: Change(batch, placeOf)))
            .Where(change => change.What is not null).ToList();
        foreach (var (batch, what) in changes.Take(MostWarnings))
        {
            warnings.Add($"The freeze yields: the batch of {List(batch.Jobs)} on {Quote(batch.Machine)} "
                + $"at {x.Problem.Clock.Describe(batch.Start)} {what}.");
        }

        if (changes.Count > MostWarnings) warnings.Add($"The freeze yields for {changes.Count - MostWarnings} more batches.");
    }

    private string? Change(Batch batch, PlannedBatch?[] placeOf)
    {
        var places = batch.Jobs.Select((id, index) => (Job: id, Place: PlaceOf(id, batch.Items?.ElementAtOrDefault(index))))
            .ToList();
        var staying = places.Where(entry => entry.Place is not null).Select(entry => x.ToTime(entry.Place!.Value.Start)).ToList();
        if (staying.Count == 0)
        {
            if (x.Problem.Pinned.Any(pin => pin.Machine == batch.Machine && pin.Start == batch.Start)) return null;
            return x.Problem.ItemsOf(batch).Any() ? "cannot be kept, and its jobs are planned anew" : "has lost all its jobs";
        }

        var lost = places.Where(entry => entry.Place is null).Select(entry => entry.Job).ToList();
        var slides = staying.Max() == batch.Start ? null : $"slides to {x.Problem.Clock.Describe(staying.Max())}";
        var loses = lost.Count == 0 ? null : $"loses {List(lost)}";
        return slides is not null && loses is not null ? $"{slides}, and {loses}" : slides ?? loses;

        PlannedBatch? PlaceOf(string id, BatchItem? given) =>
            x.Problem.Resolve(id, given) is { } item && x.IndexOf(item.JobIndex, item.StepIndex, item.Part) is >= 0 and var index
                ? placeOf[index]
                : null;
    }
}
