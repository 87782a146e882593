namespace Kiln.Exact.Tests.Numbers;

/// <summary>
/// Shifts and scales a problem's numbers. The objective's weights make up for it, so that a best plan stays a best plan.
/// </summary>
internal sealed record Distortion(decimal Shift, decimal Time, decimal Weight, decimal Cost, decimal Size)
{
    /// <summary>Times since 1970, costs near 10⁻⁷ and huge weights, alone and together.</summary>
    public static Distortion Draw(int seed, bool shifts)
    {
        var rng = new Rng(seed, 12);
        var time = Pick(1, 1, 3_600, 1_000_003);
        var shift = shifts ? Pick(0, 1_772_447_236, 1_772_447_236, 9_000_000_000) : 0;

        // The shift keeps the times' common divisor, so that models with a column for each period stay small.
        return new(shift - (shift % time), time, Pick(1, 0.001m, 0.001m, 1_000_000_007), Pick(0.0001m, 0.0001m, 1, 100_003),
            Pick(1, 1, 10_000_019));

        decimal Pick(params decimal[] choices) => choices[rng.Next(choices.Length)];
    }

    /// <summary>
    /// The problem with times and sizes that have no common divisor, and weights that lie far apart. Its best plan is another
    /// one.
    /// </summary>
    public static Problem Roughen(Problem problem, int seed)
    {
        var rng = new Rng(seed, 13);
        var data = new Distortion(0, seed % 4 == 1 ? 10_000 : 100, 1, 1, 1_000).Stretch(problem).Data;
        return new(data with
        {
            Pinned = [],
            Families = [.. data.Families.Select(family => family with { Duration = family.Duration + rng.Next(7) })],
            Jobs = [.. data.Jobs.Select(job => job with
            {
                Release = job.Release > 0 ? job.Release + rng.Next(7) : 0,
                Due = job.Due + rng.Next(7),
                Duration = job.Duration + rng.Next(7),
                Size = data.Jobs.Any(other => other.Size != job.Size) ? job.Size + rng.Next(3) - 1 : job.Size,
                Weight = job.Weight * (rng.Next(3) == 0 ? 0.001m : rng.Next(3) == 0 ? 100 : 1),
            })],
        });
    }

    /// <summary>Null where the result would pass the limits on numbers.</summary>
    public Problem? Apply(Problem problem)
    {
        var objective = problem.Objective;
        var largest = objective.Measures.Max(Growth);
        var least = objective.Measures.Min(measure => objective[measure]);
        try
        {
            var weights = objective.Measures.ToDictionary(measure => measure,
                measure => objective[measure] / least * Cost * largest / Growth(measure));
            return new(Stretch(problem).Data with { Objective = new(weights) });
        }
        catch (InputException)
        {
            return null;
        }
    }

    public Schedule Apply(Schedule schedule) => new()
    {
        Batches = [.. schedule.Batches.Select(batch => batch with { Start = At(batch.Start), End = At(batch.End) })],
        Unscheduled = schedule.Unscheduled,
    };

    private decimal Growth(Measure measure) =>
        measure is Measure.WeightedTardiness or Measure.WeightedCompletion ? Time * Weight
        : measure is Measure.LateJobs or Measure.SetupCost ? 1 : Time;

    private decimal At(decimal time) => Shift + (time * Time);

    private decimal? At(decimal? time) => Shift + (time * Time);

    private Interval At(Interval interval) => new(At(interval.From), At(interval.To));

    private Problem Stretch(Problem problem)
    {
        var data = problem.Data;
        return new(data with
        {
            Jobs = [.. data.Jobs.Select(Stretch)],
            Machines = [.. data.Machines.Select(machine => Stretch(machine, data.Setups.Count > 0))],
            Families = [.. data.Families.Select(family => family with
            {
                Duration = family.Duration * Time,
                MinLoad = family.MinLoad * Size,
                MaxLoad = family.MaxLoad * Size,
            })],
            Setups = [.. data.Setups.Select(setup => setup with { Duration = setup.Duration * Time })],
            Pinned = [.. data.Pinned.Select(pin => pin with { Start = At(pin.Start) })],
            Tariff = data.Tariff is not { } tariff ? null : tariff with
            {
                Prices = [.. tariff.Prices.Select(rate => rate with { From = At(rate.From) })],
                RepeatEvery = tariff.RepeatEvery * Time,
            },
        });
    }

    private Job Stretch(Job job) => job with
    {
        Release = At(job.Release),
        Due = At(job.Due),
        LatestStart = At(job.LatestStart),
        Deadline = At(job.Deadline),
        Duration = job.Duration * Time,
        MaxDuration = job.MaxDuration * Time,
        Weight = job.Weight * Weight,
        Size = job.Size * Size,
    };

    // A machine that stayed available from 0 could do its first setup before the shifted problem begins.
    private Machine Stretch(Machine machine, bool hasSetups) => machine with
    {
        AvailableFrom = hasSetups || machine.AvailableFrom > 0 ? At(machine.AvailableFrom) : 0,
        Availability = machine.Availability?.Select(At).ToList(),
        Downtime = [.. machine.Downtime.Select(At)],
        Durations = machine.Durations?.ToDictionary(entry => entry.Key, entry => entry.Value * Time),
        Capacity = machine.Capacity * Size,
        MinLoad = machine.MinLoad * Size,
    };
}
