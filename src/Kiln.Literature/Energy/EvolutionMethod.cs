using Kiln.Literature.Makespan;

namespace Kiln.Literature.Energy;

/// <summary>An order of batches, its makespan and cost, and its fitness at the last selection: the lower, the fitter.</summary>
internal readonly record struct Individual(int[] Order, FrontPoint Point, double Fitness = 0)
{
    public bool Dominates(in Individual other) =>
        Point.First <= other.Point.First & Point.Second <= other.Point.Second
        & (Point.First < other.Point.First | Point.Second < other.Point.Second);
}

/// <summary>What NSGA-II and SPEA2 share: survivors breed orders of BFLPT's batches, and compete with their children.</summary>
internal abstract class EvolutionMethod : EnergyMethod
{
    protected const int MostIndividuals = 1_000;

    public override IReadOnlyList<MethodParameter> Parameters =>
    [
        Population("population", "The children in a generation."),
        new("crossover", "1", "The probability that a child has two parents."),
        new("mutation", "0.01", "The probability, for each batch, that it swaps places with another."),
    ];

    internal override void FindFront(FrontContext context)
    {
        var batches = new FixedBatches(context.Instance);
        var schedule = new EnergySchedule(context.Instance);
        var rng = new Rng(context.Seed);
        var settings = context.Settings;
        var size = settings.Whole("population", PopulationFor(context.Instance.OperationCount), 2, MostIndividuals);
        var kept = Survivors(settings, size, context.Instance.OperationCount);
        var operators = new PermutationOperators(
            batches.Count, settings.Number("crossover", 1, 0, 1), settings.Number("mutation", 0.01, 0, 1));
        Individual[] parents = [];
        for (var generation = 0L; generation <= IterationLimit.Of(context.Budget, PublishedIterations); generation++)
        {
            var pool = new List<Individual>(parents);
            for (var i = 0; i < size; i++)
            {
                var order = generation == 0 ? operators.Random(ref rng) : operators.Child(Parent(), Parent(), ref rng);
                batches.Schedule(order, schedule);
                var point = schedule.Offer(context, batches.Groups);
                if (context.ShouldStop) return;

                // Equal costs differ in their last bits when summed in another order, and would then dominate each other.
                pool.Add(new(order, point with { Second = Math.Round(point.Second, 6) }));
            }

            // Of equals, chance decides which survives.
            var shuffled = pool.ToArray();
            rng.Shuffle(shuffled.AsSpan());
            parents = Select(shuffled, kept);
            if (generation > 0) context.Count(1);
        }

        int[] Parent()
        {
            var one = parents[rng.Next(parents.Length)];
            var other = parents[rng.Next(parents.Length)];
            return one.Fitness <= other.Fitness ? one.Order : other.Order;
        }
    }

    /// <summary>At most this many survivors, with their fitness.</summary>
    internal abstract Individual[] Select(Individual[] pool, int count);

    protected virtual int Survivors(Settings settings, int population, int jobs) => population;

    protected static Individual[] ByMakespan(IEnumerable<Individual> pool) =>
        [.. pool.OrderBy(each => each.Point.First).ThenBy(each => each.Point.Second)];
}
