namespace Kiln.Files;

/// <summary>
/// A small heat-treatment shop with every table but that of started batches, which counts even when empty, and with a note on
/// each column, for users to overwrite.
/// </summary>
internal static class ProblemTemplate
{
    /// <summary>The sheet of notes. Reading passes over it without a word.</summary>
    public const string Guide = "guide";

    /// <summary>Writes a workbook or a folder, and never over a user's work.</summary>
    public static void Write(string path)
    {
        if (File.Exists(path)
            || (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path, "*", new EnumerationOptions()).Any()))
            throw InputFile.Refuse(path, "This exists already, and would be lost. Choose another name, or delete it first.");
        if (TableFolder.IsMeant(path))
            TableFolder.Write(path, Sheets(), keepsEmptyTables: true);
        else if (path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
            AtomicFile.Write(path, stream => WorkbookSheets.Write(stream, Sheets()));
        else
            throw InputFile.Refuse(path,
                "A template has several tables. End the name with .xlsx, or name a folder for CSV files.");
    }

    public static List<Sheet> Sheets()
    {
        var sheets = new ProblemSheets(Example()) { KeepsEmptyColumns = true }.All();

        // Times of day and no start, so that the tables still fit when the user's own dates replace these.
        Replace(sheets, new(Vocabulary.Prices.Name, ["from", "price (per kWh)"], [["06:00", 0.28m], ["22:00", 0.14m]])
        {
            Hints = [Vocabulary.Prices.Fields[0].Hint, Vocabulary.Prices.Fields[3].Hint],
        });
        Replace(sheets,
            sheets[^1] with
            {
                Rows = [["objective", "weightedTardiness"], ["tieBreak", null], ["timeUnit", "hour"],
                ["start", null], ["timeZone", null]]
            });
        return [.. sheets, new(Guide, ["table", "column", "meaning"], [.. General(), .. sheets.SelectMany(Notes)])];
    }

    /// <summary>Whether a problem still has the example's jobs, whose dates are in the past.</summary>
    public static bool IsExample(ProblemData data) => data.Jobs[0].Id == "WO-1001" && Example() is var example
        && data.Clock.Start == example.Clock.Start
        && data.Jobs.Select(job => job.Id).SequenceEqual(example.Jobs.Select(job => job.Id));

    private static void Replace(List<Sheet> sheets, Sheet sheet) =>
        sheets[sheets.FindIndex(old => old.Name == sheet.Name)] = sheet;

    private static IEnumerable<object?[]> Notes(Sheet sheet) =>
        sheet.Headers.Zip(sheet.Hints!, (header, hint) => new object?[] { sheet.Name, header, hint });

    private static object?[][] General() =>
    [
        [null, null, "Replace the example with your own rows, then run: kiln solve FILE --out plan.html"],
        [null, null, "Only jobs and machines are needed. Delete the tables and columns that you do not use."],
        [null, null, "Times are dates or plain numbers. Durations are in hours, unless written as 1:30 or 90 min."],
        [null, null, "Columns of your own in jobs, such as Customer, are carried through to the plan."],
        [null, null, "To say what has really begun, add a table called started, with machine, start, end and jobs."],
    ];

    private static Problem Example()
    {
        static Job Order(int number, string family, int size, int release, int due, string customer) => new()
        {
            Id = $"WO-{number}",
            Family = family,
            Size = size,
            Release = release,
            Due = due,
            Notes = new Dictionary<string, string> { ["Customer"] = customer },
        };

        return new(new()
        {
            Clock = new() { Start = new(2026, 3, 2, 6, 0, 0, TimeSpan.Zero), IsLocal = true },
            Families =
            [
                new() { Id = "anneal", Duration = 6 },
                new() { Id = "harden", Duration = 4, MinLoad = 200 },
                new() { Id = "temper", Duration = 2.5m, MaxLoad = 600 },
            ],
            Machines =
            [
                new()
                {
                    Id = "Furnace 1", Capacity = 800, InitialFamily = "anneal", Power = 90, IdlePower = 8, Downtime =
                        [new(24, 28)],
                },
                new()
                {
                    Id = "Furnace 2", Capacity = 500, Families = ["harden", "temper"], Power = 60, IdlePower = 5, AvailableFrom =
                        1,
                    Durations = new Dictionary<string, decimal> { ["harden"] = 4.5m }, Availability = [new(0, 16), new(24, 40)],
                },
            ],
            Jobs =
            [
                Order(1001, "anneal", 400, 0, 8, "Gear works"),
                Order(1002, "anneal", 350, 0, 10, "Pump works"),
                Order(1003, "harden", 250, 0, 7, "Gear works") with { Weight = 3 },
                Order(1004, "harden", 200, 2, 9, "Toolroom") with { LatestStart = 12 },
                Order(1005, "temper", 300, 4, 12, "Toolroom") with { MaxDuration = 3 },
                Order(1006, "temper", 250, 5, 11, "Pump works") with { Deadline = 30 },
                Order(1007, "harden", 450, 6, 14, "Gear works") with { Machines = ["Furnace 1"] },
                Order(1008, "anneal", 500, 8, 22, "Foundry") with { Duration = 7 },
            ],
            Setups =
            [
                new() { From = "anneal", To = "harden", Duration = 0.5m, Cost = 20 },
                new() { From = "harden", To = "temper", Duration = 1.5m, Cost = 35 },
            ],
            Pinned = [new() { Machine = "Furnace 1", Start = 0, Jobs = ["WO-1001", "WO-1002"] }],
        });
    }
}
