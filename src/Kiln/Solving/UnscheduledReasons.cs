using static Kiln.Wording;

namespace Kiln.Solving;

/// <summary>
/// Says why a plan leaves out a job that could have a place by itself. Only a proof lets it say that none exists.
/// </summary>
internal sealed class UnscheduledReasons
{
    private const int NamedMachines = 3;
    private readonly Instance x;
    private readonly bool[] placed;
    private readonly bool placesMost;
    private readonly int[] count;
    private readonly decimal[] load;
    private readonly string?[] remainders;

    public UnscheduledReasons(Instance instance, bool[] placed, bool placesMost)
    {
        x = instance;
        this.placed = placed;
        this.placesMost = placesMost;
        count = new int[x.FamilyCount];
        load = new decimal[x.FamilyCount];
        remainders = new string?[x.FamilyCount];
        for (var operation = 0; operation < x.OperationCount; operation++)
        {
            if (placed[operation]) continue;
            count[x.Family[operation]]++;
            load[x.Family[operation]] += x.SizeOf(operation);
        }
    }

    public static string Awaits(Job earlier) => $"It comes after job {Quote(earlier.Id)}, which is unscheduled.";

    /// <summary>A reason that is about one operation, led by its step or part where it has one.</summary>
    public static string Naming(Instance x, int operation, string reason)
    {
        var step = x.OperationAt(operation).Step is { Id: { } id } ? $"step {Quote(id)}" : null;
        var part = x.Pending?[operation].Part > 0 ? $"a part of size {Number(x.SizeOf(operation))}" : null;
        return (step ?? part) is null ? reason : $"For {string.Join(" of ", new[] { step, part }.OfType<string>())}: {reason}";
    }

    /// <summary>Why the plan does not finish one of the instance's jobs; null where it does.</summary>
    public string? OfJob(int job)
    {
        var open = Enumerable.Range(x.FirstOperation[job], x.FirstOperation[job + 1] - x.FirstOperation[job])
            .Where(each => !placed[each]).ToList();
        if (open.Count == 0) return null;
        foreach (var earlier in x.Has(Rules.After) ? open.SelectMany(operation => x.Precedences.After[operation]) : [])
            if (!placed[earlier]) return Awaits(x.JobAt(earlier));
        foreach (var operation in open)
        {
            if ((remainders[x.Family[operation]] ??= Remainder(operation)) is { Length: > 0 } remainder)
                return Naming(x, operation, remainder);
        }

        var limits = Limitations(open);
        var machines = open.Count > 1 ? [] : Machines(open[0]);
        var names = string.Join(", ", machines.Take(NamedMachines).Select(machine => Quote(x.Problem.Machines[machine].Id)));
        var where = (machines.Count == 0 ? "" : $" on {names}{(machines.Count > NamedMachines ? " or the others" : "")}")
            + (limits.Count == 0 ? "" : " " + string.Join(" and ", limits));
        return placesMost
            ? $"No place is left for it{where}, and no plan places more jobs. "
                + "Relax a limit, add capacity, or take out another job."
            : $"No place was found for it{where}. Relax a limit, add capacity, or search for longer.";
    }

    private List<int> Machines(int operation) =>
        [.. x.Earliest.Machines(x.Family[operation]).Where(machine => x.Earliest.Start(operation, machine) < Instance.Never)
            .Take(NamedMachines + 1)];

    /// <summary>The hard limits that a job's open operations are under.</summary>
    private List<string> Limitations(List<int> open)
    {
        var job = x.JobAt(open[0]);
        var clock = x.Problem.Clock;
        var limits = new List<string>();
        foreach (var operation in open)
        {
            var family = x.Family[operation];
            var machines = Machines(operation);
            var step = x.OperationAt(operation).Step;
            if (x.LatestStart[operation] < Instance.Never && x.ToTime(x.LatestStart[operation]) is var latest)
                limits.Add(latest == job.LatestStart ? $"by its latestStart at {clock.Describe(latest)}"
                    : $"by {clock.Describe(latest)}, when its wait runs out");
            else if (step is { MaxWait: not null } or { MaxWaitAfter.Count: > 0 })
                limits.Add("within its limits on waiting");
            if (x.Deadline[operation] < Instance.Never) limits.Add($"by its deadline at {clock.Describe(job.Deadline!.Value)}");
            if (machines.Exists(machine => x.Problem.Machines[machine].Shifts is not null)) limits.Add("within the shifts");
            else if (machines.Exists(machine => x.Problem.Machines[machine].Availability is not null))
                limits.Add("within the availability");
            if (machines.Count == 0 || !machines.TrueForAll(machine => x.MinLoad[x.Pair(family, machine)] > x.Size[operation]))
                continue;
            var least = machines.Min(machine => ExclusionReasons.MinLoad(x, family, machine));
            limits.Add($"in a batch that reaches the minLoad of {Number(least)}");
        }

        return [.. limits.Distinct()];
    }

    /// <summary>The reason where what is left of the family is too little for a batch; else empty.</summary>
    private string Remainder(int job)
    {
        var family = x.Family[job];
        var machines = x.Earliest.Machines(family);
        var needed = machines.Length == 0 ? 0 : machines.Min(machine => ExclusionReasons.MinLoad(x, family, machine));
        if (load[family] >= needed) return "";
        var fact = $"load of {Number(load[family])} of {ExclusionReasons.FamilyOf(x, job)} is left over; "
            + $"a batch needs {Number(needed)}.";
        return count[family] <= x.LeastMissingOf[family]
            ? $"Only a {fact} No plan places more of these jobs. Wait for more, or lower the minLoad."
            : $"No place was found for it: only a {fact} Wait for more jobs, or lower the minLoad.";
    }
}
