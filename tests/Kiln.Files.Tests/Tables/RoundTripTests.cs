using System.Text;
using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using static Kiln.Files.Tests.Sample;

namespace Kiln.Files.Tests;

/// <summary>Problems and plans come back from every format as they went in.</summary>
public sealed class RoundTripTests
{
    private static readonly string[] Awkward =
    [
        "=SUM(1)", "<script>", "[red]", "007", "7", "+1", "-", "@x", "'", "'=a", "''", "a;b", "a, b", "a|b", "\"", "\"q\"", " ",
            " x", "x ", "\t", "\r",
        "a\nb", "a\r\nb", "_x0020_", "_x0041_", "_x005F", "all", "*", "(none)", "none", "N/A", "Total", "'Total", "[jobs]",
            "=\"1\"", "1,5", "1:30", "TRUE",
        "2026-03-02", "Ünï 炉 🔥", "\u0001", "\u00a0", "\ufeff", "id", "due", "Machine", "note: x", "note:", "&amp;", "sep=;", "#",
            "a", "A",
    ];

    [Fact]
    public void Random_problems_pass_through_json_csv_and_a_workbook_unchanged()
    {
        for (var seed = 0; seed < 120; seed++)
        {
            var problem = Draw(seed);
            var read = problem;
            foreach (var extension in (string[])[".csv", ".xlsx", ".json"])
            {
                read = ProblemFile.Read([Written(read, extension)]);
                Assert.Equal($"{seed}{extension} {AsJson(problem)}", $"{seed}{extension} {AsJson(read)}");
            }
        }
    }

    [Fact]
    public void Random_problems_with_every_rule_pass_through_csv_and_a_workbook_unchanged()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var problem = RandomProblems.Draw(seed, allowed: Instances.Rules.All);

