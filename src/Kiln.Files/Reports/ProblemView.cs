using System.Text.Json;
using Kiln.Explaining;

namespace Kiln.Files;

/// <summary>The part of a <see cref="PlanView"/> that all plans of one problem share.</summary>
internal static class ProblemView
{
    public static void Write(Utf8JsonWriter json, Problem problem, Interval span, ReportHeading heading)
    {
        json.WriteStartObject();
        if (heading.Title is { } title) json.WriteString("title", title);
        if (heading.MadeText(problem.Clock) is { } made) json.WriteString("made", made);
        WriteClock(json, problem.Clock);
        var shifts = problem.Machines.SelectMany(machine => machine.Shifts ?? []).Select(shift => (shift.From, shift.To));
        json.List("shiftHours", shifts.Distinct().Order(), shift => json.Row(MinuteOfDay(shift.From), MinuteOfDay(shift.To)));
        json.Measures("weights",
            problem.Objective.Measures.ToDictionary(measure => measure, measure => problem.Objective[measure]));
        json.List("families", problem.Families, family => json.WriteStringValue(family.Id));
        json.List("colours", Palette.Of(problem), json.WriteStringValue);
        json.Objects("machines", problem.Machines, machine =>
        {
            json.WriteString("id", machine.Id);
            if (machine.Capacity != Machine.NoLimit) json.Number("capacity", machine.Capacity);
            if (machine.Shifts is not null) json.WriteBoolean("hasShifts", true);
            json.List("down", ClosedTimes.Down(machine), stop => json.Row(stop.From, stop.To));
            var closed = ClosedTimes.Closed(problem, machine, span with { From = 0 });
            json.List("closed", closed, stop => json.Row(stop.From, stop.To));
            json.List("holidays", ClosedTimes.Holidays(problem, machine, closed), stop => json.Row(stop.From, stop.To));
        });
        WriteJobs(json, problem);
        if (problem.Tariff is { } tariff)
        {
            json.WriteStartObject("tariff");
            json.List("prices", tariff.Prices, rate => json.Row(rate.From, rate.Price));
            if (tariff.RepeatEvery is { } period) json.Number("repeatEvery", period);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static int MinuteOfDay(TimeOnly time) => (int)time.ToTimeSpan().TotalMinutes;

    private static void WriteClock(Utf8JsonWriter json, Clock clock)
    {
        json.WriteStartObject("clock");
        json.WriteNumber("secondsPerUnit", clock.SecondsPerUnit);
        if (clock.Start is { } start)
        {
            json.WriteNumber("start", start.ToUnixTimeMilliseconds());
            json.WriteNumber("offsetMinutes", start.TotalOffsetMinutes);
            json.WriteString("timeZone", clock.TimeZone);
            json.WriteBoolean("isLocal", clock.IsLocal);
        }

        json.WriteEndObject();
    }

    private static void WriteJobs(Utf8JsonWriter json, Problem problem)
    {
        var noteNames = new OrderedDictionary<string, int>();
        json.List("jobs", problem.Jobs, job =>
        {
            json.WriteStartArray();
            json.WriteStringValue(job.Id);
            json.WriteNumberValue(problem.IndexOfFamily(job.Family));
            json.Number(job.Size);
            json.Number(job.Release);
            if (job.Due is { } due) json.Number(due);
            else json.WriteNullValue();
            json.Number(job.Weight);
            foreach (var (name, text) in job.Notes ?? Enumerable.Empty<KeyValuePair<string, string>>())
            {
                noteNames.TryAdd(name, noteNames.Count);
                json.WriteNumberValue(noteNames[name]);
                json.WriteStringValue(text);
            }

            json.WriteEndArray();
        });
        json.List("noteNames", noteNames.Keys, json.WriteStringValue);
    }
}
