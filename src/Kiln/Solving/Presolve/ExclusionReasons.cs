using static Kiln.Wording;

namespace Kiln.Solving;

/// <summary>
/// Says why an operation fits no machine even by itself: the first rule that leaves it none, and what would mend that.
/// </summary>
internal sealed class ExclusionReasons
{
    private readonly Instance x;
    private readonly int index;
    private readonly Operation operation;
    private List<int> machines;

    private ExclusionReasons(Instance instance, int index)
    {
        x = instance;
        this.index = index;
        operation = x.OperationAt(index);
        machines = operation.Machines?.Select(Problem.IndexOfMachine).Distinct().ToList()
            ?? [.. Enumerable.Range(0, x.MachineCount)];
    }

    private Problem Problem => x.Problem;

    private Job Job => operation.Job;

    private string Family => FamilyOf(x, index);

    private string Names =>
        (machines.Count > 1 ? "any of " : "") + List([.. machines.Select(machine => Problem.Machines[machine].Id)]);

    private string Shortest => Number(x.ToTime(machines.Min(machine => x.Duration(index, machine))));

    public static string Describe(Instance x, int index, decimal? now)
    {
        var reasons = new ExclusionReasons(x, index);
        return reasons.OfQualification() ?? reasons.OfSize() ?? reasons.OfLoad() ?? reasons.OfTime(now);
    }

    public static string FamilyOf(Instance x, int index) =>
        x.OperationAt(index).Family is { } id ? $"family {Quote(id)}" : "jobs without a family";

    /// <summary>The least load of a batch, in the problem's units.</summary>
    public static decimal MinLoad(Instance x, int family, int machine) =>
        Math.Max(x.Problem.Machines[machine].MinLoad, x.Problem.Families.ElementAtOrDefault(family)?.MinLoad ?? 0);

    private string? OfQualification()
    {
        var which = operation.Machines is null ? "No machine" : $"None of its machines ({List(operation.Machines)})";
        if (machines.Count == 0) return "Its list of machines is empty. Name one, or leave the list out.";
        if (!Keep(machine => Problem.Machines[machine].Families?.Contains(operation.Family) != false))
            return $"{which} is qualified for {Family}. Qualify one.";
        if (!Keep(machine => Problem.DurationOf(operation, Problem.Machines[machine]) is not null))
            return $"{which} that is qualified has a duration for {(operation.Durations is null ? Family : "it")}. Give one.";
        return Keep(machine => x.Resources.Suffice(x.Family[index], machine)) ? null
            : $"A batch of {Family} on {Names} needs more of a resource than there is, "
                + "as the two's needs add up. Lower one of them.";
    }

    private string? OfSize()
    {
        var size = x.SizeOf(index);
        var mend = Job.SplitBy is { } unit ? $"Parts of {Number(unit)} are too large as well; lower its splitBy."
            : "Split the job, or give it a splitBy.";
        if (Problem.FindFamily(operation.Family)?.MaxLoad is { } maxLoad && size > maxLoad)
            return $"Its size of {Number(size)} is above the maxLoad of {Family}, {Number(maxLoad)}. {mend}";
        if (!Keep(machine => size <= Room(machine)))
        {
            var largest = machines.MaxBy(Room);
            var kind = Room(largest) == Problem.Machines[largest].Capacity ? "capacity open to it" : $"maxLoads for {Family}";
            return $"Its size of {Number(size)} is above the largest {kind}, {Number(Room(largest))}. {mend}";
        }

        if (Keep(machine => x.LoadLimits.Fits(index, machine))) return null;
        var first = Problem.Machines[machines[0]];
        var (name, limit) = first.Limits!.MinBy(entry => entry.Value - Share(entry.Key));
        return $"It uses {Number(Share(name))} of {Quote(name)}, above the limit of {Number(limit)} on {Quote(first.Id)}"
            + $"{(machines.Count > 1 ? ", and is past a limit of every other machine too" : "")}. {mend}";

        decimal Share(string name) => (Job.Uses?.GetValueOrDefault(name) ?? 0) * size / Job.Size;
    }

    private string? OfLoad()
    {
        if (!Keep(machine => x.Duration(index, machine) <= x.MaxDuration[index]))
        {
            return $"It takes at least {Shortest}, longer than its maxDuration of {Number(operation.MaxDuration!.Value)}. "
                + "Change one of the two.";
        }

        var family = x.Family[index];
        if (Keep(machine => x.MinLoad[x.Pair(family, machine)] <= x.MaxLoad[x.Pair(family, machine)])) return null;
        var first = Problem.Machines[machines[0]];
        var most = Room(machines[0]) == Machine.NoLimit ? "" : $" and at most {Number(Room(machines[0]))}";
        var count = first.MaxJobs is { } jobs ? $" in at most {jobs} jobs" : "";
        return $"A batch of {Family} on {Quote(first.Id)} needs a load of at least "
            + $"{Number(MinLoad(x, family, machines[0]))}{most}{count}, "
            + "which no jobs add up to. Lower the minLoad.";
    }

    private string OfTime(decimal? now)
    {
        var release = x.Pending?[index].Release ?? Job.Release;
        var latest = x.Pending is null ? Job.LatestStart : x.Pending[index].LatestStart;
        var ready = release <= now ? $"the present time, {At(release)}"
            : release == Job.Release ? $"its release at {At(release)}" : $"it is ready at {At(release)}";
        var limit = latest is not { } time ? ""
            : $"{(time == Job.LatestStart ? "latestStart" : "limit on waiting")} at {At(time)}";
        if (latest < release) return $"Its {limit} is before {ready}. Extend the limit.";
        if (!Keep(machine => Start(machine) < Instance.Never))
        {
            var isAttended =
                machines.Exists(machine => Problem.Machines[machine] is { Shifts: not null, Staffed: Staffing.Throughout });
            return $"After {ready}, there is no free stretch of {Shortest} on {Names}. "
                + (isAttended ? "Lengthen the shifts, or let batches run unattended with staffed."
                : "Add availability, or shorten the downtime.");
        }

        if (!Keep(machine => End(machine) < Instance.Never))
            return $"No working time follows its end on {Names}, so it could not be unloaded. Add availability.";
        if (!Keep(machine => Start(machine) <= x.LatestStart[index]))
        {
            return $"The earliest that {Names} can start it is {At(x.ToTime(machines.Min(Start)))}, after its {limit}. "
                + "Extend the limit, or free a machine sooner.";
        }

        return $"The earliest that {Names} can end it is {At(x.ToTime(machines.Min(End)))}, "
            + $"after its deadline at {At(Job.Deadline!.Value)}. "
            + "Extend the deadline, or let it start sooner.";
    }

    /// <summary>Narrows the machines to those that pass, unless none does.</summary>
    private bool Keep(Predicate<int> passes)
    {
        var passing = machines.FindAll(passes);
        if (passing.Count > 0) machines = passing;
        return passing.Count > 0;
    }

    private decimal Room(int machine) => Problem.MaxLoadOf(operation.Family, Problem.Machines[machine]);

    private long Start(int machine) =>
        x.Earliest.Calendar[machine].EarliestStart(0, 0, x.Release[index], x.Duration(index, machine));

    private long End(int machine) => Placement.Completion(x, machine, Start(machine) + x.Duration(index, machine));

    private string At(decimal time) => Problem.Clock.Describe(time);
}
