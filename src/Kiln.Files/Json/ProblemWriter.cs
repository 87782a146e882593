using System.Text.Json;

namespace Kiln.Files;

/// <summary>Writes a problem as JSON, without the fields that have their defaults.</summary>
internal sealed class ProblemWriter(Problem problem)
{
    private readonly TimeFormat times = new(problem.Clock);

    public void Write(Utf8JsonWriter writer)
    {
        var clock = problem.Clock;
        writer.WriteStartObject();
        writer.WriteNumber("version", JsonSurvey.Version);
        if (clock.Unit != TimeUnit.Hour) writer.WriteString("timeUnit", ProblemJson.Units[(int)clock.Unit]);
        if (clock.Start is { } start) writer.WriteString("start", TimeFormat.Iso(start, !clock.IsLocal));
        writer.Text("timeZone", clock.TimeZone);
        if (clock.IsInWholeSeconds) writer.WriteBoolean("wholeSeconds", true);
        var data = problem.Data;
        WriteWeights(writer, "objective", data.Objective);
        WriteWeights(writer, "tieBreak", data.TieBreak);
        if (data.Holidays.Count > 0) writer.Rows("holidays", data.Holidays, Write);
        if (data.Resources.Count > 0) writer.Rows("resources", data.Resources, ResourceJson.Write);
        if (problem.Families.Count > 0) writer.Rows("families", problem.Families, Write);
        writer.Rows("machines", problem.Machines, Write);
        if (problem.Setups.Count > 0) writer.Rows("setups", problem.Setups, Write);
        if (problem.Tariff is { } tariff) Write(writer, tariff);
        if (data.Routes.Count > 0) writer.Rows("routes", data.Routes, RouteJson.Write);
        writer.Rows("jobs", problem.Jobs, Write);
        if (problem.Pinned.Count > 0) writer.Rows("pinned", problem.Pinned, (row, pin) => BatchJson.Write(row, pin, times));

        // An empty list says that nothing has begun, which no list does not.
        if (data.Started is { } started) writer.Rows("started", started, (row, batch) => BatchJson.Write(row, batch, times));
        writer.WriteEndObject();
    }

    private static void WriteWeights(Utf8JsonWriter writer, string name, Objective? weights) =>
        writer.Numbers(name, weights?.Measures.Select(measure => (measure.Name(), weights[measure])));

    private static void Write(Utf8JsonWriter writer, Family family)
    {
        writer.Text("id", family.Id);
        writer.Number("duration", family.Duration);
        writer.Number("minLoad", family.MinLoad);
        writer.Number("maxLoad", family.MaxLoad);
        writer.Number("setup", family.Setup);
        ResourceJson.WriteNeeds(writer, family.Needs);
    }

    private static void Write(Utf8JsonWriter writer, Setup setup)
    {
        writer.Text("from", setup.From);
        writer.Text("to", setup.To);
        writer.Number("duration", setup.Duration, unless: 0);
        writer.Number("cost", setup.Cost, unless: 0);
        writer.Texts("machines", setup.Machines);
    }

    private void Write(Utf8JsonWriter writer, Machine machine)
    {
        writer.Text("id", machine.Id);
        writer.Number("capacity", machine.Capacity, unless: Machine.NoLimit);
        writer.Number("maxJobs", machine.MaxJobs);
        writer.Numbers("maxLoads", machine.MaxLoads);
        writer.Numbers("limits", machine.Limits);
        writer.Number("minLoad", machine.MinLoad, unless: 0);
        writer.Texts("families", machine.Families);
        writer.Numbers("durations", machine.Durations);
        writer.Time("availableFrom", times, machine.AvailableFrom, unless: 0);
        writer.Objects("shifts", machine.Shifts, ShiftJson.Write);
        if (machine.Staffed != Staffing.Throughout) writer.Text("staffed", ShiftJson.Staffings[(int)machine.Staffed]);
        if (machine.Availability is not null) writer.Rows("availability", machine.Availability, Write);
        if (machine.Downtime.Count > 0) writer.Rows("downtime", machine.Downtime, Write);
        writer.Text("initialFamily", machine.InitialFamily);
        writer.Number("power", machine.Power, unless: 0);
        writer.Number("idlePower", machine.IdlePower, unless: 0);
        writer.Number("setup", machine.Setup, unless: 0);
        writer.Number("batchCost", machine.BatchCost, unless: 0);
        writer.Number("hourlyCost", machine.HourlyCost, unless: 0);
        ResourceJson.WriteNeeds(writer, machine.Needs);
    }

    private void Write(Utf8JsonWriter writer, Interval interval)
    {
        writer.Time("from", times, interval.From);
        writer.Time("to", times, interval.To);
    }

    private void Write(Utf8JsonWriter writer, Job job)
    {
        writer.Text("id", job.Id);
        writer.Text("family", job.Family);
        writer.Number("size", job.Size, unless: 1);
        writer.Number("duration", job.Duration);
        writer.Number("maxDuration", job.MaxDuration);
        writer.Time("release", times, job.Release, unless: 0);
        writer.Time("due", times, job.Due);
        writer.Number("weight", job.Weight, unless: 1);
        writer.Time("latestStart", times, job.LatestStart);
        writer.Time("deadline", times, job.Deadline);
        writer.Texts("machines", job.Machines);
        writer.Numbers("durations", job.Durations);
        writer.Numbers("uses", job.Uses);
        RouteJson.WriteRange(writer, job.Range);
        writer.Number("splitBy", job.SplitBy);
        writer.Text("route", job.Route);
        writer.Objects("steps", job.Steps, RouteJson.Write);
        writer.Text("fromStep", job.FromStep);
        writer.Texts("after", job.After);
        if (job.Notes is null) return;
        writer.WriteStartObject("notes");
        foreach (var (name, text) in job.Notes) writer.WriteString(name, text);
        writer.WriteEndObject();
    }

    private void Write(Utf8JsonWriter writer, Tariff tariff)
    {
        writer.WriteStartObject("tariff");
        writer.Number("repeatEvery", tariff.RepeatEvery);
        writer.Time("knownUntil", times, tariff.KnownUntil);
        writer.Rows("prices", tariff.Prices, (row, rate) =>
        {
            row.Time("from", times, rate.From);
            row.Number("price", rate.Price);
        });
        writer.WriteEndObject();
    }
}
