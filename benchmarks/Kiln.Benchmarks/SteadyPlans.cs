namespace Kiln.Benchmarks;

/// <summary>How little a replan changes: after one more lot, and after no change at all.</summary>
internal static class SteadyPlans
{
    private const decimal MoveCostShare = 0.002m;
    private static readonly SolveOptions OneSecond = new() { TimeLimit = TimeSpan.FromSeconds(1), Threads = 2 };

    public static void Run()
    {
        OneMoreLot();
        Unchanged();
    }

    /// <summary>
    /// An urgent lot joins each of eight 300-job plans. Compares a replan under a move cost with solving afresh.
    /// </summary>
    private static void OneMoreLot()
    {
        var moves = new List<decimal>();
        var ratios = new List<decimal>();
        for (var seed = 1; seed <= 8; seed++)
        {
            var problem = Fab.Draw(300, families: 6, machines: 5, seed);
            var plan = Scheduler.Solve(problem, OneSecond).Schedule;
            var release = Math.Round(plan.Measures[Measure.Makespan] / 10);
            var lot = new Job { Id = "New", Family = problem.Families[seed % 6].Id, Release = release, Due = release };
            var larger = new Problem(problem.Data with { Jobs = [.. problem.Jobs, lot] });
            var cost = Math.Round(MoveCostShare * plan.Objective, 4);
            var replanned = Scheduler.Solve(larger, OneSecond with { Previous = plan, MoveCost = cost }).Schedule;
            var afresh = Scheduler.Solve(larger, OneSecond).Schedule;
            moves.Add(replanned.Run!.MovedJobs!.Value);
            ratios.Add(replanned.Objective / afresh.Objective);
            Console.WriteLine($"plan {seed}: moves {moves[^1]} jobs, {ratios[^1]:F4} of afresh");
        }

        Console.WriteLine($"median: moves {Median(moves)} jobs, {Median(ratios):F4} of afresh; the worst is {ratios.Max():F4}");
    }

    /// <summary>A plan of 10,000 jobs is replanned with nothing changed, under limits too short to find it again.</summary>
    private static void Unchanged()
    {
        var problem = Fab.Draw(10_000, families: 20, machines: 50);
        var plan = Scheduler.Solve(problem, OneSecond with { TimeLimit = TimeSpan.FromSeconds(5) }).Schedule;
        foreach (var share in new[] { 0, 0.6m })
        {
            foreach (var seconds in new[] { 0.001, 0.5 })
            {
                var cost = Math.Round(share * plan.Objective / problem.Jobs.Count, 4);
                var options = OneSecond with { TimeLimit = TimeSpan.FromSeconds(seconds), Previous = plan, MoveCost = cost };
                var again = Scheduler.Solve(problem, options).Schedule;
                Console.WriteLine($"10,000 jobs, limit {seconds} s, move cost {cost}: took {again.Run!.Seconds} s, "
                    + $"{again.Objective / plan.Objective:F5} of the previous plan, moves {again.Run.MovedJobs} jobs");
            }
        }
    }

    private static decimal Median(List<decimal> values) =>
        values.Order().Skip((values.Count - 1) / 2).Take(2 - (values.Count % 2)).Average();
}
