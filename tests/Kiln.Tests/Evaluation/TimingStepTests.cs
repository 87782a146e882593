namespace Kiln.Tests.Evaluation;

public class TimingStepTests
{
    [Fact]
    public void It_places_a_machines_batches_where_placement_does()
    {
        var waits = 0;
        var unloadings = 0;
        for (var seed = 0; seed < 900; seed++)
        {
            var x = new Instance(seed % 3 == 0 ? RandomProblems.Draw(seed, 12) : RandomProblems.DrawShop(seed, jobs: 12));
            var rng = new Rng(seed);
            var windows = TimingStep.Windows(x.Calendar[0], 0);
            var window = 0;
            var before = Placement.Initial(x, 0);
            for (var job = 0; job < x.OperationCount; job++)
            {
                var family = x.Family[job];
                var duration = rng.Between(1, 4) * x.Step;
                var setup = x.SetupTime(0, before.Family, family);
                var expected = Placement.EarliestStart(x, 0, before, family, x.Release[job], duration);
                var start =
                    TimingStep.Place(windows, ref window, before.Free, setup, x.Release[job], duration, out var completion);
                if (expected == Instance.Never || Placement.Completion(x, 0, expected + duration) == Instance.Never)
                {
                    Assert.True(completion >= TimingStep.Never);
                    break;
                }

                waits += expected > Math.Max(before.Free + setup, x.Release[job]) ? 1 : 0;
                before = new(Placement.Completion(x, 0, expected + duration), family);
                Assert.Equal((expected, before.Free), ((long)start, (long)completion));
                unloadings += completion > start + duration ? 1 : 0;
            }
        }

        Assert.True(waits > 50, $"Only {waits} batches waited for a window.");
        Assert.True(unloadings > 10, $"Only {unloadings} batches waited to be unloaded.");
    }
}
