namespace Kiln.Literature.Energy;

/// <summary>SPEA2 (Zitzler, Laumanns and Thiele 2001): survival by the strength of one's dominators, then by density.</summary>
internal sealed class Spea2Method : EvolutionMethod
{
    public override string Name => "spea2";

    public override string Summary => "SPEA2 on the order of BFLPT's batches; 200 generations.";

    public override IReadOnlyList<MethodParameter> Parameters =>
        [.. base.Parameters,
            new("archive", "50 up to 20 jobs, 80 up to 50, else 100", "The individuals that survive a generation.")];

    internal override Individual[] Select(Individual[] pool, int count)
    {
        // Populations fill with copies, so each distinct point is scored once.
        var copies = ByMakespan(pool).GroupBy(each => each.Point).Select(group => group.ToList()).ToList();
        var points = copies.Select(group => group[0]).ToArray();
        var counts = copies.Select(group => group.Count).ToArray();
        var strength = new int[points.Length];
        var raw = new double[points.Length];
        for (var i = 0; i < points.Length; i++)
        {
            for (var j = i + 1; j < points.Length; j++) strength[i] += points[i].Dominates(points[j]) ? counts[j] : 0;
            for (var j = 0; j < i; j++) raw[i] += points[j].Dominates(points[i]) ? strength[j] * counts[j] : 0;
        }

        // Density is below 1, so it only orders those whose raw fitness lets them survive.
        var cut = raw.SelectMany((value, i) => Enumerable.Repeat(value, counts[i])).Order().Take(count).Last();
        List<Individual> scored =
        [
            .. from i in Enumerable.Range(0, points.Length)
               where raw[i] <= cut
               let density = 1 / (KthDistance(pool, points[i].Point, (int)Math.Sqrt(pool.Length)) + 2)
               from each in copies[i]
               select each with { Fitness = raw[i] + density },
        ];
        if (cut > 0) return [.. scored.OrderBy(each => each.Fitness).Take(count)];
        while (scored.Count > count) scored.RemoveAt(MostCrowded(scored));
        return [.. scored];
    }

    protected override int Survivors(Settings settings, int population, int jobs) =>
        settings.Whole("archive", jobs <= 20 ? 50 : jobs <= 50 ? 80 : 100, 1, MostIndividuals);

    private static double KthDistance(Individual[] pool, FrontPoint point, int k)
    {
        // The nearest of all is the point itself.
        Span<double> nearest = stackalloc double[Math.Min(k + 1, pool.Length)];
        nearest.Fill(double.PositiveInfinity);
        foreach (var other in pool)
        {
            var square = Square(point, other.Point);
            var at = nearest.Length - 1;
            if (square >= nearest[at]) continue;
            for (; at > 0 && nearest[at - 1] > square; at--) nearest[at] = nearest[at - 1];
            nearest[at] = square;
        }

        return Math.Sqrt(nearest[^1]);
    }

    /// <summary>In an ordered front, the one nearest to its nearest neighbour; on a tie, to its second, and so on.</summary>
    private static int MostCrowded(List<Individual> front)
    {
        // Copies are nearest of all, so only the points with the most copies need comparing.
        var worst = 0;
        var most = 0;
        for (int from = 0, to = 0; from < front.Count; from = to)
        {
            while (to < front.Count && front[to].Point == front[from].Point) to++;
            if (to - from > most || (to - from == most && IsCloser(front, from, worst, most)))
            {
                worst = from;
                most = to - from;
            }
        }

        return worst;
    }

    private static bool IsCloser(List<Individual> front, int one, int other, int copies)
    {
        var a = (Left: one - 1, Right: one + copies);
        var b = (Left: other - 1, Right: other + copies);
        for (var step = copies; step < front.Count; step++)
            if (Next(one, ref a).CompareTo(Next(other, ref b)) is not 0 and var order) return order < 0;
        return false;

        // Along a front, distance grows to either side, so the next nearest is one of two.
        double Next(int from, ref (int Left, int Right) edge)
        {
            var left = edge.Left < 0 ? double.PositiveInfinity : Square(front[from].Point, front[edge.Left].Point);
            var right = edge.Right == front.Count ? double.PositiveInfinity : Square(front[from].Point, front[edge.Right].Point);
            edge = left <= right ? (edge.Left - 1, edge.Right) : (edge.Left, edge.Right + 1);
            return Math.Min(left, right);
        }
    }

    private static double Square(FrontPoint a, FrontPoint b) =>
        ((a.First - b.First) * (a.First - b.First)) + ((a.Second - b.Second) * (a.Second - b.Second));
}
