using System.Text;
using ClosedXML.Excel;

namespace Kiln.Files.Tests;

/// <summary>Makes files in memory, and reads them.</summary>
internal static class Sample
{
    public const string Clean = """
        Lot,Recipe,Wafers,Duration,Ready,Due,Weight
        007,Härten,1200,1.5,2026-03-25 06:00,2026-03-25 14:30,0.5
        L2,Härten,25,2.25,2026-03-25 07:00,2026-04-03 00:00,2
        L3,oxide,50,0.75,2026-03-26 06:00,,1
        """;

    public static ReadOptions TwoMachines =>
        new() { Machines = 2, Capacity = 1500, Account = new(), Clock = FixedClock.At(2000, 1, 1) };

    public static string Xls => Path.Combine(Paths.Root, "tests", "Kiln.Files.Tests", "Tables", "Samples", "lots.xls");

    public static string PathOf(params string[] names) =>
        Path.Combine([Paths.Root, "tests", "Kiln.Files.Tests", "Tables", "Samples", .. names]);

    public static NamedContent Text(string name, string text) => new(name, Encoding.UTF8.GetBytes(text));

    public static Problem Jobs(string text, ReadOptions? options = null) =>
        ProblemFile.Read([Text("lots.csv", text)], options ?? TwoMachines);

    /// <summary>Several tables in one text, each after a line such as <c>#lots</c>, read as a file each.</summary>
    public static Problem Folder(string text, ReadOptions? options = null) => ProblemFile.Read(
        [.. text.Split('#', StringSplitOptions.RemoveEmptyEntries).Select(part => part.Split('\n', 2))
            .Select(part => Text(part[0] + ".csv", part[1]))],
        options);

    public static byte[] Bytes(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }

    public static NamedContent Written(Problem problem, string extension) =>
        new("problem" + extension, Bytes(stream => ProblemFile.Write(problem, stream, extension)));

    public static NamedContent Written(Problem problem, Schedule plan, string extension) =>
        new("plan" + extension,
            Bytes(stream => ScheduleFile.Write(problem, new SolveResult { Schedule = plan }, stream, extension)));

    /// <summary>A workbook as another library saves it, new or after editing one.</summary>
    public static NamedContent Workbook(Action<XLWorkbook> edit, NamedContent? from = null, bool calculates = true)
    {
        using var book = from is null ? new XLWorkbook() : new XLWorkbook(new MemoryStream(from.Content));
        edit(book);
        using var copy = new MemoryStream();
        book.SaveAs(copy, validate: false, evaluateFormulae: calculates);
        return new("book.xlsx", copy.ToArray());
    }

    public static void Fill(this IXLWorksheet sheet, int firstRow, params XLCellValue[][] rows)
    {
        foreach (var (row, cells) in rows.Index())
            foreach (var (column, value) in cells.Index()) sheet.Cell(firstRow + row, column + 1).Value = value;
    }

    public static string AsJson(Problem problem) => Encoding.UTF8.GetString(Written(problem, ".json").Content);

    public static string Refusal(Func<object?> read) => Assert.Throws<InputException>(read).Message;
}
