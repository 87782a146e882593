namespace Kiln.Instances;

/// <summary>
/// Each rule's name for users, and how to tell that an instance has it. A field that changes nothing is not a rule,
/// so that it makes no method refuse the problem.
/// </summary>
internal static class RuleTable
{
    private static readonly Row[] Rows =
    [
        new(Rules.SeveralMachines, "several machines", x => x.MachineCount > 1),
        new(Rules.SeveralFamilies, "several families", x => x.OperationsOfFamily.Count(members => members.Length > 0) > 1),
        new(Rules.Sizes, "job sizes", x => x.Size.AsSpan().ContainsAnyExcept(1)),
        new(Rules.JobDurations, "durations that differ within a family", x => AnyFamily(x, DiffersByJob)),
        new(Rules.Releases, "release times", x => x.Release.AsSpan().ContainsAnyExcept(0)),
        new(Rules.UnequalCapacities, "unequal capacities", x => x.Capacity.AsSpan().ContainsAnyExcept(x.Capacity[0])),
        new(Rules.Dedication, "dedication (a machine's families)", x => AnyFamily(x, IsDedicated)),
        new(Rules.JobMachines, "a job's machines", NamesSomeMachines),
        new(Rules.MachineDurations, "durations by machine", x => AnyFamily(x, DiffersByMachine)),
        new(Rules.Setups, "setups", x => x.Setups.Times.Length > 0),
        new(Rules.AvailableFrom, "availableFrom", x => x.AvailableFrom.AsSpan().ContainsAnyExcept(0)),
        new(Rules.Availability, "availability", x => x.Problem.Machines.Any(HasWorkingTime)),
        new(Rules.Downtime, "downtime", x => x.Problem.Machines.Any(machine => machine.Downtime.Count > 0)),
        new(Rules.MinLoad, "minLoad", x => AnyFamily(x, HasMinLoad)),
        new(Rules.MaxLoad, "maxLoad or maxLoads", x => AnyFamily(x, HasMaxLoad)),
        new(Rules.MaxDuration, "maxDuration", x => HasLimit(x.MaxDuration)),
        new(Rules.LatestStart, "latestStart", x => HasLimit(x.LatestStart)),
        new(Rules.Deadline, "deadline", x => HasLimit(x.Deadline)),
        new(Rules.Pins, "pinned batches", x => x.Pins.Length > 0),
        new(Rules.Shifts, "shifts", x => x.Problem.Machines.Any(machine => machine.Shifts is not null)),
        new(Rules.Unattended, "staffed (batches that run unattended)",
            x => x.Problem.Machines.Any(machine => machine.Staffed != Staffing.Throughout && HasWorkingTime(machine))),
        new(Rules.Unloading, "staffed (batches that wait to be unloaded)",
            x => x.Problem.Machines.Any(machine => machine.Staffed == Staffing.ToLoadAndUnload && HasWorkingTime(machine))),
        new(Rules.MachineSetups, "setup (before each batch) or setups by machine", x => !x.Setups.DependOnFamiliesAlone),
        new(Rules.MaxJobs, "maxJobs", x => AnyFamily(x, HasMaxJobs)),
        new(Rules.NamedLimits, "limits and uses", x => x.LoadLimits.Names.Length > 0),
        new(Rules.Ranges, "range", x => x.LoadLimits.Range.Length > 0 && AnyFamily(x, HasRangesApart)),
        new(Rules.PastMaxima, "started batches", HasPastMaxima),
        new(Rules.Splitting, "splitBy", x => x.Work.Divisible.Count > 0),
        new(Rules.Parts, "jobs in parts", HasParts),
        new(Rules.Steps, "routes and steps", x => x.Precedences.FollowsStep.Contains(true)),
        new(Rules.WaitLimits, "maxWait and maxWaitAfter", x => x.Precedences.WaitLimits.Length > 0),
        new(Rules.After, "after", x => Array.Exists(x.Precedences.After, earlier => earlier.Length > 0)),
        new(Rules.Resources, "resources", x => x.Resources.AreNeeded),
        new(Rules.OperationDurations, "a job's or step's durations", x => x.DurationOn.Length > 0),
        new(Rules.Frozen, "a freeze", x => x.Frozen.Length > 0),
    ];

    /// <summary>Every rule that has a row.</summary>
    public static IEnumerable<Rules> Each => Rows.Select(row => row.Rule);

    public static Rules Detect(Instance x)
    {
        var rules = Rules.None;
        foreach (var row in Rows)
            if (row.IsIn(x)) rules |= row.Rule;
        return rules;
    }

