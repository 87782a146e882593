namespace Kiln.Literature.Tardiness;

/// <summary>One of the twelve genetic algorithms. An iteration is a generation.</summary>
internal sealed class GeneticMethod(GeneticVariant variant) : PaperMethod
{
    private readonly (int Size, double Mutation, int Generations) paper = variant.AssignsJobs
        ? (115, 0.01, 200)
        : (133, 0.009, 80);

    public override string Name => variant.Name;

    public override string Summary =>
        (variant.AssignsJobs
            ? $"A GA assigns jobs, {variant.Batching} batches them"
            : $"{variant.Batching} forms batches, a GA assigns them")
        + (variant.Assignment == Assignment.Ga1b ? " (starting near ATC-BATC's plan)" : "")
        + $", {variant.Sequencing.ToString().ToUpperInvariant()} orders the batches"
        + (variant.Swaps ? ", and jobs are swapped." : ".");

    public override string Source => Papers.Balasubramanian;

    public override IReadOnlyList<MethodParameter> Parameters =>
    [
        new("population", $"{paper.Size}", "The chromosomes in a generation."),
        new("crossover", "0.8", "The chance that two parents are crossed."),
        new("mutation", FormattableString.Invariant($"{paper.Mutation}"), "The chance that a gene changes to another machine."),
        new("replacement", "0.6", "The children of a generation, as a share of the population."),
        new("survivors", "children", "children: they replace the worst members; best: the worst of members and children leave."),
        new("scaling", "1.2", "The best chromosome's chance of selection, as a multiple of the mean."),
        new("generations", $"{paper.Generations}, or no limit under a time or iterations", "The most generations."),
        new("diversity", "0.1, or 0 under a time or iterations", "Stops once the costs' standard deviation is below this."),
        .. If(variant.Assignment == Assignment.Ga1b,
            [new("seeded", "0.2", "The share of the first generation that is made from ATC-BATC's assignment.")]),
        .. If(variant.Swaps,
            [new("swap", "final", "What Swap improves: the last generation's best (final), each one's (generation), or all.")]),
        .. If(variant.AssignsJobs && variant.UsesAtc,
            [new("batching", "static", "static: a machine's batches are formed at time 0; dynamic: each when it is to start.")]),
        .. If(variant.UsesAtc, [AtcStart.Parameter]),
        .. If(variant.Sequencing == Sequencing.Dh, Decomposition.Parameters),
    ];

    protected override void Solve(SolveContext context, FamilyProblem problem)
    {
        var settings = context.Settings;
        var budget = context.Budget;
        var operators = new GeneticSettings(
            settings.Whole("population", paper.Size, 2, 10_000), settings.Number("crossover", 0.8, 0, 1),
            settings.Number("mutation", paper.Mutation, 0, 1), settings.Number("replacement", 0.6, 0, 1),
            settings.Number("scaling", 1.2, 1, 100), settings.Choice("survivors", "children", "best") == "best");
        var generations = Limit(context, "generations", paper.Generations);
        var diversity = settings.Number("diversity", budget.IsLimited ? 0 : 0.1, 0, 1e12) / problem.Instance.TickLength;
        var copies = (int)Math.Round(settings.Number("seeded", 0.2, 0, 1) * operators.Size);
        var swapping = variant.Swaps ? settings.Choice("swap", "final", "generation", "all") : "never";
        var batchesDynamically = settings.Choice("batching", "static", "dynamic") == "dynamic";
        var decomposition = variant.Sequencing == Sequencing.Dh ? Decomposition.Of(problem, settings) : null;
        var start = variant.UsesAtc ? AtcStart.Of(context) : null;
        if (start is not null && budget.IsSpent)
        {
            context.Warn($"Time ran out before {Name} had a population, so this is the plan of atc-batc.");
            context.Offer(start.Plan);
            return;
        }

        var decoder = new Decoder(problem, variant.AssignsJobs, start, decomposition, batchesDynamically);
        var sequences = new BatchSequences(problem);
        var swap = new Swap(problem);
        var least = double.PositiveInfinity;
        var shown = -1L;
        Func<short[], double> swapped = genes => Offer(genes, true);

        // On a large problem, time can end within the first generation: a whole schedule should be in hand by then.
        Func<short[], double> evaluate = swapping == "all"
            ? genes => decoder.Cost(genes, swapped)
            : genes => context.Best is null ? Offer(genes, false) : decoder.Cost(genes);
        var population = new Population(decoder.Genes, problem.MachineCount, operators, evaluate, context.Seed);
        population.Start(variant.Assignment == Assignment.Ga1b ? decoder.Dispatched() : null, copies, budget);
        for (var generation = 0L; ; generation++)
        {
            var best = population.Members[0];
            var isLast = generation == generations || context.ShouldStop || (diversity > 0 && population.Diversity < diversity);

            // The stages stop short once time is up, so under a time even a final Swap cannot wait for the end.
            var swaps = swapping == "generation" || (swapping == "final" && (isLast || budget.Time is not null));
            if (swapping != "all" && (best.Birth != shown || isLast)) Offer(best.Genes, swaps);
            shown = best.Birth;
            if (isLast || least == 0) return;
            population.Advance(budget);
            context.Count(1);
        }

        double Offer(short[] genes, bool swaps)
        {
            decoder.Decode(genes, sequences);
            if (swaps) swap.Improve(sequences);
            var cost = sequences.Time();
            if (cost < least) context.Offer(sequences.ToPlan());
            least = Math.Min(least, cost);
            return cost;
        }
    }
}
