using Kiln.Dispatching;

namespace Kiln.Tests.Dispatching;

public class DispatcherTests
{
    [Fact]
    public void The_start_obeys_every_rule_and_is_priced_as_the_checker_prices_it()
    {
        for (var seed = 0; seed < 1_500; seed++)
        {
            var context = Contexts.For(RandomProblems.Draw(seed, jobs: 1 + (seed % 40), machines: 4));
            Dispatcher.Start(context);
            foreach (var plan in new[] { context.Best!, context.Baseline!.Value.Plan })
            {
                var report = Contexts.Check(context.Instance, plan);
                Assert.Equal(report.UnscheduledJobs, plan.Missing);
                Assert.Equal((double)report.Objective, plan.Cost, 1e-6);
                foreach (var (measure, value) in report.Measures) Assert.Equal((double)value, plan[measure], 1e-6);
            }
        }
    }

    [Fact]
    public void Without_hard_limits_every_job_that_fits_a_machine_is_placed_even_in_a_hurry()
    {
        const Rules Soft = LongestFirst.Honours & ~Rules.Availability;
        for (var seed = 0; seed < 400; seed++)
        {
            var x = new Instance(RandomProblems.Draw(seed, jobs: 30, allowed: Soft, machines: 3 + (seed % 3 * 40)));
            var unfit = Enumerable.Range(0, x.JobCount).Count(job =>
                !Enumerable.Range(0, x.MachineCount).Any(machine => x.Fits(job, machine)));
            var budget = new Budget(null, null, default);
            Plan[] plans =
            [
                new AtcPass(Priorities.Tardiness(x), 2).Run(budget, true)!,
                new AtcPass(Priorities.Tardiness(x), 2) { WorkLimit = 0 }.Run(budget, true)!,
                LongestFirst.Run(x, false, budget),
                LongestFirst.Run(x, true, budget),
            ];
            foreach (var plan in plans) Assert.Equal(unfit, Contexts.Check(x, plan).UnscheduledJobs);
        }
    }

    [Fact]
    public void Jobs_that_each_name_a_machine_are_planned_as_if_the_machines_were_separate()
    {
        var problem = RandomProblems.Draw(4, 200, Rules.SeveralFamilies | Rules.Releases, [Measure.WeightedTardiness]);
        var (machine, budget) = (problem.Machines[0], new Budget(null, null, default));
        var copies = Enumerable.Range(0, 4).Select(copy => $"{copy}").ToList();

        // With every job late from the start, the mean duration of the others does not matter.
        var jobs = problem.Jobs.Select(job => job with { Due = 0 }).ToList();
        var alone = new Instance(new(problem.Data with { Jobs = jobs }));
        var together = new Instance(new(problem.Data with
        {
            Machines = [.. copies.Select(id => machine with { Id = id })],
            Jobs = [.. copies.SelectMany(id => jobs.Select(job => job with { Id = $"{id}{job.Id}", Machines = [id] }))],
        }));
        Assert.Equal(4 * Cost(alone), Cost(together), 1e-6);

        double Cost(Instance x) => new AtcPass(Priorities.Tardiness(x), 2).Run(budget, true)!.Cost;
    }

    [Fact]
    public void A_packing_rule_refuses_a_deadline_by_name()
    {
        var problem = new Problem(Solving.Shop.With(Solving.Shop.Lot("J") with { Deadline = 9 }));
        Assert.Contains("cannot honour deadline",
            Assert.Throws<InputException>(() => Scheduler.Solve(problem, new() { Method = "fflpt" })).Message);
    }

    [Fact]
    public void First_fit_and_best_fit_match_their_definitions()
    {
        var rng = new Rng(1);
        for (var round = 0; round < 200; round++)
        {
            var sizes = new long[rng.Between(1, 60)];
            for (var i = 0; i < sizes.Length; i++) sizes[i] = rng.Between(1, 20);
            Assert.Equal(Naive(sizes, (_, bin) => bin), Packing.FirstFit(sizes, 25));
            Assert.Equal(Naive(sizes, (room, _) => room), Packing.BestFit(sizes, 25));
        }

        static int[] Naive(long[] sizes, Func<long, int, long> preference)
        {
            var rooms = new List<long>();
            return Array.ConvertAll(sizes, size =>
            {
                if (!rooms.Any(room => room >= size)) rooms.Add(25);
                var chosen = Enumerable.Range(0, rooms.Count).Where(bin => rooms[bin] >= size)
                    .MinBy(bin => preference(rooms[bin], bin));
                rooms[chosen] -= size;
                return chosen;
            });
        }
    }
}
