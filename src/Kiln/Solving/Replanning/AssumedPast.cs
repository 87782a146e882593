using static Kiln.Wording;

namespace Kiln.Solving;

/// <summary>
/// The past of a problem that lists no started batches. A batch of the previous plan is assumed to have begun once its time has
/// come, unless it cannot have. A start or an end that was typed into the plan is a fact.
/// </summary>
internal sealed class AssumedPast
{
    /// <summary>By how much, for each batch, rounding can change a plan's machine time.</summary>
    private const decimal RoundingOfALength = 0.0003m;

    private readonly Problem problem;
    private readonly decimal? now;
    private readonly IReadOnlyList<Batch> pins;
    private readonly HashSet<(int, int, int)> pinned;
    private readonly BatchWarnings warnings;
    private readonly bool isUnedited;

    /// <summary>By job, step and part, when what was looked at so far ends; null where it is planned again.</summary>
    private readonly Dictionary<(int Job, int Step, int Part), decimal?> ends = [];
    private readonly Dictionary<int, decimal?> endOfJob = [];

    public AssumedPast(Problem problem, Schedule previous, decimal? now, IReadOnlyList<Batch> pins, BatchWarnings warnings)
    {
        this.problem = problem;
        this.now = now;
        this.pins = pins;
        this.warnings = warnings;
        pinned = problem.ItemsIn(pins);
        var due = previous.Batches.Where(batch => batch.Started || batch.Start < now).Where(IsInRange).ToList();
        if (now is null && due.Count == 0) return;
        isUnedited = previous.Measures.TryGetValue(Measure.MachineTime, out var stated) && previous.Batches.All(IsInRange)
            && Math.Abs(previous.Batches.Sum(batch => batch.End - batch.Start) - stated)
            <= RoundingOfALength * previous.Batches.Count;

        // The history may repeat a batch for the jobs that left it earlier. The two stand or fall together.
        var history = previous.History.Where(IsInRange).ToLookup(batch => (batch.Machine, batch.Start));
        var places = due.Select(batch => (batch.Machine, batch.Start)).ToHashSet();
        Judge(
        [
            .. due.Select(batch => Time(batch, history[(batch.Machine, batch.Start)])),
            .. history.Where(copies => !places.Contains(copies.Key))
                .Select(copies => new Candidate(copies.First() with { Jobs = [], Items = null }, [.. copies])),
        ]);
    }

    /// <summary>The batches that have begun, with their jobs that are in the problem.</summary>
    public List<Batch> Batches { get; } = [];

    /// <summary>The batches that have begun, with their jobs that have left it.</summary>
    public List<Batch> Gone { get; } = [];

    private static bool IsInRange(Batch batch) => Math.Abs(batch.Start) <= Limits.Number && Math.Abs(batch.End) <= Limits.Time;

    /// <summary>Settles when the batch ends.</summary>
    private Candidate Time(Batch batch, IEnumerable<Batch> leftEarlier)
    {
        List<Batch> gone = [.. leftEarlier.Append(batch.Gone(problem)).Where(part => part.Jobs.Count > 0)];
        var usual = problem.Complete(batch.Present(problem) with { Start = Limits.Round(batch.Start), Unloaded = null });
        var stated = usual with { End = Limits.Round(batch.End) };
        if (batch.End <= batch.Start) return new(usual, gone);

        // A job that has left may have been the longest.
        if (batch.Started || stated.End == usual.End || usual.Jobs.Count == 0 || (gone.Count > 0 && stated.End > usual.End))
            return new(stated, gone);

        // Nobody typed this end, so it is the problem's duration that has changed. That tells nothing of finished batches.
        if (isUnedited) return new(Math.Max(stated.End, usual.End) > now ? usual : stated, gone);
        if (usual.End > stated.End && usual.End > now)
            warnings.Add(stated,
                $"ends at {At(stated.End)}, as the plan says, although its jobs would take until {At(usual.End)}.");
        return new(stated with { Started = true }, gone);
    }

