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
    };
}
