using static Kiln.Wording;

namespace Kiln.Solving;

/// <summary>
/// Works out which batches have begun: the problem's started batches or else the <see cref="AssumedPast"/>, and the pins whose
/// time has come. A batch whose setup is under way counts as begun, if it still obeys every rule.
/// </summary>
internal sealed class BegunBatches
{
    private readonly Problem problem;
    private readonly decimal? now;
    private readonly BatchWarnings warnings;

    /// <summary>The pins whose setup is not judged here, as it is <see cref="PinBridges"/> that must find room for it.</summary>
    private readonly HashSet<(string Machine, decimal Start)> unjudgedSetups;

    /// <exception cref="InputException">A fact contradicts a pin.</exception>
    public BegunBatches(Problem problem, Schedule? previous, decimal? now, List<string> warnings)
    {
        this.problem = problem;
        this.now = now;
        this.warnings = new(problem.Clock, warnings);
        Pins = [.. problem.Pinned.Select(problem.BatchOf)];
        unjudgedSetups = Pins.Count == 0 ? [] : [.. previous?.Batches.Select(batch => (batch.Machine, batch.Start)) ?? []];
        if (problem.Started is { } started)
        {
            Batches.AddRange(started.Select(problem.BatchOf));
            WarnOfFacts(started, warnings);
        }
        else if (previous is not null)
        {
            var assumed = new AssumedPast(problem, previous, now, Pins, this.warnings);
            Batches = assumed.Batches;
            Gone = assumed.Gone;
        }

        AddPastPins();
        while (Pins.Count > 0 && SettleClashesWithPins()) continue;
        if (now is { } present && problem.Data.HasSetups) AddSetupsUnderWay(previous, present);
        this.warnings.Close();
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

    private void WarnOfFacts(IReadOnlyList<StartedBatch> started, List<string> all)
    {
        if (now is null && started.Count > 0)
            all.Add("Batches have started, but the present time is not given. So others may be planned from time 0 on.");
        var unknown = started.SelectMany(batch => batch.Jobs).Where(id => problem.IndexOfJob(id) < 0).ToList();
        if (unknown.Count == 0) return;
        var bySpelling = problem.Jobs.ToLookup(job => job.Id.Trim(), StringComparer.OrdinalIgnoreCase);
        foreach (var id in unknown.Where(id => bySpelling.Contains(id.Trim())).Take(BatchWarnings.Most))
        {
            all.Add($"The started job {Quote(id)} is taken to have left the problem. "
                + $"Is it {Quote(bySpelling[id.Trim()].First().Id)}?");
        }
    }

    /// <summary>A pin whose time has passed has begun, unless the facts say that its jobs ran otherwise.</summary>
    private void AddPastPins()
    {
        if (Pins.Count == 0) return;
        var begun = problem.ItemsIn(Batches);
        var places = Batches.ToLookup(batch => (batch.Machine, batch.Start));
        Pins.RemoveAll(pin =>
        {
            if (begun.Overlaps(problem.ItemsIn([pin])))
            {
                if (!places[(pin.Machine, pin.Start)].Any(batch => problem.HaveSameItems(batch, pin)))
                    warnings.Add(pin, "is pinned, but its work has started otherwise. The pin no longer holds.");
                return true;
            }

            if (pin.Start >= Math.Max(0, now ?? 0)) return false;
            if (problem.Started is not null)
                warnings.Add(pin, "is pinned in the past, so it counts as started. If it has not, move or remove the pin.");
            Batches.Add(pin);
            return true;
        });
    }

    /// <summary>A pin outranks a batch that is only assumed to be running. Says whether anything changed.</summary>
    private bool SettleClashesWithPins()
    {
        var violations = Violations([]).FindAll(violation => violation.Batch >= Batches.Count);
        if (violations.Count == 0) return false;
        var pinned = problem.ItemsIn(problem.Pinned.Select(problem.BatchOf));
        var yielding = new Dictionary<Batch, string>(ReferenceEqualityComparer.Instance);
        foreach (var clashes in violations.GroupBy(violation => violation.Batch!.Value))
        {
            var pin = Pins[clashes.Key - Batches.Count];
            var violation = clashes.First();
            var other = violation.OtherBatch < Batches.Count ? Batches[violation.OtherBatch.Value] : null;
            if (other is { Started: false } && other.End > now && !problem.ItemsIn([other]).Overlaps(pinned))
            {
                yielding.TryAdd(other, violation.Message);
            }
            else if (!unjudgedSetups.Add((pin.Machine, pin.Start)))
            {
                var index = problem.Pinned.ToList().FindIndex(given => given.Machine == pin.Machine && given.Start == pin.Start);
                throw new InputException($"pinned[{index}]",
                    $"After the batches that have started, the pin cannot hold. {violation.Message} Move or remove it.");
            }
        }

        foreach (var (batch, why) in yielding) warnings.PlanAgain(batch, why);
        Batches.RemoveAll(yielding.ContainsKey);
        Gone.RemoveAll(gone => yielding.Keys.Any(batch => batch.Machine == gone.Machine && batch.Start == gone.Start));
        return true;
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
            var next = planned[machine.Id].FirstOrDefault(batch => batch.Start >= present && !batch.Started);
            if (pins[machine.Id].FirstOrDefault() is { } pin && IsUnderWay(pin) && !IsLedUpTo(pin) && HasRoomForSetup(pin))
            {
                if (!IsReady(pin, begun)) OpenedAt[machine.Id] = SetupStart(pin);
                else if (Pins.Remove(pin)) Batches.Add(pin);
                continue;
            }

            // Nobody has begun the setup unless the batch before it has run, and left the machine on the family that was planned.
            if (next is null) continue;
            var plannedBefore = planned[machine.Id].LastOrDefault(batch => batch.Start < next.Start);
            if ((plannedBefore is null ? machine.InitialFamily : problem.Complete(plannedBefore).Family) != family) continue;
            if (plannedBefore is not null && problem.ItemsIn([plannedBefore]) is { Count: > 0 } items && !items.Overlaps(begun))
                continue;
            var batch = problem.Complete(next.Present(problem, IsFree) with { Unloaded = null });
            if (batch.Jobs.Count > 0 && IsUnderWay(batch) && IsReady(batch, begun)) candidates.Add(batch);

            decimal SetupStart(Batch batch) =>
                problem.Clock.Sum(batch.Start, -problem.SetupOn(machine, family, batch.Family)?.Duration ?? 0);

            // Time 0 may have moved past the present. No method can plan a setup before it, so such a one stands too.
            bool IsUnderWay(Batch batch) => SetupStart(batch) < Math.Max(0, present);

            bool IsLedUpTo(Batch pin) => next?.Start < pin.Start && unjudgedSetups.Contains((pin.Machine, pin.Start))
                && next.Present(problem, IsFree).Jobs.Count > 0;

            bool HasRoomForSetup(Batch pin)
            {
                List<Batch> both = before is null ? [pin] : [before.Batch with { Started = true }, pin];
                return !Checker.CheckBatches(problem, new Schedule { Batches = both }, now)
                    .Exists(violation => violation.Batch == both.Count - 1);
            }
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
            : (item.Job.After ?? []).Select(problem.FindJob).All(job => job is null || HasBegunItsLastStep(job)));

    private bool HasBegunItsLastStep(Job job) => job.Size <= Batches.Where(batch => batch.Jobs.Contains(job.Id))
        .SelectMany(problem.ItemsOf).Where(item => item.Job.Id == job.Id && item.StepIndex == problem.StepCountOf(job) - 1)
        .Sum(item => item.Size);

    /// <summary>What the pins, and these batches after them, would break beside the past.</summary>
    private List<Violation> Violations(List<Batch> more) => Checker.CheckBatches(
        problem, new Schedule { Batches = [.. Batches, .. Pins, .. more], History = Gone }, now,
        Pins.Index().Where(pin => unjudgedSetups.Contains((pin.Item.Machine, pin.Item.Start)))
            .Select(pin => Batches.Count + pin.Index).ToHashSet());
}
