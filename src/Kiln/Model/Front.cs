namespace Kiln;

/// <summary>The trade-off between two measures: schedules of which none is as good as another in both.</summary>
public sealed record Front
{
    /// <summary>The two measures.</summary>
    public required IReadOnlyList<Measure> Objectives { get; init; }

    /// <summary>Ordinary schedules. From each to the next, the first measure rises and the second falls.</summary>
    public required IReadOnlyList<Schedule> Schedules { get; init; }

    /// <summary>The two measures of each schedule.</summary>
    public IReadOnlyList<FrontPoint> Points => [.. Schedules.Select(schedule => new FrontPoint(
        (double)schedule.Measures.GetValueOrDefault(Objectives[0]), (double)schedule.Measures.GetValueOrDefault(Objectives[1])))];

    /// <summary>
    /// The index of the schedule past which giving up more of the first measure buys little: with both measures scaled
    /// to their ranges, the one farthest below the line between the ends. Null where none lies below that line.
    /// </summary>
    public int? Knee
    {
        get
        {
            var points = Points;
            var knee = (int?)null;
            var deepest = 1e-9;
            for (var i = 1; i < points.Count - 1; i++)
            {
                var gained = (points[0].Second - points[i].Second) / (points[0].Second - points[^1].Second);
                var given = (points[i].First - points[0].First) / (points[^1].First - points[0].First);
                if (gained - given > deepest)
                {
                    knee = i;
                    deepest = gained - given + 1e-12;
                }
            }

            return knee;
        }
    }
}

/// <summary>The values of two measures, both to be minimised.</summary>
/// <param name="First">The first measure.</param>
/// <param name="Second">The second measure.</param>
public readonly record struct FrontPoint(double First, double Second)
{
    /// <summary>
    /// Whether this is no worse than the other in both measures, but for the rounding of doubles: weak dominance.
    /// </summary>
    public bool Covers(FrontPoint other) =>
        First <= other.First + Decimals.Tolerance(other.First) && Second <= other.Second + Decimals.Tolerance(other.Second);

    /// <summary>Whether this is no worse than the other in both measures, and better in one.</summary>
    public bool Dominates(FrontPoint other) => Covers(other) && !other.Covers(this);
}
