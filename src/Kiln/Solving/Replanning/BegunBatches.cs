using static Kiln.Wording;

namespace Kiln.Solving;

/// <summary>
/// Works out which batches have begun. The problem's started batches are facts. Without them, a batch of the previous plan is
/// assumed to have begun once its time has come, unless the problem shows that it cannot have. A batch whose setup is under
/// way counts as begun, if it still obeys every rule.
/// </summary>
internal sealed class BegunBatches
{
    private const int MostWarnings = 10;
    private readonly Problem problem;
    private readonly decimal? now;
    private readonly List<string> warnings;
    private int warned;

    /// <exception cref="InputException">A fact contradicts a pin.</exception>
    public BegunBatches(Problem problem, Schedule? previous, decimal? now, List<string> warnings)
    {
        this.problem = problem;
        this.now = now;
        this.warnings = warnings;
        Pins = [.. problem.Pinned.Select(problem.BatchOf)];
        if (problem.Started is { } started) AddFacts(started);
        else if (previous is not null) AddFrom(previous);
        AddPastPins();
        while (Batches.Count + Gone.Count > 0 && Pins.Count > 0 && YieldToPins()) continue;
        if (now is { } present && problem.Data.HasSetups) AddSetupsUnderWay(previous, present);
        if (warned > MostWarnings) warnings.Add($"{warned - MostWarnings} more batches of the past draw such a warning.");
    }

    public List<Batch> Batches { get; } = [];

    /// <summary>Batches of the previous plan, with those of their jobs that have left the problem.</summary>
    public List<Batch> Gone { get; } = [];

    /// <summary>The pins that lie ahead.</summary>
    public List<Batch> Pins { get; }

    /// <summary>By machine id, when the setup of a pin began, where the pin still waits for other batches.</summary>
    public Dictionary<string, decimal> OpenedAt { get; } = [];

    /// <summary>All of the past, by machine and start.</summary>
    public List<ResolvedBatch> Resolve() =>
        new BatchResolver(problem, decimal.MaxValue, []).Resolve(new() { Batches = Batches, History = Gone });

    private void AddFacts(IReadOnlyList<StartedBatch> started)
    {
        Batches.AddRange(started.Select(problem.BatchOf));
        if (now is null && started.Count > 0)
            warnings.Add("Batches have started, but the present time is not given. So others may be planned from time 0 on.");
        var unknown = started.SelectMany(batch => batch.Jobs).Where(id => problem.IndexOfJob(id) < 0).ToList();
        var bySpelling =
            unknown.Count == 0 ? null : problem.Jobs.ToLookup(job => job.Id.Trim(), StringComparer.OrdinalIgnoreCase);
        foreach (var id in unknown.Where(id => bySpelling!.Contains(id.Trim())).Take(MostWarnings))
            warnings.Add($"The started job {Quote(id)} is taken to have left the problem. "
                + $"Is it {Quote(bySpelling![id.Trim()].First().Id)}?");
    }

    private void AddFrom(Schedule previous)
    {
        if (now is null && !previous.Batches.Any(batch => batch.Started)) return;
        Gone.AddRange(previous.History.Where(batch => problem.FindMachine(batch.Machine) is not null));
        var pinned = problem.ItemsIn(Pins);
        foreach (var batch in previous.Batches.Where(batch => batch.Started || batch.Start < now).OrderBy(batch => batch.Start))
        {
            if (Math.Abs(batch.Start) > Limits.Number || Math.Abs(batch.End) > Limits.Time) continue;
            var present = Keep(batch, place => ItemAt(batch, place) is not null);
            if (problem.FindMachine(batch.Machine) is not { } machine)
            {
                if (present.Jobs.Count > 0) PlanAgain(present, "The machine is no longer in the problem.");
                continue;
            }

            // An end that differs from the usual one is what really happened.
            var usual = problem.Complete(present);
            var end = Limits.Round(batch.End > batch.Start ? batch.End : usual.End);
            var timed = usual with { Start = Limits.Round(batch.Start), End = end, Unloaded = null };
            if (!batch.Started && present.Jobs.Count > 0 && Objection(timed, machine, pinned) is { } objection)
            {
                PlanAgain(timed, objection);
                continue;
            }

            if (present.Jobs.Count > 0) Batches.Add(timed);

            // A job that left before its batch's time may have been cancelled, but assuming that the batch ran is the safe side.
            var gone = Keep(batch, place => ItemAt(batch, place) is null);
            if (gone.Jobs.Count > 0) Gone.Add(timed with { Jobs = gone.Jobs, Items = gone.Items });
        }
    }

