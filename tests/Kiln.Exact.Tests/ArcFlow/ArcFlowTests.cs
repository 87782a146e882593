using Kiln.Dispatching;
using Kiln.Exact.ArcFlow;
using Kiln.Files;

namespace Kiln.Exact.Tests.ArcFlow;

public class ArcFlowTests
{
    [Fact]
    public void It_proves_the_enumerated_optimum()
    {
        const Rules rules = Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Sizes | Rules.JobDurations | Rules.MaxLoad;
        var proven = 0;
        foreach (var seed in Runs.Seeds(30))
        {
            var problem = RandomProblems.Draw(seed, 7, rules, [Measure.Makespan, Measure.MachineTime]);
            var context = Contexts.For(problem);
            Dispatcher.Start(context);
            if (Packings.For(context.Instance, context.Best!) is null) continue;
            Runs.AssertOptimal(problem, Runs.Solve(problem, "exact"), seed);
            proven++;
        }

        Assert.True(proven >= 15);
    }

    [Fact]
    public void The_graph_joins_equal_rooms_and_uses_no_size_too_often()
    {
        // Only 8 of 9 can be filled. The one job of size 4 comes first or not at all.
        var graph = new PackingGraph(9, new Dictionary<int, int> { [4] = 1, [2] = 2 });
        Assert.Equal([new(8, 4, 4), new(8, 2, 6), new(6, 2, 4), new(4, 2, 2), new Arc(2, 2, 0)], graph.Arcs);
    }

    [Fact]
    public void Five_thousand_jobs_are_proven()
    {
        var schedule = Runs.Solve(ProblemFile.Read(Paths.Shared("benchmarks/sizes/n5000-p10-s1-10.json")), "exact");
        Assert.Equal((ScheduleStatus.Optimal, 14_994m), (schedule.Status, schedule.Objective));
    }
}
