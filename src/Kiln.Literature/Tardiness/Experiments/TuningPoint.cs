using System.Globalization;

namespace Kiln.Literature.Tardiness;

/// <summary>
/// Settings of the three factors of Balasubramanian's section 4.7, in coded units: -1 is a factor's low value and 1 its high one.
/// </summary>
internal sealed record TuningPoint(params double[] Coded)
{
    private static readonly (string Name, double Low, double High, double Least, double Most, int Decimals)[] Factors =
    [
        ("population", 10, 150, 2, 10_000, 0), ("crossover", 0.5, 0.9, 0, 1, 2), ("mutation", 0.0001, 0.01, 0, 1, 4),
    ];

    public static IReadOnlyList<string> FactorNames { get; } = [.. Factors.Select(factor => factor.Name)];

    /// <summary>The eight points of the 2³ design.</summary>
    public static IReadOnlyList<TuningPoint> Corners { get; } =
    [
        .. from population in (double[])[-1, 1]
           from crossover in (double[])[-1, 1]
           from mutation in (double[])[-1, 1]
           select new TuningPoint(population, crossover, mutation),
    ];

    /// <summary>The settings as a method's parameters, kept within what it accepts.</summary>
    public Dictionary<string, string> Parameters => Factors.Zip(Coded).ToDictionary(each => each.First.Name, each =>
    {
        var factor = each.First;
        var value = factor.Low + ((each.Second + 1) / 2 * (factor.High - factor.Low));
        return Math.Round(Math.Clamp(value, factor.Least, factor.Most), factor.Decimals)
            .ToString("0.####", CultureInfo.InvariantCulture);
    });

    /// <summary>Such as <c>150/0.9/0.01</c>.</summary>
    public string Label => string.Join('/', FactorNames.Select(name => Parameters[name]));

    /// <summary>
    /// A coefficient of the regression on the coded factors: that of the product of the given ones. The design is orthogonal,
    /// so least squares comes down to a signed mean over the corners. Null where a corner has no response.
    /// </summary>
    public static double? Coefficient(Func<TuningPoint, double?> response, params int[] factors) => Corners
        .Select(corner => factors.Aggregate(response(corner), (product, factor) => product * corner.Coded[factor]))
        .Aggregate((sum, term) => sum + term) / Corners.Count;

    /// <summary>
    /// The point on the path of steepest descent from the centre at which the strongest factor has gone this far.
    /// </summary>
    public static TuningPoint Downhill(IReadOnlyList<double> slopes, double distance)
    {
        var steepest = slopes.Max(Math.Abs);
        return new([.. slopes.Select(slope => steepest == 0 ? 0 : -distance * slope / steepest)]);
    }
}