    public static string Describe(this Rules rules) =>
        string.Join(", ", Rows.Where(row => rules.HasFlag(row.Rule)).Select(row => row.Name));

    private static bool HasLimit(long[] column) => column.AsSpan().ContainsAnyExcept(Instance.Never);

    private static bool HasWorkingTime(Machine machine) => machine.Availability is not null || machine.Shifts is not null;

    private static bool HasPastMaxima(Instance x) =>
        (x.PastMakespan > 0
            && (x.WeightOf(Measure.Makespan) > 0 || (x.WeightOf(Measure.EnergyCost) > 0 && x.IdlePower.Sum() > 0)))
        || (x.PastLateness > long.MinValue && x.WeightOf(Measure.MaxLateness) > 0);

    private static bool HasParts(Instance x)
    {
        if (x.Work.PartsAs != PartTreatment.OneJob) return false;
        for (var operation = 1; operation < x.Precedences.FollowsStep.Length; operation++)
            if (x.Source[operation] == x.Source[operation - 1] && !x.Precedences.FollowsStep[operation]) return true;
        return x.Work.PastEnds.Count > 0;
    }

    private static bool NamesSomeMachines(Instance x) =>
        Array.Exists(x.JobMachines, bits => bits is not null && bits.Sum(word => (long)ulong.PopCount(word)) < x.MachineCount);

    /// <summary>Whether the test holds for some family that has work.</summary>
    private static bool AnyFamily(Instance x, Func<Instance, int, bool> test)
    {
        for (var family = 0; family < x.FamilyCount; family++)
            if (x.OperationsOfFamily[family].Length > 0 && test(x, family)) return true;
        return false;
    }

    private static ReadOnlySpan<long> MaxLoads(Instance x, int family) => x.MaxLoad.AsSpan(x.Pair(family, 0), x.MachineCount);

    private static bool IsDedicated(Instance x, int family) => MaxLoads(x, family).Contains(0);

    private static bool AnyQualified(Instance x, int family, Func<int, bool> test)
    {
        for (var machine = 0; machine < x.MachineCount; machine++)
            if (x.MaxLoad[x.Pair(family, machine)] > 0 && test(machine)) return true;
        return false;
    }

    private static long SmallestSize(Instance x, int family)
    {
        var smallest = Instance.Never;
        foreach (var operation in x.OperationsOfFamily[family]) smallest = Math.Min(smallest, x.Size[operation]);
        return smallest;
    }

    private static bool HasMaxJobs(Instance x, int family)
    {
        // Parts may be smaller and more than the operations are now.
        if (x.Work.Divisible.Count > 0) return AnyQualified(x, family, machine => x.LoadLimits.MaxJobs[machine] < int.MaxValue);
        var smallest = SmallestSize(x, family);
        return AnyQualified(x, family, machine =>
            x.LoadLimits.MaxJobs[machine] < Math.Min(x.OperationsOfFamily[family].Length,
                x.MaxLoad[x.Pair(family, machine)] / smallest));
    }

    private static bool HasRangesApart(Instance x, int family) =>
        x.OperationsOfFamily[family].Max(operation => x.LoadLimits.Range[operation].From)
        > x.OperationsOfFamily[family].Min(operation => x.LoadLimits.Range[operation].To);

    private static bool HasMinLoad(Instance x, int family)
    {
        var smallest = SmallestSize(x, family);
        return AnyQualified(x, family, machine => x.MinLoad[x.Pair(family, machine)] > smallest);
    }

    private static bool HasMaxLoad(Instance x, int family) =>
        AnyQualified(x, family, machine => x.MaxLoad[x.Pair(family, machine)] < x.Capacity[machine]);

    private static bool DiffersByMachine(Instance x, int family)
    {
        var first = MaxLoads(x, family).IndexOfAnyExcept(0);
        return AnyQualified(x, family, machine =>
            x.FamilyDuration[x.Pair(family, machine)] != x.FamilyDuration[x.Pair(family, first)])
            && Array.Exists(x.OperationsOfFamily[family], operation => x.OwnDuration[operation] == 0);
    }

    private static bool DiffersByJob(Instance x, int family)
    {
        var members = x.OperationsOfFamily[family];
        var first = MaxLoads(x, family).IndexOfAnyExcept(0);
        if (first < 0) return false;
        var duration = x.Duration(members[0], first);
        return Array.Exists(members, operation => x.Duration(operation, first) != duration)
            || (DiffersByMachine(x, family) && Array.Exists(members, operation => x.OwnDuration[operation] > 0));
    }

    private sealed record Row(Rules Rule, string Name, Func<Instance, bool> IsIn);
}
