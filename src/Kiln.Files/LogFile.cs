namespace Kiln.Files;

/// <summary>Reads what a plant really did, for <see cref="SolveOptions.BaselineLog"/>.</summary>
public static class LogFile
{
    /// <summary>
    /// Reads a schedule's JSON, or a table with a job, a machine, a start and an end in each row. Of the options, those for
    /// dates, numbers, the code page, columns and the account apply.
    /// </summary>
    /// <exception cref="InputException">The file is absent or wrong; the exception lists every error.</exception>
    public static Schedule Read(string path, Problem problem, ReadOptions? options = null) =>
        Read(InputFile.Load(path), problem, options);

    /// <summary>Reads a log from a file in memory. Touches no path.</summary>
    /// <exception cref="InputException">The file is wrong; the exception lists every error.</exception>
    public static Schedule Read(NamedContent file, Problem problem, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(file);
        ArgumentNullException.ThrowIfNull(problem);
        InputFile.RequireSize(file.Name, file.Content.Length);
        return ScheduleFile.IsJson(file)
            ? ScheduleJson.Read(file, problem) : new LogTables(problem, new(options ?? new())).Read(file);
    }
}
