using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>
/// Raises the doubts that show only once the jobs have been read: empty cells, no family, and a start in the past.
/// </summary>
internal sealed class JobDoubts(Table table, ProblemData data, CellReader cells)
{
    /// <summary>Work whose last date is further back than this is a record or a study, and nobody's plan for today.</summary>
    private const int DaysUntilHistory = 365;

    private const int MostFamiliesOffered = 3;

    private TableInput Input => cells.Input;

    public void Raise()
    {
        if (table["size"] is { } size && !table.Has("remaining") && Blanks(size) is { Count: > 0 } sizes)
            Blank(size, sizes, "counts as 1");
        if (table["sizeEach"] is { } each && Blanks(each) is { Count: > 0 } pieces) Blank(each, pieces, "counts as 1");
        if (Input.IsWrittenByKiln) return;
        if (table["family"] is { } family && !table.Has("route") && data.Jobs.All(job => job.Steps is null)
            && Blanks(family) is { Count: > 1 } families) Blank(family, families, "may share a batch with the others");
        NoFamily();
        if (data.Clock.Start is not null && !cells.HasOwnStart && Input.Options.Now is null) Start();
    }

    /// <summary>The rows with an empty cell; none where the whole column is empty, as in a template.</summary>
    private List<Row> Blanks(Column column) => table.ValuesOf(column).IsEmpty ? []
        : table.Rows.FindAll(row => Table.CellOf(row, column).Text is var text && NumberText.IsBlank(text)
            && (column.Field!.Name != "family" || text.Length < 4));

    private void Blank(Column column, List<Row> rows, string assumed) =>
        Input.Doubt(DoubtKind.Blank, table.At(rows[0], column),
            $"There is no value in {RowWording.Rows(table, rows)}, so {(rows.Count == 1 ? "it" : "each")} {assumed}. Fill "
            + "in the cells.",
            new Remedy(OptionNames.Blank)
            {
                Example = $"{column.Field!.Name}={table.ValuesOf(column).Sample[0].Text}",
                Purpose = "To give them one value",
            },
            Doubt.Accepting(DoubtKind.Blank));

    /// <summary>
    /// Jobs without families are in order if nothing tells them apart, or if the table is a textbook's, with p_j and the like.
    /// </summary>
    private void NoFamily()
    {
        var steps = data.Routes.SelectMany(route => route.Steps).Concat(data.Jobs.SelectMany(job => job.Steps ?? [])).ToList();
        if (steps.Count > 0)
        {
            if (steps.TrueForAll(step => step is { Family: null, Machines: null, Durations: null }))
                Input.Doubt(DoubtKind.NoFamily, table.At(table.Header, null),
                    "No step has a family, so any steps may share a batch.");
            return;
        }

        if (data.Jobs.Count < 2 || data.Machines.Count == 0
            || data.Jobs.Any(job => job.Family is not null || job.MaxDuration is not null || job.Range is not null)
            || data.Machines.All(machine => machine.MaxJobs == 1)
            || data.Jobs.Select(job => Math.Min(job.Size, Limits.Number)).Order().Take(2)
            .Sum() > data.Machines.Max(machine => machine.Capacity)
            || (table["duration"] is { } duration && table.HeaderOf(duration).Key.Length <= 2))
        {
            return;
        }

        var labels = table.Spare.FindAll(column => table.HeaderOf(column) is var header
            && !header.Has(Lexicon.Trade, Lexicon.Remark, Lexicon.Urgency) && column.CandidateFor("id") is null
            && table.ValuesOf(column) is var values && values.Are(Shape.Text) && !values.Are(Shape.Flag)
            && values.Distinct.Count > 1);
        var differ = data.Jobs.Any(job => job.Duration != data.Jobs[0].Duration);
        if (labels.Count == 0 && !differ && data.Setups.Count == 0 && data.Families.Count == 0) return;
        string[] choices = [.. labels.Take(MostFamiliesOffered).Select(column => table.ChoiceOf("family", column))];
        Input.Doubt(DoubtKind.NoFamily, table.At(table.Header, null),
            $"No column gives the family, so any jobs may share a "
            + $"batch{(differ ? ", which lasts as long as the longest of them" : "")}.",
            [
                .. choices.Length == 0 ? [] : new Remedy[] { new(OptionNames.Column, choices)
                { Purpose = "To keep them apart" } },
                Doubt.Accepting(DoubtKind.NoFamily),
            ]);
    }

    private void Start()
    {
        if (table["release"] is not { } release || data.Jobs.Count == 0 || ProblemTemplate.IsExample(data)) return;
        var present = Input.Present.On(data.Clock);
        var now = new Remedy(OptionNames.Now, Present.Word) { Purpose = "To plan from the present" };
        var start = new Remedy(OptionNames.Start, new TimeFormat(data.Clock).Format(0)) { Purpose = "To plan from then" };
        var last = data.Jobs.Max(job => Math.Max(job.Release, job.Due ?? job.Deadline ?? 0));
        if (Blanks(release) is { Count: > 0 } rows)
        {
            Input.Doubt(DoubtKind.Start, table.At(rows[0], release), $"There is no value in {RowWording.Rows(table, rows)}, so "
                + $"{(rows.Count == 1 ? "it waits" : "they wait")} until the plan starts, at {data.Clock.Describe(0)}.", now,
                start);
        }
        else if (present > 0 && (present - last) * data.Clock.SecondsPerUnit < DaysUntilHistory * 86_400m)
        {
            Input.Doubt(DoubtKind.Start, table.At(release),
                $"The plan starts at the earliest of these, {Printable(data.Clock.Describe(0))}, which is in the past.", now,
                    start);
        }
    }
}
