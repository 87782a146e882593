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

    private readonly long origin;
    private readonly decimal ticksPerUnit;

    public ModelTime(Instance x, ModelUnit unit, long first, long last)
    {
        origin = first;
        var scaled = x.Step;
        while ((last - first) / scaled > LongestScaledSpan) scaled *= 2;
        ticksPerUnit = unit == ModelUnit.Scaled ? scaled : 1 / x.Tick;
        UnitLength = unit == ModelUnit.Scaled ? scaled * x.TickLength : 1;
    }

    /// <summary>The model's unit, in the problem's.</summary>
    public double UnitLength { get; }

    public double Length(long ticks) => (double)(ticks / ticksPerUnit);

    public double At(long tick) => Length(tick - origin);
}
