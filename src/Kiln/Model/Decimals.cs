namespace Kiln;

/// <summary>How figures are rounded and compared.</summary>
internal static class Decimals
{
    /// <summary>Rounds to eight places, and drops trailing zeros.</summary>
    public static decimal Tidy(decimal value) => value.Scale == 0 ? value : Math.Round(value, 8) / 1.000000000000000000000000000m;

    /// <summary>Differences below this come from the rounding of doubles, and are no difference in cost.</summary>
    public static double Tolerance(double cost) => 1e-9 + (1e-12 * Math.Abs(cost));
}
