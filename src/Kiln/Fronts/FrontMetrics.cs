namespace Kiln;

/// <summary>Figures by which fronts are compared. Both measures are minimised.</summary>
public static class FrontMetrics
{
    /// <summary>The points that no other dominates, each once, by rising first measure. Their number is the metric NPS.</summary>
    public static IReadOnlyList<FrontPoint> NonDominated(IEnumerable<FrontPoint> points)
    {
        var kept = new List<FrontPoint>();
        foreach (var point in points.OrderBy(point => point.First).ThenBy(point => point.Second))
        {
            if (kept.Count > 0 && kept[^1].Covers(point)) continue;
            while (kept.Count > 0 && point.Covers(kept[^1])) kept.RemoveAt(kept.Count - 1);
            kept.Add(point);
        }

        return kept;
    }

    /// <summary>The share of <paramref name="others"/> that some point of <paramref name="front"/> matches or beats.</summary>
    public static double Coverage(IReadOnlyList<FrontPoint> front, IReadOnlyList<FrontPoint> others) =>
        others.Count == 0 ? 1 : others.Count(other => front.Any(point => point.Covers(other))) / (double)others.Count;

    /// <summary>
    /// As <see cref="Coverage"/>, but a match does not count: the coverage metric C as Jia and others define it.
    /// </summary>
    public static double Dominance(IReadOnlyList<FrontPoint> front, IReadOnlyList<FrontPoint> others) =>
        others.Count == 0 ? 1 : others.Count(other => front.Any(point => point.Dominates(other))) / (double)others.Count;

    /// <summary>The range of the first measure times the range of the second: the metric DVR.</summary>
    public static double Diversity(IReadOnlyList<FrontPoint> front) => front.Count == 0 ? 0
        : (front.Max(point => point.First) - front.Min(point => point.First))
        * (front.Max(point => point.Second) - front.Min(point => point.Second));

    /// <summary>The standard deviation of the distances to nearest neighbours, over their mean. An even front has 0.</summary>
    public static double Spacing(IReadOnlyList<FrontPoint> front)
    {
        if (front.Count < 2) return 0;
        var gaps = front.Select((point, i) => front.Where((_, j) => j != i)
            .Min(other => double.Hypot(point.First - other.First, point.Second - other.Second))).ToList();
        var mean = gaps.Average();
        return mean == 0 ? 0 : Math.Sqrt(gaps.Average(gap => (gap - mean) * (gap - mean))) / mean;
    }

    /// <summary>
    /// The mean, over the points, of the lesser of their two relative gaps to lower bounds above zero: the metric DLB.
    /// </summary>
    public static double DistanceFromBound(IReadOnlyList<FrontPoint> front, FrontPoint bound) =>
        front.Count == 0 ? 0 : front.Average(point => Math.Min(point.First / bound.First, point.Second / bound.Second) - 1);

    /// <summary>The area that the points dominate, up to a reference point. Points beyond it add nothing.</summary>
    public static double Hypervolume(IEnumerable<FrontPoint> points, FrontPoint reference)
    {
        var area = 0.0;
        var ceiling = reference.Second;
        foreach (var point in NonDominated(points)
            .Where(point => point.First < reference.First && point.Second < reference.Second))
        {
            area += (reference.First - point.First) * (ceiling - point.Second);
            ceiling = point.Second;
        }

        return area;
    }

    /// <summary>
    /// A reference point beyond the worst values of the points, by a share of their range and then by a margin.
    /// </summary>
    public static FrontPoint Reference(IReadOnlyList<FrontPoint> points, double share = 0.1, double margin = 1)
    {
        return new(Beyond(point => point.First), Beyond(point => point.Second));

        double Beyond(Func<FrontPoint, double> value) =>
            points.Max(value) + (share * (points.Max(value) - points.Min(value))) + margin;
    }
}
