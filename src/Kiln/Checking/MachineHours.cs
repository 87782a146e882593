namespace Kiln;

/// <summary>
/// A machine's availability and downtime, sorted so that a year of shifts does not slow the check of each batch.
/// </summary>
internal sealed class MachineHours(Machine machine)
{
    private readonly Stretches? available = machine.Availability is null ? null : new(machine.Availability);
    private readonly Stretches? down =
        machine.Downtime.Count == 0 ? null : new(machine.Downtime.Where(stop => stop.From < stop.To));

    public Machine Machine => machine;

    /// <summary>Whether the time lies inside one entry of the availability.</summary>
    public bool IsAvailable(decimal from, decimal to) =>
        available is null || available.Furthest(begin => begin <= from)?.To >= to;

    /// <summary>A downtime that overlaps the time, if any does.</summary>
    public Interval? DowntimeIn(decimal from, decimal to) =>
        down?.Furthest(begin => begin < to) is { } stop && Math.Max(from, stop.From) < Math.Min(to, stop.To) ? stop : null;

    private sealed class Stretches
    {
        private readonly Interval[] sorted;
        private readonly Interval[] furthest;

        public Stretches(IEnumerable<Interval> intervals)
        {
            sorted = [.. intervals.OrderBy(interval => interval.From)];
            furthest = [.. sorted];
            for (var i = 1; i < furthest.Length; i++)
                if (furthest[i - 1].To > furthest[i].To) furthest[i] = furthest[i - 1];
        }

        /// <summary>Of those that begin early enough, the one that ends last.</summary>
        public Interval? Furthest(Func<decimal, bool> isEarlyEnough)
        {
            var low = 0;
            var high = sorted.Length;
            while (low < high)
            {
                var middle = (low + high) / 2;
                if (isEarlyEnough(sorted[middle].From)) low = middle + 1;
                else high = middle;
            }

            return low == 0 ? null : furthest[low - 1];
        }
    }
}
