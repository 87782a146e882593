using Kiln.Files;

namespace Kiln.Cli;

/// <summary>What the command adds to the reports and workbooks that it writes.</summary>
internal static class ReportDetails
{
    /// <param name="problemPath">The problem's file or folder, or - for standard input.</param>
    /// <param name="made">Null where a repeated run must give the same bytes.</param>
    public static ReportHeading Heading(string problemPath, DateTimeOffset? made) => new()
    {
        Title = problemPath == "-" ? null
            : Directory.Exists(problemPath) ? new DirectoryInfo(problemPath).Name
            : Path.GetFileNameWithoutExtension(problemPath),
        Made = made,
    };

    /// <summary>The reading's doubts, then the run's warnings. The file's reader has no use for the command's options.</summary>
    public static IReadOnlyList<string> Warnings(IEnumerable<Doubt> doubts, IEnumerable<string> ofRun) =>
        [.. doubts.Select(doubt => doubt.Place is { } place ? $"{place}: {doubt.Message}" : doubt.Message), .. ofRun];
}
