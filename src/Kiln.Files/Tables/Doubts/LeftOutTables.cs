using static Kiln.Files.Vocabulary;

namespace Kiln.Files;

/// <summary>Tells the user of sheets and files that were left out, or read although they are hidden.</summary>
internal static class LeftOutTables
{
    private static readonly Terms Harmless = new(
        "guide readme note info help about cover legend instruction changelog history summary customer contact chart pivot "
        + "dashboard hinweis* anleitung legende kunden deckblatt");

    public static Remedy Ignoring(Grid grid) =>
        new(OptionNames.Table, $"{ColumnChoice.Ignore}={grid.Name}") { Purpose = "If it does not matter" };

    public static void DoubtHidden(Table table, TableInput input)
    {
        if (!table.Grid.IsHidden || TableMatching.IsChosen(table.Grid, input)) return;
        input.Doubt(DoubtKind.HiddenSheet, table.Grid.Place, $"The sheet is hidden, and was read as the {table.Kind.Name}.",
            new Remedy(OptionNames.Table, $"{table.Kind.Name}={table.Grid.Name}")
            { Purpose = "If it counts" }, Ignoring(table.Grid));
    }

    public static void Enter(Grid grid, TableInput input)
    {
        var at = TableBody.FindHeader(grid, IsHeader);
        var columns = grid.Rows[at].Cells.Index().Where(cell => !cell.Item.IsEmpty)
            .Select(cell => new ColumnReading(Grid.Letter(cell.Index), cell.Item.Text, null, null, null));
        input.Account.Add(new(grid.File, grid.Sheet, null, grid.Rows.Count - at - 1, [.. columns], []));
        if (TableMatching.IsChosen(grid, input) || input.Explained.Contains(grid)
            || Header.KeyOf(grid.Name) == ProblemTemplate.Guide)
            return;
        var sample = TableMatching.Sample(grid);
        var likely = Likely(sample, input);
        if (TableMatching.IsPlan(sample, input))
        {
            input.Account.Warn($"{grid.Place} was left out, since it looks like a plan.");
        }
        else if (likely.Length == 0 && (Phrase.Of(grid.Name).Has(Harmless) || grid.Rows.Count == 1))
        {
            if (!grid.IsHidden) input.Account.Warn($"{grid.Place} was left out.");
        }
        else
        {
            Remedy[] reading = likely.Length == 0 ? []
                : [new(OptionNames.Table, [.. likely.Select(kind => $"{kind.Name}={grid.Name}")]) { Purpose = "To read it" }];
            input.Doubt(grid.IsHidden ? DoubtKind.HiddenSheet : DoubtKind.IgnoredTable, grid.Place,
                grid.IsHidden ? "The sheet is hidden, and was left out."
                    : "This was left out, so the plan takes no notice of it.",
                [.. reading, Ignoring(grid)]);
        }
    }

    /// <summary>The tables that it has the columns of; only those that its name suggests, if there are any.</summary>
    private static TableKind[] Likely(Grid sample, TableInput input)
    {
        bool Fits(TableKind kind)
        {
            var table = input.Bind(sample, kind);
            if (kind == Jobs) return table.Has("id") && (table.Has("duration") || table.Has("due") || table.Has("size"));
            if (kind == Families) return table.Has("id", "duration");
            if (kind == Setups)
                return SetupRows.IsMatrix(table) || (!table.Missing.Any() && (table.Has("duration") || table.Has("cost")));
            return !table.Missing.Any() || table.Has("day");
        }

        var fitting = Tables.Where(Fits).ToArray();
        var named = Array.FindAll(fitting,
            kind => TableMatching.IsInName(kind, sample));
        return named.Length > 0 ? named : Array.FindAll(fitting, kind => !kind.IsLater);
    }
}
