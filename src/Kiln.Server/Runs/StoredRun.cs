using System.Text;
using Kiln.Files;
using Kiln.Server.Store;

namespace Kiln.Server.Runs;

/// <summary>A stored run, read back so that it can be solved or resumed.</summary>
internal sealed class StoredRun
{
    private const double ShortestResumption = 0.05;

    private readonly Run run;
    private readonly Problem problem;
    private readonly RunSettings settings;
    private readonly Schedule? previous;
    private readonly Outcome? earlier;

    public StoredRun(Run run, RunInput input, RunPlan? plan)
    {
        this.run = run;
        problem = Documents.ReadProblem(input.Problem);
        settings = Documents.ReadSettings(input.Settings);
        previous = input.Previous is null ? null : ScheduleJson.Read(new("previous.json", input.Previous), problem);
        earlier = plan is null || run.Question is not null ? null : Documents.ReadOutcome(run, plan, problem);
    }

    public Outcome Solve(MethodCatalog catalog, int cores, Action<Func<Outcome>> improved, CancellationToken cancellation)
    {
        var options = settings.Apply(new()
        {
            Catalog = catalog,
            Method = run.Method,
            TimeLimit = run.Time is { } time
                ? TimeSpan.FromSeconds(Math.Max(Math.Min(time, ShortestResumption), time - run.Seconds))
                : null,

            // Under a limit in iterations the threads shape the result, which must not depend on the worker.
            Threads = settings.Iterations is null ? cores : run.Threads ?? cores,
            Previous = previous ?? earlier?.Schedules[0],
            Resumed = previous is null ? null : earlier?.Schedules[0],
            Progress = progress => improved(() => new([progress.GetSchedule()])),
            BaselineLog = settings.BaselineLog is { } log
                ? ScheduleJson.Read(new("log.json", Encoding.UTF8.GetBytes(log)), problem) : null,
            KeepsPrevious = settings.AsItIs,
        });
        if (run.Question is { } kind)
        {
            TimeSpan? whole = run.Time is { } seconds ? TimeSpan.FromSeconds(seconds) : null;
            return settings.Question!.Prepare(kind, problem, options with { TimeLimit = whole, Progress = null }, cancellation)();
        }

        // Without the user's plan, nothing counts as moved or frozen, though the run resumes from a plan of its own.
        if (previous is null) options = options with { MoveCost = 0, Freeze = 0 };
        if (settings.Objectives is [var first, var second])
        {
            var found = FrontFinder.Find(
                problem, first, second, options, progress => improved(() => Outcome.Of(progress.GetFront())), cancellation);
            return Outcome.Of(found.Front) with { Warnings = found.Warnings };
        }

        var result = Scheduler.Solve(problem, options, cancellation);
        return new([result.Schedule]) { Baseline = result.Baseline, Warnings = result.Warnings };
    }

    /// <summary>The outcome as it is stored: never worse than what an earlier attempt left.</summary>
    public Snapshot ToSnapshot(Outcome outcome)
    {
        var warnings = Run.Lines([.. run.Warnings?.Split('\n') ?? [], .. outcome.Warnings]);
        if (outcome.Answer is { } answer) return new(new() { Id = run.Id, Result = answer }, null, null, null, 0, null, warnings);
        if (earlier is not null)
        {
            // A saving is that of its own plan.
            if (outcome.Baseline?.Saving is null)
                outcome = outcome.NoWorseThan(earlier, previous is null ? null : settings.Apply(new()).MoveCost);
            outcome = outcome with { Schedules = [.. outcome.Schedules.Select(AsOneRun)] };
        }

        var single = run.IsFront ? null : outcome.Schedules[0];
        return new(
            Documents.WritePlan(run.Id, problem, outcome),
            single?.Status,
            (double?)single?.Objective,
            (double?)single?.LowerBound,
            outcome.Schedules[0].Unscheduled.Count,
            run.IsFront ? outcome.Schedules.Count : null,
            warnings);
    }

    // The method counted its time from this attempt's start. Without a previous plan, it also counted moves from the stored one.
    private Schedule AsOneRun(Schedule schedule) => schedule.Run is not { } info ? schedule : schedule with
    {
        Run = info with
        {
            Seconds = Math.Round(info.Seconds + run.Seconds, 3),
            MovedJobs = previous is null ? null : info.MovedJobs,
        },
        Changes = previous is null ? null : schedule.Changes,
    };
}