            // An empty list by family says nothing, and has no row.
            problem = new(problem.Data with
            {
                Machines =
                [
                    .. problem.Machines.Select(machine => machine with
                    {
                        Durations = machine.Durations is { Count: 0 } ? null : machine.Durations,
                        MaxLoads = machine.MaxLoads is { Count: 0 } ? null : machine.MaxLoads,
                    }),
                ],
            });
            foreach (var extension in (string[])[".csv", ".xlsx"])
            {
                var read = ProblemFile.Read([Written(problem, extension)], new() { Strict = true });
                Assert.Equal($"{seed}{extension} {AsJson(problem)}", $"{seed}{extension} {AsJson(read)}");
            }
        }
    }

    [Fact]
    public void Every_case_passes_through_csv_and_a_workbook_unchanged()
    {
        foreach (var path in Directory.EnumerateFiles(Path.GetDirectoryName(Paths.Case("any"))!, "*.json"))
        {
            var problem = ProblemFile.Read(path);
            foreach (var extension in (string[])[".csv", ".xlsx"])
                Assert.Equal(AsJson(problem), AsJson(ProblemFile.Read([Written(problem, extension)], new() { Strict = true })));
        }
    }

    [Fact]
    public void Random_plans_pass_through_csv_and_a_workbook_unchanged()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = Draw(seed);
            var plan = Scheduler.Solve(problem, new() { Method = "search", Iterations = 1, Threads = 1 }).Schedule;
            foreach (var extension in (string[])[".csv", ".xlsx"])
            {
                var read = ScheduleFile.Read(Written(problem, plan, extension), problem);
                Assert.Equal(plan.Batches.Select(batch => $"{seed} {batch}"), read.Batches.Select(batch => $"{seed} {batch}"));
                Assert.Equal(plan.Unscheduled, read.Unscheduled);
            }
        }
    }

    [Fact]
    public void A_folder_reads_back_and_keeps_nothing_of_the_problem_before()
    {
        var folder = Directory.CreateTempSubdirectory("kiln-test-");
        try
        {
            for (var seed = 0; seed < 25; seed++)
            {
                ProblemFile.Write(Draw(seed), folder.FullName);
                Assert.Equal(AsJson(Draw(seed)), AsJson(ProblemFile.Read(folder.FullName)));
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Fact]
    public void No_spreadsheet_finds_a_formula_in_users_text()
    {
        var problem = new Problem(new()
        {
            Machines = [new() { Id = "=M", Capacity = 100 }],
            Jobs = [.. Awkward.Select(id =>
                new Job { Id = id, Duration = 1, Notes = new Dictionary<string, string> { ["=N"] = id } })],
        });
        var plan = new Schedule { Batches = [new("=M", 0, 1, null, Awkward)] };
        foreach (var file in (NamedContent[])[Written(problem, ".csv"), Written(problem, plan, ".csv")])
        {
            var cells = Grid.Read(file, new(), new()).SelectMany(grid => grid.Rows).SelectMany(row => row.Cells)
                .Select(cell => cell.Text).ToList();
            Assert.Contains("'=SUM(1)", cells);
            Assert.DoesNotContain(cells, text => text is ['=' or '+' or '-' or '@', ..]);
        }

        using var book = new XLWorkbook(new MemoryStream(Written(problem, plan, ".xlsx").Content));
        Assert.DoesNotContain(book.Worksheets.SelectMany(sheet => sheet.CellsUsed()), cell => cell.HasFormula);
        Assert.Equal(["=SUM(1)", "<script>", "[red]", "007"],
            book.Worksheet("Jobs").Range("A2:A5").Cells().Select(cell => cell.Value.GetText()));
    }

    [Fact]
    public void The_template_is_a_valid_workbook_that_uses_every_table_and_can_be_planned()
    {
        var bytes = Bytes(stream => WorkbookSheets.Write(stream, ProblemTemplate.Sheets()));
        using var document = SpreadsheetDocument.Open(new MemoryStream(bytes), isEditable: false);
        Assert.Empty(new OpenXmlValidator().Validate(document).Select(error => error.Description));
        var account = new ReadAccount();
        var problem = ProblemFile.Read([new("plan.xlsx", bytes)], new() { Account = account });
        Assert.Equal(Vocabulary.Tables.Except([Vocabulary.Started]).Select(kind => kind.Name).Order(),
            account.Tables.Select(table => table.Table).OfType<string>().Order());
        Assert.Empty(account.Warnings);
        Assert.Empty(Scheduler.Solve(problem, new() { Method = "search", Iterations = 20_000, Threads = 1 })
            .Schedule.Unscheduled);
    }

    [Fact]
    public void A_csv_file_has_a_byte_order_mark_only_where_a_spreadsheet_needs_it()
    {
        Assert.Equal(Encoding.UTF8.GetPreamble(), Written(Jobs(Clean), ".csv").Content[..3]);
        Assert.Equal((byte)'[', Written(Jobs(Clean.Replace('ä', 'a')), ".csv").Content[0]);
    }

    /// <summary>A random problem with awkward names and notes, on one of several clocks.</summary>
    private static Problem Draw(int seed)
    {
        var (data, random) = (RandomProblems.Draw(seed).Data, new Random(seed));
        var pool = new Queue<string>(Awkward.OrderBy(_ => random.Next()));
        var names = new Dictionary<string, string>();
        string Name(string id) => seed % 4 == 0 ? id : names.TryGetValue(id, out var name) ? name : names[id] = pool.Dequeue();
        string? Maybe(string? id) => id is null ? null : Name(id);
        var note = pool.Dequeue();
        var unit = (TimeUnit)random.Next(4);
        Clock[] clocks =
        [
            new() { Unit = unit },
            new() { Unit = unit, Start = new(2026, 3, 2, 6, 0, 0, TimeSpan.Zero), IsLocal = true },
            new() { Unit = unit, Start = new(2026, 3, 2, 6, 0, 0, TimeSpan.FromHours(5.5)) },
            new() { Unit = unit, Start = new(2026, 10, 25, 0, 30, 0, TimeSpan.FromHours(2)), TimeZone = "Europe/Berlin" },
        ];
        return new(data with
        {
            Clock = clocks[random.Next(clocks.Length)],
            Tariff = data.Tariff is { RepeatEvery: null } tariff ? tariff with { KnownUntil = 500 } : data.Tariff,
            Families = [.. data.Families.Select(family => family with { Id = Name(family.Id) })],
            Setups = [.. data.Setups.Select(setup => setup with { From = Name(setup.From), To = Name(setup.To) })],
            Pinned = [.. data.Pinned.Select(pin => pin with { Machine = Name(pin.Machine), Jobs = [.. pin.Jobs.Select(Name)] })],
            Machines =
            [
                .. data.Machines.Select(machine => machine with
                {
                    Id = Name(machine.Id),
                    Families = machine.Families?.Select(Name).ToList(),
                    InitialFamily = Maybe(machine.InitialFamily),
                    Durations = machine.Durations is { Count: > 0 } own
                        ? own.ToDictionary(entry => Name(entry.Key), entry => entry.Value) : null,
                    Availability = data.Pinned.Count == 0 && random.Next(10) == 0 ? [] : machine.Availability,
                }),
            ],
            Jobs =
            [
                .. data.Jobs.Select(job => job with
                {
                    Id = Name(job.Id),
                    Family = Maybe(job.Family),
                    Machines = job.Machines?.Select(Name).ToList(),
                    Notes = random.Next(2) == 0 ? null : new Dictionary<string,
                        string> { [note] = Awkward[random.Next(Awkward.Length)] },
                }),
            ],
        });
    }
}
