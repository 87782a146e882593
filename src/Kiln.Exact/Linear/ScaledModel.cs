namespace Kiln.Exact.Linear;

/// <summary>
/// A model as the solver gets it. The solver's tolerances are absolute, so costs and rows are brought to sizes that suit them.
/// Every factor is a power of two, which loses no digit. The objective's constant is kept from the solver.
/// </summary>
internal sealed class ScaledModel
{
    // Past these, a whole column that is off by the solver's tolerance of 10⁻⁶ outweighs a row's small terms.
    public const double WidestRowRatio = 1e6;
    public const double LargestColumnBound = 1e7;

    private const double LargestCost = 1e5;
    private const double FinestUnscaledStep = 1e-3;
    private const double LargestFactor = 1_024;
    private const double SmallestFactor = 1e-4;

    // A factor below this share of its row's largest is the rounding error of a zero.
    private const double ZeroShare = 1e-13;

    // Ten times the solver's tolerance on the objective, its tolerance on reduced costs, and its relative error on long sums.
    private const double ObjectiveTolerance = 1e-5;
    private const double DualTolerance = 1e-7;
    private const double RelativeTolerance = 1e-10;

    // Only counts have wider ranges, and their bounds are far looser than any value that they take.
    private const double WidestCountedRange = 1e5;

    private readonly double tolerance;

    /// <param name="model">The model, in the problem's units of cost.</param>
    /// <param name="step">The least difference in cost that matters; zero where none is known.</param>
    public ScaledModel(LinearModel model, double step)
    {
        Model = model;
        Offset = model.Offset + model.Columns.Where(IsFixed).Sum(column => column.Cost * column.Lower);
        var open = model.Columns.FindAll(column => !IsFixed(column));
        var largest = open.Select(column => Math.Abs(column.Cost)).DefaultIfEmpty().Max();
        var suits = largest <= LargestCost && step >= FinestUnscaledStep;
        CostUnit = suits || largest + step == 0 ? 1 : PowerOfTwoBelow(Math.Max(step, largest / LargestCost));

        // A cost below the tolerance may be taken for zero, over its column's whole range.
        var widest = Math.Min(WidestCountedRange, open.Select(Range).DefaultIfEmpty().Max());
        var unseen = open.Where(column => Math.Abs(column.Cost) < ObjectiveTolerance * CostUnit)
            .Sum(column => Math.Abs(column.Cost) * Range(column));
        tolerance = (CostUnit * (ObjectiveTolerance + (DualTolerance * widest))) + unseen;
        SupportsBounds = !model.HasWideTimes
            && open.TrueForAll(column => Math.Max(-column.Lower, column.Upper) <= LargestColumnBound)
            && model.Rows.Select(Extremes).All(row => row.Largest <= WidestRowRatio * row.Smallest);
    }

    public LinearModel Model { get; }

    /// <summary>The problem's cost that is a cost of 1 to the solver.</summary>
    public double CostUnit { get; }

    /// <summary>The objective's constant, with the cost of the fixed columns.</summary>
    public double Offset { get; }

    /// <summary>False where the numbers lie so far apart that branch and bound may cut off the optimum.</summary>
    public bool SupportsBounds { get; }

    /// <summary>What the solver's copy of a row is multiplied by.</summary>
    public static double Factor(Row row)
    {
        var (smallest, largest) = Extremes(row);
        var suits = largest is >= 1 and <= LargestFactor && smallest >= SmallestFactor;
        return suits || largest == 0 ? 1 : PowerOfTwoBelow(LargestFactor / largest);
    }

    /// <summary>The column's cost as the solver gets it.</summary>
    public double CostOf(Column column) => IsFixed(column) ? 0 : column.Cost / CostUnit;

    /// <summary>A bound that the solver reports, in the problem's units.</summary>
    public SolverBound Bound(double reported)
    {
        var value = Offset + (reported * CostUnit);
        return new(value, Tolerance(value));
    }

    /// <summary>By how much a solver's bound near this cost may be too high.</summary>
    public double Tolerance(double cost) => tolerance + (RelativeTolerance * Math.Abs(cost - Offset));

    private static bool IsFixed(Column column) => column.Lower == column.Upper;

    private static double Range(Column column) => column.Upper - column.Lower;

    private static double PowerOfTwoBelow(double value) => Math.ScaleB(1, Math.ILogB(value));

    private static (double Smallest, double Largest) Extremes(Row row)
    {
        var largest = 0.0;
        foreach (var term in row.Terms) largest = Math.Max(largest, Math.Abs(term.Factor));
        var smallest = largest;
        foreach (var term in row.Terms)
            if (Math.Abs(term.Factor) > ZeroShare * largest) smallest = Math.Min(smallest, Math.Abs(term.Factor));
        return (smallest, largest);
    }
}
