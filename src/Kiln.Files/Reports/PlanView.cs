using System.Text.Json;
using Kiln.Explaining;

namespace Kiln.Files;

/// <summary>
/// What the report and the page draw, as JSON that <c>Assets/plan.js</c> reads. Times are numbers of the problem's unit.
/// Jobs, machines and families are named once and then by index, which keeps large plans and fronts small.
/// </summary>
internal static class PlanView
{
    /// <summary>Writes one object: <c>{ problem, plans: [plan], baseline, warnings }</c>.</summary>
    public static void Write(Utf8JsonWriter json, Problem problem, Schedule schedule, Baseline? baseline = null,
        IReadOnlyList<string>? warnings = null)
    {
        Begin(json, problem, [schedule], warnings);
        if (baseline is not null)
        {
            json.WriteStartObject("baseline");
            json.WriteString("rule", baseline.Rule);
            json.Number("objective", baseline.Objective);
            json.WriteNumber("unscheduled", baseline.UnscheduledJobs);
            json.Measures("measures", baseline.Measures);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    /// <summary>Writes the same object with a plan for each point, the two <c>objectives</c> and the <c>knee</c>.</summary>
    public static void Write(Utf8JsonWriter json, Problem problem, Front front, IReadOnlyList<string>? warnings = null)
    {
        Begin(json, problem, front.Schedules, warnings);
        json.List("objectives", front.Objectives, measure => json.WriteStringValue(measure.Name()));
        if (front.Knee is { } knee) json.WriteNumber("knee", knee);
        json.WriteEndObject();
    }

    /// <summary>The greatest load that the batch could have had.</summary>
    public static decimal Room(Problem problem, ResolvedBatch run) =>
        Math.Min(run.Machine.Capacity, problem.FindFamily(run.Family)?.MaxLoad ?? decimal.MaxValue);

    private static void Begin(Utf8JsonWriter json, Problem problem, IReadOnlyList<Schedule> schedules,
        IReadOnlyList<string>? warnings)
    {
        var delays = new Delays(problem);
        json.WriteStartObject();
        json.WritePropertyName("problem");
        ProblemView.Write(json, problem, ClosedTimes.SpanOf(schedules.SelectMany(schedule => schedule.Batches)));
        json.List("warnings", warnings ?? [], json.WriteStringValue);
        json.Objects("plans", schedules, schedule => WritePlan(json, problem, schedule, delays));
    }

    private static void WritePlan(Utf8JsonWriter json, Problem problem, Schedule schedule, Delays delays)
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

        var runs = ResolvedBatch.Of(problem, schedule);
        var late = delays.Explain(runs);
        var waits = new Dictionary<Batch, MachineWait>(ReferenceEqualityComparer.Instance);
        foreach (var delay in late) waits[delay.Batch] = delay.Wait;
        var pins = problem.Pinned.Select(pin => (pin.Machine, pin.Start)).ToHashSet();
        json.Objects("batches", runs, run =>
        {
            json.WriteNumber("machine", problem.IndexOfMachine(run.Machine.Id));
            json.Number("start", run.Batch.Start);
            json.Number("end", run.Batch.End);
            json.Number("load", run.Jobs.Sum(job => job.Size));
            json.Number("room", Room(problem, run));
            if (run.Setup is { Duration: > 0 } setup) json.Number("setup", setup.Duration);
            if (pins.Contains((run.Machine.Id, run.Batch.Start))) json.WriteBoolean("pinned", true);
            json.List("jobs", run.Jobs, job => json.WriteNumberValue(problem.IndexOfJob(job.Id)));
            if (waits.TryGetValue(run.Batch, out var wait))
                json.List("wait", [wait.From, wait.Batches.Count, wait.Busy, wait.Setup, wait.Stopped, wait.Idle], json.Number);
        });
        json.List("late", late, delay => json.Row(
            IndexOf(delay.Job), delay.EarliestEnd, delay.Unavoidable, delay.ForJobs, delay.ForMachine,
            IndexOf(delay.LastToArrive), IndexOf(delay.Longest),
            delay.FasterMachine is { } faster ? problem.IndexOfMachine(faster.Id) : -1));
        json.Objects("unscheduled", schedule.Unscheduled.Where(entry => problem.FindJob(entry.Job) is not null), entry =>
        {
            json.WriteNumber("job", problem.IndexOfJob(entry.Job));
            json.WriteString("reason", entry.Reason);
        });

        int IndexOf(Job? job) => job is null ? -1 : problem.IndexOfJob(job.Id);
    }
}
