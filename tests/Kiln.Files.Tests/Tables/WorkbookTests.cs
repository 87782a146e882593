using System.IO.Compression;
using System.Text;
using static Kiln.Files.Tests.Sample;

namespace Kiln.Files.Tests;

public sealed class WorkbookTests
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Recalculate = """<calcPr fullCalcOnLoad="1"/>""";

    private readonly ReadAccount account = new();

    [Fact]
    public void Formulas_that_were_never_calculated_are_refused()
    {
        var message = Refusal(() => PlannerFile("uncalculated.xlsx"));
        Assert.Contains("row 2, column D \"Due\": The cell holds a formula that has never been calculated.", message);
        Assert.Contains("save the workbook from a spreadsheet program", message);
    }

    [Theory]
    [InlineData("dates-1904.xlsx", 2026, 2)]
    [InlineData("strict.xlsx", 2022, 1)]
    public void Other_calendars_and_formats_give_the_dates_that_they_show(string name, int year, int day) =>
        Assert.Equal(new DateTime(year, 3, day, 6, 0, 0), PlannerFile(name).Clock.Start!.Value.DateTime);

    [Theory]
    [InlineData(Recalculate, "0", true, false)]
    [InlineData(Recalculate, "2", false, true)]
    [InlineData("", "0", false, false)]
    public void A_formula_of_0_is_distrusted_only_where_the_workbook_asks_for_a_calculation(
        string settings, string other, bool isFault, bool warns)
    {
        var row = Cells(Book($"<row><c><f>1-1</f><v>0</v></c><c><f>B9</f><v>{other}</v></c></row>", settings))[0];
        Assert.Equal(isFault ? CellKind.Fault : CellKind.Number, row[0].Kind);
        Assert.Equal(warns, account.Warnings.Count > 0);
    }

    [Theory]
    [InlineData("2026-03-02T06:00:00.000", "2026-03-02 06:00")]
    [InlineData("2026-03-02T05:59:59.99999979045242400", "2026-03-02 06:00")]
    [InlineData("2026-03-02", "2026-03-02")]
    [InlineData("02:40:00.000", "2:40:00")]
    [InlineData("02:39:59.99999999999680", "2:40:00")]
    [InlineData("PT26H30M", "26:30:00")]
    public void The_strict_format_writes_dates_and_times_as_text(string saved, string read) =>
        Assert.Equal(read, Cells(Book($"""<row r="1"><c r="A1" t="d"><v>{saved}</v></c></row>""", isStrict: true))[0][0].Text);

    [Fact]
    public void Hidden_rows_and_sheets_are_marked()
    {
        string[] marks = ["", "hidden=\"1\"", "hidden=\"true\"", "hidden=\"false\""];
        var rows = Cells(Book(string.Concat(marks.Select(mark => $"<row {mark}><c><v>1</v></c></row>"))));
        Assert.Equal([false, true, true, false], rows.Select(row => row.IsHidden));
        Assert.DoesNotContain(Cells(InputFile.Load(Xls)), row => row.IsHidden);
        var sheets = Grid.Read(InputFile.Load(Paths.Shared("planner-files/hidden-sheet.xlsx")), new(), account);
        Assert.Equal([false, true], sheets.Select(sheet => sheet.IsHidden));
        Assert.Equal(3, Assert.Single(sheets[0].Rows, row => row.IsHidden).Number);
    }

    [Theory]
    [InlineData("yyyy-mm-dd hh:mm", true)]
    [InlineData("d/m/yyyy", false)]
    [InlineData("[$-th-TH]d\"th\" mmm yyyy", false)]
    public void A_date_tells_whether_it_shows_a_time(string format, bool showsTime)
    {
        var book = Workbook(book =>
            book.AddWorksheet().Cell(1, 1).SetValue(new DateTime(2026, 3, 2)).Style.NumberFormat.Format = format);
        Assert.Equal(showsTime, Cells(book)[0][0].ShowsTime);
    }

    [Theory]
    [InlineData("<t>", "text ", "</t>", false)]
    [InlineData("<t><![CDATA[", "<b/> ", "]]></t>", false)]
    [InlineData("", "<r><t>a piece of formatted text</t></r>", "", false)]
    [InlineData("<t>", "text ", "</t>", true)]
    public void A_huge_cell_is_refused_before_it_takes_the_memory(string before, string piece, string after, bool isShared)
    {
        const int Length = 40 << 20;
        var text = before + new StringBuilder().Insert(0, piece, Length / piece.Length) + after;
        var book = isShared
            ? Book("""<row><c t="s"><v>0</v></c></row>""", shared: $"<si>{text}</si>")
            : Book($"""<row r="7"><c r="B7" t="inlineStr"><is>{text}</is></c></row>""");
        var start = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains($"{(isShared ? "book.xlsx" : "row 7, column B")}: A cell holds more than 2 MB",
            Refusal(() => Cells(book)));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - start, 0, Length / 2);
    }

    [Fact]
    public void A_huge_row_of_text_is_refused_too() =>
        Assert.Contains("A row holds more than 32 MB",
            Refusal(() => Jobs("Job,Duration,Note\nA,1," + new string('x', 33 << 20))));

    private static Problem PlannerFile(string name) =>
        ProblemFile.Read(Paths.Shared("planner-files/" + name), new() { Machines = 1, Capacity = 1000 });

    private static NamedContent Book(string rows, string settings = "", string shared = "", bool isStrict = false)
    {
        var main = isStrict ? "http://purl.oclc.org/ooxml/spreadsheetml/main" : Main;
        var relations = isStrict ? "http://purl.oclc.org/ooxml/officeDocument/relationships" : Relations;
        var parts = new Dictionary<string, string>
        {
            ["xl/workbook.xml"] = $"""
                <workbook xmlns="{main}" xmlns:r="{relations}">
                <sheets><sheet name="Jobs" sheetId="1" r:id="a"/></sheets>{settings}</workbook>
                """,
            ["xl/_rels/workbook.xml.rels"] = $"""
                <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
                <Relationship Id="a" Type="{relations}/worksheet" Target="worksheets/sheet1.xml"/>
                <Relationship Id="b" Type="{relations}/sharedStrings" Target="sharedStrings.xml"/></Relationships>
                """,
            ["xl/worksheets/sheet1.xml"] = $"""<worksheet xmlns="{main}"><sheetData>{rows}</sheetData></worksheet>""",
            ["xl/sharedStrings.xml"] = $"""<sst xmlns="{main}">{shared}</sst>""",
        };
        return new("book.xlsx", Bytes(stream =>
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            foreach (var (name, text) in parts)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.Fastest).Open());
                writer.Write(text);
            }
        }));
    }

    private List<Row> Cells(NamedContent book) => Grid.Read(book, new(), account)[0].Rows;
}
