using System.Numerics;
using Kiln.Literature.Makespan;

namespace Kiln.Literature.Energy;

/// <summary>The ant colony of Du and others, as Jia adapts it: ants order BFLPT's batches, and LOM and LOC follow.</summary>
internal sealed class DacoMethod : EnergyMethod
{
    public override string Name => "daco";

    public override string Summary =>
        "An ant colony that orders BFLPT's batches, then reorders by release and delays to cheap hours; 200 cycles.";

    public override IReadOnlyList<MethodParameter> Parameters =>
    [
        Population("ants", "The ants in a cycle."),
        new("alpha", "1", "The exponent of the trails."),
        new("beta", "2", "The exponent of the nearness of two batches in the order of releases."),
    ];

    internal override void FindFront(FrontContext context)
    {
        var batches = new FixedBatches(context.Instance);
        var schedule = new EnergySchedule(context.Instance);
        var rng = new Rng(context.Seed);
        var ants = context.Settings.Whole("ants", PopulationFor(context.Instance.OperationCount), 1, 10_000);
        var ant = new Ant(batches.Count, context.Settings.Number("alpha", 1, 0, 10), context.Settings.Number("beta", 2, 0, 20));
        for (var cycle = 0L; cycle < IterationLimit.Of(context.Budget, PublishedIterations); cycle++)
        {
            var least = new FrontPoint(double.MaxValue, double.MaxValue);
            EnergySchedule.TimedBatch[] quickest = [], cheapest = [];
            for (var i = 0; i < ants; i++)
            {
                batches.Schedule(ant.Order(ref rng), schedule);
                schedule.OrderByRelease();
                schedule.DelayToCheapHours();
                var point = schedule.Offer(context, batches.Groups);
                if (context.ShouldStop) return;
                if (point.First < least.First)
                {
                    least = least with { First = point.First };
                    quickest = schedule.Batches.ToArray();
                }

                if (point.Second < least.Second)
                {
                    least = least with { Second = point.Second };
                    cheapest = schedule.Batches.ToArray();
                }
            }

            ant.Count(quickest, Vector2.UnitX);
            ant.Count(cheapest, Vector2.UnitY);
            context.Count(1);
        }
    }

    private sealed class Ant(int count, double alpha, double beta)
    {
        // How often one batch ran before another on a machine: X in the cycles' quickest plans, Y in their cheapest.
        // Trails are one more.
        private readonly Vector2[][] times = [.. Enumerable.Range(0, count).Select(_ => new Vector2[count])];

        // Equation 27, by the difference of two positions plus the count.
        private readonly double[] gapHeuristic =
            [.. Enumerable.Range(-count, 2 * count).Select(gap => Math.Pow(count - Math.Abs(gap), beta))];
        private readonly int[] order = [.. Enumerable.Range(0, count)];
        private readonly double[] sums = new double[count];

        public int[] Order(ref Rng rng)
        {
            var makespanWeight = (float)rng.NextDouble();
            var next = rng.Next(count);
            for (var place = 0; ; place++)
            {
                (order[place], order[next]) = (order[next], order[place]);
                var left = order.AsSpan(place + 1);
                if (left.IsEmpty) return order;
                var row = times[order[place]];
                var shift = count - order[place];
                var sum = 0.0;
                for (var i = 0; i < left.Length; i++)
                {
                    var trail = 1 + (row[left[i]].X * makespanWeight) + (row[left[i]].Y * (1 - makespanWeight));
                    sums[i] = sum += (alpha == 1 ? trail : Math.Pow(trail, alpha)) * gapHeuristic[left[i] + shift];
                }

                next = place + 1 + Candidates.Draw(sums.AsSpan(0, left.Length), ref rng);
            }
        }

        public void Count(EnergySchedule.TimedBatch[] batches, Vector2 measure)
        {
            for (var i = 0; i < batches.Length; i++)
            {
                var row = times[batches[i].Batch];
                foreach (ref var later in batches.AsSpan(i + 1))
                    if (later.Machine == batches[i].Machine) row[later.Batch] += measure;
            }
        }
    }
}
