using Kiln.Files;

namespace Kiln.Tests.Solving;

/// <summary>How a plant tells Kiln that a batch runs long.</summary>
public enum Reporting
{
    /// <summary>It lists its started batches.</summary>
    Started,

    /// <summary>It types the end into a JSON plan.</summary>
    EditedJson,

    /// <summary>It types the end into a table.</summary>
    EditedTable,

    /// <summary>It passes the schedule on in memory, with the end changed.</summary>
    InMemory,
}

/// <summary>
/// A shop that carries out each plan until the next event, and keeps its own record of what it ran. Its times are hours from
/// Monday. Each problem that it hands to Kiln has another time 0.
/// </summary>
internal sealed class Plant
{
    private static readonly DateTimeOffset Monday = new(2026, 3, 2, 0, 0, 0, TimeSpan.Zero);
    private static readonly string[] FamilyIds = ["hot", "warm", "cold"];
    private readonly Reporting reporting;
    private readonly bool hasRoutes;
    private readonly ProblemData fixedPart;
    private readonly List<Job> jobs = [];
    private readonly HashSet<string> closed = [];
    private readonly List<(string Machine, Interval Time)> failures = [];

    /// <summary>For each batch ahead, since when every plan has had it there.</summary>
    private Dictionary<(string, decimal, string?), decimal> plannedSince = [];
    private List<Batch> ahead = [];
    private (Problem Problem, Schedule Schedule, decimal Origin)? last;
    private Rng rng;
    private int arrivals;

    public Plant(int seed, Reporting reporting, bool hasRoutes)
    {
        rng = new(seed);
        this.reporting = reporting;
        this.hasRoutes = hasRoutes;
        Shift[] shifts = [new() { From = new(6, 0), To = new(22, 0) }];
        fixedPart = new()
        {
            Jobs = [],
            Families = [.. FamilyIds.Select(id => new Family { Id = id, Duration = Hours(2, 6) })],
            Machines =
            [
                .. Enumerable.Range(0, rng.Between(2, 3)).Select(index => new Machine
                {
                    Id = $"M{index}",
                    Capacity = rng.Between(2, 3),
                    InitialFamily = FamilyIds[rng.Next(3)],
                    Shifts = rng.Next(4) == 0 ? null : shifts,
                    Staffed = (Staffing)rng.Next(3),
                }),
            ],
            Setups =
            [
                .. from before in FamilyIds
                   from after in FamilyIds
                   where before != after
                   select new Setup { From = before, To = after, Duration = Hours(0, 4) },
            ],
            Objective = Objective.Of(Measure.WeightedTardiness),
        };
        for (var count = 0; count < 8; count++) Arrive();
    }

    public decimal Now { get; private set; }

    /// <summary>The batches that have really begun, and were not broken off.</summary>
    public List<Batch> Ran { get; } = [];

    /// <summary>The machines and starts of the batches that ran long.</summary>
    public HashSet<(string, decimal)> Overruns { get; } = [];

    /// <summary>Whether a setup has begun for a step whose previous step has not. Such a setup is planned again.</summary>
    public bool SetsUpForWaitingStep => ahead.Exists(batch => batch.Start - SetupOf(batch) < Now
        && batch.Items?.Any(item => item.Step == "2" && !Ran.Exists(other => other.Jobs.Contains(item.Job))) == true
        && batch.Start >= Now && !ahead.Exists(other => other.Machine == batch.Machine && other.Start >= Now
            && other.Start < batch.Start));

    /// <summary>The whole week as one problem.</summary>
    public Problem Week => new(Data(jobs, 0));

    /// <summary>Runs the plan for so long. Where it lists what has started, it may also fail to load a batch.</summary>
    /// <returns>Whether it kept to the plan.</returns>
    public bool Run(decimal hours)
    {
        Now += hours;
        var isOnPlan = true;
        foreach (var batch in ahead.Where(batch => batch.Start < Now).OrderBy(batch => batch.Start))
        {
            isOnPlan &= reporting != Reporting.Started || rng.Next(12) > 0;
            if (!isOnPlan) break;
            Assert.True(batch.Start - SetupOf(batch) >= plannedSince[Key(batch)], $"{batch} was set up before it was planned.");
            Ran.Add(batch with { Unloaded = null });
        }

        return isOnPlan;
    }

    /// <returns>Whether the event can force a job to move.</returns>
    public bool Happen()
    {
        var running = Ran.FindAll(batch => batch.End > Now);
        switch (rng.Next(7))
        {
            case 0 or 1 or 2:
                for (var count = rng.Between(1, 3); count > 0; count--) Arrive();
                return false;
            case 3:
                var waiting = jobs.FindAll(job => !Ran.Exists(batch => batch.Jobs.Contains(job.Id)));
                if (waiting.Count > 0) jobs.Remove(waiting[rng.Next(waiting.Count)]);
                return true;
            case 4:
                var machine = fixedPart.Machines[rng.Next(fixedPart.Machines.Count)].Id;
                var aborted = running.Find(batch => batch.Machine == machine);
                if (aborted is not null && Overruns.Contains((machine, aborted.Start))) return false;
                if (aborted is not null) Ran.Remove(aborted);
                failures.Add((machine, new(Now, Now + Hours(1, 12))));
                return true;
            case 5 when running.Count > 0:
                var late = running[rng.Next(running.Count)];
                Ran[Ran.IndexOf(late)] = late with { End = late.End + Hours(1, 5) };
                Overruns.Add((late.Machine, late.Start));
                return true;
            default:
                return false;
        }
    }

