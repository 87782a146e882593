using Kiln.Exact.Native;

namespace Kiln.Exact.Linear;

/// <summary>
/// A model's linear relaxation, as a bound and reduced costs. Both are worked out here from the duals, so they hold
/// whatever the solver's tolerances, and also where it was interrupted.
/// </summary>
internal sealed class LinearRelaxation
{
    /// <summary>By how much a cut must be broken to be worth adding.</summary>
    private const double Violation = 1e-4;

    /// <summary>The rounding error of the bound, as a share of its terms' absolute sum.</summary>
    private const double SumError = 1e-13;

    private readonly double[] reducedCosts;

    private LinearRelaxation(LinearModel model, List<Row> rows, double[] duals)
    {
        reducedCosts = [.. model.Columns.Select(column => column.Cost)];
        var sum = 0.0;
        var magnitude = 0.0;
        foreach (var (index, row) in rows.Index())
        {
            var side = duals[index] > 0 ? row.Lower : row.Upper;
            if (duals[index] == 0 || !double.IsFinite(side) || !double.IsFinite(duals[index])) continue;
            Add(duals[index] * side);
            foreach (var (column, factor) in row.Terms)
            {
                reducedCosts[column] -= duals[index] * factor;
                magnitude += Math.Abs(duals[index] * factor);
            }
        }

        foreach (var (index, column) in model.Columns.Index())
            Add(reducedCosts[index] * (reducedCosts[index] > 0 ? column.Lower : column.Upper));
        Bound = new(model.Offset + sum, SumError * magnitude);

        void Add(double term)
        {
            sum += term;
            magnitude += Math.Abs(term);
        }
    }

    public SolverBound Bound { get; }

    /// <summary>
    /// Solves the relaxation, adding broken cuts in rounds; those become rows of the model. Null where it was stopped at once.
    /// </summary>
    public static LinearRelaxation? Solve(LinearModel model, double costStep, SolverLimits limits, Action<SolverBound> bounded)
    {
        LinearRelaxation? best = null;
        var rows = model.Rows.ToList();
        var cuts = model.Cuts.ToList();
        var needed = new List<Row>();
        NativeRun.Run(limits, run =>
        {
            using var highs = new Highs(new(model, costStep), relaxed: true) { ShouldStop = () => run.IsStopped };
            while (highs.IsLoaded)
            {
                var optimal = highs.Run();
                var (values, duals) = highs.Solution();
                var round = new LinearRelaxation(model, rows, duals);
                var broken = cuts.ToLookup(cut => optimal
                    && cut.Terms.Sum(term => term.Factor * values[term.Column]) > cut.Upper + Violation);
                List<Row> added = [.. broken[true]];
                run.Post(() =>
                {
                    if (best is null || round.Bound.Value >= best.Bound.Value) best = round;
                    needed.AddRange(added);
                    bounded(round.Bound);
                });
                if (added.Count == 0 || run.IsStopped) return;
                highs.Add(added);
                rows.AddRange(added);
                cuts = [.. broken[false]];
            }
        });
        if (limits.ShouldStop) return null;
        model.Rows.AddRange(needed);
        return best;
    }

    /// <summary>
    /// Narrows each column to the whole values that a solution of at most this cost can have, given the bound's error.
    /// The model must have an optimum in which every column is whole.
    /// </summary>
    public void Narrow(LinearModel model, double cost, double error)
    {
        var room = Math.Max(0, cost - Bound.Value) + error;
        foreach (var (index, reducedCost) in reducedCosts.Index())
        {
            var column = model.Columns[index];
            var reach = Math.Floor(room / Math.Abs(reducedCost));
            if (!(reach < column.Upper - column.Lower)) continue;
            model.Columns[index] = reducedCost > 0
                ? column with { Upper = column.Lower + reach }
                : column with { Lower = column.Upper - reach };
        }
    }
}
