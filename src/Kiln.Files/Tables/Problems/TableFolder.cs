namespace Kiln.Files;

/// <summary>A problem as a folder with a CSV file for each table.</summary>
internal static class TableFolder
{
    private const int MaxFiles = 200;

    /// <summary>
    /// Loads the text tables, or the workbooks where there are none: a plan saved beside them is no part of them.
    /// </summary>
    public static List<NamedContent> Load(string path)
    {
        var files = Directory.EnumerateFiles(path, "*", new EnumerationOptions())
            .Where(file => Path.GetFileName(file) is not ['~' or '.', ..])
            .Order(StringComparer.Ordinal).ToList();
        static string Extension(string file) => Path.GetExtension(file).ToUpperInvariant();
        var tables = files.FindAll(file => Extension(file) is ".CSV" or ".TSV"
            || (Extension(file) is ".TXT" or ".XLSX" or ".XLS"
            && TableMatching.Named(Path.GetFileNameWithoutExtension(file)) is not null));
        if (tables.Count == 0) tables = files.FindAll(file => Extension(file) is ".XLSX" or ".XLSM" or ".XLS");
        if (tables.Count == 0)
            throw InputFile.Refuse(path, "The folder holds no CSV file or workbook. Name the problem's own file.");
        if (tables.Count > MaxFiles)
            throw InputFile.Refuse(path,
                $"The folder holds {tables.Count} tables; the limit is {MaxFiles}. Give the problem a folder of its own.");
        InputFile.RequireSize(path, tables.Sum(file => new FileInfo(file) is { Exists: true } found ? found.Length : 0));
        return tables.ConvertAll(InputFile.Load);
    }

    /// <summary>Whether a path to be written means a folder: one that exists, or a name with no extension.</summary>
    public static bool IsMeant(string path) => path.Length > 0 && (Directory.Exists(path) || !Path.HasExtension(path));

    public static void Write(string path, IEnumerable<Sheet> sheets, bool keepsEmptyTables = false)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw InputFile.Refuse(path, $"The folder cannot be made. {Wording.Printable(error.Message)}");
        }

        var twin = Directory.EnumerateFiles(path, "*.csv", new EnumerationOptions()).FirstOrDefault(file =>
            TableMatching.Named(Path.GetFileNameWithoutExtension(file)) is { } kind
                && kind.Name != Path.GetFileNameWithoutExtension(file));
        if (twin is not null)
            throw InputFile.Refuse(twin, "This would be read together with the new tables. Choose an empty folder.");
        var written = sheets.ToList();

        // Other tables are emptied, but an empty table of started batches would say that none has begun.
        var started = Path.Combine(path, Vocabulary.Started.Name + ".csv");
        if (!written.Exists(sheet => sheet.Name == Vocabulary.Started.Name) && File.Exists(started))
            throw InputFile.Refuse(started,
                "This would be read together with the new tables. Delete it, or choose an empty folder.");
        foreach (var sheet in written)
        {
            // A table left from an earlier problem must not join this one.
            var file = Path.Combine(path, sheet.Name + ".csv");
            if (keepsEmptyTables || ProblemSheets.IsUsed(sheet) || File.Exists(file))
                AtomicFile.Write(file, stream => CsvSheets.Write(stream, sheet));
        }
    }
}
