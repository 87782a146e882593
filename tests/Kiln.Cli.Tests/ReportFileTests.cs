using System.IO.Compression;

namespace Kiln.Cli.Tests;

public sealed class ReportFileTests : IDisposable
{
    // No column gives a family, which is a doubt.
    private const string Jobs = "Job,Duration (h),Due,Size\nA,2,2,1\nB,3,4,1\nC,1,3,2\n";

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData("solve")]
    [InlineData("front --objectives makespan,weightedTardiness")]
    [InlineData("front --objectives makespan,weightedTardiness --point 1")]
    public void Reports_and_workbooks_name_the_problem_and_show_the_doubts(string command)
    {
        var (error, report, workbook) = Write(command + " --time 0.05");
        Assert.Contains("may share a batch", error);
        Assert.Contains("<title>week 12 ", report);
        Assert.Contains("\"made\":", report);
        Assert.All([report, workbook], text => Assert.Contains("may share a batch", text));
        Assert.Contains(">week 12<", workbook);
    }

    [Fact]
    public void The_summary_is_in_words_and_a_count_of_iterations_leaves_the_time_out()
    {
        var (_, report, workbook) = Write("solve --iterations 100 --objective weightedTardiness=2,makespan");
        Assert.Contains("2 × weighted tardiness + makespan", workbook);
        Assert.Contains("Machine time (hours)", workbook);
        Assert.All(Enum.GetValues<Measure>(), measure => Assert.DoesNotContain($">{measure.Name()}<", workbook));
        Assert.DoesNotContain("\"made\":", report);
        Assert.All(Enum.GetValues<Measure>(), measure =>
            Assert.Contains($"{measure.Name()}: {{ label: '{Files.MeasureLabels.Of(measure).Label}'", report));
    }

    [Fact]
    public void A_point_leads_with_the_measures_of_its_front()
    {
        var (_, report, workbook) = Write("front --objectives machineTime,lateJobs --point first --iterations 100");
        Assert.Contains("\"chosenFor\":[\"machineTime\",\"lateJobs\"]", report);
        Assert.Contains("A trade-off between machine time and late jobs", workbook);
        Assert.DoesNotContain("Minimised", workbook);
    }

    private (string Error, string Report, string Workbook) Write(string command)
    {
        var words = command.Split(' ');
        var outcome = Sandbox.Run(
        [
            words[0], box.Write("week 12.csv", Jobs), .. words[1..], "--capacity", "2",
            "--out", box.PathOf("plan.html"), "--out", box.PathOf("plan.xlsx"),
        ]);
        using var workbook = ZipFile.OpenRead(box.PathOf("plan.xlsx"));
        return (outcome.Error, File.ReadAllText(box.PathOf("plan.html")), string.Concat(workbook.Entries.Select(Text)));
    }

    private static string Text(ZipArchiveEntry entry)
    {
        using var reader = new StreamReader(entry.Open());
        return reader.ReadToEnd();
    }
}
