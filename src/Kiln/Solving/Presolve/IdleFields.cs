using static Kiln.Wording;

namespace Kiln.Solving;

/// <summary>Finds fields that are valid but can have no effect, which is seldom what their author meant.</summary>
internal static class IdleFields
{
    private const int NamedMachines = 3;

    /// <summary>The options that settle some of the <see cref="Warnings"/>.</summary>
    public static IEnumerable<Remedy> Remedies(Problem problem) => WithoutPower(problem).Count == 0 ? []
        : [new(OptionNames.Power) { Example = "90", Purpose = "For the kW of the machines that have none" }];

    public static IEnumerable<string> Warnings(Problem problem)
    {
        if (problem.Data.Holidays.Count > 0 && problem.Machines.All(machine => machine.Shifts is null))
            yield return "Holidays are taken out of shifts, and no machine has any. Give the machines shifts, or use downtime.";
        var limits = problem.Machines.SelectMany(machine => machine.Limits?.Keys ?? []).ToHashSet();
        var used = problem.Jobs.Where(job => job.Uses is not null).SelectMany(job => job.Uses!.Keys).ToHashSet();
        foreach (var name in used.Except(limits).Take(Limits.NamedLimits))
            yield return $"Jobs use {Quote(name)}, but no machine has a limit on it.{Suggest(name, limits)}";
        if (problem.Objective[Measure.RunningCost] > 0
            && problem.Machines.All(machine => machine is { BatchCost: 0, HourlyCost: 0 }))
            yield return "The objective weighs runningCost, but no machine has a batchCost or an hourlyCost. So it is always 0.";
        if (WithoutPower(problem) is not [_, ..] free) yield break;
        var names = string.Join(", ", free.Take(NamedMachines).Select(machine => Quote(machine.Id)))
            + (free.Count > NamedMachines ? $" and {Number(free.Count - NamedMachines)} more" : "");
        yield return free.Count == problem.Machines.Count
            ? "Energy cost is to be minimised, but no machine has a power. So it is always 0. Give the machines' kW."
            : $"Energy cost is to be minimised, but no power is given for {names}. Work there counts as free. Give the kW.";
    }

    private static List<Machine> WithoutPower(Problem problem) => problem.Objective[Measure.EnergyCost] == 0 ? []
        : [.. problem.Machines.Where(machine => machine is { Power: 0, IdlePower: 0 })];
}
