namespace Kiln.Exact.Linear;

/// <summary>The unit in which a model states times.</summary>
internal enum ModelUnit
{
    /// <summary>One that keeps the numbers small.</summary>
    Scaled,

    /// <summary>The problem's own, for a model that people will read.</summary>
    Problem,
}

/// <summary>Converts ticks to the times of a model whose columns are times. They count from the model's origin.</summary>
internal sealed class ModelTime
{
    private const long LongestScaledSpan = 1_024;

    // A binary may be off by 10⁻⁶, which moves a time by that share of the span. That must stay well below any duration.
    private const double MostSpanPerDuration = 1e5;

    private readonly long origin;
    private readonly decimal ticksPerUnit;

    /// <summary>Also notes the origin in the model, and whether its times lie too far apart for a bound.</summary>
    public ModelTime(Instance x, LinearModel model, ModelUnit unit, (long From, long To) span, long shortestDuration)
    {
        origin = span.From;
        var length = span.To - span.From;
        var scaled = x.Step;
        while (length / scaled > LongestScaledSpan) scaled *= 2;
        ticksPerUnit = unit == ModelUnit.Scaled ? scaled : 1 / x.Tick;
        UnitLength = unit == ModelUnit.Scaled ? scaled * x.TickLength : 1;
        model.TimeOrigin = x.ToTime(origin);
        model.HasWideTimes = length > MostSpanPerDuration * shortestDuration;
    }

    /// <summary>The model's unit, in the problem's.</summary>
    public double UnitLength { get; }

    public double Length(long ticks) => (double)(ticks / ticksPerUnit);

    public double At(long tick) => Length(tick - origin);
}
