using System.Text;
using Kiln.Explaining;

namespace Kiln.Cli;

/// <summary>A Gantt chart in plain letters: a row a machine, a letter a family, and a capital where a batch starts.</summary>
internal sealed class TextGantt
{
    private const int MaxRows = 20;
    private const int Letters = 26;

    private readonly Problem problem;
    private readonly ILookup<string, Batch> batches;
    private readonly List<Machine> machines;
    private readonly Dictionary<string, int> letters = [];
    private readonly int width;
    private readonly int labelWidth;
    private readonly int columns;
    private readonly decimal from;
    private readonly decimal to;
    private readonly decimal? now;

    /// <summary>The schedule must have a batch.</summary>
    public TextGantt(Problem problem, Schedule schedule, int width)
    {
        (this.problem, this.width) = (problem, width);
        batches = schedule.Batches.ToLookup(batch => batch.Machine);
        machines = [.. problem.Machines.Where(machine => problem.Machines.Count <= MaxRows || batches.Contains(machine.Id))
            .Take(MaxRows)];
        labelWidth = machines.Max(machine => Label(machine).Length);
        columns = Math.Max(10, width - labelWidth - 3);
        (from, to) = (schedule.Batches.Min(batch => batch.Start), schedule.Batches.Max(batch => batch.Unloaded ?? batch.End));
        now = schedule.Run?.Now;
        if (from < to / 4) from = 0;
    }

    public override string ToString()
    {
        var rows = machines.Select(Row).ToList();
        var text = new StringBuilder();
        foreach (var (machine, row) in machines.Zip(rows))
            text.Append(Label(machine).PadRight(labelWidth)).Append(" |").Append(row).AppendLine("|");
        if (now > from && now < to)
        {
            const string After = "^ now, and what is before it has started";
            var column = Column(now.Value);
            var mark = column + After.Length <= columns ? After : column + "^ now".Length <= columns ? "^ now" : "^";
            text.Append(' ', labelWidth + 2 + column).AppendLine(mark);
        }

        var (left, right) = (problem.Clock.Describe(from), problem.Clock.Describe(to));
        text.Append(' ', labelWidth + 2).Append(left)
            .Append(' ', Math.Max(1, columns - left.Length - right.Length)).AppendLine(right);

        List<string> keys = [.. letters.Take(Letters).Where(entry => entry.Key.Length > 0)
            .Select(entry => $"{(char)('A' + entry.Value)} {Figures.Name(entry.Key)}")];
        if (letters.Count > Letters) keys.Add("* other families");
        if (rows.Any(row => row.Contains('~'))) keys.Add("~ setup");
        if (rows.Any(row => row.Contains('#'))) keys.Add("# not available");
        if (rows.Any(row => row.Contains('_'))) keys.Add("_ waits to be unloaded");
        keys.Add("(a capital starts a batch)");
        AppendWrapped(text, keys);
        if (batches.Count > MaxRows)
            text.Append(Figures.Count(batches.Count - MaxRows, "more machine"))
                .AppendLine(" in use; --out plan.html shows them all.");
        return text.ToString();
    }

    private static string Label(Machine machine) => Figures.Name(machine.Id, 16);

    private string Row(Machine machine)
    {
        var cells = new char[columns];
        Array.Fill(cells, '.');
        foreach (var closed in ClosedTimes.Closed(problem, machine, new(from, to)))
            Cells(cells, closed.From, closed.To).Fill('#');
        foreach (var down in machine.Downtime) Cells(cells, down.From, down.To).Fill('#');
        var family = machine.InitialFamily;
        foreach (var batch in batches[machine.Id])
        {
            if (problem.SetupOn(machine, family, batch.Family) is { } setup)
                Cells(cells, batch.Start - setup.Duration, batch.Start).Replace('.', '~');
            family = batch.Family;
            letters.TryAdd(family ?? "", letters.Count);
            var letter = letters[family ?? ""] is < Letters and var index ? (char)('a' + index) : '*';
            Cells(cells, batch.Start, batch.End).Fill(letter);
            if (batch.Unloaded is { } unloaded) Cells(cells, batch.End, unloaded).Fill('_');
            cells[Math.Min(columns - 1, Column(batch.Start))] = char.ToUpperInvariant(letter);
        }

        return new(cells);
    }

    private Span<char> Cells(char[] cells, decimal start, decimal end) =>
        cells.AsSpan(Column(start), Math.Max(0, Column(end) - Column(start)));

    private int Column(decimal time) => (int)Math.Round(Math.Clamp((double)(time - from) / (double)(to - from), 0, 1) * columns);

    private void AppendWrapped(StringBuilder text, List<string> keys)
    {
        var line = "";
        foreach (var key in keys)
        {
            if (line.Length > 0 && line.Length + key.Length + 2 > width)
            {
                text.AppendLine(line);
                line = "";
            }

            line += line.Length == 0 ? key : "  " + key;
        }

        text.AppendLine(line);
    }
}
