namespace Kiln.Literature.Makespan;

/// <summary>The genetic operators on permutations of 0 to below a length.</summary>
internal sealed class PermutationOperators(int length, double crossover, double mutation)
{
    private readonly bool[] taken = new bool[length];
    private readonly double logOfKeeping = Math.Log(1 - mutation);

    public int[] Random(ref Rng rng)
    {
        int[] order = [.. Enumerable.Range(0, length)];
        rng.Shuffle(order.AsSpan());
        return order;
    }

    /// <summary>Order crossover: a stretch of the mother stays in place, the rest take the father's order. Then swaps.</summary>
    public int[] Child(int[] mother, int[] father, ref Rng rng)
    {
        var child = (int[])mother.Clone();
        if (rng.NextDouble() < crossover)
        {
            var a = rng.Next(length);
            var b = rng.Next(length);
            var from = Math.Min(a, b);
            var to = Math.Max(a, b);
            var at = 0;
            Array.Clear(taken);
            for (var i = from; i <= to; i++) taken[mother[i]] = true;
            foreach (var gene in father)
            {
                if (taken[gene]) continue;
                if (at == from) at = to + 1;
                child[at++] = gene;
            }
        }

        for (var at = Skip(ref rng); at < length; at += 1 + Skip(ref rng))
        {
            var other = rng.Next(length);
            (child[at], child[other]) = (child[other], child[at]);
        }

        return child;
    }

    /// <summary>The genes to pass before the next that mutates; one draw in place of one for each gene.</summary>
    private int Skip(ref Rng rng) =>
        logOfKeeping == 0 ? length : (int)Math.Min(length, Math.Log(1 - rng.NextDouble()) / logOfKeeping);
}
