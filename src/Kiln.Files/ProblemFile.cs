namespace Kiln.Files;

/// <summary>Reads and writes problems. Safe to call from several threads at once.</summary>
public static class ProblemFile
{
    /// <summary>
    /// Reads a problem in any format that Kiln knows: JSON, a workbook, a table, a folder of tables or a benchmark file.
    /// </summary>
    /// <exception cref="InputException">The file is absent or wrong; the exception lists every error.</exception>
    public static Problem Read(string path, ReadOptions? options = null) =>
        Read(Directory.Exists(path) ? TableFolder.Load(path) : [InputFile.Load(path)], options);

    /// <summary>Reads a problem from files in memory: one in any format, or several tables. Touches no path.</summary>
    /// <exception cref="InputException">The files are wrong; the exception lists every error.</exception>
    public static Problem Read(IReadOnlyList<NamedContent> files, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(files);
        options ??= new();
        if (files.Count == 0) throw new InputException("", "There is no file. Give a problem.");
        if (files.Count > 1 && files.FirstOrDefault(file => HasExtension(file, ".json", ".dzn")) is { } whole)
            throw InputFile.Refuse(whole.Name, "This is a whole problem, and cannot be joined with other files. Give it alone.");

        var input = new TableInput(options);
        var text = files is [var only] && !Grid.IsWorkbook(only.Content) && !HasExtension(only, ".csv", ".tsv")
            ? TextFormats.Read(only) : null;
        input.Account.Choices = ReadingChoices.Given(options);
        var draft = text is null ? ProblemTables.Read(files, input)
            : text with { Data = text.Data with { Clock = NowOption.Anchor(text.Data.Clock, input) } };
        if (options.Prices is { } prices)
            draft = draft with { Data = draft.Data with { Tariff = PriceFile.Read(prices, draft.Data, input) } };
        if (text is null)
        {
            input.RequireChoicesUsed();
            if (draft.Data.Machines.Count > 0) options = options with { Machines = null, Capacity = null };
            return Finish(draft, options, input);
        }

        if (options.Prices is not null) input.RequireChoicesUsed();
        else if (options is not { Columns.Count: 0, Tables.Count: 0, TimeUnit: null, TimeZone: null, Start: null }
            or not { PriceZone: null, PriceUnit: null, PriceTimeZone: null, PricesStampedAtEnd: null })
            input.Account.Warn(
                $"{Wording.Printable(files[0].Name)} is no table, so the options for tables and prices were not used.");
        input.ThrowIfFailed();
        return Finish(draft, options, input);
    }

    /// <summary>
    /// Writes a problem, each file atomically, in the format of the path's extension: <c>.json</c>, <c>.xlsx</c> or <c>.csv</c>.
    /// A path with no extension becomes a folder of CSV files. Every format reads back as the same problem.
    /// </summary>
    /// <exception cref="InputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Write(Problem problem, string path)
    {
        ArgumentNullException.ThrowIfNull(problem);
        RequireFormat(path);
        if (TableFolder.IsMeant(path)) TableFolder.Write(path, new ProblemSheets(problem).All());
        else AtomicFile.Write(path, stream => Write(problem, stream, Path.GetExtension(path)));
    }

    /// <summary>
    /// Writes a problem as <c>.json</c>, <c>.xlsx</c>, or <c>.csv</c> with all its tables. Leaves the stream open.
    /// </summary>
    /// <exception cref="InputException">The extension is unknown.</exception>
    public static void Write(Problem problem, Stream stream, string extension)
    {
        ArgumentNullException.ThrowIfNull(problem);
        switch (FormatOf(extension))
        {
            case ".xlsx": WorkbookSheets.Write(stream, new ProblemSheets(problem).Used()); break;
            case ".csv": CsvSheets.Write(stream, new ProblemSheets(problem).Used()); break;
            default: ProblemJson.Write(stream, problem); break;
        }
    }

    /// <summary>Refuses a path in whose format no problem can be written.</summary>
    internal static void RequireFormat(string path)
    {
        if (!TableFolder.IsMeant(path)) FormatOf(path);
    }

    private static Problem Finish(ProblemDraft draft, ReadOptions options, TableInput input)
    {
        var problem = (draft with { Data = FinishByOption.Apply(draft.Data, input) }).Finish(options);
        input.Account.Now = NowOption.Resolve(problem.Clock, input);
        input.RequireNoDoubts();
        return problem;
    }

    private static string FormatOf(string path) => Extensions.Require(path, "a problem", ".json", ".xlsx", ".csv");

    private static bool HasExtension(NamedContent file, params string[] extensions) =>
        extensions.Any(extension => file.Name.EndsWith(extension, StringComparison.OrdinalIgnoreCase));
}
