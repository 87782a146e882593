using System.Diagnostics;
using System.Globalization;
using Kiln.Exact.Export;
using Kiln.Exact.Papers;
using Kiln.Files;

namespace Kiln.Exact.Tests.Export;

/// <summary>Another solver must find the enumerated optimum in what Kiln exports.</summary>
public sealed class CbcTests : IDisposable
{
    private static readonly string? Cbc = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "cbc.exe" : "cbc")).FirstOrDefault(File.Exists);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("kiln-");

    [Theory]
    [InlineData("moench-almeder")]
    [InlineData("klemmt")]
    [InlineData("li-wang")]
    [InlineData("jia")]
    public void Each_model_has_the_enumerated_optimum(string name)
    {
        var paper = PaperModels.All.Single(paper => paper.Name == name);
        var problems = Runs.Seeds(8).Select(seed => RandomProblems.Draw(seed, 4, paper.Honours, paper.Measures))
            .Where(problem => Enumeration.Optimum(problem).Unscheduled.Count == 0).ToList();
        Assert.True(problems.Count >= 4);
        foreach (var problem in problems) AssertOptimum(problem, name);
    }

    [Theory]
    [InlineData("far-from-zero")]
    [InlineData("epoch-seconds")]
    public void Times_since_1970_keep_their_optimum(string name) => AssertOptimum(ProblemFile.Read(Paths.Case(name)), "klemmt");

    public void Dispose() => folder.Delete(recursive: true);

    private void AssertOptimum(Problem problem, string formulation)
    {
        Paths.Need(Cbc is not null, "cbc is not installed; Debian's package is coinor-cbc.");
        var optimum = (double)Enumeration.Optimum(problem).Objective;
        var export = new MipExport(problem, new Dictionary<string, string> { ["formulation"] = formulation });
        Assert.Equal(optimum, Solve(export, ".lp"), 1e-5);
        Assert.Equal(optimum, Solve(export, ".mps"), 1e-5);
    }

    private double Solve(MipExport export, string extension)
    {
        var model = Path.Combine(folder.FullName, "model" + extension);
        var solution = Path.Combine(folder.FullName, "solution.txt");
        File.Delete(solution);
        using (var stream = File.Create(model)) export.Write(stream, extension);
        using var cbc =
            Process.Start(new ProcessStartInfo(Cbc!, [model, "solve", "solution", solution]) { RedirectStandardOutput = true })!;
        var log = cbc.StandardOutput.ReadToEnd();
        cbc.WaitForExit();

        // These marks begin the complaints of CBC's readers.
        Assert.False(log.Contains("###", StringComparison.Ordinal) || log.Contains("Bad image", StringComparison.Ordinal), log);
        var verdict = File.ReadLines(solution).First();
        Assert.StartsWith("Optimal", verdict, StringComparison.Ordinal);
        return double.Parse(verdict.Split(' ')[^1], CultureInfo.InvariantCulture);
    }
}
