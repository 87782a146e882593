namespace Kiln;

/// <summary>The checker's own reading of a machine's working time and downtime.</summary>
internal sealed class MachineHours(Problem problem, Machine machine)
{
    private readonly SortedIntervals? entries =
        machine.Availability is null ? null : new(machine.Availability.Where(entry => entry.From < entry.To));
    private readonly SortedIntervals down = new(machine.Downtime.Where(stop => stop.From < stop.To));
    private readonly SortedIntervals holidays =
        new(machine.Shifts is null ? [] : problem.Data.Holidays.Where(day => day.From < day.To));
    private readonly WallClock? clock = machine.Shifts is null ? null : new(problem.Clock);
    private readonly Dictionary<long, List<Interval>> shiftsOfDay = [];

    /// <summary>Whether the time lies inside one stretch of working time. A stretch includes both its ends.</summary>
    public bool IsWorking(decimal from, decimal to)
    {
        if (clock is null) return entries is null || entries.Furthest(begin => begin <= from)?.To >= to;

        // Shifts and overtime that touch are one stretch, so go from the end of one into the next.
        for (var time = from; EndOfWork(time) is { } end; time = end)
        {
            if (end >= to) return true;
            if (end == time) break;
        }

        return false;
    }

    /// <summary>A downtime that overlaps the time, if any does.</summary>
    public Interval? DowntimeIn(decimal from, decimal to) =>
        down.Furthest(begin => begin < to) is { } stop && Math.Max(from, stop.From) < Math.Min(to, stop.To) ? stop : null;

    /// <summary>When a batch that ends at this time leaves the machine; null where no working time follows.</summary>
    public decimal? Unloading(decimal end)
    {
        if (machine.Staffed != Staffing.ToLoadAndUnload) return end;
        for (decimal? next = end; next is { } time; next = NextBeginning(time))
            if (CanWork(time)) return time;
        return null;
    }

    /// <summary>
    /// Whether this is a working moment outside downtime. The moment at which a downtime begins is still outside it.
    /// </summary>
    private bool CanWork(decimal time)
    {
        const decimal instant = 0.00001m;
        return (IsWorking(time - instant, time) && DowntimeIn(time - instant, time) is null)
            || (IsWorking(time, time) && DowntimeIn(time, time + instant) is null);
    }

    /// <summary>The next moment at which the machine may become able to work.</summary>
    private decimal? NextBeginning(decimal time)
    {
        if (down.Furthest(begin => begin <= time) is { } stop && stop.To > time) return stop.To;
        var next = entries?.NextBeginning(time);
        if (machine.Shifts is not { Count: > 0 }) return next;
        if (holidays.Furthest(begin => begin <= time) is { } holiday && holiday.To > time)
            return next < holiday.To ? next : holiday.To;
        for (var day = clock!.DayNear(time) - 1; ; day++)
        {
            var shift = ShiftsOn(day).Where(each => each.From > time).Min(each => (decimal?)each.From);
            if (shift is not null) return next < shift ? next : shift;
        }
    }

    /// <summary>The latest end of a shift or of overtime that includes this moment.</summary>
    private decimal? EndOfWork(decimal time)
    {
        var end = entries?.Furthest(begin => begin <= time) is { } overtime && overtime.To >= time ? overtime.To : (decimal?)null;
        var today = clock!.DayNear(time);
        for (var day = today - 2; day <= today + 1; day++)
        {
            foreach (var shift in ShiftsOn(day))
                if (shift.From <= time && time <= shift.To && !(shift.To <= end)) end = shift.To;
        }

        return end;
    }

    /// <summary>The shifts that begin on a day, less the holidays.</summary>
    private List<Interval> ShiftsOn(long day)
    {
        if (shiftsOfDay.TryGetValue(day, out var known)) return known;
        var pieces = new List<Interval>();
        foreach (var shift in machine.Shifts!.Where(shift => shift.Days?.Contains(clock!.Weekday(day)) != false))
        {
            var from = clock!.Time(day, shift.From);
            var to = clock.Time(shift.To > shift.From ? day : day + 1, shift.To);
            while (from < to)
            {
                if (holidays.Furthest(begin => begin <= from) is { } holiday && holiday.To > from)
                {
                    from = holiday.To;
                    continue;
                }

                pieces.Add(new(from, Math.Min(to, holidays.NextBeginning(from) ?? to)));
                from = pieces[^1].To;
            }
        }

        return shiftsOfDay[day] = pieces;
    }
}