    private void Judge(List<Candidate> candidates)
    {
        var facts = candidates.Select(each => each.Batch).Where(batch => batch.Started).GroupBy(batch => batch.Machine)
            .ToDictionary(own => own.Key, own => new Queue<Batch>(own.OrderBy(batch => batch.Start)));
        var busyUntil = new Dictionary<string, decimal>();
        foreach (var (batch, gone) in candidates.OrderBy(each => each.Batch.Start).ThenBy(each => !each.Batch.Started))
        {
            var ahead = facts.GetValueOrDefault(batch.Machine);
            if (batch.Started) ahead!.Dequeue();
            var objection = problem.FindMachine(batch.Machine) is not { } machine ? "The machine is no longer in the problem."
                : batch.Started ? null
                : Occupied(batch, busyUntil, ahead?.FirstOrDefault()) ?? Objection(batch, machine);
            Record(batch, objection is null ? batch.End : null);
            if (objection is not null)
            {
                if (batch.Jobs.Count > 0) warnings.PlanAgain(batch, objection);
                continue;
            }

            busyUntil[batch.Machine] = Math.Max(batch.End, busyUntil.GetValueOrDefault(batch.Machine, batch.End));
            if (batch.Jobs.Count > 0) Batches.Add(batch);

            // A job that left before its batch's time may have been cancelled, but assuming that the batch ran is the safe side.
            Gone.AddRange(gone.Select(part => batch with { Jobs = part.Jobs, Items = part.Items }));
        }
    }

    private string? Occupied(Batch batch, Dictionary<string, decimal> busyUntil, Batch? nextFact)
    {
        if (busyUntil.TryGetValue(batch.Machine, out var until) && batch.Start < until - RoundingOfALength)
            return $"The machine was busy until {At(until)}.";

        // A batch that began near this one's end shows only that this one was quick.
        var middle = (batch.Start + batch.End) / 2;
        return nextFact?.Start < middle ? $"Another batch began on the machine at {At(nextFact.Start)}." : null;
    }

    /// <summary>Why a batch that only the clock says has begun cannot be taken so; null where it can.</summary>
    private string? Objection(Batch batch, Machine machine)
    {
        if (batch.Jobs.Count == 0) return null;
        if (pinned.Count > 0 && problem.ItemsIn([batch]).Overlaps(pinned)
            && !pins.Any(pin => pin.Machine == batch.Machine && pin.Start == batch.Start && problem.HaveSameItems(pin, batch)))
            return "One of its jobs is pinned in another batch.";
        foreach (var item in problem.ItemsOf(batch))
        {
            if (item.Job.Release > now) return $"Job {Quote(item.Job.Id)} is not released until {At(item.Job.Release)}.";
            if (IsStillWaiting(item, batch.Start)) return $"What job {Quote(item.Job.Id)} waits for had not ended by then.";
        }

        var down = machine.Downtime.FirstOrDefault(stop => Math.Max(stop.From, batch.Start) < Math.Min(stop.To, batch.End));
        if (down == default) return null;
        var clash = $"It overlaps the downtime from {At(down.From)} to {At(down.To)}.";
        if (batch.End > now) return clash;
        warnings.Add(batch, $"is taken as done. {clash} If it did not run, list the batches that did as started.");
        return null;
    }

    private bool IsStillWaiting(ResolvedItem item, decimal start) =>
        (ends.TryGetValue((item.JobIndex, item.StepIndex - 1, item.Part), out var end) && !(end <= start + RoundingOfALength))
        || (item.Job.After ?? []).Any(id =>
            endOfJob.TryGetValue(problem.IndexOfJob(id), out var last) && !(last <= start + RoundingOfALength));

    private void Record(Batch batch, decimal? end)
    {
        foreach (var item in problem.ItemsOf(batch))
        {
            if (item.Operation.Step is not null) ends[(item.JobIndex, item.StepIndex, item.Part)] = end;
            if (!endOfJob.TryGetValue(item.JobIndex, out var last) || end is null || end > last) endOfJob[item.JobIndex] = end;
        }
    }

    private string At(decimal time) => problem.Clock.Describe(time);

    /// <param name="Batch">A batch whose time has come, with its jobs that are in the problem.</param>
    /// <param name="Gone">The same with its jobs that have left.</param>
    private sealed record Candidate(Batch Batch, List<Batch> Gone);
}
