namespace Kiln.Files;

/// <summary>Gathers the options that would read the next export of the same files in the same way.</summary>
internal static class ReadingChoices
{
    /// <summary>The options that the user gave, without those that hold only for today.</summary>
    public static ReadOptions Given(ReadOptions options) => options with
    {
        Start = null,
        Now = null,
        FinishBy = null,
        Objective = null,
        TieBreak = null,
        Prices = null,
        Strict = false,
        Account = null,
        Clock = TimeProvider.System,
    };

    /// <summary>
    /// Adds what the files showed. A guess is left out, so that it stays in doubt. So are the sheets' names, which often hold
    /// the week.
    /// </summary>
    public static ReadOptions Found(ReadOptions options, Dictionary<Table, HashSet<string>> fieldsInDoubt, CellReader cells)
    {
        var columns = new List<NameChoice>();
        foreach (var (table, doubted) in fieldsInDoubt)
        {
            if (table.Kind != Vocabulary.Jobs && table.Kind != Vocabulary.Machines && table.Kind != Vocabulary.Families) continue;
            var places = cells.Input.Account.Doubts.Where(doubt => doubt.Kind == DoubtKind.Unit).Select(doubt => doubt.Place)
                .ToHashSet();
            foreach (var column in table.Columns.Where(column => column is { Field: not null, Basis: not Basis.Choice }))
            {
                var field = column.Field!.Name;
                if (doubted.Contains(field) || places.Contains(table.At(column)) || field is "sizeUnit" or "durationUnit")
                    continue;

                // Naming the size or the duration would settle what adds to it, or is taken from it.
                if (field == "size" && (doubted.Overlaps(["remaining", "done"])
                    || (!table.Has("remaining") && !table.Has("done") && table.Spare.Exists(IsAboutSize)))) continue;
                if (field == "duration" && doubted.Contains("durationPart")) continue;
                columns.Add(new($"{table.Kind.Name}.{field}", table.NameOf(column)));
            }
        }

        // A file of prices may write its dates and numbers in another way.
        return Given(options) with
        {
            Columns = [.. columns, .. options.Columns],
            DateOrder = options.DateOrder ?? (options.Prices is null ? cells.Dates.Order : null),
            DecimalMark = options.DecimalMark ?? (options.Prices is null ? cells.Numbers.ProvenMark : null),
        };
    }

    private static bool IsAboutSize(Column column) =>
        column.Candidates.Any(candidate => candidate.Field.Quantity == Quantity.Size);
}
