using Kiln.Files;

namespace Kiln.Benchmarks;

/// <summary>
/// What a rule costs the search when a good plan obeys it anyway. Each problem is solved, and solved again with one rule
/// added in a form that the first plan obeys. A rule that widens the choice can give a ratio below 1. A limit is the most
/// that the plan loads on any machine. A tight one is the most on its own machine, and so forbids many other good plans.
/// </summary>
internal static class IdleRules
{
    private const int SeedOfFirstPlan = 1_000;

    private static readonly (string Name, Func<ProblemData, Schedule, ProblemData> Add)[] Variants =
    [
        ("none", (data, _) => data),
        ("shifts", (data, plan) => WithShifts(data, plan, Staffing.Throughout)),
        ("toLoad", (data, plan) => WithShifts(data, plan, Staffing.ToLoad)),
        ("toLoadAndUnload", (data, plan) => WithShifts(data, plan, Staffing.ToLoadAndUnload)),
        ("maxJobs", (data, plan) =>
            Each(data, machine => machine with { MaxJobs = plan.Batches.Max(batch => batch.Jobs.Count) })),
        ("maxLoads", (data, plan) => WithMaxLoads(data, _ => plan.Batches)),
        ("maxLoads, tight", (data, plan) => WithMaxLoads(data, machine => BatchesOn(machine, plan))),
        ("limits", (data, plan) => WithLimits(data, _ => plan.Batches)),
        ("limits, tight", (data, plan) => WithLimits(data, machine => BatchesOn(machine, plan))),
        ("range", WithRanges),
        ("setups by machine", (data, _) => data with
        {
            Setups = [.. data.Setups, .. data.Setups.Select(setup => setup with { Machines = [data.Machines[0].Id] })],
        }),
        ("runningCost", (data, _) => Each(data, machine => machine with { BatchCost = 50, HourlyCost = 10 }) with
        {
            TieBreak = Objective.Of(Measure.RunningCost),
        }),
        ("splitBy", (data, _) =>
            data with { Jobs = [.. data.Jobs.Select(job => job with { SplitBy = Math.Ceiling(job.Size / 4) })] }),
    ];

    public static void Compare(string folder, SolveOptions options)
    {
        var ratios = Array.ConvertAll(Variants, _ => new List<decimal>());
        foreach (var path in Directory.GetFiles(folder, "*.json").Order())
        {
            Console.WriteLine(Path.GetFileName(path));
            var problem = ProblemFile.Read(path);

            // The rules are fitted to a plan from another seed, so that no run is favoured by having found it.
            var plan = Scheduler.Solve(problem, options with { Seed = SeedOfFirstPlan }).Schedule;
            decimal? without = null;
            foreach (var (index, (name, add)) in Variants.Index())
            {
                var result = Scheduler.Solve(new(add(problem.Data, plan)), options);
                var schedule = result.Schedule;
                without ??= schedule.Objective;
                ratios[index].Add(schedule.Objective / without.Value);
                Console.WriteLine($"  {name,-18} {schedule.Objective,12:F2} {ratios[index][^1]:F4}, "
                    + $"{schedule.Unscheduled.Count} unscheduled, "
                    + $"{1e9 * schedule.Run!.Seconds * options.Threads / result.Iterations:F0} ns a move");
            }
        }

        foreach (var (index, variant) in Variants.Index())
            Console.WriteLine($"mean, {variant.Name,-18} {ratios[index].Average():F4}");
    }

    private static ProblemData Each(ProblemData data, Func<Machine, Machine> change) =>
        data with { Machines = [.. data.Machines.Select(change)] };

    private static IEnumerable<Batch> BatchesOn(Machine machine, Schedule plan) =>
        plan.Batches.Where(batch => batch.Machine == machine.Id);

    /// <summary>Five whole days a week. The machines' availability stays, as overtime, and a holiday follows the plan.</summary>
    private static ProblemData WithShifts(ProblemData data, Schedule plan, Staffing staffed)
    {
        DayOfWeek[] days = [DayOfWeek.Monday, DayOfWeek.Tuesday, DayOfWeek.Wednesday, DayOfWeek.Thursday, DayOfWeek.Friday];
        Shift[] shifts = [new() { Days = days, From = TimeOnly.MinValue, To = TimeOnly.MinValue }];
        var end = Math.Ceiling(plan.Measures[Measure.Makespan]);
        return Each(data, machine => machine with { Shifts = shifts, Staffed = staffed }) with { Holidays = [new(end, 2 * end)] };
    }

    private static ProblemData WithMaxLoads(ProblemData data, Func<Machine, IEnumerable<Batch>> toHold)
    {
        var jobs = data.Jobs.ToDictionary(job => job.Id);
        return Each(data, machine => machine with
        {
            MaxLoads = toHold(machine).Where(batch => machine.Families?.Contains(batch.Family!) != false)
                .GroupBy(batch => batch.Family!)
                .ToDictionary(family => family.Key, family =>
                    Math.Min(machine.Capacity, family.Max(batch => batch.Jobs.Sum(id => jobs[id].Size)))),
        });
    }

    private static ProblemData WithLimits(ProblemData data, Func<Machine, IEnumerable<Batch>> toHold)
    {
        var area = data.Jobs.Index().ToDictionary(entry => entry.Item.Id, entry => 1m + (entry.Index % 3));
        return Each(data, machine => machine with { Limits = Area(Most(machine)) }) with
        {
            Jobs = [.. data.Jobs.Select(job => job with { Uses = Area(area[job.Id]) })],
        };

        decimal Most(Machine machine) => toHold(machine).Select(batch => batch.Jobs.Sum(id => area[id])).Append(1).Max();

        static Dictionary<string, decimal> Area(decimal amount) => new() { ["area"] = amount };
    }

    /// <summary>Each batch of the plan gets one of 16 points. Only jobs from the two outermost may not meet.</summary>
    private static ProblemData WithRanges(ProblemData data, Schedule plan)
    {
        var points = plan.Batches.Index().SelectMany(entry => entry.Item.Jobs, (entry, job) => (job, entry.Index % 16))
            .ToDictionary();
        return data with
        {
            Jobs = [.. data.Jobs.Select(job => job with { Range = new(points[job.Id], points[job.Id] + 14) })],
        };
    }
}
