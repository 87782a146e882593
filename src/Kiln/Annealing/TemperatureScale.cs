namespace Kiln.Annealing;

/// <summary>The temperatures of a cooling run, from what one move typically changes in the objective.</summary>
/// <param name="LargestChange">The typical change of the measure that weighs most.</param>
/// <param name="SmallestChange">The typical change of the measure that weighs least.</param>
internal readonly record struct TemperatureScale(double LargestChange, double SmallestChange)
{
    /// <summary>The first temperature, in units of the largest change.</summary>
    private const double Hottest = 1.4;

    /// <summary>The last temperature but for the quench, in units of the smallest change.</summary>
    private const double Coldest = 0.03;

    /// <summary>Over the last part of a run, the temperature falls by this further factor, to end in a local optimum.</summary>
    private const double Quench = 0.05;
    private const double QuenchFrom = 0.9;
    private const double QuenchLength = 0.1;

    /// <summary>
    /// The temperature at a point of the scale. It falls geometrically from 0 to 1, and is hotter still below 0.
    /// </summary>
    public double At(double point) =>
        Hottest * LargestChange * Math.Pow(Coldest * SmallestChange / (Hottest * LargestChange), point)
            * Math.Pow(Quench, Math.Max(0, point - QuenchFrom) / QuenchLength);
}