    /// <summary>Why a batch that only the clock says has begun cannot be taken so; null where it can.</summary>
    private string? Objection(Batch batch, Machine machine, HashSet<(int, int, int)> pinned)
    {
        if (problem.ItemsIn([batch]).Overlaps(pinned)
            && !Pins.Exists(pin => pin.Machine == batch.Machine && pin.Start == batch.Start && problem.HaveSameItems(pin, batch)))
            return "One of its jobs is pinned in another batch.";
        if (problem.ItemsOf(batch).FirstOrDefault(item => item.Job.Release > now) is { Job: { } job })
            return $"Job {Quote(job.Id)} is not released until {At(job.Release)}.";
        if (machine.Downtime.FirstOrDefault(stop => Math.Max(stop.From, batch.Start) < Math.Min(stop.To, batch.End)) is var down
            && down == default)
            return null;
        var clash = $"It overlaps the downtime from {At(down.From)} to {At(down.To)}.";
        if (batch.End > now) return clash;
        Warn(batch, $"is taken as done. {clash} If it did not run, list the batches that did as started.");
        return null;
    }

    /// <summary>A pin whose time has passed has begun, unless the facts say that its jobs ran otherwise.</summary>
    private void AddPastPins()
    {
        var begun = problem.ItemsIn(Batches);
        var places = Batches.ToLookup(batch => (batch.Machine, batch.Start));
        foreach (var pin in Pins.ToList())
        {
            var isOvertaken = begun.Overlaps(problem.ItemsIn([pin]));
            if (!isOvertaken && pin.Start >= Math.Max(0, now ?? 0)) continue;
            Pins.Remove(pin);
            if (!isOvertaken) Batches.Add(pin);
            else if (!places[(pin.Machine, pin.Start)].Any(batch => problem.HaveSameItems(batch, pin)))
                Warn(pin, "is pinned, but its work has started otherwise. The pin no longer holds.");
        }
    }

    /// <summary>A pin outranks a batch that is only assumed to be running. Says whether any had to yield.</summary>
    private bool YieldToPins()
    {
        var pinned = problem.ItemsIn(problem.Pinned.Select(problem.BatchOf));
        var yielding = new Dictionary<Batch, string>(ReferenceEqualityComparer.Instance);
        foreach (var violation in Violations([]).Where(violation => violation.Batch >= Batches.Count))
        {
            var other = violation.OtherBatch < Batches.Count ? Batches[violation.OtherBatch.Value] : null;
            if (other is not { Started: false } || other.End <= now || problem.ItemsIn([other]).Overlaps(pinned))
            {
                var pin = Pins[violation.Batch!.Value - Batches.Count];
                var index = problem.Pinned.ToList().FindIndex(given => given.Machine == pin.Machine && given.Start == pin.Start);
                throw new InputException($"pinned[{index}]",
                    $"After the batches that have started, the pin cannot hold. {violation.Message} Move or remove it.");
            }

            yielding.TryAdd(other, violation.Message);
        }

        foreach (var (batch, why) in yielding) PlanAgain(batch, why);
        Batches.RemoveAll(yielding.ContainsKey);
        Gone.RemoveAll(gone => yielding.Keys.Any(batch => batch.Machine == gone.Machine && batch.Start == gone.Start));
        return yielding.Count > 0;
    }

