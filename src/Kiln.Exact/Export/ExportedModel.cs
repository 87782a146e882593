using System.Globalization;
using Kiln.Exact.Linear;

namespace Kiln.Exact.Export;

internal enum Relation
{
    AtMost,
    AtLeast,
    Equal,
}

/// <summary>A row with one side, as both file formats state it.</summary>
internal sealed record Constraint(string Name, Relation Relation, double Side, (int Column, double Factor)[] Terms);

/// <summary>
/// A linear model in the plain form that every solver reads alike: no constant in the objective, and no ranges.
/// </summary>
internal sealed class ExportedModel
{
    public ExportedModel(LinearModel model, IReadOnlyList<string> comments)
    {
        Comments = comments;
        Columns = [.. model.Columns];

        // Solvers disagree on the sign of a constant in a file, and some drop it. A column fixed at 1 is safe in all.
        if (model.Offset != 0 || Columns.Count == 0) Columns.Add(new(new("constant"), 1, 1, model.Offset, IsInteger: false));
        Names = Columns.ConvertAll(column => column.Label.ToString());
        Constraints = [.. model.Rows.SelectMany(Sides)];
    }

    public IReadOnlyList<string> Comments { get; }

    public List<Column> Columns { get; }

    /// <summary>The columns' names.</summary>
    public List<string> Names { get; }

    public List<Constraint> Constraints { get; }

    /// <summary>The shortest text that gives the same double. Adding zero turns a negative zero into a plain one.</summary>
    public static string Number(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    private static Constraint[] Sides(Row row)
    {
        var name = row.Label.ToString();
        if (row.Lower == row.Upper) return [new(name, Relation.Equal, row.Upper, row.Terms)];
        if (double.IsInfinity(row.Lower)) return [new(name, Relation.AtMost, row.Upper, row.Terms)];
        if (double.IsInfinity(row.Upper)) return [new(name, Relation.AtLeast, row.Lower, row.Terms)];
        return [new(name + "_least", Relation.AtLeast, row.Lower, row.Terms), new(name, Relation.AtMost, row.Upper, row.Terms)];
    }
}
