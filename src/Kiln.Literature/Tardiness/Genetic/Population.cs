namespace Kiln.Literature.Tardiness;

/// <summary>The settings of the genetic operators.</summary>
/// <param name="Size">The chromosomes in a generation.</param>
/// <param name="Crossover">The chance that two parents are crossed.</param>
/// <param name="Mutation">The chance that a gene changes.</param>
/// <param name="Replacement">The children of a generation, as a share of its size.</param>
/// <param name="Scaling">The best chromosome's fitness, as a multiple of the mean.</param>
/// <param name="ChildrenCompete">Whether a child must be better than a member to take its place.</param>
internal sealed record GeneticSettings(
    int Size, double Crossover, double Mutation, double Replacement, double Scaling, bool ChildrenCompete);

/// <summary>An assignment to machines, with its weighted tardiness.</summary>
internal sealed class Chromosome(int genes)
{
    public short[] Genes { get; } = new short[genes];

    public double Cost { get; set; }

    /// <summary>The order of birth. Of equally good chromosomes the older is kept.</summary>
    public long Birth { get; set; }
}

/// <summary>A steady-state population with roulette selection, one-point crossover and flip mutation.</summary>
internal sealed class Population(int genes, int machines, GeneticSettings operators, Func<short[], double> evaluate, int seed)
{
    private static readonly Comparison<Chromosome> BestFirst = (a, b) => (a.Cost, a.Birth).CompareTo((b.Cost, b.Birth));
    private readonly List<Chromosome> members = [];
    private readonly Stack<Chromosome> spare = [];
    private readonly double[] wheel = new double[operators.Size];
    private Rng rng = new(seed);
    private long births;

    /// <summary>The best first.</summary>
    public IReadOnlyList<Chromosome> Members => members;

    /// <summary>The standard deviation of the costs.</summary>
    public double Diversity
    {
        get
        {
            var mean = members.Average(member => member.Cost);
            return Math.Sqrt(members.Sum(member => Math.Pow(member.Cost - mean, 2)) / Math.Max(1, members.Count - 1));
        }
    }

    /// <summary>
    /// Linear scaling that favours low cost: 1 at the mean and the given multiple at the best, but never below 0.
    /// </summary>
    public static double Fitness(double cost, double best, double mean, double worst, double scaling) =>
        mean <= best || mean >= worst ? 1 : 1 + ((mean - cost) * Math.Min((scaling - 1) / (mean - best), 1 / (worst - mean)));

    public static void Cross(Span<short> one, Span<short> other, int point)
    {
        for (var gene = point; gene < one.Length; gene++) (one[gene], other[gene]) = (other[gene], one[gene]);
    }

    /// <summary>Makes the first generation, or as much of it as the budget allows, and at least one chromosome.</summary>
    /// <param name="model">An assignment of which some members are copies, each with two genes exchanged.</param>
    /// <param name="copies">How many.</param>
    /// <param name="budget">Ends the work early.</param>
    public void Start(short[]? model, int copies, Budget budget)
    {
        do
        {
            var child = new Chromosome(genes);
            if (model is not null && members.Count < copies)
            {
                model.CopyTo(child.Genes, 0);
                var one = rng.Next(genes);
                var other = (one + 1 + rng.Next(genes - 1)) % genes;
                child.Genes[one] = model[other];
                child.Genes[other] = model[one];
            }
            else
            {
                foreach (ref var gene in child.Genes.AsSpan()) gene = (short)rng.Next(machines);
            }

            Admit(child);
        }
        while (members.Count < operators.Size && !budget.IsSpent);
        members.Sort(BestFirst);
    }

    /// <summary>Breeds children, who replace the worst members.</summary>
    public void Advance(Budget budget)
    {
        var size = members.Count;
        var mean = members.Average(member => member.Cost);
        var sum = 0.0;
        for (var i = 0; i < size; i++)
            wheel[i] = sum += Fitness(members[i].Cost, members[0].Cost, mean, members[^1].Cost, operators.Scaling);
        var total = size + Math.Max(1, (int)(size * operators.Replacement));
        while (members.Count < total && !budget.IsSpent)
        {
            var one = Offspring(size);
            var other = Offspring(size);
            if (rng.NextDouble() < operators.Crossover) Cross(one.Genes, other.Genes, 1 + rng.Next(genes - 1));
            Admit(Mutated(one));
            if (members.Count < total) Admit(Mutated(other));
            else spare.Push(other);
        }

        var children = members.Count - size;
        if (operators.ChildrenCompete) members.Sort(BestFirst);
        var leaving = operators.ChildrenCompete ? size : size - children;
        for (var i = 0; i < children; i++) spare.Push(members[leaving + i]);
        members.RemoveRange(leaving, children);
        if (!operators.ChildrenCompete) members.Sort(BestFirst);
    }

    private Chromosome Offspring(int parents)
    {
        var found = Array.BinarySearch(wheel, 0, parents, rng.NextDouble() * wheel[parents - 1]);
        var child = spare.TryPop(out var old) ? old : new(genes);
        members[Math.Min(parents - 1, found < 0 ? ~found : found)].Genes.CopyTo(child.Genes, 0);
        return child;
    }

    private Chromosome Mutated(Chromosome child)
    {
        foreach (ref var gene in child.Genes.AsSpan())
            if (rng.NextDouble() < operators.Mutation) gene = (short)((gene + 1 + rng.Next(machines - 1)) % machines);
        return child;
    }

    private void Admit(Chromosome child)
    {
        child.Cost = evaluate(child.Genes);
        child.Birth = births++;
        members.Add(child);
    }
}
