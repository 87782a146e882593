using Kiln.Dispatching;
using Kiln.General;

namespace Kiln.Tests.General;

public class GraphMoveTests
{
    private const int Tries = 400;

    public static TheoryData<string> Kinds =>
        [.. typeof(GraphMove).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(GraphMove))).Select(type => type.Name)];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_move_changes_the_plan_and_keeps_it_valid_and_a_refused_one_changes_nothing(string kind)
    {
        var annealer = Annealer(kind == nameof(RelocateByTails) ? Measure.Makespan : Measure.WeightedCompletion);
        var x = annealer.State.Instance;
        var move = annealer.Moves.Single(each => each.GetType().Name == kind);
        var changes = 0;
        for (var i = 0; i < Tries; i++)
        {
            annealer.Run(i % 4 == 0 ? 8 : 0, annealer.Temperatures.At(0));
            var before = Text(annealer.PresentPlan());
            var isAccepted = annealer.Try(move, i % 2 == 0 ? 0 : 100);
            var after = annealer.PresentPlan();
            if (Text(after) == before) continue;
            Assert.True(isAccepted);
            if (changes++ > 20) break;
            Contexts.Check(x, after);
            GraphAudit.Verify(annealer, Previous(x));
        }

        Assert.True(changes > 0, $"{kind} changed nothing in {Tries} tries.");
        Assert.InRange(move.Counts.Accepted, changes, move.Counts.Tries);
    }

    [Theory]
    [InlineData(Measure.Makespan)]
    [InlineData(Measure.WeightedCompletion)]
    public void Moves_allocate_nothing(Measure measure)
    {
        var annealer = Annealer(measure);
        annealer.Run(20_000, annealer.Temperatures.At(0));

        // A log may still grow once.
        var least = long.MaxValue;
        for (var run = 0; run < 4; run++)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            annealer.Run(3_000, annealer.Temperatures.At(0.3));
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        Assert.Equal(0, least);
    }

    [Fact]
    public void Steps_that_may_not_wait_move_earlier_together()
    {
        Step[] steps = [new() { Duration = 2 }, new() { Duration = 3, MaxWait = 0 }, new() { Duration = 1, MaxWait = 0 }];
        var x = new Instance(new(new()
        {
            Machines = [new() { Id = "M", Capacity = 1 }],
            Jobs = [new() { Id = "J", Release = 1, Steps = steps }],
        }));
        var state = new PlanState(x, null);
        state.Load(new(x, [x.Batch(0, 50, [0]), x.Batch(0, 52, [1]), x.Batch(0, 55, [2])]));
        state.DropHolds();
        Assert.Equal([3, 6, 7], Enumerable.Range(0, 3).Select(state.Graph.EndOf));
    }

    [Fact]
    public void On_a_large_plan_estimates_refuse_moves_but_costs_stay_exact()
    {
        var x = new Instance(GeneralEngineTests.Area(700));
        var start = RouteDispatch.Run(x, new(TimeSpan.Zero, null, default))!;
        var annealer = new GraphAnnealer(x, null, new(1));
        annealer.Load(start, new(CostRates.Of(x)));
        Assert.NotNull(annealer.State.Retimer.Weights);
        annealer.Run(2_000, 0);
        GraphAudit.Verify(annealer, null);
        Assert.True(annealer.Present.Cost < start.Cost);
    }

    private static GraphAnnealer Annealer(Measure measure)
    {
        var area = GeneralEngineTests.Area(12).Data;
        var x = new Instance(new(area with
        {
            Objective = Objective.Of(measure),
            Resources = [new() { Id = "loader", Capacity = 1 }],
            Machines = [.. area.Machines.Select(machine => machine with { Needs = [new() { Resource = "loader", For = 0.5m }] })],
        }));
        var annealer = new GraphAnnealer(x, Previous(x), new(1));
        annealer.Load(RouteDispatch.Run(x, new(null, null, default))!,
            new(CostRates.Of(x), measure == Measure.Makespan ? 0 : 0.1));
        return annealer;
    }

    private static PreviousPlan Previous(Instance x) => new(x, new()
    {
        Batches = [.. RouteDispatch.Run(x, new(null, null, default))!.Batches.Select(batch =>
            new Batch(x.Problem.Machines[batch.Machine].Id, x.ToTime(batch.Start), x.ToTime(batch.End), null,
                [.. batch.Jobs.Select(operation => x.JobAt(operation).Id)])
            {
                Items = [.. batch.Jobs.Select(x.ItemOf)],
            })],
    });

    private static string Text(Plan plan) =>
        string.Join(' ', plan.Batches.Select(batch => $"{batch.Machine}@{batch.Start}:{string.Join(',', batch.Jobs)}"));
}
