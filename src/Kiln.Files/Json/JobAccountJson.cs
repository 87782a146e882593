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
        if (account.Delay is { } delay)
        {
            writer.Time("earliestEnd", times, delay.EarliestEnd);
            writer.Number("lateness", delay.Lateness);
            writer.Number("unavoidable", delay.Unavoidable);
            writer.Number("waitingForJobs", delay.ForJobs);
            writer.Number("waitingForMachine", delay.ForMachine);
            writer.Text("lastToArrive", delay.LastToArrive?.Id);
            writer.Text("longest", delay.Longest?.Id);
            writer.Text("fasterMachine", delay.FasterMachine?.Id);
            var wait = delay.Wait;
            writer.Numbers("machineWas", [("busy", wait.Busy), ("setup", wait.Setup), ("stopped", wait.Stopped), ("idle", wait.Idle)]);
            writer.Rows("occupiedBy", wait.Batches, (row, run) =>
            {
                row.Time("start", times, run.Batch.Start);
                row.Time("end", times, run.Batch.End);
                row.Text("family", run.Family);
                row.Texts("jobs", run.Batch.Jobs);
            });
        }

        DoubtJson.Write(writer, doubts);
        writer.WriteEndObject();
    }
}
