using static Kiln.Files.Lexicon;
using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>
/// Raises the doubts about a table's columns: those that were guessed, and those that were left though they may matter.
/// </summary>
internal sealed class ColumnDoubts(Table table, TableInput input)
{
    private static readonly Terms Comment = new("note comment remark memo *bemerkung* kommentar* notiz* hinweis*");
    private static readonly Terms Repetition = new("repeat* recurr* every frequency weekly daily wiederhol* turnus");
    private static readonly Terms Pause = new("break pause* lunch");
    private readonly HashSet<string> fieldsInDoubt = [];

    private bool IsJobs => table.Kind == Vocabulary.Jobs;

    /// <summary>Returns the fields whose columns are in doubt.</summary>
    public HashSet<string> Raise()
    {
        if (!table.Kind.HasCues || SetupRows.IsMatrix(table)) return fieldsInDoubt;
        foreach (var column in table.Columns.Where(column =>
            column is { Basis: Basis.Guess, Field: not null, IsTimeOfDay: false }))
            Guessed(column, column.Field!.Name);
        foreach (var column in table.Spare)
        {
            if (!table.ValuesOf(column).SaysSomething && !table.HeaderOf(column).Has(Ready, Restriction, Remaining)) continue;
            _ = Rival(column) || Unused(column) || Rule(column) || Misspelt(column);
        }

        return fieldsInDoubt;
    }

    /// <summary>The missing field whose name a header misspells, if any.</summary>
    public static string? MeantBy(Table table, Column column)
    {
        var stem = table.HeaderOf(column).Stem;
        if (stem.Length <= 3 || stem is "site" or "side" or "date" or "height") return null;
        return Nearest(stem, table.Kind.Fields.Where(field => !field.IsLater).Select(field => field.Name).Where(name =>
            !table.Has(name) && name[0] == stem[0] && Math.Abs(name.Length - stem.Length) <= 1
            && stem.Count(c => !name.Contains(c, StringComparison.OrdinalIgnoreCase)) <= 1));
    }

    private static string Meaning(string field) => field switch
    {
        "weight" => "importance",
        "release" => "earliest start",
        "due" => "due date",
        "latestStart" => "latest start",
        "familyPart" => "rest of the family",
        "durationPart" => "rest of the duration",
        "sizeEach" => "size of one piece",
        "remaining" => "size that is left to do",
        "done" => "size that is done",
        "skip" => "mark of a job that is finished or on hold",
        "use" => "share of a further limit of the machines",
        "deadline" => "hard limit on the end",
        "maxDuration" => "longest time in the machine",
        "staffed" => "mark of a machine that runs unattended, and is unloaded in working time",
        "fromStep" => "first step still to do",
        "machines" => "machines that are allowed",
        "families" => "families that are allowed",
        _ => field,
    };

    private void Guessed(Column column, string field)
    {
        fieldsInDoubt.Add(field);
        var other = field == "weight" ? "size" : field == "size" && table.HeaderOf(column).Stem == "weight" ? "weight" : null;
        input.Doubt(DoubtKind.GuessedColumn, table.At(column), $"This was taken to be the {Meaning(field)}.",
            table.Choose(field, column, "If that is right"),
            other is null ? table.Choose(ColumnChoice.Ignore, column, "If not")
                : table.Choose(other, column, $"If it is the {Meaning(other)}"));
    }

    /// <summary>Whether the column could have given a field that another gives.</summary>
    private bool Rival(Column column)
    {
        if (column.Candidates.FirstOrDefault(candidate => table.Has(candidate.Field.Name)) is not { } candidate) return false;
        var field = candidate.Field.Name;
        var holder = table[field]!;
        var values = table.ValuesOf(column);
        if (field == "id" && candidate.Basis == Basis.Word && holder.Basis != Basis.Choice && values.IsUnique)
        {
            input.Account.Warn($"{table.Grid.Place}: {Quote(holder.Header)} was read as the id, and "
                + $"{Quote(column.Header)} was not.",
                table.Choose(field, column, "For the other"));
        }

        if (field == "id" || candidate.Field.IsAuxiliary || column.CandidateFor("durationPart") is not null) return false;
        if (holder.Basis == Basis.Choice || values.Equal(table.ValuesOf(holder))) return true;
        if (field == "family" && (holder.Basis == Basis.Link || !table.ValuesOf(holder).IsSplitBy(values))) return true;
        if (candidate.Basis == Basis.Guess && holder.Basis > Basis.Guess) return false;
        if (table.Kind == Vocabulary.Machines && field == "capacity")
            return Ignored(column, $"Only {Quote(holder.Header)} limits a batch; this was not used.", field);
        fieldsInDoubt.Add(field);
        input.Doubt(DoubtKind.GuessedColumn, table.At(column),
            $"{Quote(holder.Header)} was read as the {Meaning(field)}, and {Quote(column.Header)} was not.",
            table.Choose(field, holder, "If that is right"), table.Choose(field, column, "For the other"));
        return true;
    }

