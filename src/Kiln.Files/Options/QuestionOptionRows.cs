using System.Globalization;
using static Kiln.Files.OptionValue;

namespace Kiln.Files;

/// <summary>The options of the manager's questions.</summary>
internal static class QuestionOptionRows
{
    public static OptionGroup<SolveOptions> Margin { get; } = new()
    {
        {
            OptionNames.Margin, Share(Preparation.MostMargin),
            "Slack to leave after each batch, as a share of its duration, such as 10% (none)",
            (options, share) => options with { Margin = share }
        },
    };

    /// <summary>The command takes a log's path under this name too, and the service a part of the form.</summary>
    public static OptionGroup<SolveOptions> Baseline { get; } = new()
    {
        {
            OptionNames.Baseline, Parsed("RULE", name => BaselineRun.Find(name).Name),
            "A rule to work out the saving against, such as fcfs or full-load",
            (options, rule) => options with { BaselineRule = rule }
        },
    };

    public static OptionGroup<ReadOptions> Log { get; } = new()
    {
        {
            OptionNames.LogColumn, Repeated("FIELD=HEADER", ParseColumn),
            "Says which column of a log gives job, machine, start, end, date, duration, load, family or step",
            (options, choice) => options with { Columns = [.. options.Columns, choice] }
        },
    };

    public static OptionGroup<SimulationOptions> Simulating { get; } = new()
    {
        {
            OptionNames.Overrun, Share(SimulationOptions.MostOverrun), "How much longer a batch runs on average, such as 10% (0)",
            (options, share) => options with { Overrun = share }
        },
        {
            OptionNames.Spread, Share(SimulationOptions.MostSpread), "The standard deviation of a batch's length, such as 5% (0)",
            (options, share) => options with { Spread = share }
        },
        {
            OptionNames.LateArrival, Number("DURATION", 0, Limits.Number), "How late a job arrives on average, in time units (0)",
            (options, mean) => options with { LateArrival = mean }
        },
        {
            OptionNames.Runs, Whole(1, SimulationOptions.MostRuns), "How often to replay the plan (1000)",
            (options, count) => options with { Runs = (int)count }
        },
    };

    // A bare 10 might be meant as a percentage or as a time, so only a fraction may go without the sign.
    private static OptionValue<decimal> Share(decimal most) => Parsed("PERCENT", text =>
    {
        var isPercent = text.TrimEnd().EndsWith('%');
        return decimal.TryParse(text.TrimEnd().TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value >= 0 && (isPercent ? value <= 100 * most : value < 1)
            ? isPercent ? value / 100 : value
            : throw Refuse(text, $"a percentage from 0% to {Wording.Number(100 * most)}%, such as 10%");
    });

    private static NameChoice ParseColumn(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } field, { Length: > 0 } header]
            ? new(field, header)
            : throw Refuse(text, "FIELD=HEADER, such as start=Loaded");
}
