namespace Kiln.Explaining;

/// <summary>When a machine cannot work. Every list is ascending, and its entries do not touch.</summary>
internal static class ClosedTimes
{
    public static List<Interval> Down(Machine machine) => WorkingTime.Join(machine.Downtime);

    /// <summary>The time outside the machine's working time. The last entry ends at <see cref="Limits.Horizon"/>.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="machine">The machine.</param>
    /// <param name="span">The time that matters. Shifts are laid out for no more.</param>
    public static List<Interval> Closed(Problem problem, Machine machine, Interval span)
    {
        List<Interval> closed = [new(0, machine.AvailableFrom)];
        if (new WorkingTime(problem, span.From, span.To).Of(machine) is { } entries)
        {
            var from = 0m;
            foreach (var open in WorkingTime.Join(entries))
            {
                closed.Add(new(from, open.From));
                from = Math.Max(0, open.To);
            }

            closed.Add(new(from, (decimal)Limits.Horizon));
        }

        return WorkingTime.Join(closed);
    }

    /// <summary>The parts of a machine's closed times that are holidays. Only shifts observe them.</summary>
    public static List<Interval> Holidays(Problem problem, Machine machine, List<Interval> closed) =>
        machine.Shifts is null ? [] :
    [
        .. from holiday in WorkingTime.Join(problem.Data.Holidays)
           from stop in closed
           where stop.From < holiday.To && holiday.From < stop.To
           select new Interval(Math.Max(stop.From, holiday.From), Math.Min(stop.To, holiday.To)),
    ];

    /// <summary>The time from a schedule's first start to its last end.</summary>
    public static Interval SpanOf(IEnumerable<Batch> batches) =>
        new(batches.Min(batch => (decimal?)batch.Start) ?? 0, batches.Max(batch => (decimal?)(batch.Unloaded ?? batch.End)) ?? 0);
}
