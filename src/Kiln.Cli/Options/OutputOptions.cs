using System.CommandLine;
using Kiln.Files;

namespace Kiln.Cli;

/// <summary>--out and --json.</summary>
internal sealed class OutputOptions
{
    private readonly Option<string[]> files;
    private readonly Option<bool> json = Define.Flag("--json", "Prints the result as JSON, in place of the summary");

    /// <summary>Adds the options to a command.</summary>
    public OutputOptions(Command command, string outMeans = "Writes the result, in the format of the extension; repeatable")
    {
        files = Define.Repeated("--out", "FILE", outMeans);
        command.Add(files);
        command.Add(json);
    }

    public bool Json(ParseResult parse) => parse.GetValue(json);

    public string[] Files(ParseResult parse) => parse.GetValue(files) ?? [];

    /// <summary>
    /// Refuses every file that could not be written, or that is the problem itself, before time is spent on solving.
    /// </summary>
    public void RequireUsable(ParseResult parse, string problemPath, Action<string> requireFormat) =>
        RequireUsable(parse, [problemPath], requireFormat);

    /// <summary>The same where other files beside the problem, which comes first, must be kept too.</summary>
    public void RequireUsable(ParseResult parse, string?[] inputs, Action<string> requireFormat) =>
        ForEach(Files(parse), path =>
    {
        requireFormat(path);

        // Without an extension it is a folder of tables, which is made when it is written.
        if (Path.HasExtension(path)) AtomicFile.RequireWritable(path);
        if (Array.FindIndex(inputs, input => Path.Exists(input) && Target(path) == Target(input)) is not (>= 0 and var clash))
            return;
        var whose = clash == 0 ? "the problem's own file" : "one of the files that are read";
        throw InputFile.Refuse(path, $"This is {whose}, which would be lost. Choose another name for --out.");
    });

    /// <summary>Writes each file. One that fails does not keep the others from being written.</summary>
    public void Write(ParseResult parse, Action<string> write) => ForEach(Files(parse), path =>
    {
        write(path);
        Terminal.Of(parse).Error.WriteLine($"Wrote {Wording.Printable(path)}");
    });

    /// <summary>An estimate of what it takes to summarise and write one schedule of this problem.</summary>
    public TimeSpan TimeToFinish(ParseResult parse, Problem problem)
    {
        // Tables repeat the columns that were carried through from the user's own.
        var notes = problem.Jobs.Take(100).Max(job => job.Notes?.Count) ?? 0;
        var microsecondsPerJob = 0.5 + Files(parse).Sum(path => Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".JSON" => 0.5,
            ".XLSX" => 15 + notes,
            ".CSV" => 10 + (notes / 2.0),
            _ => 8,
        });

        // A process that has so far waited for a processor will go on doing so.
        var load = Math.Clamp(Terminal.Of(parse).Elapsed / Environment.CpuUsage.TotalTime, 1, 3);
        return TimeSpan.FromMicroseconds(load * microsecondsPerJob * problem.Jobs.Count);
    }

    private static string Target(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName : null)
            ?? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    private static void ForEach(string[] paths, Action<string> act)
    {
        var errors = new List<InputError>();
        foreach (var path in paths)
        {
            try
            {
                act(path);
            }
            catch (InputException bad)
            {
                errors.AddRange(bad.Errors);
            }
        }

        if (errors.Count > 0) throw new InputException(errors);
    }
}
