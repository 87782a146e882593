using System.Diagnostics;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using static Kiln.Files.Tests.Sample;

namespace Kiln.Files.Tests;

/// <summary>
/// Damages good files at random. Each must then be read or refused: any other exception fails. With KILN_FUZZ_SECONDS
/// set, it goes on through further seeds for that long.
/// </summary>
public sealed class TableFuzzTests
{
    private static readonly string[] Splinters =
    [
        "", ",", ";", "\t", "\n", "\"", "-", "0", "-1", "1e17", "-999999999999999999", "1e400", "0.00001", "1,234", "1.234",
            "99:59", "24:00", "24", "NaN",
        "9000-12-31", "1000-01-01", "0002-01-01", "9998-12-31T23:59+14:00", "2026-03-29 02:30", "2026-10-25 02:30", "03/04/2026",
            "13/13/13", "46106.25", "Z", " (CEST)",
        "999999999999999999 weeks", "all", "(none)", "[jobs]", "[prices]", " (weeks)", " (t)", " (g)", " (MW)", "From", "To",
            "Price", "Date", "Hour", "Days", "Mon", " - ",
        "_x0000_", "'", "=\"\"", "\u0000", "٣", "start", "repeatEvery", "second", "Europe/Berlin",
    ];

    private static readonly string[] PriceFiles =
    [
        "MTU (CET/CEST),Area,Day-ahead Price (EUR/MWh)\n25/03/2026 05:00 - 25/03/2026 07:00,A,1.5\n25/03/2026 07:00 - 25/03/2026 08:00 (CET),A,-2\n",
        "2026-03-02T00:00:00Z,01:00,A,East,3.5\n2026-03-02T00:30:00Z,01:30,A,East,4\n2026-03-02T01:00:00Z,02:00,A,East,4\n2026-03-26T01:00:00Z,02:00,A,East,4",
        "Days;From;To;ct/kWh\nMon-Fri;06:00;22:00;28,5\nMon-Fri;22:00;06:00;14\nweekend;;;12\n",
        "Date,Hour,Price\n2026-03-25,1,2\n2026-03-25,2,3\n2026-03-25,24,3\n",
        "from,to,price\n0,5,1\n5,9,2\n",
    ];

    [Fact]
    public void Damaged_tables_plans_and_prices_are_read_or_clearly_refused()
    {
        var seconds = double.Parse(Environment.GetEnvironmentVariable("KILN_FUZZ_SECONDS") ?? "0", CultureInfo.InvariantCulture);
        var targets = Targets();
        foreach (var (file, read) in targets) read(file);
        var (watch, faults, refused, seed) = (Stopwatch.StartNew(), new Dictionary<string, string>(), 0, 0);
        for (; seed < 1_000 || watch.Elapsed.TotalSeconds < seconds; seed++)
        {
            var (file, read) = targets[seed % targets.Count];
            var damaged = file with { Content = Damage(file, new(seed)) };
            try
            {
                read(damaged);
            }
            catch (InputException refusal) when (refusal.Errors.Count > 0
                && refusal.Errors.All(error => error.Message.Length > 10))
            {
                refused++;
            }
            catch (Exception fault)
            {
                faults.TryAdd(fault.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains("Kiln")) ?? "",
                    $"Seed {seed}, {file.Name}: {fault}");
            }
        }

        Assert.True(faults.Count == 0, string.Join("\n\n", faults.Values));
        Assert.InRange(refused, seed / 10, seed * 9 / 10);
        TestContext.Current.SendDiagnosticMessage($"{seed} files, {refused} refused");
    }

    private static List<(NamedContent, Action<NamedContent>)> Targets()
    {
        NamedContent template = new("all.csv", Bytes(stream => CsvSheets.Write(stream, ProblemTemplate.Sheets()[..^1])));
        var problem = ProblemFile.Read([template]);
        var plan = Scheduler.Solve(problem, new() { Method = "search", Iterations = 100, Threads = 1 }).Schedule;
        void ReadPlan(NamedContent file) => Checker.Check(problem, ScheduleFile.Read(file, problem));
        static void ReadProblem(NamedContent file) => ProblemFile.Read([Written(ProblemFile.Read([file]), ".csv")]);
        return
        [
            (template, ReadProblem),
            (Written(problem, ".csv"), ReadProblem),
            (Written(problem, ".xlsx"), ReadProblem),
            (new("lots.xls", File.ReadAllBytes(Xls)), ReadProblem),
            (Text("lots.csv", Clean), file => ProblemFile.Read([file], TwoMachines with { TimeZone = "Europe/Berlin" })),
            (Text("lots.csv", "Lot;Weight (kg);Duration (min);Ready (min);Due (h)\nA;1,5;1:30;0;2\nB;2;90;5;-1"),
                file => ProblemFile.Read([file], TwoMachines)),
            (Written(problem, plan, ".csv"), ReadPlan),
            (Written(problem, plan, ".xlsx"), ReadPlan),
            .. from prices in PriceFiles
               from setting in ((string Jobs, string? Zone)[])[(Clean, null), (Clean, "Europe/Berlin"),
                   ("Job,Duration\nA,1", null)]
               select (Text("prices.csv", prices), (Action<NamedContent>)(file =>
                   Jobs(setting.Jobs, TwoMachines with { Prices = file, PriceUnit = "kWh", TimeZone = setting.Zone }))),
        ];
    }

    private static byte[] Damage(NamedContent file, Random random)
    {
        if (!file.Name.EndsWith(".xlsx", StringComparison.Ordinal) || random.Next(5) == 0) return Damage(file.Content, random);

        // Inside the package, or nearly every change would only break its compression.
        return Bytes(stream =>
        {
            using var source = new ZipArchive(new MemoryStream(file.Content));
            using var copy = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            var victim = random.Next(source.Entries.Count);
            foreach (var (index, entry) in source.Entries.Index())
            {
                var content = Bytes(entry.Open().CopyTo);
                using var part = copy.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open();
                part.Write(index == victim ? Damage(content, random) : content);
            }
        });
    }

    private static byte[] Damage(byte[] content, Random random)
    {
        var isBinary = Grid.IsWorkbook(content);
        for (var edits = random.Next(1, 4); edits > 0 && content.Length > 0; edits--)
        {
            var from = random.Next(content.Length);
            var cell = content.AsSpan(..from).LastIndexOfAny(",;\n>"u8) + 1;
            var end = content.AsSpan(from).IndexOfAny(",;\r\n<"u8) is >= 0 and var length ? from + length : content.Length;
            var splinter = Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]);
            var to = Math.Min(content.Length, from + random.Next(60));
            content = (isBinary ? random.Next(8) == 0 ? 0 : 1 : random.Next(10)) switch
            {
                0 => content[..from],
                1 => [.. content[..from], (byte)random.Next(256), .. content[(from + 1)..]],
                2 => [.. content[..from], .. content[to..]],
                3 => [.. content[..to], .. content[from..]],
                4 or 5 => [.. content[..end], .. splinter, .. content[end..]],
                _ => [.. content[..cell], .. splinter, .. content[end..]],
            };
        }

        return content;
    }
}
