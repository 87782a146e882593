namespace Kiln.Instances;

/// <summary>Finds the rules that really bind in an instance, so that a field which changes nothing refuses no method.</summary>
internal static class RuleDetection
{
    public static Rules Of(Instance x)
    {
        var machines = Enumerable.Range(0, x.MachineCount).ToArray();
        var families = Enumerable.Range(0, x.FamilyCount).Where(family => x.JobsOfFamily[family].Length > 0).ToArray();
        var rules = Rules.None;
        Add(Rules.SeveralMachines, x.MachineCount > 1);
        Add(Rules.SeveralFamilies, families.Length > 1);
        Add(Rules.Sizes, x.Size.AsSpan().ContainsAnyExcept(1));
        Add(Rules.Releases, x.Release.AsSpan().ContainsAnyExcept(0));
        Add(Rules.UnequalCapacities, x.Capacity.AsSpan().ContainsAnyExcept(x.Capacity[0]));
        Add(Rules.JobMachines,
            x.JobMachines.Any(bits => bits is not null && bits.Sum(word => (long)ulong.PopCount(word)) < x.MachineCount));
        Add(Rules.Setups, x.SetupTimes.Length > 0);
        Add(Rules.AvailableFrom, x.Problem.Machines.Any(machine => machine.AvailableFrom > 0));
        Add(Rules.Availability, x.Problem.Machines.Any(machine => machine.Availability is not null));
        Add(Rules.Downtime, x.Problem.Machines.Any(machine => machine.Downtime.Count > 0));
        Add(Rules.MaxDuration, x.MaxDuration.AsSpan().ContainsAnyExcept(Instance.Never));
        Add(Rules.LatestStart, x.LatestStart.AsSpan().ContainsAnyExcept(Instance.Never));
        Add(Rules.Deadline, x.Deadline.AsSpan().ContainsAnyExcept(Instance.Never));
        Add(Rules.Pins, x.Pins.Length > 0);
        foreach (var family in families)
        {
            var jobs = x.JobsOfFamily[family];
            var usable = machines.Where(machine => x.MaxLoad[x.Pair(family, machine)] > 0).ToArray();
            Add(Rules.Dedication, usable.Length < x.MachineCount);
            if (usable.Length == 0) continue;
            var smallest = jobs.Min(job => x.Size[job]);
            Add(Rules.MinLoad, usable.Any(machine => x.MinLoad[x.Pair(family, machine)] > smallest));
            Add(Rules.MaxLoad, usable.Any(machine => x.MaxLoad[x.Pair(family, machine)] < x.Capacity[machine]));
            var byMachine = jobs.Any(job => x.OwnDuration[job] == 0)
                && usable.Any(machine => x.FamilyDuration[x.Pair(family, machine)] != x.FamilyDuration[x.Pair(family, usable[0])]);
            Add(Rules.MachineDurations, byMachine);
            Add(Rules.JobDurations, jobs.Any(job => x.Duration(job, usable[0]) != x.Duration(jobs[0], usable[0]))
                || (byMachine && jobs.Any(job => x.OwnDuration[job] > 0)));
        }

        return rules;

        void Add(Rules rule, bool present) => rules |= present ? rule : Rules.None;
    }
}
