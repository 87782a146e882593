using static Kiln.Wording;

namespace Kiln.Solving;

/// <summary>
/// Says why a job fits no machine even by itself: the first rule that leaves it none, and what would mend that.
/// </summary>
internal static class ExclusionReasons
{
    public static string Describe(Instance x, int index, decimal? now)
    {
        var problem = x.Problem;
        var job = x.Problem.Jobs[x.Source[index]];
        var family = problem.FindFamily(job.Family);
        var name = FamilyOf(x, index);
        var machines =
            job.Machines?.Select(problem.IndexOfMachine).Distinct().ToList() ?? [.. Enumerable.Range(0, x.MachineCount)];
        var which = job.Machines is null ? "No machine" : $"None of its machines ({List(job.Machines)})";
        if (machines.Count == 0) return "Its list of machines is empty. Name one, or leave the list out.";
        if (!Keep(machine => problem.Machines[machine].Families?.Contains(job.Family) != false))
            return $"{which} is qualified for {name}. Qualify one.";
        if (!Keep(machine => x.Duration(index, machine) > 0))
            return $"{which} that is qualified has a duration for {name}. Give one.";
        if (job.Size > family?.MaxLoad)
            return $"Its size of {Number(job.Size)} is above the maxLoad of {name}, {Number(family.MaxLoad.Value)}. Split the job.";
        if (!Keep(machine => job.Size <= problem.Machines[machine].Capacity))
        {
            var largest = machines.Max(machine => problem.Machines[machine].Capacity);
            return $"Its size of {Number(job.Size)} is above the largest capacity open to it, {Number(largest)}. Split the job.";
        }

        if (!Keep(machine => x.Duration(index, machine) <= x.MaxDuration[index]))
            return $"It takes at least {Shortest()}, longer than its maxDuration of {Number(job.MaxDuration!.Value)}. Change one of the two.";
        if (!Keep(machine => x.MinLoad[x.Pair(x.Family[index], machine)] <= x.MaxLoad[x.Pair(x.Family[index], machine)]))
        {
            var most = Math.Min(problem.Machines[machines[0]].Capacity, family?.MaxLoad ?? decimal.MaxValue);
            return $"A batch of {name} on {Quote(problem.Machines[machines[0]].Id)} needs a load of at least "
                + $"{Number(MinLoad(x, x.Family[index], machines[0]))} and at most {Number(most)}, which no jobs add up to. "
                + "Lower the minLoad.";
        }

        var ready = job.Release <= now ? $"the present time, {At(job.Release)}" : $"its release at {At(job.Release)}";
        if (job.LatestStart < job.Release)
            return $"Its latestStart at {At(job.LatestStart.Value)} is before {ready}. Extend the limit.";
        if (!Keep(machine => Start(machine) < Instance.Never))
            return $"After {ready}, there is no free stretch of {Shortest()} on {Names()}. Add availability, or shorten the downtime.";
        if (!Keep(machine => Start(machine) <= x.LatestStart[index]))
        {
            return $"The earliest that {Names()} can start it is {At(x.ToTime(machines.Min(Start)))}, "
                + $"after its latestStart at {At(job.LatestStart!.Value)}. Extend the limit, or free a machine sooner.";
        }

        var end = machines.Min(machine => Start(machine) + x.Duration(index, machine));
        return $"The earliest that {Names()} can end it is {At(x.ToTime(end))}, after its deadline at {At(job.Deadline!.Value)}. "
            + "Extend the deadline, or let it start sooner.";

        // Narrows the machines to those that pass, unless none does.
        bool Keep(Predicate<int> passes)
        {
            var passing = machines.FindAll(passes);
            if (passing.Count > 0) machines = passing;
            return passing.Count > 0;
        }

        long Start(int machine) => x.Earliest.Calendar[machine].EarliestStart(0, 0, x.Release[index], x.Duration(index, machine));

        string Shortest() => Number(x.ToTime(machines.Min(machine => x.Duration(index, machine))));

        string Names() =>
            (machines.Count > 1 ? "any of " : "") + List([.. machines.Select(machine => problem.Machines[machine].Id)]);

        string At(decimal time) => problem.Clock.Describe(time);
    }

    public static string FamilyOf(Instance x, int job) =>
        x.Problem.Jobs[x.Source[job]].Family is { } id ? $"family {Quote(id)}" : "jobs without a family";

    /// <summary>The least load of a batch, in the problem's units.</summary>
    public static decimal MinLoad(Instance x, int family, int machine) =>
        Math.Max(x.Problem.Machines[machine].MinLoad, x.Problem.Families.ElementAtOrDefault(family)?.MinLoad ?? 0);
}
