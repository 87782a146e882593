namespace Kiln;

/// <summary>Greatest common divisors. Zero is a multiple of every number, so it changes none.</summary>
internal static class Divisors
{
    public static long Of(long a, long b)
    {
        while (a != 0) (a, b) = (b % a, a);
        return Math.Abs(b);
    }

    public static decimal Of(decimal a, decimal b)
    {
        while (a != 0) (a, b) = (b % a, a);
        return Math.Abs(b);
    }

    public static decimal Of(IEnumerable<decimal> values) => values.Aggregate(0m, Of);
}
