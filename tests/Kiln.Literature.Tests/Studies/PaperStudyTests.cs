using System.Globalization;
using Kiln.Literature.Charts;
using Kiln.Literature.Energy;
using Kiln.Literature.Makespan;
using Kiln.Literature.Studies;
using Kiln.Literature.Tardiness;
using Kiln.Literature.Tests.Tardiness;

namespace Kiln.Literature.Tests.Studies;

public class PaperStudyTests
{
    [Fact]
    public void The_designs_have_the_papers_numbers_of_problems() =>
        Assert.Equal((24 * 100, 12 * 10), (new LiWangDesign().Cases().Count, new JiaDesign().Cases().Count));

    [Fact]
    public void Li_and_Wangs_tables_stand_beside_ours()
    {
        var tables = StudyRuns.Run("li-wang", "jobs=10", 6, "ant-cycle", "ga-makespan", "fflpt").Tables;
        var first = tables[0].Rows[0];
        Assert.Equal(("J1P1S1", 36.64m, 100), (first.Label, first.Cells[2].Paper, first.Cells[4].Ours!.Value));
        Assert.Equal(first.Cells[2].Ours!.Value, first.Cells[3].Ours!.Value);
        Assert.All(tables.Skip(1).Take(3).SelectMany(table => table.Rows).SelectMany(row => row.Cells.Chunk(3)), shares =>
        {
            Assert.Equal(1, shares.Sum(cell => cell.Paper));
            Assert.Equal(shares[0].Ours is null ? 0 : 1, shares.Sum(cell => cell.Ours?.Value));
        });
    }

    [Fact]
    public void Jias_tables_stand_beside_ours()
    {
        var tables = StudyRuns.Run("jia", "jobs=20", 1, "daco", "nsga2", "spea2").Tables.Take(5).ToList();
        Assert.Equal([2.9m, 0.75m, 21309, 3689.5m, 0.15m], tables.Select(table => table.Rows[0].Cells[0].Paper));
        Assert.All(tables, table =>
        {
            Assert.All(table.Rows.SkipLast(1).SelectMany(row => row.Cells), cell => Assert.NotNull(cell.Paper));
            Assert.All(table.Rows[^1].Cells, cell => Assert.InRange(cell.Ours!.Value, 0, 1e9));
        });
    }

    [Fact]
    public void Jias_releases_for_two_machines_are_later_on_the_same_jobs()
    {
        var own = new JiaDesign().Cases().Single(each => each.Name == "m4-n100-s2-1");
        var two = own.With(JiaDesign.ReleaseMachines, "2");
        var jobs = own.Draw(1).Jobs.Select(job => job with { Release = 0 }).ToList();
        var bound = JiaBound.Makespan(jobs, 2, 40);
        Assert.Equal("m4-n100-s2-r2-1", two.Name);
        Assert.Equal(jobs, two.Draw(1).Jobs.Select(job => job with { Release = 0 }));
        Assert.InRange(two.Draw(1).Jobs.Max(job => job.Release), 0.9m * bound, bound);
    }

    [Fact]
    public void Jias_study_reports_both_readings_and_keeps_the_texts_in_the_papers_tables()
    {
        var report = StudyRuns.Run("jia", "m=4 n=20 s=2", 1, "paco");
        var both = report.Tables[^1].Rows.Single(row => row.Label == "M2N1S2").Cells;
        var table9 = report.Tables[4].Rows.Single(row => row.Label == "M2N1S2").Cells[0];
        Assert.Equal(["m4-n20-s2-1", "m4-n20-s2-r2-1"], report.Runs.Select(each => each.Run.Case.Name));
        Assert.Equal(table9, both[0]);
        Assert.Equal(0.005m, both[1].Paper);
        Assert.True(both[1].Ours!.Value < both[0].Ours!.Value);
    }

