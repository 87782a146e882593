namespace Kiln;

/// <summary>The trade-off between two measures: schedules of which none is as good as another in both.</summary>
public sealed record Front
{
    /// <summary>The two measures.</summary>
    public required IReadOnlyList<Measure> Objectives { get; init; }

    /// <summary>
    /// Ordinary schedules. From each to the next, the first measure rises and the second falls. Only the
    /// <see cref="Continuation"/> of a replan may be beaten by another.
    /// </summary>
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
            var unbeaten = Unbeaten;
            var knee = (int?)null;
            var deepest = 1e-9;
            foreach (var i in unbeaten.Skip(1).SkipLast(1))
            {
                var first = points[unbeaten[0]];
                var last = points[unbeaten[^1]];
                var gained = (first.Second - points[i].Second) / (first.Second - last.Second);
                var given = (points[i].First - first.First) / (last.First - first.First);
                if (gained - given > deepest)
                {
                    knee = i;
                    deepest = gained - given + 1e-12;
                }
            }

            return knee;
        }
    }

    /// <summary>
    /// In a replan, the index of the schedule that continues the previous one: it moves the fewest jobs. Otherwise null.
    /// </summary>
    public int? Continuation => Schedules is [{ Run.MovedJobs: not null }, ..]
        ? Schedules.Index().MinBy(entry => entry.Item.Run?.MovedJobs ?? int.MaxValue).Index : null;

    /// <summary>Whether another schedule, which moves more jobs, beats the <see cref="Continuation"/>.</summary>
    public bool IsContinuationBeaten => Continuation is > 0 and { } index && Points is var points
        && points[index - 1].Dominates(points[index]);

    /// <summary>The indices of the schedules that no other beats.</summary>
    internal IReadOnlyList<int> Unbeaten =>
        [.. Enumerable.Range(0, Schedules.Count).Except(IsContinuationBeaten ? [Continuation!.Value] : [])];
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