    private void AddSetupsUnderWay(Schedule? previous, decimal present)
    {
        var last = Resolve().GroupBy(batch => batch.Machine.Id)
            .ToDictionary(each => each.Key, each => each.MaxBy(batch => batch.Completion)!);
        var planned = (previous?.History.Concat(previous.Batches) ?? []).OrderBy(batch => batch.Start)
            .ToLookup(batch => batch.Machine);
        var pins = Pins.OrderBy(pin => pin.Start).ToLookup(pin => pin.Machine);
        var begun = problem.ItemsIn(Batches);
        var pinned = problem.ItemsIn(Pins);
        var candidates = new List<Batch>();
        foreach (var machine in problem.Machines)
        {
            var before = last.GetValueOrDefault(machine.Id);
            var family = before is null ? machine.InitialFamily : before.Family;
            if (pins[machine.Id].FirstOrDefault() is { } pin && SetupStart(pin) < present)
            {
                if (!IsReady(pin, begun)) OpenedAt[machine.Id] = SetupStart(pin);
                else if (Pins.Remove(pin)) Batches.Add(pin);
                continue;
            }

            // Nobody has begun the setup unless the plan, too, had the machine changing from this family.
            if (planned[machine.Id].FirstOrDefault(batch => batch.Start >= present && !batch.Started) is not { } next) continue;
            var plannedBefore = planned[machine.Id].LastOrDefault(batch => batch.Start < next.Start);
            if ((plannedBefore is null ? machine.InitialFamily : problem.Complete(plannedBefore).Family) != family) continue;
            var batch = problem.Complete(Keep(next, place => ItemAt(next, place) is { } item && IsFree(item)) with { Unloaded =
                null });
            if (batch.Jobs.Count > 0 && SetupStart(batch) < present && IsReady(batch, begun)) candidates.Add(batch);

            decimal SetupStart(Batch next) =>
                problem.Clock.Sum(next.Start, -problem.SetupOn(machine, family, next.Family)?.Duration ?? 0);
        }

        var first = Batches.Count + Pins.Count;
        while (candidates.Count > 0 && Violations(candidates) is { Count: > 0 } violations)
        {
            var broken = violations.Select(violation => Math.Max(violation.Batch ?? 0, violation.OtherBatch ?? 0) - first)
                .ToHashSet();
            candidates = broken.Max() < 0 ? [] : [.. candidates.Where((_, index) => !broken.Contains(index))];
        }

        Batches.AddRange(candidates);

        bool IsFree(ResolvedItem item) =>
            (item.JobIndex, item.StepIndex, item.Part) is var key && !begun.Contains(key) && !pinned.Contains(key);
    }

    /// <summary>Whether no step or job that the batch waits for is still to be planned.</summary>
    private bool IsReady(Batch batch, HashSet<(int, int, int)> begun) => problem.ItemsOf(batch).All(item =>
        item.StepIndex > problem.FirstStepOf(item.Job)
            ? begun.Contains((item.JobIndex, item.StepIndex - 1, item.Part))
            : (item.Job.After ?? []).Select(problem.IndexOfJob)
            .All(job => job < 0 || begun.Contains((job, problem.StepCountOf(problem.Jobs[job]) - 1, 0))));

    /// <summary>What the pins, and these batches after them, would break beside the past.</summary>
    private List<Violation> Violations(List<Batch> more) =>
        Checker.CheckBatches(problem, new Schedule { Batches = [.. Batches, .. Pins, .. more], History = Gone }, now);

    // Steps without ids are known by position, which changes when finished steps are taken out. Then the family differs.
    private ResolvedItem? ItemAt(Batch batch, int place) =>
        problem.Resolve(batch.Jobs[place], batch.Items?.ElementAtOrDefault(place)) is { } item
        && (item.Operation.Step is null || batch.Family is null || batch.Family == item.Operation.Family) ? item : null;

    private static Batch Keep(Batch batch, Func<int, bool> isKept)
    {
        var places = Enumerable.Range(0, batch.Jobs.Count).Where(isKept).ToList();
        return batch with
        {
            Jobs = places.ConvertAll(place => batch.Jobs[place]),
            Items = batch.Items?.Count == batch.Jobs.Count ? places.ConvertAll(place => batch.Items[place]) : null,
        };
    }

    private string At(decimal time) => problem.Clock.Describe(time);

    private void PlanAgain(Batch batch, string why) =>
        Warn(batch, $"had started, but cannot stand and is planned again. {why} "
            + "If its jobs are done, take them out of the problem.");

    private void Warn(Batch batch, string what)
    {
        if (++warned <= MostWarnings)
            warnings.Add($"The batch of {List(batch.Jobs)} on {Quote(batch.Machine)} at {At(batch.Start)} {what}");
    }
}
