namespace Kiln.Explaining;

/// <summary>When a machine cannot work. Every list is ascending, and its entries do not touch.</summary>
internal static class ClosedTimes
{
    public static List<Interval> Down(Machine machine) => Merge(machine.Downtime);

    /// <summary>The time outside the machine's availability. The last entry ends at <see cref="Limits.Horizon"/>.</summary>
    public static List<Interval> Closed(Machine machine)
    {
        List<Interval> closed = [new(0, machine.AvailableFrom)];
        if (machine.Availability is { } entries)
        {
            var from = 0m;
            foreach (var open in Merge(entries))
            {
                closed.Add(new(from, open.From));
                from = Math.Max(0, open.To);
            }

            closed.Add(new(from, (decimal)Limits.Horizon));
        }

        return Merge(closed);
    }

    public static List<Interval> Merge(IEnumerable<Interval> intervals)
    {
        var merged = new List<Interval>();
        foreach (var next in intervals.Where(next => next.From < next.To).OrderBy(next => next.From))
        {
            if (merged.Count == 0 || next.From > merged[^1].To) merged.Add(next);
            else if (next.To > merged[^1].To) merged[^1] = merged[^1] with { To = next.To };
        }

        return merged;
    }
}