    /// <summary>Whether the column looks like a field that the table lacks.</summary>
    private bool Unused(Column column)
    {
        var header = table.HeaderOf(column);
        var values = table.ValuesOf(column);
        if (column.Candidates.FirstOrDefault(own => own.Field.Name is not ("id" or "line" or "route" or "after")
            && !table.Has(own.Field.Name)) is { } candidate)
            return Ignored(column, $"This looks like the {Meaning(candidate.Field.Name)}, but was not used.",
                candidate.Field.Name);
        if (!IsJobs) return false;
        if ((header.Names(Comment) || (header.Has(Status, State) && !header.Has(OtherStatus)))
            && JobSelection.HasNoWork(table, column))
            return Ignored(column, "Some cells say that a job is finished, cancelled or on hold, but all were planned.",
                "status");
        if (header.Has(Remark, Record) || header.Names(Trade)) return false;
        if (header.Has(Ready) && values.Are(Shape.Flag) && values.Distinct.Any(text => StatusWords.Flag(text) == false))
            return Ignored(column, "Some jobs do not seem to be ready, but all were planned as if they were.");
        if (FamilyLinks.IsProperty(header))
        {
            return (table["family"] is { } family ? table.ValuesOf(family).IsSplitBy(values) : values.Varies)
                && Ignored(column, "Jobs that differ in this may share a batch.", table.Has("family") ? "familyPart" : "family");
        }

        // Weeks, weekdays and dates without a year cannot be read, but they are still when the work is wanted.
        var isTime = values.Are(Shape.Date) || header.Has(Date, Weekday) || header.TimeUnit is not null
            || values.Sample.TrueForAll(cell => cell.Text.Any(char.IsAsciiDigit) && !header.Has(Identifier));
        if (header.Has(Due) && isTime && !table.Has("due"))
            return Ignored(column, "This looks like the due date, but was not used.", "due");
        if (header.Has(Ready) && isTime && !table.Has("release"))
            return Ignored(column, "This looks like the earliest start, but was not used.", "release");
        return values.Are(Shape.Date) && !values.Are(Shape.Number) && !header.Has(Order, Trade)
            && !(table.Has("due") && table.Has("release"))
            && Ignored(column, "These dates were not used.", table.Has("due") ? "release" : "due");
    }

    /// <summary>Whether the column looks like a rule that Kiln was not told of, or does not have.</summary>
    private bool Rule(Column column)
    {
        var header = table.HeaderOf(column);
        var values = table.ValuesOf(column);
        if (IsJobs && header.Has(Urgency))
        {
            return !table.Has("weight") && values.Varies && (values.Are(Shape.Number)
                ? Ignored(column,
                "All jobs matter alike, since 1 is the highest priority in some plants and the lowest in others.",
                    "weight", "If a larger number matters more")
                : Ignored(column,
                "This was not used, so all jobs matter alike. A column \"Importance\" can give each a number."));
        }

        var isAmount = values.Are(Shape.Number | Shape.Amount | Shape.Span);
        if (header.Names(Remark) || (header.Has(Record) && !header.Has(Changeover))) return false;
        var isTicks = values.AreAll(Shape.Flag) && values.Are(Shape.Text) && values.Varies;
        var isRule = isTicks || column.IsNamedElsewhere || header.Has(Restriction, Stopped, Locked, Forbidden)
            || (isAmount && (Cues.IsSpan(header) || values.Are(Shape.Span)))
            || (header.Has(Changeover) && !header.Has(Load)) || (isAmount && header.Has(Most, Least, Expiry, Wait));
        isRule = table.Kind.Name switch
        {
            "jobs" => isRule || (isAmount && header.Has(Each) && (header.Has(Count, Load) || header.SizeUnit is not null))
                || (header.Names(Stage) && !table.Has("step") && table["id"] is { } own && IdLinks.Repeats(table, own)),
            "machines" => isRule || header.Has(Weekday) || values.Are(Shape.TimeOfDay)
                || (values.Are(Shape.Date) && !values.Are(Shape.Number))
                || (isAmount && header.Has(Cost, Count, Capacity)
                && (!header.Has(Count) || values.Numbers.Exists(number => number != 1))),
            "families" => isRule && !header.Has(Temperature),
            "setups" or "routes" or "steps" => isRule,
            "shifts" => (isAmount && header.Has(Pause)) || header.Has(Repetition) || values.Are(Shape.Date),
            _ => header.Has(Repetition) || (header.Names(Equipment) && !table.Has("machine")),
        };
        return isRule && Ignored(column, "This looks like a rule, but was not used.");
    }

    private bool Misspelt(Column column) =>
        MeantBy(table, column) is { } meant && Ignored(column, "This was not used.", meant, $"If it means {meant}");

    /// <summary>Raises the doubt. In a table that Kiln wrote, the column was a note, and only a warning is due.</summary>
    private bool Ignored(Column column, string message, string? field = null, string purpose = "To use it")
    {
        Remedy[] remedies =
        [
            .. field is null ? [] : new[] { table.Choose(field, column, purpose) },
            table.Choose(ColumnChoice.Ignore, column, "If it does not matter"),
        ];
        if (input.IsWrittenByKiln) input.Account.Warn($"{table.At(column)}: {message}", remedies);
        else input.Doubt(DoubtKind.IgnoredColumn, table.At(column), message, remedies);
        return true;
    }
}
