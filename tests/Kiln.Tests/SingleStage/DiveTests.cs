using Kiln.Dispatching;
using Kiln.SingleStage;

namespace Kiln.Tests.SingleStage;

public class DiveTests
{
    [Fact]
    public void Assignment_agrees_with_trying_every_one()
    {
        var rng = new Rng(1);
        for (var round = 0; round < 200; round++)
        {
            var jobs = rng.Between(1, 6);
            var slots = rng.Between(1, 4);
            var costs = new double[jobs * slots];
            for (var i = 0; i < costs.Length; i++)
                costs[i] = i % slots < slots - 1 && rng.Next(5) == 0 ? Assignment.Barred : rng.Next(20);
            var room = new int[slots];
            for (var slot = 0; slot < slots; slot++) room[slot] = slot == slots - 1 ? jobs : rng.Between(1, 2);
            var found = Assignment.Solve(costs, room);
            Assert.All(found.CountBy(slot => slot), taken => Assert.True(taken.Value <= room[taken.Key]));
            Assert.Equal(Least(0), found.Select((slot, job) => costs[(job * slots) + slot]).Sum());

            double Least(int job)
            {
                var least = job == jobs ? 0 : double.MaxValue;
                for (var slot = 0; slot < slots && job < jobs; slot++)
                {
                    if (room[slot]-- > 0) least = Math.Min(least, costs[(job * slots) + slot] + Least(job + 1));
                    room[slot]++;
                }

                return least;
            }
        }
    }

    [Fact]
    public void Dives_obey_every_rule_that_they_take_and_mostly_beat_the_dispatching_rule()
    {
        var dives = 0;
        var wins = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var context = Contexts.For(RandomProblems.Draw(seed, 30, Dive.Scope.Rules, [Measure.WeightedTardiness], machines: 3));
            Dispatcher.Start(context);
            var x = context.Instance;
            var start = context.Best!;
            if (!Dive.Applies(x, start)) continue;
            using var dive = new Dive(x, start, new(context.Budget, () => false), new(seed));
            dive.Settle();
            foreach (var kept in new[] { 0, start.Batches.Length / 3 })
            {
                var plan = dive.Run(start.Batches.OrderBy(batch => batch.Start).Take(kept), noise: 0.1)!;
                Assert.Equal(plan.Cost, (double)Contexts.Check(x, plan).Objective, 6);
                dives = dives + 1;
                wins = wins + (start.Beats(plan) ? 0 : 1);
            }

            Assert.False(start.Beats(SlotAssignment.Refill(x, start)));
        }

        Assert.True(dives >= 20 && wins > 0.7 * dives, $"{wins} of {dives}");
    }
}
