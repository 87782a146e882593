using static Kiln.Exact.Export.ExportedModel;

namespace Kiln.Exact.Export;

/// <summary>The free MPS format, in which names may be longer than eight characters.</summary>
internal static class MpsFormat
{
    private const string Objective = "objective";

    public static void Write(ExportedModel model, TextWriter writer)
    {
        foreach (var comment in model.Comments) writer.WriteLine($"* {comment}");

        // Without the word FREE, CBC reads a short line by the fixed format's positions.
        writer.WriteLine("NAME kiln FREE");
        writer.WriteLine("ROWS");
        writer.WriteLine($" N {Objective}");
        foreach (var row in model.Constraints) writer.WriteLine($" {Letter(row.Relation)} {row.Name}");
        WriteColumns(model, writer);
        writer.WriteLine("RHS");
        foreach (var row in model.Constraints.Where(row => row.Side != 0))
            writer.WriteLine($" RHS {row.Name} {Number(row.Side)}");
        writer.WriteLine("BOUNDS");
        foreach (var column in model.Columns)
        {
            if (column.Lower != 0) writer.WriteLine($" LO BOUND {column.Label} {Number(column.Lower)}");
            writer.WriteLine($" UP BOUND {column.Label} {Number(column.Upper)}");
        }

        writer.WriteLine("ENDATA");
    }

    private static void WriteColumns(ExportedModel model, TextWriter writer)
    {
        var entries = model.Constraints.SelectMany(row => row.Terms, (row, term) => (Row: row.Name, term.Column, term.Factor))
            .ToLookup(entry => entry.Column);
        writer.WriteLine("COLUMNS");
        foreach (var kind in model.Columns.Index().GroupBy(column => column.Item.IsInteger))
        {
            if (kind.Key) writer.WriteLine(" MARKER 'MARKER' 'INTORG'");
            foreach (var (index, column) in kind)
            {
                var name = model.Names[index];
                if (column.Cost != 0 || !entries.Contains(index)) writer.WriteLine($" {name} {Objective} {Number(column.Cost)}");
                foreach (var entry in entries[index]) writer.WriteLine($" {name} {entry.Row} {Number(entry.Factor)}");
            }

            if (kind.Key) writer.WriteLine(" MARKER 'MARKER' 'INTEND'");
        }
    }

    private static char Letter(Relation relation) => relation switch
    {
        Relation.AtMost => 'L',
        Relation.AtLeast => 'G',
        Relation.Equal => 'E',
    };
}
