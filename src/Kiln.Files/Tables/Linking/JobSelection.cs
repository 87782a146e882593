using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Takes out the rows that are no work: finished, cancelled or held orders, sums, and hidden rows if so asked.</summary>
internal static class JobSelection
{
    private const string Plan = "plan";
    private const string Skip = "skip";
    private const int MostStatusesOffered = 3;
    private static readonly Terms Sums = new("total subtotal sum summe *summe gesamt ergebnis gesamtergebnis");

    public static void LeaveOutByStatus(Table jobs, TableInput input)
    {
        if (!input.IsWrittenByKiln)
        {
            LeaveOutSums(jobs, input);
            ChooseStatus(jobs);
        }

        var chosen = Chosen(input);
        if (jobs["status"] is { } status)
        {
            var states = jobs.ValuesOf(status).Distinct.ToDictionary(text => text,
                text => chosen.TryGetValue(text, out var isPlanned) ? (isPlanned ? RowState.Open : RowState.OnHold)
                    : StatusWords.Of(text),
                StringComparer.OrdinalIgnoreCase);
            RowState StateOf(Row row) => states.GetValueOrDefault(row[status.Index].Text, RowState.Open);
            var left = jobs.Remove(row => StateOf(row) is RowState.Finished or RowState.Cancelled or RowState.OnHold);
            foreach (var rows in left.GroupBy(row => row[status.Index].Text, StringComparer.OrdinalIgnoreCase))
                Report(jobs, [.. rows], $"with the status {Quote(rows.Key)}", input);
            LeaveOutFlagged(jobs, input);
            DoubtStatus(jobs, status, jobs.Rows.FindAll(row => StateOf(row) == RowState.Unknown),
                "does not show whether there is work left", input);
            DoubtStatus(jobs, status,
                jobs.Rows.FindAll(row => StateOf(row) == RowState.Running && Table.CellOf(row, jobs["actualStart"]).IsEmpty),
                "may mean that the work is in a machine already", input);
        }
        else
        {
            LeaveOutFlagged(jobs, input);
            if (chosen.Count > 0) input.Fail(OptionNames.RowStatus, "No column gives the status.", jobs.Offers("status"));
        }
    }

    public static void SettleHidden(Table table, TableInput input)
    {
        var hidden = table.Rows.FindAll(row => row.IsHidden);
        if (hidden.Count == 0 || input.Options.HiddenRows == HiddenRows.Read) return;
        if (input.Options.HiddenRows == HiddenRows.Skip)
        {
            Report(table, table.Remove(row => row.IsHidden), "that the sheet hides", input);
            return;
        }

        input.Doubt(DoubtKind.HiddenRow, table.At(hidden[0], null),
            $"The sheet hides {RowWording.Rows(table, hidden)}, which {(hidden.Count == 1 ? "was" : "were")} read like "
            + "the others.",
            new Remedy(OptionNames.HiddenRows, "skip", "read"));
    }

    /// <summary>Tells the user of rows that were taken out.</summary>
    public static void Report(Table table, List<Row> rows, string why, TableInput input)
    {
        if (rows.Count == 0) return;
        table.LeftOut.AddRange(rows);
        input.Account.Warn($"{table.Grid.Place}: Left out {rows.Count} {(rows.Count == 1 ? "row" : "rows")} {why}: "
            + $"{RowWording.Names(table, rows)}.");
    }

    /// <summary>Whether each status that an option names is to be planned.</summary>
    private static Dictionary<string, bool> Chosen(TableInput input)
    {
        var chosen = new Dictionary<string, bool>(StringComparer.OrdinalIgnoreCase);
        foreach (var choice in input.Options.Statuses)
        {
            if (Header.KeyOf(choice.Meaning) is (Plan or Skip) and var meaning) chosen[choice.Name] = meaning == Plan;
            else input.Fail(OptionNames.RowStatus, $"{Quote(choice.Meaning)} will not do. Write {Plan}=WORD or {Skip}=WORD.");
        }

        return chosen;
    }

    private static void ChooseStatus(Table jobs)
    {
        // Where every row has the date, it is one that is planned, and not one that has come.
        foreach (var column in jobs.All(Skip).Where(column => column.Basis == Basis.Guess && jobs.ValuesOf(column).IsFull))
            jobs.Release(column);
        if (!jobs.Has("status") && jobs.Spare.Find(column => jobs.ValuesOf(column).AreAll(Shape.Status)
            && !jobs.HeaderOf(column).Has(Lexicon.OtherStatus, Lexicon.Remark) && HasNoWork(jobs, column)) is { } found)
        {
            jobs.Assign(found, "status", Basis.Guess);
        }
    }

    /// <summary>Whether some cells say that their row is finished, cancelled or on hold.</summary>
    public static bool HasNoWork(Table jobs, Column column) => jobs.ValuesOf(column).Distinct.Take(5_000)
        .Any(text => StatusWords.Of(text) is RowState.Finished or RowState.Cancelled or RowState.OnHold);

    private static void LeaveOutFlagged(Table jobs, TableInput input)
    {
        foreach (var column in jobs.All(Skip))
        {
            var rows = jobs.Remove(row =>
                row[column.Index].Text is var text && !NumberText.IsBlank(text) && StatusWords.Flag(text) != false);
            Report(jobs, rows, $"marked in {Quote(column.Header)}", input);
        }
    }

    /// <summary>
    /// A sum is labelled so in its first filled cell, has no family or due date, and is emptier than the row before.
    /// </summary>
    private static void LeaveOutSums(Table jobs, TableInput input)
    {
        if (jobs.Rows.Count < 2) return;
        var width = jobs.Rows[0].Filled;
        Column?[] telling = [jobs["family"], jobs["due"], jobs["release"]];
        var sums = jobs.Remove(row =>
            row.Filled < width && TableBody.Label(row) is { Length: < 60 } label && char.IsLetter(label[0])
            && Array.TrueForAll(telling, column =>
            Table.CellOf(row, column).Text is var text && (text.Length == 0 || text == label))
            && Phrase.Of(label).Has(Sums));
        if (sums.Count > 0) input.Account.Warn($"{jobs.Grid.Place}: Left out {RowWording.Rows(jobs, sums)} as sums.");
    }

    private static void DoubtStatus(Table jobs, Column status, List<Row> rows, string why, TableInput input)
    {
        if (rows.Count == 0) return;
        var words = rows.Select(row => row[status.Index].Text).Distinct(StringComparer.OrdinalIgnoreCase).ToList();
        Remedy Offer(string meaning, string purpose) =>
            new(OptionNames.RowStatus, [.. words.Take(MostStatusesOffered).Select(word => $"{meaning}={word}")])
            { Purpose = purpose };
        input.Doubt(DoubtKind.Status, jobs.At(rows[0], status),
            $"The status {List(words)} {why}. It was planned: {RowWording.Rows(jobs, rows)}.",
            Offer(Skip, "To leave it out"), Offer(Plan, "To plan it"));
    }
}
