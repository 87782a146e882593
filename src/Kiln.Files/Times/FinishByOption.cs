using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>What the option <c>finishBy</c> does to a problem in any format.</summary>
internal static class FinishByOption
{
    /// <summary>The data with a deadline for every job, where the option is given.</summary>
    public static ProblemData Apply(ProblemData data, TableInput input)
    {
        if (input.Options.FinishBy is not { } text) return data;
        var time = Resolve(text.Trim(), data.Clock, input);
        var first = Math.Max(0, NowOption.Resolve(data.Clock, input) ?? 0);
        if (time <= first)
            throw Refuse($"{Quote(text)} is not after the plan's start, {data.Clock.Describe(first)}. Give a later time.");
        if (time > Limits.Number) throw Refuse($"{Quote(text)} is too large; the limit is {Number(Limits.Number)}.");
        return data with { Jobs = [.. data.Jobs.Select(job => job.Deadline <= time ? job : job with { Deadline = time })] };
    }

    private static decimal Resolve(string text, Clock clock, TableInput input)
    {
        var times = new TimeFormat(clock);
        if (NowOption.IsNumber(text)) return times.TryParse(text, out var number, out var error) ? number : throw Refuse(error);
        var dates = new DateReading(input);
        var moment = dates.FinishByOption(text);

        // A problem whose times are numbers lies among its prices at the option start.
        var zone = (clock.TimeZone ?? input.Options.TimeZone) is { } id ? Zone.OfOption(id, OptionNames.TimeZone) : null;
        if (clock.Start is null && dates.StartOption(zone, hasOffset: false) is { } start)
            times = new(TimeFormat.ClockFrom([start], clock.Unit, zone) ?? clock);
        if (DateText.IsDay(text)) moment = moment with { Local = moment.Local.AddDays(1) };
        return times.TryConvert(moment, out var time, out var fault) ? time : throw Refuse(fault);
    }

    private static InputException Refuse(string message) => InputException.InOption(OptionNames.FinishBy, message);
}
