using static Kiln.Wording;

namespace Kiln.Solving;

/// <summary>
/// Says why a plan leaves out a job that could have a place by itself. Only a proof lets it say that none exists.
/// </summary>
internal sealed class UnscheduledReasons
{
    private readonly Instance x;
    private readonly bool placesMost;
    private readonly int[] count;
    private readonly decimal[] load;
    private readonly string?[] remainders;

    public UnscheduledReasons(Instance instance, bool[] placedInProblem, bool placesMost)
    {
        x = instance;
        this.placesMost = placesMost;
        count = new int[x.FamilyCount];
        load = new decimal[x.FamilyCount];
        remainders = new string?[x.FamilyCount];
        for (var job = 0; job < x.OperationCount; job++)
        {
            if (placedInProblem[x.Source[job]]) continue;
            count[x.Family[job]]++;
            load[x.Family[job]] += x.Problem.Jobs[x.Source[job]].Size;
        }
    }

    public string Reason(int index)
    {
        var family = x.Family[index];
        var job = x.Problem.Jobs[x.Source[index]];
        var clock = x.Problem.Clock;
        if ((remainders[family] ??= Remainder(index)) is { Length: > 0 } remainder) return remainder;
        var machines =
            x.Earliest.Machines(family).Where(machine => x.Earliest.Start(index, machine) < Instance.Never).Take(4).ToList();
        var names = string.Join(", ", machines.Take(3).Select(machine => Quote(x.Problem.Machines[machine].Id)));
        var limits = new List<string>();
        if (job.LatestStart is { } latest) limits.Add($"by its latestStart at {clock.Describe(latest)}");
        if (job.Deadline is { } deadline) limits.Add($"by its deadline at {clock.Describe(deadline)}");
        if (machines.Exists(machine => x.Problem.Machines[machine].Availability is not null))
            limits.Add("within the availability");
        if (machines.Count > 0 && machines.TrueForAll(machine => x.MinLoad[x.Pair(family, machine)] > x.Size[index]))
            limits.Add($"in a batch that reaches the minLoad of {Number(machines.Min(machine => ExclusionReasons.MinLoad(x, family, machine)))}");
        var where = (machines.Count == 0 ? "" : $" on {names}{(machines.Count > 3 ? " or the others" : "")}")
            + (limits.Count == 0 ? "" : " " + string.Join(" and ", limits));
        return placesMost
            ? $"No place is left for it{where}, and no plan places more jobs. Relax a limit, add capacity, or take out another job."
            : $"No place was found for it{where}. Relax a limit, add capacity, or search for longer.";
    }

    /// <summary>The reason where what is left of the family is too little for a batch; else empty.</summary>
    private string Remainder(int job)
    {
        var family = x.Family[job];
        var machines = x.Earliest.Machines(family);
        var needed = machines.Length == 0 ? 0 : machines.Min(machine => ExclusionReasons.MinLoad(x, family, machine));
        if (load[family] >= needed) return "";
        var fact = $"load of {Number(load[family])} of {ExclusionReasons.FamilyOf(x, job)} is left over; a batch needs {Number(needed)}.";
        return count[family] <= x.LeastMissingOf[family]
            ? $"Only a {fact} No plan places more of these jobs. Wait for more, or lower the minLoad."
            : $"No place was found for it: only a {fact} Wait for more jobs, or lower the minLoad.";
    }
}
