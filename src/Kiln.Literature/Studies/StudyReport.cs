using System.Globalization;
using System.Text;
using Kiln.Literature.Charts;

namespace Kiln.Literature.Studies;

/// <summary>A study's tables, charts and runs, as Markdown, CSV and SVG.</summary>
internal sealed record StudyReport(
    Study Study, string Caption, IReadOnlyList<StudyTable> Tables, IReadOnlyList<Chart> Charts,
    IReadOnlyList<(StudyRun Run, Outcome Outcome)> Runs)
{
    public const string Legend =
        "A cell holds our figure, ± its 95 % confidence interval over the problems, and the paper's in brackets.";

    /// <summary>All that goes into the study's folder, but for its journal.</summary>
    public IEnumerable<(string Name, string Text)> Files() =>
    [
        ("tables.md", Markdown() + ChartLinks()), ("tables.csv", TablesCsv()), ("runs.csv", RunsCsv()),
        .. Charts.Select(chart => (chart.FileName, chart.Svg())),
    ];

    /// <param name="width">The columns of a terminal, past which a table continues below.</param>
    public string Markdown(int width = int.MaxValue)
    {
        var text = new StringBuilder($"# Study {Study.Name}\n\n{Study.Source}.\n\n{Caption}\n{Legend}\n");
        foreach (var table in Tables)
        {
            text.Append("\n## ").Append(table.Title).Append('\n');
            if (table.Note.Length > 0) text.Append('\n').Append(table.Note).Append('\n');
            Append(text, table, width);
        }

        return text.ToString();
    }

    public string TablesCsv() => Csv("table,row,column,value,low,high,problems,paper",
        from table in Tables
        from row in table.Rows
        from each in row.Cells.Zip(table.Columns)
        let ours = each.First.Ours
        select new object?[]
        {
            table.Title, row.Label, each.Second, ours?.Value, ours?.Value - ours?.Margin, ours?.Value + ours?.Margin,
            ours?.Count ?? 0, each.First.Paper,
        });

    public string RunsCsv() =>
        Csv("design,problem,trial,settings,seed,objective,optimal,seconds", Runs.Select(each => new object?[]
        {
            each.Run.Case.Design.Name, each.Run.Case.Name, each.Run.Trial.Name, each.Run.Trial.Settings, each.Run.Seed,
            each.Outcome.Objective, each.Outcome.IsOptimal ? "true" : "false", each.Outcome.Seconds,
        }));

    private string ChartLinks() =>
        Charts.Count == 0
            ? ""
            : "\n## Figures\n" + string.Concat(Charts.Select(chart => $"\n![{chart.Title}]({chart.FileName})\n"));

    private static void Append(StringBuilder text, StudyTable table, int width)
    {
        var labels = Padded(table.Rows.Select(row => row.Label).Prepend(""));
        var columns = new Queue<string[]>(table.Columns.Select((heading, index) =>
            Padded(table.Rows.Select(row => Show(row.Cells[index], table.Decimals)).Prepend(heading))));
        while (columns.Count > 0)
        {
            List<string[]> part = [labels, columns.Dequeue()];
            while (columns.Count > 0 && part.Append(columns.Peek()).Sum(column => column[0].Length + 3) < width)
                part.Add(columns.Dequeue());
            text.Append('\n');
            for (var line = 0; line < labels.Length; line++)
                text.Append("| ").AppendJoin(" | ", part.Select(column => column[line])).Append(" |\n");
        }
    }

    private static string[] Padded(IEnumerable<string> cells)
    {
        var lines = cells.ToList();
        var width = Math.Max(3, lines.Max(line => line.Length));
        lines.Insert(1, new('-', width));
        return [.. lines.Select(line => line.PadRight(width))];
    }

    private static string Show(StudyCell cell, int decimals)
    {
        var ours = cell.Ours is not { } known
            ? "-"
            : Fixed(known.Value) + (known.Margin is { } margin ? $" ± {Fixed(margin)}" : "");
        return cell.Paper is { } paper ? FormattableString.Invariant($"{ours} ({paper})") : ours;

        string Fixed(double value) => value.ToString($"F{decimals}", CultureInfo.InvariantCulture);
    }

    private static string Csv(string header, IEnumerable<object?[]> rows) =>
        string.Concat(rows.Select(row => string.Join(',', row.Select(Field))).Prepend(header).Select(line => line + '\n'));

    private static string? Field(object? value) => value switch
    {
        double number => number.ToString("0.######", CultureInfo.InvariantCulture),
        string text when text.AsSpan().ContainsAny(",\"\n") => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}
