using System.Text.Json;
using Kiln.Explaining;

namespace Kiln.Files;

/// <summary>The JSON form of why a job is late or unscheduled.</summary>
internal static class JobAccountJson
{
    public static void Write(Stream stream, Problem problem, JobAccount account, IReadOnlyList<Doubt>? doubts = null) =>
        JsonOutput.Write(stream, writer => Write(writer, account, new(problem.Clock), doubts ?? []));

    private static void Write(Utf8JsonWriter writer, JobAccount account, TimeFormat times, IReadOnlyList<Doubt> doubts)
    {
        writer.WriteStartObject();
        writer.Text("job", account.Job.Id);
        writer.Text("state", account.Batch is null ? "unscheduled" : account.Delay is null ? "onTime" : "late");
        writer.Text("reason", account.Reason);
        writer.Text("machine", account.Batch?.Machine);
        writer.Time("start", times, account.Batch?.Start);
        writer.Time("end", times, account.Batch?.End);
        writer.Time("due", times, account.Job.Due);
        writer.Time("completion", times, account.End);
        if (account.Visits is not ([] or [{ Item: { Part: 0, Operation.Step: null } }]))
            writer.Rows("items", account.Visits, (row, visit) => Write(row, visit, account.Delay, times));
        if (account.Delay is { } delay) Write(writer, delay, times);
        DoubtJson.Write(writer, doubts);
        writer.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter row, VisitAccount visit, Delay? delay, TimeFormat times)
    {
        var batch = visit.Batch.Batch;
        row.Text("step", visit.Item.Operation.Step?.Id);
        row.Number("part", visit.Item.Part, unless: 0);
        row.Number("size", visit.Item.Size);
        row.Text("machine", batch.Machine);
        row.Time("start", times, batch.Start);
        row.Time("end", times, batch.End);
        row.Time("unloaded", times, visit.Batch.Completion, unless: batch.End);
        if (visit.Batch.IsHistory) row.WriteBoolean("started", true);
        row.Objects("waits", visit.Waits, static (entry, wait) =>
        {
            entry.Text("after", wait.After);
            entry.Number("wait", wait.Length);
            entry.Number("minWait", wait.Least, unless: 0);
            entry.Number("maxWait", wait.Most);
        });
        if (delay?.Steps.FirstOrDefault(step => step.Batch == visit.Batch && step.Item == visit.Item) is not { } lost) return;
        row.Number("waitingForJobs", lost.ForJobs);
        row.Number("waitingForMachine", lost.ForMachine);
    }

    /// <summary>The totals, and the causes at the step that loses the most.</summary>
    private static void Write(Utf8JsonWriter writer, Delay delay, TimeFormat times)
    {
        var step = delay.Worst;
        writer.Time("earliestEnd", times, delay.EarliestEnd);
        writer.Number("lateness", delay.Lateness);
        writer.Number("unavoidable", delay.Unavoidable);
        writer.Number("waitingForJobs", delay.ForJobs);
        writer.Number("waitingForMachine", delay.ForMachine);
        writer.Text("step", step.Item.Operation.Step?.Id);
        writer.Text("after", step.Predecessor);
        writer.Text("lastToArrive", step.LastToArrive?.Id);
        writer.Text("longest", step.Longest?.Id);
        writer.Text("fasterMachine", step.FasterMachine?.Id);
        var wait = step.Wait;
        writer.Numbers(
            "machineWas", [("busy", wait.Busy), ("setup", wait.Setup), ("stopped", wait.Stopped), ("idle", wait.Idle)]);
        writer.Rows("occupiedBy", wait.Batches, (row, run) =>
        {
            row.Time("start", times, run.Batch.Start);
            row.Time("end", times, run.Batch.End);
            row.Text("family", run.Family);
            row.Texts("jobs", run.Batch.Jobs);
        });
    }
}
