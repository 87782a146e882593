using System.Globalization;
using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using static Kiln.Files.Tests.Sample;

namespace Kiln.Files.Tests;

/// <summary>A file as people really save it gives the same problem as a clean one.</summary>
public sealed class SavedFormsTests
{
    private static readonly string Expected = AsJson(Jobs(Clean));

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["semicolons and decimal commas"] = Clean.Replace(',', ';').Replace('.', ','),
        ["tabs"] = Clean.Replace(',', '\t'),
        ["bars"] = Clean.Replace(',', '|'),
        ["a declared separator"] = "sep=;\r\n" + Clean.Replace(',', ';'),
        ["Windows line ends"] = Clean.ReplaceLineEndings("\r\n") + "\r\n\u001a",
        ["old Mac line ends"] = Clean.ReplaceLineEndings("\r"),
        ["all quoted"] = $"\"{Clean.Replace(",", "\", \"").Replace("\n", "\"\n\"")}\"",
        ["thousands by comma"] = Clean.Replace("1200", "\"1,200\""),
        ["thousands by point"] = Clean.Replace(',', ';').Replace('.', ',').Replace("1200", "1.200"),
        ["thousands by space"] = Clean.Replace("1200", "1\u202f200.0"),
        ["thousands by apostrophe"] = Clean.Replace("1200", "1'200"),
        ["an exponent"] = Clean.Replace("1200", "1.2E+03"),
        ["letter case"] = Clean.Replace("Lot,Recipe,Wafers", "LOT,recipe,WAFERS").Replace("L2,Härten", "L2,HÄRTEN"),
        ["other words"] =
            Clean.Replace("Lot,Recipe,Wafers,Duration,Ready,Due", "Order no.,Program,Qty,Process time [h],Arrival,due_date"),
        ["stray spaces"] = Clean.Replace(",", " ,\u00a0 "),
        ["title rows"] = "Lots\nWeek 13; line 2, as of Monday\n\n" + Clean,
        ["empty rows and columns"] = ",,,\n," + Clean.Replace("\n", ",\n\n,,,,\n,") + ",\n\n",
        ["a row of units"] = Clean.Replace("Weight\n", "Weight\n,,pcs,[h],-,-,\n"),
        ["full-width characters"] = Clean.Replace("1200", "１２００").Replace("Duration", "Duration（h）"),
        ["a decomposed accent"] = Clean.Replace("L2,Härten", "L2,Ha\u0308rten"),
        ["a repeated header"] = Clean.Replace("\nL3", $"\n{Clean.Split('\n')[0]}\nL3"),
        ["a sum and a remark"] = Clean + "\nTotal,,1275,,,,\n\nPrinted by the planning office",
        ["hours and minutes"] = Clean.Replace("1.5", "1:30").Replace("2.25", "02:15:00").Replace("0.75", "0:45"),
        ["spelt durations"] = Clean.Replace("1.5", "90 min").Replace("2.25", "2h 15m").Replace("0.75", "PT45M"),
        ["a guarded id"] = Clean.Replace("007", "\"=\"\"007\"\"\""),
        ["a dash for nothing"] = Clean.Replace(",,", ",-,"),
        ["day first"] = Dates("dd/MM/yyyy HH:mm"),
        ["month first"] = Dates("M/d/yy h:mm tt"),
        ["month first with seconds"] = Dates("M/d/yyyy h:mm:ss tt"),
        ["dates with points"] = Dates("dd.MM.yyyy HH:mm:ss"),
        ["month names"] = Dates("d-MMM-yyyy HH:mm"),
        ["long dates"] = Dates("\\\"dddd, MMMM d, yyyy h:mm tt\\\""),
        ["date and time apart"] =
            Clean.Replace("Ready", "Ready date,Ready time").Replace(" 06:00", ",06:00").Replace(" 07:00", ",07:00"),
        ["dates without their format"] =
            Clean.Replace("2026-03-25 06:00", "46106.25").Replace("2026-03-25 14:30", "46106.6041666667")
            .Replace("2026-03-25 07:00", "46106.2916666667").Replace("2026-04-03 00:00", "46115")
            .Replace("2026-03-26 06:00", "46107.25"),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Fact]
    public void The_clean_file_is_read_as_written()
    {
        var problem = Jobs(Clean);
        Assert.Equal(new Job { Id = "007", Family = "Härten", Size = 1200, Duration = 1.5m, Due = 8.5m, Weight = 0.5m },
            problem.Jobs[0]);
        Assert.Equal(new Job { Id = "L3", Family = "oxide", Size = 50, Duration = 0.75m, Release = 24 }, problem.Jobs[2]);
        Assert.Equal(new DateTime(2026, 3, 25, 6, 0, 0), problem.Clock.Start!.Value.DateTime);
        Assert.Equal(["M1", "M2"], problem.Machines.Select(machine => machine.Id));
    }

    [Theory]
    [MemberData(nameof(FormNames))]
    public void Each_form_of_text_gives_the_clean_problem(string form) => Assert.Equal(Expected, AsJson(Jobs(Forms[form])));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Each_encoding_gives_the_clean_problem(string name, bool hasMark)
    {
        var encoding = name == "windows-1252" ? TextDecoding.Western : Encoding.GetEncoding(name);
        NamedContent file = new("lots.txt", [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]);
        Assert.Equal(Expected, AsJson(ProblemFile.Read([file], TwoMachines)));
    }

    [Fact]
    public void A_stray_byte_does_not_spoil_the_rest_of_a_utf8_file() => Assert.Equal(["Härten", "Öl", "é"],
        ProblemFile.Read([new("a.csv", [.. "Duration,Lot\n1,Härten\n1,Öl\n1,"u8, 0xE9])], TwoMachines)
            .Jobs.Select(job => job.Id));

    [Fact]
    public void A_minus_may_be_written_as_accountants_do() =>
        Assert.All(Jobs("Lot,Duration,Due\nA,1,(4.5)\nB,1,4.5-\nC,1,\u22124.5").Jobs, job => Assert.Equal(-4.5m, job.Due));

    [Fact]
    public void Another_code_page_is_an_option_that_a_warning_names()
    {
        NamedContent[] files =
            [new("lots.csv", CodePagesEncodingProvider.Instance.GetEncoding(1250)!.GetBytes("Lot,Duration\nŁódź,1"))];
        var options = TwoMachines;
        ProblemFile.Read(files, options);
        Assert.Contains("encoding", Assert.Single(options.Account!.Warnings));
        Assert.Equal("Łódź", ProblemFile.Read(files, TwoMachines with { Encoding = "windows-1250" }).Jobs[0].Id);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void The_current_culture_changes_nothing(string name)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new(name);
        try
        {
            Assert.All(Forms.Values, text => Assert.Equal(Expected, AsJson(Jobs(text))));
            Assert.Equal(Expected, AsJson(ProblemFile.Read([Written(Jobs(Clean), ".xlsx")])));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void An_xls_workbook_gives_the_clean_problem() => Assert.Equal(Expected, AsJson(ProblemFile.Read(Xls)));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_workbook_with_formulas_formats_and_merged_cells_gives_the_clean_problem(bool countsFrom1904)
    {
        var file = Workbook(book =>
        {
            book.Use1904DateSystem = countsFrom1904;
            var sheet = book.AddWorksheet("Sheet1");
            sheet.Fill(1, ["Week 13"], [], ["Lot", "Recipe", "Wafers", "Duration", "Ready", "Due", "Weight"],
                [7, "Härten", 0, new TimeSpan(1, 30, 0), new DateTime(2026, 3, 25, 6, 0, 0), new DateTime(2026, 3, 25, 14, 30, 0),
                    0.5],
                ["L2", Blank.Value, "25", 2.25 / 24, new DateTime(2026, 3, 25, 7, 0, 0), new DateTime(2026, 4, 3), 2],
                ["L3", "oxide", 50, 0.75, "26.03.2026 06:00", Blank.Value, 1]);
            sheet.Cell("A4").Style.NumberFormat.Format = "000";
            sheet.Cell("D5").Style.NumberFormat.Format = "h:mm";
            sheet.Cell("F5").Style.NumberFormat.Format = "yyyy-mm-dd hh:mm";
            sheet.Cell("C4").FormulaA1 = "C6*24";
            sheet.Range("B4:B5").Merge();
            book.AddWorksheet("Sheet2");
        });
        Assert.Equal(Expected, AsJson(ProblemFile.Read([file], TwoMachines)));
    }

    [Theory]
    [InlineData("1/0", true, "#DIV/0!")]
    [InlineData("1+1", false, "no saved value")]
    public void A_formula_without_a_value_is_not_taken_for_an_empty_cell(string formula, bool calculates, string expected)
    {
        var file = Workbook(book =>
        {
            book.AddWorksheet("Lots").Fill(1, ["Lot", "Duration", "Due"], ["A", 1]);
            book.Worksheet(1).Cell("C2").FormulaA1 = formula;
        }, calculates: calculates);
        var message = Refusal(() => ProblemFile.Read([file], TwoMachines));
        Assert.StartsWith("book.xlsx, sheet \"Lots\", row 2, column C \"Due\":", message);
        Assert.Contains(expected, message);
    }

    [Fact]
    public void A_workbook_that_unpacks_too_large_is_refused_before_it_is_unpacked()
    {
        var bytes = Bytes(stream =>
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            zip.CreateEntry("xl/workbook.xml");
        });
        BitConverter.GetBytes(600 << 20).CopyTo(bytes, bytes.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24);
        Assert.Contains("unpacks to more than 500 MB", Refusal(() => ProblemFile.Read([new("big.xlsx", bytes)])));
    }

    [Theory]
    [InlineData("Lot,Duration,Ready\nA,1,03/04/2026\nB,1,05/04/2026", "dateOrder=dmy or dateOrder=mdy")]
    [InlineData("Lot,Duration,Ready\nA,1,03/04\nB,1,05/04", "a date with its year")]
    [InlineData("Lot,Duration,Ready\nA,1,13/04/2026\nB,1,04/13/2026", "has the day first")]
    [InlineData("Lot;Duration\nA;1.234", "decimal=point or decimal=comma")]
    [InlineData("Lot\tDuration\nA\t1,234", "decimal=point or decimal=comma")]
    [InlineData("Lot,Duration (min),Ready (h),Due\nA,30,1,5", "timeUnit=hour")]
    [InlineData("Lot,Duration,Due\nA,1,2026-03-02", "now=now")]
    [InlineData("Lot,Duration\nA,1,5", "row 2: The row has 3 cells")]
    [InlineData("Lot,Duration\n\"A,1\nB,2", "row 2: A cell opens with a quotation mark")]
    [InlineData("Lot,Duration,Due,Due\nA,1,2,3", "gives due too")]
    [InlineData("Lot,Duration,Ready\nA,1,2026-02-30", "no such day")]
    [InlineData("Lot,Duration\nA,12.34.5", "is not a duration")]
    [InlineData("<html><table>", "web page")]
    [InlineData("\n \n", "empty")]
    public void What_is_ambiguous_or_broken_is_refused_with_its_mend(string text, string expected) =>
        Assert.Contains(expected, Refusal(() => Jobs(text)));

    [Fact]
    public void Options_settle_what_is_ambiguous()
    {
        const string Text = "Lot;Duration;Ready\nA;1.234;03/04/2026";
        var european = Jobs(Text, TwoMachines with { DateOrder = DateOrder.DayFirst, DecimalMark = DecimalMark.Comma });
        var american = Jobs(Text, TwoMachines with { DateOrder = DateOrder.MonthFirst, DecimalMark = DecimalMark.Point });
        Assert.Equal((4, 1234m), (european.Clock.Start!.Value.Month, european.Jobs[0].Duration!.Value));
        Assert.Equal((3, 1.234m), (american.Clock.Start!.Value.Month, american.Jobs[0].Duration!.Value));
    }

    private static string Dates(string format) => System.Text.RegularExpressions.Regex.Replace(Clean, "2026-[^,]+",
        match => DateTime.Parse(match.Value, CultureInfo.InvariantCulture).ToString(format, CultureInfo.InvariantCulture));
}
