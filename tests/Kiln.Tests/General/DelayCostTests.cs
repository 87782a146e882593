using Kiln.General;

namespace Kiln.Tests.General;

public class DelayCostTests
{
    [Fact]
    public void A_batch_has_the_slack_and_the_weight_of_the_jobs_that_it_would_delay()
    {
        // A runs from 0 to 4, and is due at 100. B follows on the same machine, and has 2 to spare after its second step.
        var x = new Instance(new(new()
        {
            Machines = [new() { Id = "M", Capacity = 1 }, new() { Id = "N", Capacity = 1 }],
            Jobs =
            [
                new() { Id = "A", Due = 100, Steps = [new() { Duration = 4 }] },
                new() { Id = "B", Due = 15, Weight = 3, Steps = [new() { Duration = 4 }, new() { Duration = 4, MinWait = 1 }] },
            ],
        }));
        var state = new PlanState(x, null);
        state.Load(new(x, [x.Batch(0, 0, [0]), x.Batch(0, 4, [1]), x.Batch(1, 9, [2])]));
        state.Delays = new(x, state.Graph, CostRates.Of(x));
        state.RefreshDelays();
        var estimate = state.Delays[state.Graph.Operations[0].Batch];
        Assert.Equal((2, 3), (estimate.Slack, estimate.Slope));
    }
}