    [Fact]
    public void Jias_figures_show_the_worked_example_and_a_front_that_only_improves()
    {
        var charts = StudyRuns.Run("jia", "m=2 n=20 s=1", 1, "paco").Charts;
        Assert.Equal([1, 2, 3, 4, 5, 11], charts.Select(chart => int.Parse(chart.Name[7..], CultureInfo.InvariantCulture)));
        Assert.Contains("Makespan 17, electricity cost 1530.", StudyRuns.Texts(charts[3]));
        Assert.Contains("195 cycles", StudyRuns.Texts(charts[^1]));
        var fronts = ((LineChart)charts[^1]).Lines.Concat(((LineChart)charts[^2]).Lines)
            .Select(line => line.Points.Select(point => new FrontPoint(point.X, point.Y)).ToList()).ToList();
        Assert.All(fronts.Zip(fronts.Skip(1)), pair => Assert.Equal(1, FrontMetrics.Coverage(pair.Second, pair.First)));
        Assert.NotEqual(fronts[0], fronts[^1]);
    }

    [Fact]
    public void The_sweep_measures_each_setting_against_the_problems_best()
    {
        var report = StudyRuns.Run("li-wang-sweep", "n=25 p=20 s=2", 1);
        var makespans = report.Runs.ToDictionary(each => each.Run.Trial.Settings, each => each.Outcome.Objective);
        var map = Assert.IsType<HeatMap>(report.Charts[0]);
        Assert.Equal(100, map.Cells.Count);
        Assert.All(map.Cells, cell => Assert.Equal(
            100 * ((makespans[$"mmas-mje beta={cell.X} gamma={cell.Y}"] / makespans.Values.Min()) - 1), cell.Value, 9));
        Assert.Contains(map.Cells, cell => cell.Value > 0);
        Assert.Equal((6, 3), map.Cells.Where(cell => cell.IsMarked).Select(cell => (cell.X, cell.Y)).Single());
        Assert.Single(StudyRuns.Texts(map), text => text.StartsWith('['));
    }

    [Fact]
    public void The_regression_recovers_a_known_surface_and_the_path_runs_against_its_slopes()
    {
        Assert.Equal(-0.4, TuningPoint.Coefficient(Surface, 0)!.Value, 12);
        Assert.Equal(0, TuningPoint.Coefficient(Surface, 1)!.Value, 12);
        Assert.Equal(0.1, TuningPoint.Coefficient(Surface, 0, 2)!.Value, 12);
        Assert.Null(TuningPoint.Coefficient(point => point.Coded[0] > 0 ? 1 : null, 0));
        Assert.Equal("150/0.8/0.0001", TuningPoint.Downhill([-0.4, -0.2, 0.4], 1).Label);
        Assert.Equal("2/1/0", TuningPoint.Downhill([1, -1, 1], 2).Label);

        static double? Surface(TuningPoint point) =>
            3 - (0.4 * point.Coded[0]) + (0.2 * point.Coded[2]) + (0.1 * point.Coded[0] * point.Coded[2]);
    }

    [Fact]
    public void The_tuning_study_descends_once_the_corners_are_in()
    {
        var report = StudyRuns.Run("balasubramanian-tuning", "n=60 m=3 b=4 t=0.6", 2, "atc-ga1a-batc");
        Assert.Equal(2 * (1 + 1 + 8 + 4), report.Runs.Count);
        Assert.True(report.Tables[1].Rows[0].Cells[0].Ours!.Value < 0, "A larger population should do better.");
        Assert.All(report.Tables[2].Rows, row => Assert.Equal(2, row.Cells[0].Ours!.Count));
        Assert.Equal("the paper's settings", Assert.Single(report.Tables[3].Rows).Label);
    }

    [Fact]
    public void The_GAs_lag_behind_ACS_stands_beside_the_papers()
    {
        var tables = StudyRuns.Run("moench-almeder", "n=30", 2, "GA-untimed", "GA-untimed:swap=all").Tables;
        Assert.Equal([0.0292m, 0.0202m, 0.0078m, 0.005m], tables[2].Rows[^1].Cells.Select(cell => cell.Paper));
        Assert.Equal([false, true, false, true, false], tables[3].Rows[^1].Cells.Select(cell => cell.Ours is not null));
    }

    [Fact]
    public void Klemmts_sample_has_all_six_MIP_columns()
    {
        var study = new KlemmtStudy();
        var options = new StudyOptions { Catalog = Example.Catalog };
        Assert.Equal(
            ["0.1 0.25", "0.1 0.5", "0.1 1", "0.6 0.25", "0.6 0.5", "0.6 1"],
            study.Trials(study.Cases(options)[0], options).Where(trial => trial.Method == "mip-window")
                .Select(trial => $"{trial.Parameters["seconds"]} {trial.Parameters["window"]}"));
    }
}
