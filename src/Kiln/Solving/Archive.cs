namespace Kiln.Solving;

/// <summary>Plans that leave out equally few jobs and of which none covers another, by rising first measure. Immutable.</summary>
internal sealed class Archive(Plan[] plans, FrontPoint[] points)
{
    public static Archive Empty { get; } = new([], []);

    public IReadOnlyList<Plan> Plans => plans;

    public IReadOnlyList<FrontPoint> Points => points;

    /// <summary>How many jobs each plan leaves out; <see cref="int.MaxValue"/> while there is none.</summary>
    public int Missing { get; } = plans.Length == 0 ? int.MaxValue : plans[0].Missing;

    /// <summary>
    /// The least second measure of the plans whose first is no greater than this; infinity where there is none.
    /// </summary>
    public double SecondAt(double first) =>
        CountUpTo(first + Plan.Tolerance(first)) is > 0 and var count ? points[count - 1].Second : double.PositiveInfinity;

    public bool Accepts(double first, double second, int missing) =>
        missing != Missing ? missing < Missing : second + Plan.Tolerance(second) < SecondAt(first);

    /// <summary>This archive with a plan, and without the plans that it covers. No other may dominate it.</summary>
    public Archive With(Plan plan, FrontPoint point)
    {
        if (plan.Missing < Missing) return new([plan], [point]);
        var from = CountUpTo(point.First - Plan.Tolerance(point.First));
        var to = from;
        while (to < points.Length && point.Covers(points[to])) to++;
        return new([.. plans.AsSpan(0, from), plan, .. plans.AsSpan(to)],
            [.. points.AsSpan(0, from), point, .. points.AsSpan(to)]);
    }

    /// <summary>This archive without the inner point that alone dominates the least area.</summary>
    public Archive Thinned()
    {
        var drop = 1;
        var least = double.PositiveInfinity;
        for (var i = 1; i < points.Length - 1; i++)
        {
            var area = (points[i + 1].First - points[i].First) * (points[i - 1].Second - points[i].Second);
            if (area < least)
            {
                drop = i;
                least = area;
            }
        }

        return new([.. plans.AsSpan(0, drop), .. plans.AsSpan(drop + 1)],
            [.. points.AsSpan(0, drop), .. points.AsSpan(drop + 1)]);
    }

    private int CountUpTo(double first)
    {
        var low = 0;
        var high = points.Length;
        while (low < high)
        {
            var middle = (low + high) >> 1;
            if (points[middle].First <= first) low = middle + 1;
            else high = middle;
        }

        return low;
    }
}
