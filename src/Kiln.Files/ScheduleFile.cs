namespace Kiln.Files;

/// <summary>Reads and writes schedules and fronts. Safe to call from several threads at once.</summary>
public static class ScheduleFile
{
    /// <summary>
    /// Reads a schedule from JSON, CSV or a workbook, with times on the problem's clock. It is not checked: see
    /// <see cref="Checker"/>. Of the options, those for dates, numbers, the code page and the account apply.
    /// </summary>
    /// <exception cref="InputException">The file is absent or wrong; the exception lists every error.</exception>
    public static Schedule Read(string path, Problem problem, ReadOptions? options = null) =>
        Read(InputFile.Load(path), problem, options);

    /// <summary>Reads a schedule from a file in memory. Touches no path.</summary>
    /// <exception cref="InputException">The file is wrong; the exception lists every error.</exception>
    public static Schedule Read(NamedContent file, Problem problem, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(file);
        ArgumentNullException.ThrowIfNull(problem);
        InputFile.RequireSize(file.Name, file.Content.Length);
        return IsJson(file) ? ScheduleJson.Read(file, problem) : PlanTables.Read(file, problem, options ?? new());
    }

    /// <summary>Writes a run's schedule atomically, in the format of the path's extension.</summary>
    /// <exception cref="InputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Write(Problem problem, SolveResult result, string path) =>
        Write(problem, result, path, new ReportHeading());

    /// <summary>The same, with a heading for a report or a workbook.</summary>
    /// <exception cref="InputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Write(Problem problem, SolveResult result, string path, ReportHeading heading)
    {
        RequireFormat(path);
        AtomicFile.Write(path, stream => Write(problem, result, stream, Path.GetExtension(path), heading));
    }

    /// <summary>
    /// Writes a run's schedule as <c>.json</c>, <c>.csv</c>, <c>.xlsx</c>, <c>.html</c> or <c>.svg</c>. Leaves the stream
    /// open.
    /// </summary>
    /// <exception cref="InputException">The extension is unknown.</exception>
    public static void Write(Problem problem, SolveResult result, Stream stream, string extension) =>
        Write(problem, result, stream, extension, new());

    /// <summary>The same, with a heading for a report or a workbook.</summary>
    /// <exception cref="InputException">The extension is unknown.</exception>
    public static void Write(Problem problem, SolveResult result, Stream stream, string extension, ReportHeading heading)
    {
        ArgumentNullException.ThrowIfNull(heading);
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(result);
        switch (FormatOf(extension))
        {
            case ".csv": CsvSheets.Write(stream, new PlanSheets(problem).Jobs(result.Schedule)); break;
            case ".xlsx": WorkbookSheets.Write(stream, new PlanSheets(problem).Workbook(result, heading)); break;
            case ".html": HtmlReport.Write(stream, problem, result, heading); break;
            case ".svg": SvgChart.Write(stream, problem, result.Schedule); break;
            default: ScheduleJson.Write(stream, problem, result.Schedule, saving: result.Baseline?.Saving); break;
        }
    }

    /// <summary>Reads a front, with times on the problem's clock. Its schedules are not checked.</summary>
    /// <exception cref="InputException">The file is absent or wrong; the exception lists every error.</exception>
    public static Front ReadFront(string path, Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return FrontJson.Read(InputFile.Load(path), problem);
    }

    /// <summary>Writes a run's front atomically, in the format of the path's extension.</summary>
    /// <exception cref="InputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Write(Problem problem, FrontResult result, string path) =>
        Write(problem, result, path, new ReportHeading());

    /// <summary>The same, with a heading for a report or a workbook.</summary>
    /// <exception cref="InputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Write(Problem problem, FrontResult result, string path, ReportHeading heading)
    {
        RequireFrontFormat(path);
        AtomicFile.Write(path, stream => Write(problem, result, stream, Path.GetExtension(path), heading));
    }

    /// <summary>
    /// Writes a run's front as <c>.json</c>, <c>.csv</c>, <c>.xlsx</c> or <c>.html</c>. Leaves the stream open.
    /// </summary>
    /// <exception cref="InputException">The extension is unknown.</exception>
    public static void Write(Problem problem, FrontResult result, Stream stream, string extension) =>
        Write(problem, result, stream, extension, new());

    /// <summary>The same, with a heading for a report or a workbook.</summary>
    /// <exception cref="InputException">The extension is unknown.</exception>
    public static void Write(Problem problem, FrontResult result, Stream stream, string extension, ReportHeading heading)
    {
        ArgumentNullException.ThrowIfNull(heading);
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(result);
        var front = result.Front;
        switch (FrontFormatOf(extension))
        {
            case ".csv": CsvSheets.Write(stream, PlanSheets.Points(front)); break;
            case ".xlsx": WorkbookSheets.Write(stream, new PlanSheets(problem).Workbook(result, heading)); break;
            case ".html": HtmlReport.Write(stream, problem, front, result.Warnings, heading); break;
            default: FrontJson.Write(stream, problem, front); break;
        }
    }

    internal static bool IsJson(NamedContent file) =>
        !Grid.IsWorkbook(file.Content) && (file.Name.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            || InputFile.AsUtf8(file.Content).Span.TrimStart(" \t\r\n"u8) is [(byte)'{', ..]);

    /// <summary>Refuses a path or an extension in whose format no front can be written.</summary>
    internal static void RequireFrontFormat(string path) => FrontFormatOf(path);

    /// <summary>Refuses a path or an extension in whose format no schedule can be written.</summary>
    internal static void RequireFormat(string path) => FormatOf(path);

    private static string FormatOf(string path) =>
        Extensions.Require(path, "a schedule", ".json", ".csv", ".xlsx", ".html", ".svg");

    private static string FrontFormatOf(string path) => Extensions.Require(path, "a front", ".json", ".csv", ".xlsx", ".html");
}
