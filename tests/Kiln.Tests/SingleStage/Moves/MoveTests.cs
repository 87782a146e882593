using Kiln.SingleStage;

namespace Kiln.Tests.SingleStage.Moves;

public class MoveListTests
{
    [Fact]
    public void Every_move_is_used_and_has_a_test()
    {
        var x = new Instance(RandomProblems.Draw(1, allowed: Rules.None));
        using var state = new SearchState(x, Region.Whole(x, new(x, [])), SearchCosts.Of(x));
        var moves = Concrete<Move>().Select(type => type.Name).Order();
        Assert.Equal(moves, new Annealer(state, new(1)).Moves.Select(move => move.GetType().Name).Order());
        Assert.Equal(moves, Concrete<MoveTest>().Select(type => ((MoveTest)Activator.CreateInstance(type)!).Kind.Name).Order());

        static IEnumerable<Type> Concrete<T>() =>
            typeof(T).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(T)) && !type.IsAbstract);
    }
}

public class TradeJobsTests : MoveTest
{
    internal override Type Kind => typeof(TradeJobs);
}

public class EjectJobTests : MoveTest
{
    internal override Type Kind => typeof(EjectJob);
}

public class RepackBatchesTests : MoveTest
{
    internal override Type Kind => typeof(RepackBatches);
}

public class SplitBatchTests : MoveTest
{
    internal override Type Kind => typeof(SplitBatch);
}

public class DissolveBatchTests : MoveTest
{
    internal override Type Kind => typeof(DissolveBatch);
}

public class RelocateBatchesTests : MoveTest
{
    internal override Type Kind => typeof(RelocateBatches);
}

public class SwapBatchesTests : MoveTest
{
    internal override Type Kind => typeof(SwapBatches);
}

public class CrossExchangeTests : MoveTest
{
    internal override Type Kind => typeof(CrossExchange);
}

public class ReorderQueueTests : MoveTest
{
    internal override Type Kind => typeof(ReorderQueue);

    internal override Rules Allowed => Furnaces;

    internal override Measure[] Measures => [Measure.WeightedTardiness];
}

public class ChangeWaitTests : MoveTest
{
    internal override Type Kind => typeof(ChangeWait);

    internal override Rules Allowed => SlotRules;

    internal override Measure[] Measures => [Measure.WeightedTardiness, Measure.WeightedCompletion, Measure.LateJobs];
}

public class AddSlotTests : MoveTest
{
    internal override Type Kind => typeof(AddSlot);

    internal override Rules Allowed => SlotRules;

    internal override Measure[] Measures => [Measure.WeightedTardiness, Measure.WeightedCompletion, Measure.LateJobs];
}

public class DropSlotTests : MoveTest
{
    internal override Type Kind => typeof(DropSlot);

    internal override SearchState Start(int seed, out PreviousPlan? previous)
    {
        // Splitting batches leaves slots that are worth dropping.
        var state = base.Start(seed, out previous);
        var annealer = new Annealer(state, new(seed));
        annealer.UseOnly(annealer.Moves.OfType<SplitBatch>().Single());
        annealer.Run(100, 100 * annealer.Typical.Largest);
        return state;
    }

    internal override Rules Allowed => SlotRules;

    internal override Measure[] Measures => [Measure.WeightedTardiness, Measure.WeightedCompletion, Measure.LateJobs];
}

public class ShiftBatchesTests : MoveTest
{
    internal override Type Kind => typeof(ShiftBatches);

    internal override Measure[] Measures => [Measure.EnergyCost];
}

public class RescheduleBatchTests : MoveTest
{
    internal override Type Kind => typeof(RescheduleBatch);

    internal override Measure[] Measures => [Measure.EnergyCost];
}

public class OptimiseStartsTests : MoveTest
{
    internal override Type Kind => typeof(OptimiseStarts);

    internal override Measure[] Measures => [Measure.EnergyCost];
}

public class InsertUnscheduledTests : MoveTest
{
    internal override Type Kind => typeof(InsertUnscheduled);

    internal override SearchState Start(int seed, out PreviousPlan? previous)
    {
        var state = base.Start(seed, out previous);
        new Annealer(state, new(seed)).Ruin();
        return state;
    }
}

public class RestorePreviousTests : MoveTest
{
    internal override Type Kind => typeof(RestorePrevious);

    internal override SearchState Start(int seed, out PreviousPlan? previous)
    {
        using var earlier = base.Start(seed, out _);
        var x = earlier.Instance;
        Batch[] batches =
        [
            .. earlier.Present().Select(batch => new Batch(
                x.Problem.Machines[batch.Machine].Id, x.ToTime(batch.Start), x.ToTime(batch.End), null,
                [.. batch.Jobs.Select(job => x.Problem.Jobs[x.Source[job]].Id)])),
        ];
        previous = new(x, new() { Batches = batches });
        var state = new SearchState(x, Region.Whole(x, new(x, earlier.Present())), earlier.Costs with { Moved = 0.5 }, previous);
        Shuffle(state, seed);
        return state;
    }
}
