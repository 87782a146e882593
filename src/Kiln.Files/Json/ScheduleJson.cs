using System.Text.Json;

namespace Kiln.Files;

/// <summary>A schedule's JSON form.</summary>
internal static class ScheduleJson
{
    /// <summary>In the order of <see cref="ScheduleStatus"/>.</summary>
    public static readonly string[] Statuses = ["feasible", "optimal", "incomplete"];

    public static Schedule Read(NamedContent file, Problem problem)
    {
        var source = new JsonSource(file.Name, InputFile.AsUtf8(file.Content));
        var survey = new JsonSurvey(source);
        if (!survey.Has("batches") && survey.Has("jobs"))
            throw InputFile.Refuse(file.Name, "This is a problem, not a schedule. Name the file of a plan.");
        if (!survey.Has("batches") && survey.Has("schedules"))
            throw InputFile.Refuse(
                file.Name, "This is a front of several schedules. Write one of its points as a schedule, and name that.");
        var json = new JsonInput(source, new(problem.Clock));
        var schedule = new ScheduleReader(problem).Read(ref json);
        source.ThrowIfFailed();
        return schedule;
    }

    public static void Write(Stream stream, Problem problem, Schedule schedule, IReadOnlyList<Doubt>? doubts = null) =>
        JsonOutput.Write(stream, writer => Write(writer, problem, schedule, doubts));

    /// <summary>Writes the schedule as the writer's next value.</summary>
    public static void Write(Utf8JsonWriter writer, Problem problem, Schedule schedule, IReadOnlyList<Doubt>? doubts = null)
    {
        var times = new TimeFormat(problem.Clock);
        writer.WriteStartObject();
        writer.WriteNumber("version", JsonSurvey.Version);
        writer.WriteString("status", Statuses[(int)schedule.Status]);
        writer.Number("objective", schedule.Objective);
        writer.Number("lowerBound", schedule.LowerBound);
        writer.Numbers("measures", Enum.GetValues<Measure>().Where(schedule.Measures.ContainsKey)
            .Select(measure => (measure.Name(), schedule.Measures[measure])));
        writer.Rows("batches", schedule.Batches, (row, batch) =>
        {
            row.Text("machine", batch.Machine);
            row.Time("start", times, batch.Start);
            row.Time("end", times, batch.End);
            row.Text("family", batch.Family);
            row.Texts("jobs", batch.Jobs);
        });
        writer.Rows("unscheduled", schedule.Unscheduled, (row, entry) =>
        {
            row.Text("job", entry.Job);
            row.Text("reason", entry.Reason);
        });
        if (schedule.Run is { } run) Write(writer, run);
        DoubtJson.Write(writer, doubts ?? []);
        writer.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter writer, RunInfo run)
    {
        writer.WriteStartObject("run");
        writer.WriteString("method", run.Method);
        writer.WriteNumber("seed", run.Seed);
        writer.WriteNumber("threads", run.Threads);
        writer.Number("movedJobs", run.MovedJobs);
        writer.WriteNumber("seconds", run.Seconds);
        writer.WriteEndObject();
    }
}
