using System.Text;
using Kiln.Literature.Studies;
using Kiln.Literature.Tests.Tardiness;

namespace Kiln.Literature.Tests.Studies;

public class StudyTests
{
    private static readonly Study Genetic = Research.FindStudy("balasubramanian");
    private static readonly StudyOptions Small =
        new() { Catalog = Example.Catalog, Sample = 4, Methods = ["atc-batc-swap"], Threads = 1 };

    [Fact]
    public void The_interval_is_Students()
    {
        // The standard deviation of 1, 2, 3 is 1, and that of 1 to 11 is √11.
        Assert.Equal(4.303 / Math.Sqrt(3), Estimate.Mean([1, 2, null, 3, double.NaN])!.Margin!.Value, 9);
        Assert.Equal(2.228, Estimate.Mean(Enumerable.Range(1, 11).Select(value => (double?)value))!.Margin!.Value, 3);
        Assert.Equal(new(7, null, 1), Estimate.Mean([7]));
        Assert.Null(Estimate.Mean([null]));
    }

    [Fact]
    public void The_overall_figure_is_the_mean_of_the_problems_ratios()
    {
        using var journal = new Journal(new MemoryStream());
        var runner = new StudyRunner(Genetic, Small with { Threads = 2 }, journal);
        runner.Run(null, default);
        var expected = Genetic.Cases(Small).Select(each => each.Draw(1))
            .Average(problem => Cost(problem, "atc-batc-swap") / Cost(problem, "atc-batc"));
        var cell = runner.Report().Tables[0].Rows[^1].Cells[1];
        Assert.Equal(expected, cell.Ours!.Value, 9);
        Assert.Contains(
            FormattableString.Invariant($"| {expected:F3} ± {cell.Ours.Margin:F3} (0.96) |"), runner.Report().Markdown());
        Assert.Contains("\"R = 0.5, T = 0.3\",atc-ga1a-dh-swap,,,,0,0.748\n", runner.Report().TablesCsv());

        static double Cost(Problem problem, string method) =>
            (double)Scheduler.Solve(problem, Example.Options(method)).Schedule.Objective;
    }

    [Fact]
    public void An_interrupted_study_resumes_and_makes_again_only_a_run_whose_line_was_cut()
    {
        var first = new MemoryStream();
        var second = new MemoryStream();
        var made = 0;
        using var interrupt = new CancellationTokenSource();
        using (var journal = new Journal(first))
            new StudyRunner(Genetic, Small, journal).Run(_ => { if (++made == 3) interrupt.Cancel(); }, interrupt.Token);

        second.Write(first.ToArray().AsSpan(..^10));
        second.Position = 0;
        using (var journal = new Journal(second)) new StudyRunner(Genetic, Small, journal).Run(_ => made++, default);
        Assert.Equal(3 + 6, made);

        using var whole = new Journal(new MemoryStream(second.ToArray()));
        Assert.Empty(new StudyRunner(Genetic, Small, whole).Open);
        Assert.Equal(2, new StudyRunner(Genetic, Small with { Sample = 5 }, whole).Open.Count);
        Assert.Equal(8, new StudyRunner(Genetic, Small with { Seed = 2 }, whole).Open.Count);
    }

    [Fact]
    public void A_journal_of_the_first_release_keeps_its_runs_but_for_methods_that_have_changed()
    {
        var options = Small with { Sample = 1, Methods = ["atc-batc-swap", "ga2-edd-edd"] };
        var name = Genetic.Cases(options)[0].Name;
        var lines = ((string[])["atc-batc", "atc-batc-swap", "ga2-edd-edd"]).Select(method => $$$$"""
            {"run":"balasubramanian {{{{name}}}} drawn=1 {{{{method}}}} seed=1",
            "outcome":{"objective":9,"seconds":1,"isOptimal":false,"points":[],"figures":{}}}
            """.ReplaceLineEndings("") + '\n');
        using var journal = new Journal(new MemoryStream(Encoding.UTF8.GetBytes(string.Concat(lines))));
        Assert.Equal("ga2-edd-edd", Assert.Single(new StudyRunner(Genetic, options, journal).Open).Trial.Method);
    }

    [Theory]
    [InlineData("balasubramanian", 720, 0, "atc-ga1a-dh-swap", 0.90)]
    [InlineData("balasubramanian", 720, 0, "ga2-atc-dh-swap", 0.94)]
    [InlineData("moench-almeder", 480 + 40, 0, "ACS 60 s", 0.9157)]
    [InlineData("moench-almeder", 480 + 40, 1, "mmas", 0.9147)]
    [InlineData("klemmt", 162, 0, "mip-5s-0.5", 0.929)]
    [InlineData("klemmt", 162, 0, "vns 60 s", 0.916)]
    public void The_full_study_has_the_papers_problems_and_figures(
        string name, int problems, int table, string column, double overall)
    {
        var study = Research.FindStudy(name);
        var options = new StudyOptions { Catalog = Example.Catalog, Full = true };
        Assert.Equal(problems, study.Cases(options).Count);
        var printed = study.Tables([], options).ElementAt(table);
        Assert.Equal((decimal)overall, printed.Rows[^1].Cells[printed.Columns.ToList().IndexOf(column)].Paper);
    }
}