    /// <summary>Takes some finished jobs out of the problem, replans, and checks what holds of every replan.</summary>
    public SolveResult Replan(SolveOptions options)
    {
        closed.UnionWith(jobs.Where(job => IsFinished(job) && rng.Next(4) > 0).Select(job => job.Id));
        var open = jobs.FindAll(job => !closed.Contains(job.Id));
        var origin = open.Count == 0 ? Now : open.Min(job => job.Release);
        var problem = new Problem(Data(open, origin) with { Started = reporting == Reporting.Started ? Started(origin) : null });
        if (reporting != Reporting.InMemory)
            problem = ProblemFile.Read([Save("p.json", stream => ProblemFile.Write(problem, stream, ".json"))]);
        var result = Scheduler.Solve(problem, options with { Previous = Previous(problem), Now = Now - origin });
        Assert.Empty(Checker.Check(problem, result.Schedule, Now - origin).Violations);
        Assert.Empty(result.Schedule.Unscheduled);
        last = (problem, result.Schedule, origin);

        var batches = result.Schedule.Batches.Select(batch => Shift(batch, origin)).ToList();
        Assert.Equal(Entries(Ran), Entries(batches.Where(batch => batch.Start < Now)));
        ahead = batches.FindAll(batch => batch.Start >= Now);
        plannedSince = ahead.ToDictionary(Key, batch => plannedSince.GetValueOrDefault(Key(batch), Now));
        return result;
    }

    private decimal SetupOf(Batch next)
    {
        var before = Ran.LastOrDefault(other => other.Machine == next.Machine)?.Family
            ?? fixedPart.Machines.Single(machine => machine.Id == next.Machine).InitialFamily;
        return fixedPart.Setups.SingleOrDefault(setup => setup.From == before && setup.To == next.Family)?.Duration ?? 0;
    }

    private static (string, decimal, string?) Key(Batch batch) => (batch.Machine, batch.Start, batch.Family);

    private static Batch Shift(Batch batch, decimal by) => batch with { Start = batch.Start + by, End = batch.End + by };

    private static NamedContent Save(string name, Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return new(name, stream.ToArray());
    }

    private List<(string, string, decimal, decimal)> Entries(IEnumerable<Batch> batches) =>
    [
        .. batches.SelectMany(batch => batch.Jobs.Where(id => !closed.Contains(id))
            .Select(id => (id, batch.Machine, batch.Start, batch.End))).Order(),
    ];

    private bool IsFinished(Job job) =>
        Ran.Count(batch => batch.End <= Now && batch.Jobs.Contains(job.Id)) == (job.Steps?.Count ?? 1);

    private Schedule? Previous(Problem problem)
    {
        if (last is not var (earlier, schedule, origin)) return null;
        if (reporting != Reporting.Started) schedule = schedule with { Batches = [.. schedule.Batches.Select(WithRealEnd)] };
        if (reporting == Reporting.InMemory) return schedule;
        var extension = reporting == Reporting.EditedTable ? ".csv" : ".json";
        var result = new SolveResult { Schedule = schedule };
        return ScheduleFile.Read(Save("plan" + extension, stream => ScheduleFile.Write(earlier, result, stream, extension)),
            problem);

        Batch WithRealEnd(Batch batch) =>
            Ran.Find(real => real.Machine == batch.Machine && real.Start == batch.Start + origin) is { } real
                ? batch with { End = real.End - origin }
                : batch;
    }

    /// <summary>Each machine's last batch, and those of the jobs that are still in the problem.</summary>
    private List<StartedBatch> Started(decimal origin) =>
    [
        .. Ran.Where(batch => !batch.Jobs.All(closed.Contains) || batch == Ran.Last(other => other.Machine == batch.Machine))
            .Select(batch => new StartedBatch
            {
                Machine = batch.Machine,
                Start = batch.Start - origin,
                End = batch.End - origin,
                Family = batch.Family,
                Jobs = batch.Jobs,
                Items = batch.Items,
            }),
    ];

    private ProblemData Data(List<Job> open, decimal origin) => fixedPart with
    {
        Clock = new() { Start = Monday.AddHours((double)origin) },
        Jobs = open.ConvertAll(job => job with { Release = job.Release - origin, Due = job.Due - origin }),
        Machines =
        [
            .. fixedPart.Machines.Select(machine => machine with
            {
                Downtime =
                [
                    .. failures.Where(failure => failure.Machine == machine.Id)
                        .Select(failure => new Interval(failure.Time.From - origin, failure.Time.To - origin)),
                ],
            }),
        ],
    };

    private void Arrive()
    {
        var release = Now + (rng.Next(2) == 0 ? 0 : Hours(0, 10));
        var job = new Job { Id = $"J{arrivals++}", Release = release, Due = release + Hours(4, 20), Weight = rng.Between(1, 5) };
        jobs.Add(hasRoutes && rng.Next(2) == 0
            ? job with
            { Steps = [new() { Family = "hot" }, new() { Family = FamilyIds[rng.Between(1, 2)], MinWait = Hours(0, 1) }] }
            : job with { Family = FamilyIds[rng.Next(3)] });
    }

    private decimal Hours(int least, int most) => rng.Between(2 * least, 2 * most) / 2m;
}
