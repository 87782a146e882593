using static Kiln.Exact.Export.ExportedModel;

namespace Kiln.Exact.Export;

/// <summary>The CPLEX LP format. Headings are written in full, since some readers take the short ones for columns.</summary>
internal static class LpFormat
{
    // This keeps lines under 255 characters, which is the most that some readers take.
    private const int ItemsPerLine = 4;

    public static void Write(ExportedModel model, TextWriter writer)
    {
        foreach (var comment in model.Comments) writer.WriteLine($"\\ {comment}");
        writer.WriteLine("Minimize");

        // Readers know a column only from the objective or a row, so one that is in no row is listed here even without a cost.
        var inRows = model.Constraints.SelectMany(row => row.Terms).Select(term => term.Column).ToHashSet();
        var costs = model.Columns.Select((column, index) => (Column: index, column.Cost))
            .Where(term => term.Cost != 0 || !inRows.Contains(term.Column));
        writer.WriteLine($" objective: {Sum(model, costs)}");

        writer.WriteLine("Subject To");
        foreach (var row in model.Constraints)
            writer.WriteLine($" {row.Name}: {Sum(model, row.Terms)} {Sign(row.Relation)} {Number(row.Side)}");

        var isBinary = model.Columns.ToLookup(column => column is { IsInteger: true, Lower: 0, Upper: 1 });
        writer.WriteLine("Bounds");
        foreach (var column in isBinary[false])
            writer.WriteLine($" {Number(column.Lower)} <= {column.Label} <= {Number(column.Upper)}");
        WriteNames("Binaries", isBinary[true]);
        WriteNames("Generals", isBinary[false].Where(column => column.IsInteger));
        writer.WriteLine("End");

        void WriteNames(string heading, IEnumerable<Linear.Column> columns)
        {
            var names = Wrapped(columns.Select(column => column.Label.ToString()));
            if (names.Length > 0) writer.WriteLine($"{heading}\n {names}");
        }
    }

    // The format has no empty sum, so that is written as zero times the first column.
    private static string Sum(ExportedModel model, IEnumerable<(int Column, double Factor)> terms) =>
        Wrapped(terms.DefaultIfEmpty()
            .Select(term => $"{(term.Factor < 0 ? '-' : '+')} {Number(Math.Abs(term.Factor))} {model.Names[term.Column]}"));

    private static string Wrapped(IEnumerable<string> items) =>
        string.Join("\n ", items.Chunk(ItemsPerLine).Select(line => string.Join(' ', line)));

    private static string Sign(Relation relation) => relation switch
    {
        Relation.AtMost => "<=",
        Relation.AtLeast => ">=",
        Relation.Equal => "=",
    };
}
