using static Kiln.Wording;

namespace Kiln.Solving;

/// <summary>
/// Turns a problem into what is left of it at the present time. Batches that have started become pins, and so does one whose
/// setup is under way. No other batch or setup can start earlier. Any schedule of the result is a schedule of the problem.
/// </summary>
internal sealed class Replanning(Problem problem, decimal now, List<string> warnings)
{
    private const int MostWarnings = 10;
    private readonly List<Pin> pins = [.. problem.Pinned];
    private readonly Lazy<ILookup<string?, Job>> jobsOf = new(() => problem.Jobs.ToLookup(job => job.Family));
    private int dropped;

    public static Problem From(Problem problem, Schedule? previous, decimal now, List<string> warnings) =>
        new Replanning(problem, Math.Round(now, 4, MidpointRounding.ToPositiveInfinity), warnings).Apply(previous);

    private Problem Apply(Schedule? previous)
    {
        if (previous is not null) PinStarted(previous);
        while (pins.Count > problem.Pinned.Count && DropBroken()) continue;
        if (dropped > MostWarnings) warnings.Add($"{dropped - MostWarnings} more batches that had started are planned again.");
        var pinned = pins.SelectMany(pin => pin.Jobs).ToHashSet();
        var byMachine = pins.ToLookup(pin => pin.Machine);
        var setsUp = problem.Setups.Any(setup => setup.Duration > 0);
        return problem.WithPresent(
            [.. problem.Jobs.Select(job => job.Release >= now || pinned.Contains(job.Id) ? job : job with { Release = now })],
            setsUp ? [.. problem.Machines.Select(machine => CloseThePast(machine, byMachine[machine.Id]))] : problem.Machines,
            pins);
    }

    private void PinStarted(Schedule previous)
    {
        var given = problem.Pinned.ToLookup(pin => (pin.Machine, pin.Start));
        foreach (var batches in previous.Batches.GroupBy(batch => batch.Machine))
        {
            var machine = problem.FindMachine(batches.Key);
            var before = machine?.InitialFamily;
            foreach (var batch in batches.OrderBy(batch => batch.Start))
            {
                var jobs = batch.Jobs.Where(id => problem.FindJob(id) is not null).Distinct().ToArray();
                var family = jobs.Length > 0 ? problem.FindJob(jobs[0])!.Family : batch.Family;
                if (batch.Start >= now + SetupTime(before, family)) break;
                if (batch.Start >= now && (machine is null || HasShortcut(machine, before, family, batch.Start))) break;
                before = family;
                if (jobs.Length == 0) continue;
                var pin = new Pin { Machine = batch.Machine, Start = Limits.Round(batch.Start), Jobs = jobs };
                if (machine is null) Warn(pin, "The machine is no longer in the problem.");
                else if (pin.Start < 0) Warn(pin, "It lies before time 0 of the problem.");
                else if (!given[(pin.Machine, pin.Start)].Any(other => other.Jobs.ToHashSet().IsSupersetOf(jobs))) pins.Add(pin);
            }
        }
    }

    /// <summary>Drops the started batches that break a rule, if any. The user's own pins always stay.</summary>
    private bool DropBroken()
    {
        var violations = PinValidation.Violations(problem, pins).ToList();
        var own = problem.Pinned.Count;

        // A batch that is wrong in itself goes first, as its neighbours may then stand.
        var alone = violations.FindAll(violation => violation.OtherBatch is null && violation.Batch >= own);
        var broken = new SortedDictionary<int, string>();
        foreach (var violation in alone.Count > 0 ? alone : violations)
        {
            var index = violation.Batch >= own ? violation.Batch.Value
                : violation.OtherBatch >= own ? violation.OtherBatch.Value
                : StartedBefore(pins[violation.Batch!.Value]);
            broken.TryAdd(index, violation.Message);
        }

        foreach (var (index, message) in broken) Warn(pins[index], message);
        var standing = pins.Where((_, index) => !broken.ContainsKey(index)).ToList();
        pins.Clear();
        pins.AddRange(standing);
        return broken.Count > 0;
    }

    // The user's pins stand by themselves, so one that fails has a new setup, from the started batch before it.
    private int StartedBefore(Pin pin) => Enumerable.Range(problem.Pinned.Count, pins.Count - problem.Pinned.Count)
        .Where(index => pins[index].Machine == pin.Machine && pins[index].Start <= pin.Start).MaxBy(index => pins[index].Start);

    private void Warn(Pin pin, string why)
    {
        if (++dropped > MostWarnings) return;
        warnings.Add($"The batch of {List(pin.Jobs)} on {Quote(pin.Machine)} at {problem.Clock.Describe(pin.Start)} had started, "
            + $"but cannot stand and is planned again. {why} If its jobs are done, take them out of the problem.");
    }

    /// <summary>Stops the machine from its last started batch until now, or until the setup that is under way.</summary>
    private Machine CloseThePast(Machine machine, IEnumerable<Pin> onMachine)
    {
        var free = 0m;
        var open = now;
        var before = machine.InitialFamily;
        foreach (var pin in onMachine.OrderBy(pin => pin.Start))
        {
            var jobs = pin.Jobs.Select(id => problem.FindJob(id)!).ToList();
            if (pin.Start >= now)
            {
                open = Math.Min(now, pin.Start - SetupTime(before, jobs[0].Family));
                break;
            }

            free = pin.Start + jobs.Max(job => problem.DurationOf(job, machine) ?? 0);
            before = jobs[0].Family;
        }

        return free >= open ? machine
            : free == 0 ? machine with { AvailableFrom = Math.Max(machine.AvailableFrom, open) }
            : machine with { Downtime = [.. machine.Downtime, new(free, open)] };
    }

    /// <summary>
    /// Whether a whole batch of another family fits in what is left of a setup. Holding the machine open for that setup would
    /// then let the other's begin in the past.
    /// </summary>
    private bool HasShortcut(Machine machine, string? from, string? to, decimal start) =>
        problem.Families.Any(via => SetupTime(from, via.Id) is > 0 and var first
            && Math.Min(start - now, SetupTime(from, to) - first) - SetupTime(via.Id, to) is > 0 and var room
            && jobsOf.Value[via.Id].Any(job => problem.DurationOf(job, machine) <= room));

    private decimal SetupTime(string? from, string? to) => problem.FindSetup(from, to)?.Duration ?? 0;
}
