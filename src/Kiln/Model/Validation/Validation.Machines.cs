using static Kiln.Wording;

namespace Kiln;

// Machines, their working time and their setups.
internal sealed partial class Validation
{
    private void Check(Machine machine)
    {
        if (machine.Capacity != Machine.NoLimit) Positive("capacity", machine.Capacity);
        else if (machine.MaxJobs is null)
            Fail("capacity", "The machine has neither a capacity nor maxJobs. Give it one of them.");
        NotNegative("minLoad", machine.MinLoad);
        if (machine.MinLoad > machine.Capacity && machine.Capacity > 0)
            Fail("minLoad",
                $"{Number(machine.MinLoad)} is above the capacity of {Number(machine.Capacity)}. Are the two swapped?");
        Earliest("availableFrom", machine.AvailableFrom);
        NotNegative("power", machine.Power);
        NotNegative("idlePower", machine.IdlePower);
        NotNegative("setup", machine.Setup);
        NotNegative("batchCost", machine.BatchCost);
        NotNegative("hourlyCost", machine.HourlyCost);
        Known("initialFamily", machine.InitialFamily, families, "family");
        foreach (var family in machine.Families ?? []) Known("families", family, families, "family");
        foreach (var (family, duration) in Entries(machine.Durations))
        {
            Known("durations", family, families, "family");
            Positive($"durations.{Printable(family)}", duration);
        }

        CheckLoads(machine);
        CheckShifts(machine);
        Check("availability", machine.Availability ?? []);
        Check("downtime", machine.Downtime);
        Check(machine.Needs);
    }

    private void CheckLoads(Machine machine)
    {
        if (machine.MaxJobs is < 1 and var count) Fail("maxJobs", $"{Number(count)} is too few. Give 1 or more.");
        foreach (var (family, load) in Entries(machine.MaxLoads))
        {
            Known("maxLoads", family, families, "family");
            Positive($"maxLoads.{Printable(family)}", load);
            if (load > 0 && load < machine.MinLoad)
                Fail($"maxLoads.{Printable(family)}",
                    $"{Number(load)} is below the machine's minLoad of {Number(machine.MinLoad)}. "
                    + "Lower the minLoad, or take the family off the machine.");
        }

        foreach (var (name, limit) in Entries(machine.Limits))
        {
            NotNegative($"limits.{Printable(name)}", limit);
            if (limitNames.Add(name) && limitNames.Count == Limits.NamedLimits + 1)
                Fail("limits",
                    $"With {Quote(name)}, the machines have over {Limits.NamedLimits} kinds of limit. Keep those that bind.");
        }
    }

    private void CheckShifts(Machine machine)
    {
        if (!Enum.IsDefined(machine.Staffed)) Fail("staffed", "Give throughout, toLoad or toLoadAndUnload.");
        if (machine.Shifts is not { } shifts) return;
        if (shifts.Count > Limits.Shifts) Fail("shifts", $"There are {shifts.Count} shifts; the limit is {Limits.Shifts}.");
        foreach (var (i, shift) in shifts.Index())
        {
            if (shift.Days is { } days && (days.Count == 0 || !days.All(Enum.IsDefined)))
                Fail($"shifts[{i}].days", "Name at least one day of the week, or leave the days out for all.");
        }
    }

    private void Check(string field, IReadOnlyList<Interval> intervals)
    {
        foreach (var (i, (from, to)) in intervals.Index())
        {
            Earliest($"{field}[{i}].from", from);
            InRange($"{field}[{i}].to", to);
            if (to < from)
                Fail($"{field}[{i}].to", $"It ends at {Number(to)}, before it begins at {Number(from)}. Are the two swapped?");
        }
    }

    private void Check(Setup setup, HashSet<(string, string, string?)> given)
    {
        Known("from", setup.From ?? "", families, "family");
        Known("to", setup.To ?? "", families, "family");
        NotNegative("duration", setup.Duration);
        NotNegative("cost", setup.Cost);
        if (setup.Machines is { Count: 0 }) Fail("machines", "The list is empty. Name a machine, or leave the list out for all.");
        if (setup is not { From: { } from, To: { } to }) return;
        foreach (var machine in setup.Machines?.Distinct() ?? new string?[] { null })
        {
            Known("machines", machine, machines, "machine");
            var where = machine is null ? "" : $" on {Quote(machine)}";
            if (!given.Add((from, to, machine)))
                Fail("", $"The setup from {Quote(from)} to {Quote(to)}{where} is given twice. Keep one.");
        }
    }

    private void Check(IReadOnlyList<Need> needs)
    {
        for (var i = 0; i < needs.Count; i++)
        {
            var need = needs[i];
            Positive($"needs[{i}].amount", need.Amount);
            Positive($"needs[{i}].for", need.For);
            if (!Known($"needs[{i}].resource", need.Resource ?? "", resources, "resource")) continue;
            var capacity = data.Resources[resources[need.Resource!]].Capacity;
            if (need.Amount > capacity && capacity > 0)
                Fail($"needs[{i}].amount", $"{Number(need.Amount)} is above the capacity of {Quote(need.Resource!)}, "
                    + $"{Number(capacity)}, so no batch could run. Lower it, or raise the capacity.");
        }
    }
}
