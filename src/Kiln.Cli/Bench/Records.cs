using Kiln.Files;

namespace Kiln.Cli;

/// <summary>
/// Saves the schedules that beat a best-known value, so that anyone can verify them with kiln check. Thread-safe.
/// </summary>
internal sealed class Records(string folder, Terminal terminal)
{
    private readonly Lock gate = new();
    private readonly HashSet<string> saved = [];

    public string Folder => folder;

    public int Count => saved.Count;

    /// <summary>Writes the schedule, unless one as good is there from an earlier run.</summary>
    public void Keep(BenchEntry entry, Problem problem, SolveResult result)
    {
        var path = Path.Combine(folder, Path.ChangeExtension(entry.File.Replace('/', '_').Replace('\\', '_'), ".schedule.json"));
        lock (gate)
        {
            try
            {
                if (SavedObjective(path, problem) <= result.Schedule.Objective) return;
                Directory.CreateDirectory(folder);
                ScheduleFile.Write(problem, result, path);
                saved.Add(path);
            }
            catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException or ArgumentException)
            {
                terminal.Warn($"The record for {entry.File} was not saved; choose another folder with --save. {error.Message}");
            }
        }
    }

    private static decimal? SavedObjective(string path, Problem problem) =>
        File.Exists(path)
            && Checker.Check(problem, ScheduleFile.Read(path, problem)) is { IsValid: true, UnscheduledJobs: 0 } report
            ? report.Objective
            : null;
}
