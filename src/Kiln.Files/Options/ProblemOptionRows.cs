using static Kiln.Files.OptionValue;

namespace Kiln.Files;

/// <summary>The options that supply or replace a part of a problem, in whatever format it is.</summary>
internal static class ProblemOptionRows
{
    public static OptionGroup<ReadOptions> All { get; } = new()
    {
        {
            OptionNames.Objective, Parsed("NAME[=WEIGHT],...", Objective.Parse),
            "What to minimise, in place of the problem's objective",
            (options, objective) => options with { Objective = objective }
        },
        {
            "tieBreak", Parsed("NAME[=WEIGHT],...|none", Objective.ParseTieBreak),
            "What to minimise among plans of equal objective (machineTime)",
            (options, tieBreak) => options with { TieBreak = tieBreak }
        },
        {
            OptionNames.Machines, Whole(1, Limits.Machines), "For a table of jobs alone: the number of equal machines",
            (options, count) => options with { Machines = (int)count }, options => options.Machines, "Number of machines"
        },
        {
            OptionNames.Capacity, Number("C", 0.0001m, Limits.Number), "The capacity of those machines",
            (options, capacity) => options with { Capacity = capacity }, options => options.Capacity, "Their capacity"
        },
        {
            OptionNames.Now, Time("TIME|now"),
                "The present: nothing new starts earlier, and it is time 0 for tables that have none",
            (options, now) => options with { Now = now }, "Plan from"
        },
        {
            OptionNames.FinishBy, Time("TIME"), "When all work must have ended: a deadline for every job that has no earlier one",
            (options, time) => options with { FinishBy = time }, "Finish by"
        },
        {
            OptionNames.Power, Repeated("[MACHINE=]KW", PowerOption.Check),
            "The kW of one machine while it processes, or of every machine that has no power",
            (options, power) => options with { Powers = [.. options.Powers, power] }, options => options.Powers
        },
    };
}
