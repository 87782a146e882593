using static Kiln.Files.OptionValue;

namespace Kiln.Files;

/// <summary>The options of one run on one problem, which a benchmark of many has no use for.</summary>
internal static class RunOptionRows
{
    public static OptionGroup<SolveOptions> All { get; } = new()
    {
        {
            OptionNames.Method, Text("NAME"), "The method, from the list of methods (auto)",
            (options, name) => options with { Method = name }
        },
        {
            OptionNames.MoveCost, Number("COST", 0, Limits.Number),
            "In a replan, what moving a job costs, in the objective's units (0)",
            (options, cost) => options with { MoveCost = cost }
        },
        {
            OptionNames.Freeze, Number("DURATION", 0, Limits.Number),
            "In a replan, batches that start within so many time units of now keep their machine, start and jobs (0)",
            (options, duration) => options with { Freeze = duration }
        },
    };
}
