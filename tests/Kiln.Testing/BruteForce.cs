using Xunit;

namespace Kiln.Testing;

/// <summary>
/// The optimum of a problem of up to about five operations, under every rule and with no code of any method. It tries every
/// division of the jobs, and every order of batches by their starts. A batch starts as early as it can, or at every time on
/// the grid where waiting can help: for a price, or to keep a limit on a later step's wait.
/// </summary>
/// <remarks>It takes problems without dates, started batches or negative prices.</remarks>
public sealed class BruteForce
{
    private readonly Problem problem;
    private readonly BruteForceRules rules;
    private readonly List<TriedBatch> placed = [];
    private TriedItem[] items = [];
    private (int Missing, decimal Cost, decimal Tie) least = (int.MaxValue, 0, 0);
    private TriedBatch[] best = [];

    private BruteForce(Problem problem)
    {
        this.problem = problem;
        rules = new(problem);
    }

    /// <summary>
    /// The schedule that finishes most jobs, then costs least, then has the least tie-break. The checker has priced it.
    /// </summary>
    public static Schedule Optimum(Problem problem)
    {
        var search = new BruteForce(problem);
        search.Divide(0, []);
        Batch[] batches = [.. search.best.Select(batch => batch.ToBatch(problem))];
        var left = problem.Jobs.Where(job =>
            !search.best.Any(batch => batch.Items.Any(item => ReferenceEquals(item.Job, job) && item.IsLast)));
        var schedule = new Schedule
        {
            Batches = batches,
            Unscheduled =
            [.. left.Select(job => new UnscheduledJob(job.Id, "Left out."))]
        };
        var report = Checker.Check(problem, schedule);
        Assert.Empty(report.Violations);
        Assert.Equal((double)search.least.Cost, (double)report.Objective, 1e-6);
        var status = schedule.Unscheduled.Count > 0 ? ScheduleStatus.Incomplete : ScheduleStatus.Optimal;
        return schedule with { Objective = report.Objective, Measures = report.Measures, Status = status };
    }

    public static decimal TieOf(Problem problem, Schedule schedule) =>
        problem.TieBreak.Measures.Sum(measure => problem.TieBreak[measure] * schedule.Measures[measure]);

    /// <summary>Every way to write a size as parts of which at most one is no multiple of the unit.</summary>
    private static IEnumerable<decimal[]> Divisions(decimal size, decimal unit, decimal most)
    {
        if (size % unit != 0 || size <= most) yield return [size];
        for (var part = unit; part < size && part <= most; part += unit)
        {
            foreach (var rest in Divisions(size - part, unit, part)) yield return [part, .. rest];
        }
    }

    private void Divide(int index, TriedItem[] chosen)
    {
        if (index == problem.Jobs.Count)
        {
            items = chosen;
            Extend(0, 0);
            return;
        }

        var job = problem.Jobs[index];
        var isPinned = problem.Pinned.Any(pin => pin.Jobs.Contains(job.Id));
        foreach (var sizes in job.SplitBy is { } unit && !isPinned ? Divisions(job.Size, unit, job.Size) : [[job.Size]])
        {
            var first = problem.FirstStepOf(job);
            var own = sizes.SelectMany((size, part) => Enumerable.Range(first, problem.StepCountOf(job) - first).Select(step =>
                new TriedItem(problem.OperationOf(job, step), step, sizes.Length > 1 ? part + 1 : 0, size, step == first,
                    step == problem.StepCountOf(job) - 1)));
            Divide(index + 1, [.. chosen, .. own]);
        }
    }

    private void Extend(int done, decimal lastStart)
    {
        var pins = problem.Pinned.Where(pin =>
            !placed.Exists(batch => batch.IsPinned && batch.Machine.Id == pin.Machine && batch.Start == pin.Start)).ToList();
        if (pins.Exists(pin => pin.Start < lastStart)) return;
        var ends = JobEnds(done);
        var cost = Math.Round(rules.Value(problem.Objective, placed, ends), 8);
        if (pins.Count == 0) Consider(ends, cost);

        // Every measure but the greatest lateness only grows as batches are added.
        var lost = problem.Jobs.Count(job => !ends.ContainsKey(job) && (job.Deadline <= lastStart || IsPastItsStart(job)));
        if (lost > least.Missing || (lost == least.Missing && cost > least.Cost && problem.Objective[Measure.MaxLateness] == 0))
            return;
        var ready = Enumerable.Range(0, items.Length).Where(item => IsReady(item, done)).Sum(item => 1 << item);
        for (var set = ready; set > 0; set = (set - 1) & ready)
        {
            var members = items.Where((_, item) => Has(set, item)).ToArray();
            foreach (var machine in problem.Machines)
            {
                foreach (var batch in rules.Placements(members, machine, placed, lastStart))
                {
                    placed.Add(batch);
                    Extend(done | set, batch.Start);
                    placed.RemoveAt(placed.Count - 1);
                }
            }
        }

        bool IsPastItsStart(Job job) => job.LatestStart < lastStart
            && Enumerable.Range(0, items.Length)
            .Any(item => items[item].IsFirst && ReferenceEquals(items[item].Job, job) && !Has(done, item));
    }

    private void Consider(Dictionary<Job, decimal> ends, decimal cost)
    {
        if ((problem.Jobs.Count - ends.Count, cost).CompareTo((least.Missing, least.Cost)) > 0) return;
        var isWhole = placed.TrueForAll(batch => batch.IsPinned || batch.Items.All(item => ends.ContainsKey(item.Job)));
        var score = (problem.Jobs.Count - ends.Count, cost, rules.Value(problem.TieBreak, placed, ends));
        if (!isWhole || score.CompareTo(least) >= 0) return;
        least = score;
        best = [.. placed];
    }

    private Dictionary<Job, decimal> JobEnds(int done)
    {
        var ends = new Dictionary<Job, decimal>(ReferenceEqualityComparer.Instance);
        foreach (var batch in placed)
        {
            foreach (var item in batch.Items) ends[item.Job] = Math.Max(batch.Completion, ends.GetValueOrDefault(item.Job));
        }

        for (var item = 0; item < items.Length; item++)
            if (!Has(done, item)) ends.Remove(items[item].Job);
        return ends;
    }

    private bool IsReady(int item, int done) => !Has(done, item)
        && (items[item].IsFirst ? (items[item].Job.After ?? []).All(id => IsFinished(id, done)) : Has(done, item - 1));

    private bool IsFinished(string job, int done) =>
        Enumerable.Range(0, items.Length).All(item => items[item].Job.Id != job || Has(done, item));

    private static bool Has(int set, int item) => (set & (1 << item)) != 0;
}

internal sealed record TriedItem(Operation Operation, int Step, int Part, decimal Size, bool IsFirst, bool IsLast)
{
    public Job Job => Operation.Job;
}

internal sealed record TriedBatch(Machine Machine, TriedItem[] Items, decimal Start, decimal End, decimal Completion,
    Setup? Setup, bool IsPinned)
{
    public string? Family => Items[0].Operation.Family;

    public Batch ToBatch(Problem problem) => new(Machine.Id, Start, End, Family, [.. Items.Select(item => item.Job.Id)])
    {
        Items = !problem.HasItems ? null : [.. Items.Select(item => new BatchItem
        {
            Job = item.Job.Id,
            Step = item.Operation.Step?.Id,
            Part = item.Part > 0 ? item.Part : null,
            Size = item.Part > 0 ? item.Size : null,
        })],
    };
}
