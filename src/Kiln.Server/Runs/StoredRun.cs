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
        earlier = plan is null ? null : Documents.ReadOutcome(run, plan, problem);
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
            Previous = earlier?.Schedules[0] ?? previous,
            Progress = progress => improved(() => new([progress.GetSchedule()])),
        });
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
        if (earlier is not null)
        {
            outcome = outcome.NoWorseThan(earlier);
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
            Run.Lines([.. run.Warnings?.Split('\n') ?? [], .. outcome.Warnings]));
    }

    // The method counted time and moved jobs from the stored plan, but the user counts from the submission.
    private Schedule AsOneRun(Schedule schedule) => schedule.Run is not { } info ? schedule : schedule with
    {
        Run = info with
        {
            Seconds = Math.Round(info.Seconds + run.Seconds, 3),
            MovedJobs = previous is null ? null : Places(previous).Except(Places(schedule)).Count(),
        },
    };

    private IEnumerable<(string Job, string Machine, decimal Start)> Places(Schedule schedule) =>
        schedule.Batches.SelectMany(batch =>
            batch.Jobs.Where(job => problem.FindJob(job) is not null).Select(job => (job, batch.Machine, batch.Start)));
}
