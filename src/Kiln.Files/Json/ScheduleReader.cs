namespace Kiln.Files;

/// <summary>Reads a schedule's JSON. Unknown jobs and machines are left to the checker: an old plan may well have some.</summary>
internal sealed class ScheduleReader(Problem problem)
{
    /// <summary>Beyond any time that a valid problem can reach, and small enough for the checker's sums.</summary>
    private const decimal LatestTime = 2 * (decimal)Limits.Horizon;

    private static readonly JsonFields Fields = new("a schedule", 1,
        "batches", "unscheduled", "status", "objective", "lowerBound", "measures", "history", "withdrawn", "run", "version",
        "$schema", ChangesJson.Name, DoubtJson.Name, AnswerJson.SavingName);

    private static readonly JsonFields BatchFields =
        new("a batch", 2, "machine", "start", "jobs", "end", "family", "items", "unloaded", "started");

    private static readonly JsonFields UnscheduledFields = new("an unscheduled job", 1, "job", "reason");
    private static readonly JsonFields RunFields = new("a run", 0, "method", "seed", "threads", "seconds", "movedJobs", "now");

    public Schedule Read(ref JsonInput json)
    {
        var schedule = new Schedule { Batches = [], Clock = problem.Clock };
        for (var cursor = json.Object(Fields); json.Next(ref cursor) is { } field;)
        {
            switch (field)
            {
                case "batches": schedule = schedule with { Batches = json.List(Batch) }; break;
                case "unscheduled": schedule = schedule with { Unscheduled = json.List(Unscheduled) }; break;
                case "history": schedule = schedule with { History = json.List(Batch) }; break;
                case "withdrawn": schedule = schedule with { Withdrawn = json.Texts() }; break;
                case "status": schedule = schedule with { Status = Status(ref json) }; break;
                case "objective": schedule = schedule with { Objective = json.Number() }; break;
                case "lowerBound": schedule = schedule with { LowerBound = json.Number() }; break;
                case "measures": schedule = schedule with { Measures = json.Measures() }; break;
                case "run": schedule = schedule with { Run = Run(ref json) }; break;
                case ChangesJson.Name: schedule = schedule with { Changes = ChangesJson.Read(ref json) }; break;
                case DoubtJson.Name or AnswerJson.SavingName: json.Skip(); break;
                case "version": JsonSurvey.ReadVersion(ref json); break;
                default: json.Text(); break;
            }
        }

        return schedule;
    }

    private static ScheduleStatus Status(ref JsonInput json) => (ScheduleStatus)json.Choice("a status", ScheduleJson.Statuses);

    private static decimal Time(ref JsonInput json)
    {
        var (offset, time) = (json.Offset, json.Time());
        if (Math.Abs(time) <= LatestTime) return Limits.Round(time);
        json.Fail(offset, $"{Wording.Number(time)} is too large for a time; the limit is {Wording.Number(LatestTime)}.");
        return 0;
    }

    private static UnscheduledJob Unscheduled(ref JsonInput json)
    {
        var entry = new UnscheduledJob("", "");
        for (var cursor = json.Object(UnscheduledFields); json.Next(ref cursor) is { } field;)
            entry = field == "job" ? entry with { Job = json.Text() } : entry with { Reason = json.Text() };
        return entry;
    }

    private static RunInfo Run(ref JsonInput json)
    {
        var run = new RunInfo("", 0, 0, 0);
        for (var cursor = json.Object(RunFields); json.Next(ref cursor) is { } field;)
        {
            run = field switch
            {
                "method" => run with { Method = json.Text() },
                "seed" => run with { Seed = json.Whole() },
                "threads" => run with { Threads = json.Whole() },
                "seconds" => run with { Seconds = (double)json.Number() },
                "now" => run with { Now = Time(ref json) },
                _ => run with { MovedJobs = json.Whole() },
            };
        }

        return run;
    }

    private Batch Batch(ref JsonInput json)
    {
        string? machine = null, family = null;
        decimal? start = null, end = null, unloaded = null;
        List<string>? jobs = null;
        List<BatchItem>? items = null;
        var isStarted = false;
        var cursor = json.Object(BatchFields);
        while (json.Next(ref cursor) is { } field)
        {
            switch (field)
            {
                case "machine": machine = json.Text(); break;
                case "start": start = Time(ref json); break;
                case "end": end = Time(ref json); break;
                case "unloaded": unloaded = Time(ref json); break;
                case "started": isStarted = json.Flag(); break;
                case "family": family = json.Text(); break;
                case "jobs": jobs = json.Texts(); break;
                case "items": items = json.List(BatchJson.ReadItem); break;
            }
        }

        jobs ??= items?.ConvertAll(item => item.Job);
        if (jobs is null) json.Miss(cursor, "jobs");
        var batch = new Batch(machine ?? "", start ?? 0, end ?? 0, family, jobs ?? [])
        {
            Items = items,
            Unloaded = unloaded,
            Started = isStarted,
        };

        // A plan written by hand need not work out its ends.
        return end is null ? batch with { End = problem.Complete(batch).End } : batch;
    }
}
