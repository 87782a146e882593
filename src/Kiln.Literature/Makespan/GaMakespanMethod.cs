namespace Kiln.Literature.Makespan;

/// <summary>A genetic algorithm in its usual form: orders of jobs, packed by best fit, with BFLPT's among the first.</summary>
internal sealed class GaMakespanMethod : MakespanMethod
{
    public override string Name => "ga-makespan";

    public override string Summary =>
        "A genetic algorithm, in its usual form, on orders of jobs that best fit packs; 80 generations.";

    public override IReadOnlyList<MethodParameter> Parameters =>
    [
        new("population", "30", "The orders in a generation."),
        new("crossover", "0.9", "The probability that a child has two parents."),
        new("mutation", "0.01", "The probability, for each job, that it swaps places with another."),
    ];

    internal override void Solve(SolveContext context)
    {
        var settings = context.Settings;
        var jobs = new SizedJobs(context.Instance);
        var rng = new Rng(context.Seed);
        var size = settings.Whole("population", 30, 2, 2_000);
        var operators = new PermutationOperators(
            jobs.Count, settings.Number("crossover", 0.9, 0, 1), settings.Number("mutation", 0.01, 0, 1));
        var batching = new Batching(jobs);
        var best = new Member([], long.MaxValue);
        List<Member> population = [Evaluate(jobs.LongestFirst())];
        while (population.Count < size && !context.ShouldStop) population.Add(Evaluate(operators.Random(ref rng)));
        for (var generation = 0L; generation < IterationLimit.Of(context.Budget, 80) && !context.ShouldStop; generation++)
        {
            List<Member> next = [best];
            while (next.Count < size && !context.ShouldStop) next.Add(Evaluate(operators.Child(Parent(), Parent(), ref rng)));
            population = next;
            context.Count(1);
        }

        int[] Parent()
        {
            var one = population[rng.Next(size)];
            var other = population[rng.Next(size)];
            return one.Makespan <= other.Makespan ? one.Order : other.Order;
        }

        Member Evaluate(int[] order)
        {
            var member = new Member(order, batching.Pack(order).Total);
            if (member.Makespan >= best.Makespan) return member;
            context.Offer(Batching.InLine(context.Instance, batching.Groups()));
            return best = member;
        }
    }

    private readonly record struct Member(int[] Order, long Makespan);
}
