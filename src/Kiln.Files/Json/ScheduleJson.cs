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

    public static void Write(
        Stream stream, Problem problem, Schedule schedule, IReadOnlyList<Doubt>? doubts = null, Saving? saving = null) =>
        JsonOutput.Write(stream, writer => Write(writer, problem, schedule, doubts, saving));

    /// <summary>Writes the schedule as the writer's next value.</summary>
    public static void Write(
        Utf8JsonWriter writer, Problem problem, Schedule schedule, IReadOnlyList<Doubt>? doubts = null, Saving? saving = null)
    {
        var times = new TimeFormat(problem.Clock);
        schedule = schedule.InClock(problem.Clock);
        writer.WriteStartObject();
        writer.WriteNumber("version", JsonSurvey.Version);
        writer.WriteString("status", Statuses[(int)schedule.Status]);
        writer.Number("objective", schedule.Objective);
        writer.Number("lowerBound", schedule.LowerBound);
        writer.Numbers("measures", Enum.GetValues<Measure>().Where(schedule.Measures.ContainsKey)
            .Select(measure => (measure.Name(), schedule.Measures[measure])));
        writer.Rows("batches", schedule.Batches, (row, batch) => Write(row, batch, times));
        writer.Rows("unscheduled", schedule.Unscheduled, (row, entry) =>
        {
            row.Text("job", entry.Job);
            row.Text("reason", entry.Reason);
        });
        if (schedule.History.Count > 0) writer.Rows("history", schedule.History, (row, batch) => Write(row, batch, times));
        if (schedule.Withdrawn.Count > 0) writer.Texts("withdrawn", schedule.Withdrawn);
        ChangesJson.Write(writer, schedule, times);
        if (schedule.Run is { } run) Write(writer, run, times);
        AnswerJson.Saving(writer, saving);
        DoubtJson.Write(writer, doubts ?? []);
        writer.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter row, Batch batch, TimeFormat times)
    {
        row.Text("machine", batch.Machine);
        row.Time("start", times, batch.Start);
        row.Time("end", times, batch.End);
        row.Time("unloaded", times, batch.Unloaded);
        if (batch.Started) row.WriteBoolean("started", true);
        row.Text("family", batch.Family);
        BatchJson.WriteContents(row, batch.Jobs, batch.Items);
    }

    private static void Write(Utf8JsonWriter writer, RunInfo run, TimeFormat times)
    {
        writer.WriteStartObject("run");
        writer.WriteString("method", run.Method);
        writer.WriteNumber("seed", run.Seed);
        writer.WriteNumber("threads", run.Threads);
        writer.Time("now", times, run.Now);
        writer.Number("movedJobs", run.MovedJobs);
        writer.WriteNumber("seconds", run.Seconds);
        writer.WriteEndObject();
    }
}
