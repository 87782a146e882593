namespace Kiln.Files;

/// <summary>
/// Reads the tables as a whole: settles which column gives which field by what the other tables hold, and takes out the rows
/// that are no work. An option always stands.
/// </summary>
internal static class Links
{
    /// <summary>The share of a column's cells that must be found in another table to show that the two belong together.</summary>
    public const double EnoughShared = 0.5;

    /// <summary>Columns are compared in pairs, so a very wide table is cut off here.</summary>
    public const int MostColumnsCompared = 60;

    private static readonly Terms Generic = Lexicon.Most + Lexicon.Least + Lexicon.Identifier + Lexicon.Count + Lexicon.Capacity
        + Lexicon.Bulk + Lexicon.Load + Lexicon.Total + Lexicon.Equipment + Lexicon.Qualified + new Terms("of per in the and");

    public static void Apply(Dictionary<TableKind, Table> tables, TableInput input)
    {
        var jobs = tables[Vocabulary.Jobs];
        if (!input.IsWrittenByKiln)
        {
            IdLinks.ChooseJobs(jobs);
            RouteLinks.FindStepRows(jobs);
        }

        JobSelection.LeaveOutByStatus(jobs, input);
        foreach (var table in tables.Values.Where(table => table.Kind != Vocabulary.Prices))
        {
            JobSelection.SettleHidden(table, input);
            UnitColumns.Attach(table);
        }

        PeriodLinks.Apply(tables, input);
        RouteLinks.Apply(tables, input);
        if (input.IsWrittenByKiln) return;
        MachineLinks.Apply(tables, input);
        FamilyLinks.Apply(tables);
        TimeLinks.Apply(tables, input);
        FamilyLinks.Complete(tables);
        new SizeLinks(tables, input).Apply();
        RuleLinks.Apply(tables, input);
    }

    /// <summary>Whether the jobs' families and durations stand in another table, of routes or of steps.</summary>
    public static bool HasStepsElsewhere(Dictionary<TableKind, Table> tables) =>
        tables.GetValueOrDefault(Vocabulary.Steps)?.Rows.Count > 0
        || (tables[Vocabulary.Jobs] is var jobs && jobs["route"] is { } route && !jobs.ValuesOf(route).IsEmpty);

    /// <summary>Whether two headers name one thing, as "Max hangers" and "Hanger count" do.</summary>
    public static bool ShareWord(Header one, Header other) => Stems(one).Intersect(Stems(other)).Any();

    /// <summary>Every name that the cells of these columns hold or list.</summary>
    public static Names NamesIn(params IEnumerable<(Table? Table, Column? Column)> columns) => new(columns
        .SelectMany(entry => entry is ({ } table, { } column) ? table.ValuesOf(column).Distinct : [])
        .SelectMany(text => text.Split([';', ',', '|', '\n'], StringSplitOptions.TrimEntries).Append(text))
        .Distinct(StringComparer.OrdinalIgnoreCase));

    private static IEnumerable<string> Stems(Header header) =>
        header.Phrase.Words.Where(word => word.Length > 2 && !Generic.Holds(word)).Select(word => word.TrimEnd('s', 'n', 'e'));
}
