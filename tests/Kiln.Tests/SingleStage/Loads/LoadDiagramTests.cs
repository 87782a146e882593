using System.Numerics;
using Kiln.SingleStage;

namespace Kiln.Tests.SingleStage.Loads;

public class LoadDiagramTests
{
    [Fact]
    public void It_finds_the_best_batch_of_each_capacity_and_counts_its_jobs()
    {
        using var arena = new Arena();
        var scratch = new LoadDiagram.Scratch(arena);
        var rng = new Rng(1);
        for (var round = 0; round < 300; round++)
        {
            // Gains are far apart, so that smoothing cannot change the choice.
            var count = rng.Between(1, 8);
            var top = rng.Between(4, LoadDiagram.MostCells);
            var slack = round % 3 == 0 ? top / 2 : LoadDiagram.MostCells;
            int[] capacities = [top, rng.Between(1, top - 1)];
            var items = Enumerable.Range(0, count).Select(job => new LoadItem(job, rng.Between(1, top)))
                .OrderBy(item => item.Cells).ToArray();
            var gainOf = Enumerable.Range(0, count).Select(job => (rng.Next(4) == 0 ? -1 : 1) * (6f * (1 << job))).ToArray();
            var gains = arena.Array<Vector<float>>(count);
            for (var i = 0; i < count; i++) gains[i] = new(gainOf[items[i].Job]);
            var diagram = new LoadDiagram(arena, scratch);
            diagram.Build(items, capacities, slack);
            foreach (var (index, capacity) in capacities.Index())
            {
                var batches = Enumerable.Range(0, 1 << count)
                    .Select(bits => items.Where(item => ((bits >> item.Job) & 1) == 1).ToArray())
                    .Where(batch => capacity - batch.Sum(item => item.Cells) is >= 0 and var room && room <= slack);
                if (batches.MaxBy(batch => batch.Sum(item => gainOf[item.Job])) is not { } best) continue;
                if (gainOf.Sum(Math.Abs) > 1_000 && slack < top) continue;
                diagram.Evaluate(gains);
                Assert.Equal(best.Sum(item => gainOf[item.Job] - 0.5f), diagram.ValueOf(index)[0], 0.01);
                var chosen = new List<int>();
                diagram.Choose(index, 0, 0.5f, chosen);
                Assert.Equal(best.Select(item => item.Job).Order(), chosen.Order());

                var bids = arena.Array<Bid>(count);
                var uses = new Vector<float>[capacities.Length];
                uses[index] = new(1f / Vector<float>.Count);
                diagram.Count(uses, bids);
                for (var job = 0; job < count; job++) Assert.Equal(chosen.Contains(job) ? 1 : 0, bids[job].Runs, 1e-4);
            }
        }
    }

    [Fact]
    public void Fast_powers_are_as_close_as_they_say()
    {
        for (var exponent = -100f; exponent <= 0; exponent += 0.013f)
        {
            Assert.Equal(1, FastPowers.OfTwo(new(exponent))[0] / Math.Pow(2, exponent), 0.004);
            Assert.Equal(exponent, FastPowers.Log2(new(MathF.Pow(2, exponent)))[0], 0.01);
        }

        Assert.Equal(0, FastPowers.OfTwo(new(-1e12f))[0]);
    }
}
