using static Kiln.Files.Cue;
using static Kiln.Files.Lexicon;
using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>
/// Finds the columns of a plant's log: by their headers, and the jobs and machines also by what their cells name.
/// </summary>
internal static class LogColumns
{
    private const Shape Label = Shape.Text | Shape.Number | Shape.Amount | Shape.Span;
    private const Shape Moments = Shape.Date | Shape.TimeOfDay | Shape.Number;
    private const int CellsJudged = 200;

    private static readonly Terms Loading = new("loaded charged started begun trackin in einfahr* beladen gestartet ein");
    private static readonly Terms Unloading =
        new("unloaded discharged ended finished completed stop stopped trackout out ausfahr* entladen beendet aus");
    private static readonly Terms Planned = new("plan planned scheduled target due latest earliest soll* plan* geplant*");
    private static readonly Terms Real = new("actual real ist ist*");
    private static readonly Terms Moving = new("track move");
    private static readonly Terms Runs = new("run cycle heat firing fahrt lauf ofenfahrt");

    public static TableKind Kind { get; } = new("log", "loads history actuals",
        new("machine", Quantity.Text, Words(Vocabulary.Plan["machine"]), "") { Cues = Cues.MachineName },
        new("job", Quantity.Text, $"{Words(Vocabulary.Plan["job"])} {Words(Vocabulary.Plan["jobs"])}", "")
        { Cues = [.. Cues.JobId.Where(cue => cue.Basis == Basis.Cue)] },
        new("actualStart", Quantity.Time, "", "") { Cues = [Sure(Moments, h => h.Has(Real) && IsStart(h))] },
        new("actualEnd", Quantity.Time, "", "") { Cues = [Sure(Moments, h => h.Has(Real) && IsEnd(h))] },
        new("start", Quantity.Time, Words(Vocabulary.Plan["start"]), "")
        { Cues = [Sure(Moments, h => IsStart(h) && !h.Has(Real))] },
        new("end", Quantity.Time, Words(Vocabulary.Plan["end"]), "") { Cues = [Sure(Moments, h => IsEnd(h) && !h.Has(Real))] },
        new("date", Quantity.Time, "day datum tag", ""),
        new("duration", Quantity.Duration, "runtime cycletime dauer laufzeit", "") { Cues = Cues.Duration },
        new("load", Quantity.Text, Words(Vocabulary.Plan["batch"]), "") { Cues = [Sure(Label, IsLoad)] },
        new("family", Quantity.Text, Words(Vocabulary.Jobs["family"]), "") { Cues = Cues.Family },
        new("step", Quantity.Text, "steps", "") { Cues = Cues.StepName },
        new("reason", Quantity.Text, "unscheduled", ""));

    /// <summary>Gives a field to the column whose cells name most of these ids, where its own column names none.</summary>
    public static void Link(TableInput input, Table table, string field, Names known)
    {
        if (table[field] is { } own && (own.Basis == Basis.Choice || Matches(own) > 0)) return;
        var best = table.Columns.Where(column => column.Field?.Name is null or "load" && column.Basis != Basis.Choice)
            .MaxBy(Matches);
        if (best is null || 2 * Matches(best) <= Math.Min(CellsJudged, table.Rows.Count(row => !row[best.Index].IsEmpty))) return;
        table.Assign(best, field, Basis.Link);
        if (!table.ValuesOf(best).Are(Shape.Number)) return;
        input.Doubt(
            DoubtKind.GuessedColumn, table.At(best), $"The column was read as the {field}, since its numbers are such ids.",
            Choosing(field, best.Header));

        int Matches(Column column) => table.Rows.Select(row => Table.TextOf(row, column)).OfType<string>().Take(CellsJudged)
            .Count(text => ListText.Split(text, known)?.Exists(known.Has) == true);
    }

    /// <summary>A column of times, joined to the day that another column gives where it has only times of day.</summary>
    public static Column? Moment(Table table, string field, Column? start = null)
    {
        var actual = table["actual" + char.ToUpperInvariant(field[0]) + field[1..]];
        var column = actual is not null && !table.ValuesOf(actual).IsEmpty ? actual : table[field];
        var day = start?.TimeIndex is not null ? start : table["date"];
        return column is { TimeIndex: null } && day is not null && table.ValuesOf(column).Are(Shape.TimeOfDay)
            ? day with { TimeIndex = column.Index }
            : column;
    }

    public static Remedy Choosing(string field, string header) =>
        new(OptionNames.LogColumn, $"{field}={header}") { Purpose = "If that is right" };

    /// <summary>Reports choices of columns that changed nothing.</summary>
    public static void RequireChoicesUsed(TableInput input, List<Table> tables)
    {
        foreach (var choice in input.Options.Columns.Where(choice => !tables.Exists(table => table.Choices.Contains(choice))))
        {
            input.Fail(OptionNames.LogColumn, ColumnChoice.Of(choice, Kind) is null
                ? $"{Quote(choice.Meaning)} is not a field of a log."
                    + Suggest(choice.Meaning, Kind.Fields.Select(field => field.Name))
                : $"The log has no column {Quote(choice.Name)}."
                    + Suggest(choice.Name, tables.SelectMany(table => table.Columns).Select(column => column.Header)));
        }
    }

    private static string Words(Field field) => field.Words;

    private static bool IsStart(Header header) => Is(header, Start, Loading);

    private static bool IsEnd(Header header) => Is(header, End, Unloading);

    private static bool Is(Header header, Terms notion, Terms verbs) => !header.Has(Planned, SettingUp)
        && (header.Has(notion) || (header.Has(verbs) && header.HasOnly(verbs, Moving, Date, Real, Equipment)));

    private static bool IsLoad(Header header) => (header.Names(Ticket) || header.Names(Runs)) && header.Unit is null
        && header.SizeUnit is null && !header.Has(Count, Span, Date, Start, End) && (header.Has(Identifier) || !header.Has(Bulk));
}
