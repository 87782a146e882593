using static Kiln.Files.OptionValue;

namespace Kiln.Files;

/// <summary>The options of everything that runs methods: limits, seed, threads and parameters.</summary>
internal static class SearchOptionRows
{
    /// <summary>A year, which timers can still count to.</summary>
    public const decimal MaxSeconds = 31_536_000;

    /// <summary>More than any run reaches, and small enough for methods to multiply.</summary>
    private const long MaxIterations = long.MaxValue / 1024;

    public static OptionGroup<SolveOptions> All { get; } = new()
    {
        {
            OptionNames.Time, Number("SECONDS", 0.001m, MaxSeconds), "Seconds to solve (10 for Kiln's own methods)",
            (options, seconds) => options with { TimeLimit = TimeSpan.FromSeconds((double)seconds) }, "Seconds"
        },
        {
            OptionNames.Iterations, Whole(1, long.MaxValue),
            "A limit in the method's own steps; the same seed and threads then give the same plan",
            (options, count) => options with { Iterations = Math.Min(count, MaxIterations) }
        },
        {
            OptionNames.Seed, Whole(int.MinValue, int.MaxValue), "The seed of all random choices (1)",
            (options, seed) => options with { Seed = (int)seed }
        },
        {
            OptionNames.Threads, Whole(1, 256), "The threads to use (all cores; in the service, a share of the free ones)",
            (options, count) => options with { Threads = (int)count }
        },
        {
            OptionNames.Set, Repeated("PARAMETER=VALUE", ParseParameter), "Sets a parameter of the method",
            (options, parameter) => options with { Parameters = With(options.Parameters, parameter) }
        },
    };

    private static KeyValuePair<string, string> ParseParameter(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var value]
            ? new(name, value)
            : throw Refuse(text, "PARAMETER=VALUE; the list of methods names the parameters");

    private static Dictionary<string, string> With(
        IReadOnlyDictionary<string, string> earlier, KeyValuePair<string, string> added)
    {
        var parameters = new Dictionary<string, string>(earlier, StringComparer.OrdinalIgnoreCase);
        return parameters.TryAdd(added.Key, added.Value)
            ? parameters
            : throw new InputException("", $"{Wording.Quote(added.Key)} is set twice. Keep one.");
    }
}
