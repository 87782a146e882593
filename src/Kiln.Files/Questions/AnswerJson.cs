using System.Text.Json;

namespace Kiln.Files;

/// <summary>The JSON forms of the answers to the manager's questions. Each writes fields into an open object.</summary>
internal static class AnswerJson
{
    public const string SavingName = "saving";

    private const int PlacesOfAChance = 5;

    /// <summary>Writes a whole document: the answer's fields, its warnings, and the doubts about what was read.</summary>
    public static void Write(
        Stream stream, Action<Utf8JsonWriter> fields, IReadOnlyList<string> warnings, IReadOnlyList<Doubt> doubts) =>
        JsonOutput.Write(stream, writer =>
        {
            writer.WriteStartObject();
            fields(writer);
            writer.Texts("warnings", warnings);
            DoubtJson.Write(writer, doubts);
            writer.WriteEndObject();
        });

    public static void Promise(Utf8JsonWriter writer, Problem problem, PromiseResult promise)
    {
        Promised(writer, "harmless", problem, promise.Harmless);
        Promised(writer, "soonest", problem, promise.Soonest);
    }

    public static void Simulation(Utf8JsonWriter writer, Problem problem, SimulationResult result)
    {
        var times = new TimeFormat(problem.Clock);
        writer.WriteNumber("runs", result.Runs);
        Value(writer, "objective", result.Objective);
        writer.WriteStartObject("measures");
        foreach (var (measure, value) in result.Measures.OrderBy(entry => entry.Key)) Value(writer, measure.Name(), value);
        writer.WriteEndObject();
        writer.WriteNumber("limitChance", Math.Round(result.LimitChance, PlacesOfAChance));
        writer.WriteNumber("batchesPastHours", Math.Round(result.BatchesPastHours, PlacesOfAChance));
        writer.Rows("jobs", result.Jobs, (row, job) =>
        {
            row.Text("job", job.Job);
            row.WriteNumber("lateChance", Math.Round(job.LateChance, PlacesOfAChance));
            row.WriteNumber("limitChance", Math.Round(job.LimitChance, PlacesOfAChance));
            if (job.Limits.Count > 0) row.Texts("limits", job.Limits);
            row.Time("due", times, problem.FindJob(job.Job)!.Due);
            row.WriteStartObject("end");
            row.Time("planned", times, job.End.Planned);
            row.Time("mean", times, job.End.Mean);
            row.Time("p90", times, job.End.P90);
            row.WriteEndObject();
        });
        writer.Rows("batches", result.Batches, (row, risk) =>
        {
            row.Text("machine", risk.Batch.Machine);
            row.Time("start", times, risk.Batch.Start);
            row.Text("family", risk.Batch.Family);
            row.Texts("jobs", risk.Batch.Jobs);
            row.Number("delayPassedOn", risk.DelayPassedOn);
        });
    }

    public static void Comparison(Utf8JsonWriter writer, ComparisonResult result)
    {
        writer.WriteStartArray("scenarios");
        foreach (var each in result.Scenarios)
        {
            var plan = each.Schedule;
            writer.WriteStartObject();
            writer.Text("file", each.Scenario.Name);
            writer.Number("objective", plan.Objective);
            if (plan.LowerBound is null) writer.WriteNull("lowerBound");
            writer.Number("lowerBound", plan.LowerBound);
            writer.Numbers(
                "measures", plan.Measures.OrderBy(entry => entry.Key).Select(entry => (entry.Key.Name(), entry.Value)));
            writer.WriteNumber("unscheduled", plan.Unscheduled.Count);
            writer.Number("spread", each.Spread);
            writer.Number("difference", each.Difference);
            writer.Text("verdict", each.Verdict?.ToString().ToLowerInvariant());
            writer.Rows("machines", each.Machines, (row, machine) =>
            {
                row.Text("machine", machine.Machine);
                row.WriteNumber("batches", machine.Batches);
                row.WriteNumber("use", machine.Use);
                row.Number("fullness", (decimal?)machine.Fullness);
            });
            writer.WritePropertyName("schedule");
            ScheduleJson.Write(writer, each.Scenario.Problem, plan);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    /// <summary>Writes the field <c>saving</c>, where there is one.</summary>
    public static void Saving(Utf8JsonWriter writer, Saving? saving)
    {
        if (saving is null) return;
        writer.WriteStartObject(SavingName);
        writer.Text("rule", saving.Rule);
        writer.WriteNumber("jobs", saving.Jobs);
        writer.WriteNumber("onlyInPlan", saving.OnlyInPlan);
        writer.WriteNumber("onlyInBaseline", saving.OnlyInBaseline);
        Figures(writer, "baseline", saving.Baseline);
        Figures(writer, "plan", saving.Plan);
        writer.WriteEndObject();
    }

    private static void Figures(Utf8JsonWriter writer, string name, PlanFigures figures)
    {
        writer.WriteStartObject(name);
        writer.Number("objective", figures.Objective);
        writer.WriteNumber("lateJobs", figures.LateJobs);
        writer.WriteNumber("loads", figures.Loads);
        writer.Number("machineHours", figures.MachineHours);
        writer.Number("money", figures.Money);
        writer.WriteNumber("loadsBreakingRules", figures.LoadsBreakingRules);
        writer.WriteEndObject();
    }

    private static void Promised(Utf8JsonWriter writer, string name, Problem problem, PromisedPlan plan)
    {
        var times = new TimeFormat(problem.Clock);
        writer.WriteStartObject(name);
        if (plan.End is null) writer.WriteNull("end");
        writer.Time("end", times, plan.End);
        writer.Time("endWithMargin", times, plan.EndWithMargin);
        writer.WriteBoolean("proven", plan.IsEarliest);
        writer.Text("reason", plan.Reason);
        writer.Texts("delayed", [.. plan.Delayed.Select(job => job.Job)]);
        writer.Rows("delays", plan.Delayed, (row, job) =>
        {
            row.Text("job", job.Job);
            row.Time("end", times, job.End);
            row.Number("by", job.By);
        });
        if (plan.Schedule is not null)
        {
            writer.WritePropertyName("schedule");
            ScheduleJson.Write(writer, problem, plan.Schedule);
        }

        writer.WriteEndObject();
    }

    private static void Value(Utf8JsonWriter writer, string name, SimulatedValue value) =>
        writer.Numbers(name, [("planned", value.Planned), ("mean", value.Mean), ("p90", value.P90)]);
}
