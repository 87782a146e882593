namespace Kiln.SingleStage;

/// <summary>The steps of time on which a <see cref="LoadDive"/> plans.</summary>
/// <param name="Unit">The ticks in a step.</param>
/// <param name="Steps">Their number.</param>
internal readonly record struct DiveGrid(long Unit, int Steps)
{
    /// <summary>The grid has about this many steps at most, and reaches this far beyond the plan's end.</summary>
    private const int MostSteps = 600;
    private const double HorizonFactor = 1.06;

    /// <summary>A mean batch takes at least so many steps, unless this share of all times lies on a coarser grid.</summary>
    private const int StepsPerBatch = 10;
    private const double ExactShare = 0.9;

    /// <summary>A grid too coarse to tell the batches' durations apart would mislead.</summary>
    private const int LeastStepsPerBatch = 4;

    /// <summary>The most units that are compared.</summary>
    private const int MostTries = 120;

    /// <summary>Null where the plan is too long for its batches.</summary>
    public static DiveGrid? For(Instance x, Plan plan)
    {
        if (plan.Batches.Length == 0) return null;
        var horizon = (plan.Batches.Max(batch => batch.End) * HorizonFactor) + x.Step;
        var duration = plan.Batches.Average(batch => batch.End - batch.Start);
        var finest = (long)Math.Ceiling(horizon / MostSteps / x.Step);
        var coarsest = Math.Max(1, (long)(duration / LeastStepsPerBatch / x.Step));
        if (finest > coarsest) return null;

        // Rounding a duration or a setup shifts all later batches, so they count more than the releases.
        long[] lengths = [.. plan.Batches.SelectMany(batch => batch.Jobs, (batch, job) => x.Duration(job, batch.Machine))];
        long[][] times = [lengths, x.Release, x.Setups.Times];
        var wanted = Math.Clamp((long)(duration / StepsPerBatch / x.Step), finest, coarsest);
        var units = Enumerable.Range(0, (int)Math.Min(MostTries, coarsest - finest + 1))
            .Select(i => (Math.Max(finest, wanted - (MostTries / 2)) + i) * x.Step)
            .Where(unit => unit <= coarsest * x.Step).ToArray();
        var unit = units.LastOrDefault(unit =>
            unit >= wanted * x.Step && times.All(some => some.Count(time => time % unit == 0) >= ExactShare * some.Length));
        if (unit == 0)
        {
            unit = units.Where(unit => 2 * unit > wanted * x.Step && unit <= wanted * x.Step).Reverse()
                .MinBy(unit => lengths.Sum(length => Math.Abs(Math.IEEERemainder(length, unit))));
        }

        return new(unit, ((int)(horizon / unit) + SlotKind.WidestVector) & ~(SlotKind.WidestVector - 1));
    }

    /// <summary>The nearest step, but none beyond the grid's end.</summary>
    public int StepOf(long ticks) => (int)Math.Min(Steps, (ticks + ((Unit - 1) / 2)) / Unit);

    /// <summary>The nearest number of steps. Halves go to the even one, so that their errors tend to cancel.</summary>
    public int StepsOf(long ticks) => (int)Math.Min(Steps, Math.Round((double)ticks / Unit));
}
