using System.CommandLine;

namespace Kiln.Cli;

/// <summary>The options that choose a design's problems, for generate and study.</summary>
internal static class DesignOptions
{
    public static Option<string[]> LevelsOption() =>
        Define.Repeated(
            "--set", "FACTOR=LEVEL,...", "Levels in place of the paper's; repeatable. kiln generate lists the factors");

    public static Option<long?> SeedOption() =>
        Define.Whole("--seed", "The seed of all random choices (1)", int.MinValue, int.MaxValue);

    public static Dictionary<string, string> Levels(string[]? entries)
    {
        var levels = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in entries ?? [])
        {
            if (entry.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var list])
                throw new InputException(
                    "--set", $"{Wording.Quote(entry)} will not do. Write FACTOR=LEVEL, such as machines=3,4.");
            if (!levels.TryAdd(name, list))
                throw new InputException(
                    "--set", $"{Wording.Quote(name)} is set twice. List its levels once, with commas between them.");
        }

        return levels;
    }
}
