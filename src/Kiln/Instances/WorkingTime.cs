namespace Kiln.Instances;

/// <summary>Lays a machine's weekly shifts, the holidays and its overtime out as stretches of working time.</summary>
internal sealed class WorkingTime(Problem problem, decimal from, decimal until)
{
    private const long SecondsPerWeek = 7 * 86_400;
    private const int WeeksPerYear = 52;

    // Enough for any plant, and little enough that the calendars of thousands of machines fit in memory.
    private const double MostStretches = 4_000_000;
    private const double FewestWeeks = 8;
    private const int SpareWeeks = 3;

    private readonly Dictionary<string, List<Interval>> byPattern = [];

    public Interval Span => new(from, until);

    /// <summary>Working time for as long as the work could need it, so that the user chooses no horizon.</summary>
    /// <exception cref="InputException">The problem's times lie too far apart.</exception>
    public static WorkingTime For(Problem problem, RemainingWork work)
    {
        var shifts = problem.Machines.Sum(machine => machine.Shifts?.Sum(shift => shift.Days?.Count ?? 7) ?? 0);
        if (shifts == 0) return new(problem, 0, 0);
        if (work.ShiftSpan is { } span) return new(problem, span.From, span.To);
        var week = (decimal)SecondsPerWeek / problem.Clock.SecondsPerUnit;
        var operations = work.Operations ?? OperationList.Of(problem);
        var starts = operations.Select(operation => Math.Max(0, operation.Release)).Concat(work.Pins.Select(pin => pin.Start))
            .DefaultIfEmpty();
        var longestSetup =
            problem.Setups.Select(setup => setup.Duration).Concat(problem.Machines.Select(machine => machine.Setup))
            .Concat(problem.Families.Select(family => family.Setup ?? 0)).Max();
        var first = Math.Max(0, starts.Min() - longestSetup - week);
        var last = Math.Max(starts.Max(), LastEvent(problem, work));
        if (last - first > week * WeeksPerYear * Limits.YearsOfShifts)
        {
            throw new InputException("shifts", $"The problem's times run from {problem.Clock.Describe(starts.Min())} to "
                + $"{problem.Clock.Describe(last)}. With shifts, the limit is {Limits.YearsOfShifts} years. "
                + "Look for a mistyped date.");
        }

        // A batch that fits into no week never fits. So each waits a week at most, or two where the clocks change.
        var longest = problem.Machines.SelectMany(machine => machine.Durations?.Values ?? [])
            .Concat(problem.Families.Select(family => family.Duration ?? 0)).DefaultIfEmpty().Max();
        var length = operations.Select(pending => problem.OperationOf(problem.Jobs[pending.Job], pending.Step))
            .Sum(each => (each.Duration ?? each.Durations?.Values.Max() ?? longest) + longestSetup + (each.Step?.MinWait ?? 0));
        var parts = work.Divisible.Keys.Select(job => problem.Jobs[job])
            .Sum(job => (double)Math.Min(Limits.PartsOfAJob, job.Size / job.SplitBy!.Value) * problem.StepCountOf(job));
        var needed = ((operations.Length + parts) * (1 + (double)(length / week / Math.Max(1, operations.Length)))) + SpareWeeks;
        var weeks = Math.Min(needed, Math.Clamp(MostStretches / shifts, FewestWeeks, WeeksPerYear * Limits.YearsOfShifts));
        return new(problem, first, last + (week * (decimal)Math.Ceiling(weeks)));
    }

    /// <summary>Intervals in order, with those that touch or overlap joined.</summary>
    public static List<Interval> Join(IEnumerable<Interval> intervals)
    {
        var joined = new List<Interval>();
        foreach (var next in intervals.Where(next => next.From < next.To).OrderBy(next => next.From))
        {
            if (joined.Count == 0 || next.From > joined[^1].To) joined.Add(next);
            else if (next.To > joined[^1].To) joined[^1] = joined[^1] with { To = next.To };
        }

        return joined;
    }

    /// <summary>The stretches, downtime aside; null for always. Machines that work alike get the same list.</summary>
    public IReadOnlyList<Interval>? Of(Machine machine)
    {
        if (machine.Shifts is not { } shifts) return machine.Availability;
        var pattern = string.Join(';',
            shifts.Select(shift => $"{string.Join(',', shift.Days ?? [])} {shift.From.Ticks} {shift.To.Ticks}"));
        if (!byPattern.TryGetValue(pattern, out var regular)) byPattern[pattern] = regular = LessHolidays(Join(Repeat(shifts)));
        return machine.Availability is { Count: > 0 } overtime ? Join(regular.Concat(overtime)) : regular;
    }

    // Downtime and holidays "until further notice" have an end far away, which must not count as a slip.
    private static decimal LastEvent(Problem problem, RemainingWork work)
    {
        var week = (decimal)SecondsPerWeek / problem.Clock.SecondsPerUnit;
        var begins = Math.Max(problem.Jobs.Select(job => job.Release).DefaultIfEmpty().Max(),
            work.Outsets?.Max(outset => outset.From) ?? 0);
        var events = problem.Machines.SelectMany(machine =>
                machine.Downtime.Concat(machine.Availability ?? []).Select(interval => interval.To).Append(machine.AvailableFrom))
            .Concat(problem.Data.Holidays.Select(holiday => holiday.To))
            .Append(problem.Tariff?.Prices[^1].From ?? 0);
        return events.Where(time => time - begins < week * WeeksPerYear * Limits.YearsOfShifts / 2).Append(begins).Max();
    }

    private IEnumerable<Interval> Repeat(IReadOnlyList<Shift> shifts)
    {
        var clock = new WallClock(problem.Clock);

        // A mistyped date in an edited plan must not make a chart lay out shifts for ever.
        var lastDay = Math.Min(clock.DayNear(until) + 1, clock.DayNear(from) + (3 * 7 * WeeksPerYear * Limits.YearsOfShifts));
        for (var day = clock.DayNear(from) - 2; day <= lastDay; day++)
        {
            foreach (var shift in shifts)
            {
                if (shift.Days?.Contains(clock.Weekday(day)) != false)
                    yield return new(clock.Time(day, shift.From), clock.Time(shift.To > shift.From ? day : day + 1, shift.To));
            }
        }
    }

    private List<Interval> LessHolidays(List<Interval> stretches)
    {
        var holidays = Join(problem.Data.Holidays);
        var left = new List<Interval>(stretches.Count);
        var passed = 0;
        foreach (var stretch in stretches)
        {
            var begin = stretch.From;
            while (passed < holidays.Count && holidays[passed].To <= begin) passed++;
            for (var i = passed; i < holidays.Count && holidays[i].From < stretch.To; i++)
            {
                if (begin < holidays[i].From) left.Add(new(begin, holidays[i].From));
                begin = holidays[i].To;
            }

            if (begin < stretch.To) left.Add(new(begin, stretch.To));
        }

        return left;
    }
}
