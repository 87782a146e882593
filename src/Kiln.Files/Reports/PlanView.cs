using System.Text.Json;
using Kiln.Explaining;

namespace Kiln.Files;

/// <summary>
/// What the report and the page draw, as JSON that <c>Assets/plan.js</c> reads. Times are numbers of the problem's unit.
/// Jobs, machines and families are named once and then by index, which keeps large plans and fronts small.
/// </summary>
internal static class PlanView
{
    private const int ManyJobs = 10_000;

    /// <summary>Writes one object: <c>{ problem, plans: [plan], baseline, warnings }</c>.</summary>
    public static void Write(Utf8JsonWriter json, Problem problem, Schedule schedule, Baseline? baseline = null,
        IReadOnlyList<string>? warnings = null, ReportHeading? heading = null)
    {
        heading ??= new();
        Begin(json, problem, [schedule], warnings, heading, heading.Point);
        if (heading.Objectives is { } chosen) json.List("chosenFor", chosen, measure => json.WriteStringValue(measure.Name()));
        if (baseline is not null)
        {
            json.WriteStartObject("baseline");
            json.WriteString("rule", baseline.Rule);
            json.Number("objective", baseline.Objective);
            json.WriteNumber("unscheduled", baseline.UnscheduledJobs);
            json.Measures("measures", baseline.Measures);
            AnswerJson.Saving(json, baseline.Saving);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    /// <summary>Writes the same object with a plan for each point, the two <c>objectives</c> and the <c>knee</c>.</summary>
    public static void Write(Utf8JsonWriter json, Problem problem, Front front, IReadOnlyList<string>? warnings = null,
        ReportHeading? heading = null)
    {
        Begin(json, problem, front.Schedules, warnings, heading ?? new(), firstPoint: 1);
        json.List("objectives", front.Objectives, measure => json.WriteStringValue(measure.Name()));
        if (front.Knee is { } knee) json.WriteNumber("knee", knee);
        if (front.Continuation is { } continuation) json.WriteNumber("continuation", continuation);
        if (front.IsContinuationBeaten) json.WriteBoolean("continuationBeaten", true);
        json.WriteEndObject();
    }

    private static void Begin(Utf8JsonWriter json, Problem problem, IReadOnlyList<Schedule> schedules,
        IReadOnlyList<string>? warnings, ReportHeading heading, int? firstPoint)
    {
        // Explaining the late jobs takes as long as writing the problem, so the two run side by side.
        var first = schedules.Count == 1 && problem.Jobs.Count > ManyJobs ? Task.Run(() => Explain(problem, schedules[0])) : null;
        json.WriteStartObject();
        json.WritePropertyName("problem");
        var span = ClosedTimes.SpanOf((heading.Fellows ?? schedules).SelectMany(schedule => schedule.Batches));
        ProblemView.Write(json, problem, span, heading);
        json.List("warnings", warnings ?? [], json.WriteStringValue);
        json.Objects("plans", schedules.Index(), entry =>
        {
            if (firstPoint + entry.Index is { } point) json.WriteNumber("pointNumber", point);
            var (plan, late) = first?.GetAwaiter().GetResult() ?? Explain(problem, entry.Item);
            WritePlan(json, problem, entry.Item, plan, late);
        });
    }

    private static (PlanOutline Plan, List<Delay> Late) Explain(Problem problem, Schedule schedule)
    {
        var plan = new PlanOutline(problem, schedule);
        return (plan, new Delays(problem, plan).All());
    }

    private static void WritePlan(Utf8JsonWriter json, Problem problem, Schedule schedule, PlanOutline plan, List<Delay> late)
    {
        json.WriteString("status", schedule.Status.ToString().ToLowerInvariant());
        json.Number("objective", schedule.Objective);
        if (schedule.LowerBound is { } bound) json.Number("lowerBound", bound);
        if (schedule.Gap is { } gap) json.WriteNumber("gap", gap);
        json.Measures("measures", schedule.Measures);

        // The seconds stay out, so that a repeated run gives the same bytes.
        if (schedule.Run is { } info)
        {
            json.WriteString("method", info.Method);
            json.WriteNumber("seed", info.Seed);
            if (info.MovedJobs is { } moved) json.WriteNumber("movedJobs", moved);
        }

        if (plan.Now is { } now) json.Number("now", now);
        var waits = new Dictionary<ResolvedBatch, MachineWait>();
        foreach (var step in late.Select(delay => delay.Worst)) waits[step.Batch] = step.Wait;
        var pins = problem.Pinned.Select(pin => (pin.Machine, pin.Start)).ToHashSet();
        json.Objects("batches", plan.Batches, run =>
        {
            WriteBatch(json, problem, run);
            if (pins.Contains((run.Machine.Id, run.Batch.Start))) json.WriteBoolean("pinned", true);
            if (!waits.TryGetValue(run, out var wait)) return;
            json.List("wait", [wait.From, wait.Batches.Count, wait.Busy, wait.Setup, wait.Stopped, wait.Idle], json.Number);
            if (wait.Idle > 0 && DelayWording.IdleCause(problem, run) is { Length: > 0 } cause)
                json.WriteString("idleCause", cause);
        });
        var positions = plan.Batches.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        json.List("late", late, delay => WriteDelay(json, problem, delay, positions));
        json.Objects("unscheduled", schedule.Unscheduled.Where(entry => problem.FindJob(entry.Job) is not null), entry =>
        {
            json.WriteNumber("job", problem.IndexOfJob(entry.Job));
            json.WriteString("reason", entry.Reason);
        });
    }

    private static void WriteBatch(Utf8JsonWriter json, Problem problem, ResolvedBatch run)
    {
        json.WriteNumber("machine", problem.IndexOfMachine(run.Machine.Id));
        json.Number("start", run.Batch.Start);
        json.Number("end", run.Batch.End);
        if (run.Completion > run.Batch.End) json.Number("unloaded", run.Completion);
        if (run.IsHistory) json.WriteBoolean("started", true);
        json.WriteNumber("family", problem.IndexOfFamily(run.Family));
        json.Number("load", run.Items.Sum(item => item.Size));
        var fills = BatchFill.Of(problem, run);
        if (fills[0].Name is null) json.Number("room", fills[0].Room);
        if (fills is not [{ Name: null }])
        {
            json.Objects("limits", fills.Where(fill => fill.Name is not null), fill =>
            {
                json.WriteString("name", fill.Name);
                json.Number("used", fill.Used);
                json.Number("room", fill.Room);
            });
        }

        if (run.Setup is { Duration: > 0 } setup) json.Number("setup", setup.Duration);
        json.List("jobs", run.Items, item => json.WriteNumberValue(item.JobIndex));
        if (problem.HasItems) json.Objects("items", run.Items, item => WriteItem(json, item));
        if (run.Items.Length < run.Batch.Jobs.Count)
            json.List("gone", run.Batch.Jobs.Where(id => problem.IndexOfJob(id) < 0), json.WriteStringValue);
    }

    private static void WriteItem(Utf8JsonWriter json, ResolvedItem item)
    {
        if (item.Part > 0)
        {
            json.WriteNumber("part", item.Part);
            json.Number("size", item.Size);
        }

        if (item.Operation.Step is not { } step) return;
        json.WriteString("step", step.Id);
        if (step.MinWait > 0) json.Number("minWait", step.MinWait);
        if (step.MaxWait is { } limit) json.Number("maxWait", limit);
        json.Numbers("maxWaitAfter", step.MaxWaitAfter);
    }

    /// <summary>
    /// The totals; the causes at the step that loses the most, and its batch; then each batch that loses time, with how much.
    /// </summary>
    private static void WriteDelay(Utf8JsonWriter json, Problem problem, Delay delay, Dictionary<ResolvedBatch, int> positions)
    {
        var step = delay.Worst;
        json.Row(
        [
            IndexOf(delay.Job.Id), delay.EarliestEnd, delay.Unavoidable, delay.ForJobs, delay.ForMachine,
            IndexOf(step.LastToArrive?.Id), IndexOf(step.Longest?.Id),
            step.FasterMachine is { } faster ? problem.IndexOfMachine(faster.Id) : -1, IndexOf(step.Predecessor),
            positions[step.Batch],
            .. delay.Steps.Where(each => problem.HasItems && each.Lost > 0)
                .SelectMany(each => new[] { positions[each.Batch], each.Lost }),
        ]);

        int IndexOf(string? job) => job is null ? -1 : problem.IndexOfJob(job);
    }
}
