using System.Globalization;

namespace Kiln.Exact.Linear;

/// <summary>The name of a column or row: a stem and up to three indices, which are written from 1.</summary>
internal readonly record struct Label(string Stem, long A = -1, long B = -1, long C = -1)
{
    public override string ToString() =>
        Stem + string.Concat(new[] { A, B, C }.Where(index => index >= 0)
            .Select(index => "_" + (index + 1).ToString(CultureInfo.InvariantCulture)));
}

internal readonly record struct Column(Label Label, double Lower, double Upper, double Cost, bool IsInteger);

internal readonly record struct Row(Label Label, double Lower, double Upper, (int Column, double Factor)[] Terms);

/// <summary>A mixed-integer programme to be minimised. Every column has finite bounds, so any duals give a bound.</summary>
internal sealed class LinearModel
{
    public List<Column> Columns { get; } = [];

    public List<Row> Rows { get; } = [];

    /// <summary>
    /// Rows that only tighten the relaxation. <see cref="LinearRelaxation"/> moves those that it needs into <see cref="Rows"/>.
    /// </summary>
    public List<Row> Cuts { get; } = [];

    /// <summary>The objective's constant.</summary>
    public double Offset { get; set; }

    /// <summary>The time, in the problem's units, from which the model's times and periods count.</summary>
    public decimal TimeOrigin { get; set; }

    /// <summary>Whether its shortest duration is lost in a solver's tolerance on its longest time.</summary>
    public bool HasWideTimes { get; set; }

    public int Real(Label label, double upper, double cost = 0, double lower = 0) => Add(new(label, lower, upper, cost, false));

    public int Whole(Label label, double upper, double cost = 0, double lower = 0) => Add(new(label, lower, upper, cost, true));

    public int Binary(Label label, double cost = 0) => Whole(label, 1, cost);

    public void AtMost(Label label, double limit, params IEnumerable<(int, double)> terms) =>
        Rows.Add(new(label, double.NegativeInfinity, limit, [.. terms]));

    public void AtLeast(Label label, double limit, params IEnumerable<(int, double)> terms) =>
        Rows.Add(new(label, limit, double.PositiveInfinity, [.. terms]));

    public void Exactly(Label label, double value, params IEnumerable<(int, double)> terms) =>
        Rows.Add(new(label, value, value, [.. terms]));

    /// <summary>The terms that add these columns, each times one factor.</summary>
    public static IEnumerable<(int, double)> Sum(IEnumerable<int> columns, double factor = 1) =>
        columns.Select(column => (column, factor));

    public int Add(Column column)
    {
        Columns.Add(column);
        return Columns.Count - 1;
    }
}
