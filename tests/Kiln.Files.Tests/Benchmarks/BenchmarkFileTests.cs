using static Kiln.Files.Tests.Json.Texts;

namespace Kiln.Files.Tests.Benchmarks;

public class BenchmarkFileTests
{
    public const string Chiang = "2 2 4\r\n2  10 4\r\n\r\n 8 30 0.46\r\n 0 12 0.5\r\n\r\n 3 9 1\r\n 5 -2 0.07\r\n";

    public const string Daste = "#two jobs\n2\n#capacity\n10\n7 8 1 19\n6 1 2 20\n#End";

    public const string Oven = """
        % two ovens
        l=40; a=2; m=2; s=2; n=2;
        setup_costs=[|0,3,|4,1,|0,0|];
        setup_times=[|0,2,|5,0,|0,0|];
        min_cap=[0,1]; max_cap=[6,8]; initState=[1,2];
        m_a_s = [|3,20,|0,0|];
        m_a_e = [|20,40,|0,30|];
        eligible_machine = [{2}, 1..2];
        earliest_start=[1,4]; latest_end=[12,6];
        min_time=[7,2]; max_time=[10,3];
        size=[5,3];
        attribute=[1,2];
        mult_factor_total_runtime=24; mult_factor_finished_toolate=3000;
        mult_factor_total_setuptimes=0; mult_factor_total_setupcosts=10;
        """;

    [Fact]
    public void A_Chiang_file_is_recognised_by_its_content()
    {
        var problem = Read(Chiang, "instance");
        Assert.Equal([4, 4], problem.Machines.Select(machine => machine.Capacity));
        Assert.Equal([10, 4], problem.Families.Select(family => family.Duration));
        Assert.Equal(new Job { Id = "J4", Family = "F2", Release = 5, Due = -2, Weight = 0.07m }, problem.Jobs[3]);
        Assert.Equal("weightedTardiness", problem.Objective.ToString());
    }

    [Fact]
    public void A_Daste_file_is_recognised_by_its_content()
    {
        var problem = Read(Daste, "instance.txt");
        Assert.Equal(10, Assert.Single(problem.Machines).Capacity);
        Assert.Equal(new Job { Id = "J2", Duration = 6, Size = 1, Weight = 2, Due = 20 }, problem.Jobs[1]);
        Assert.Equal("maxLateness", problem.Objective.ToString());
    }

    [Fact]
    public void An_oven_file_is_recognised_by_its_content()
    {
        var problem = Read(Oven, "instance.txt");
        Assert.Equal("lateJobs=3000,machineTime=24,setupCost=10", problem.Objective.ToString());
        Assert.Equal(new Setup { From = "A2", To = "A1", Duration = 5, Cost = 4 }, problem.FindSetup("A2", "A1"));
        Assert.Equal([new(3, 20), new(20, 40)], problem.Machines[0].Availability!);
        Assert.Equal([new(0, 30)], problem.Machines[1].Availability!);
        Assert.Equal(("A2", 1, 8),
            (problem.Machines[1].InitialFamily, problem.Machines[1].MinLoad, problem.Machines[1].Capacity));
        Assert.Equal(["M1", "M2"], problem.Jobs[1].Machines!);
        Assert.Equal(
            new Job { Id = "J1", Family = "A1", Size = 5, Duration = 7, MaxDuration = 10, Release = 1, Due = 12 },
            problem.Jobs[0] with { Machines = null });
    }

    [Fact]
    public void A_table_under_a_numeric_title_is_no_benchmark_file() =>
        Assert.Null(TextFormats.Read(Content("2026\nid,duration\na,4\n", "jobs.csv")));

    [Theory]
    [InlineData(Chiang, " 5 -2 0.07\r\n", "", "line 7: The file ends")]
    [InlineData(Chiang, "0.07", "0.07\n1 2 3", "line 9: There is more than the 4 jobs")]
    [InlineData(Chiang, "0.46", "0,46", "line 4: \"0,46\" is not a number")]
    [InlineData(Chiang, " 3 9 1", "-3 9 1", "line 7, jobs[2].release: -3 is negative")]
    [InlineData(Chiang, "2 2 4", "2 2000000000 4", "line 1: 2000000000 will not do")]
    [InlineData(Chiang, "2  10 4", "3  10 4", "3 families, but 2 durations")]
    [InlineData(Daste, "7 8 1 19", "7 8 1", "line 5: The line has 3 values, but needs 4")]
    [InlineData(Oven, "size=[5,3]", "size=[5]", "line 11, size: There are 1 numbers. Give 2.")]
    [InlineData(Oven, "attribute=[1,2]", "attribute=[1,3]", "line 12, attribute, jobs[1].family: There is no family \"A3\"")]
    [InlineData(Oven, "max_cap=[6,8];", "", "There is no \"max_cap\"")]
    [InlineData(Oven, "setupcosts=10;", "setupcosts=[", "cut short")]
    public void A_slip_is_named_with_its_line(string text, string right, string wrong, string expected) =>
        Assert.Contains(expected, Assert.Single(Errors(text.Replace(right, wrong, StringComparison.Ordinal), "instance.txt")));

    [Theory]
    [InlineData("chiang", "*.txt", 180, 300)]
    [InlineData("daste", "*.txt", 10, 100)]
    [InlineData("oven", "*.dzn", 10, 500)]
    public void The_public_sets_are_read_whole(string set, string pattern, int least, int most)
    {
        var files = Directory.GetFiles(Paths.Shared($"benchmarks/{set}"), pattern);
        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.InRange(ProblemFile.Read(file).Jobs.Count, least, most));
    }
}
