using static Kiln.Files.Tests.Json.Texts;

namespace Kiln.Files.Tests.Benchmarks;

public class RouteFileTests
{
    private const string Knopp = "2 2 2\r\nTWT\r\n3 20 5 2 1 0 \r\n0 9 1 1 1\r\n4\r\n1\r\n1 0 7\r\n2 1 5 0 6\r\n0 2\r\n3 0\r\n";
    private const string Flexible = "2\t3\t1.5\n 2  2 1 4 3 5  1 2 6\n1 1 3 2\n";

    [Fact]
    public void A_Knopp_file_is_recognised_by_its_content()
    {
        var problem = Read(Knopp, "a.cjs.input");
        Assert.Equal([4, 1], problem.Machines.Select(machine => machine.MaxJobs));
        Assert.Equal(["F2", "F1"], problem.Jobs[0].Steps!.Select(step => step.Family));
        Assert.Equal((3, 20, 5), (problem.Jobs[0].Release, problem.Jobs[0].Due, problem.Jobs[0].Weight));
        Assert.Equal(["F2"], problem.Machines[1].Families);
        Assert.Equal(6, problem.Machines[0].Durations!["F2"]);
        Assert.Equal([("F1", "F2", 2m), ("F2", "F1", 3m)],
            problem.Setups.Select(setup => (setup.From, setup.To, setup.Duration)));
        Assert.Equal("weightedTardiness", problem.Objective.ToString());
        Assert.Equal("weightedCompletion", Read(Knopp.Replace("TWT", "TWC", StringComparison.Ordinal), "a").Objective.ToString());
    }

    [Fact]
    public void Of_a_machine_that_a_family_names_twice_the_shorter_duration_holds() => Assert.Equal(
        4, Read(Knopp.Replace("1 0 7", "3 0 7 0 4 0 9", StringComparison.Ordinal), "a").Machines[0].Durations!["F1"]);

    [Theory]
    [InlineData(Flexible, "M1", "M3")]
    [InlineData("2 3 2\n2 2 1 4 3 5 1 2 6\n1 1 3 2", "M1", "M3")]
    [InlineData("2 3\r\n2 2 0 4 2 5 1 1 6\r\n1 1 2 2\r\n\r\n", "M0", "M2")]
    public void A_flexible_job_shop_counts_its_machines_from_0_or_1(string text, string first, string last)
    {
        var problem = Read(text, "shop.txt");
        Assert.Equal((3, first, last), (problem.Machines.Count, problem.Machines[0].Id, problem.Machines[^1].Id));
        Assert.Equal(new Dictionary<string, decimal> { [first] = 4, [last] = 5 }, problem.Jobs[0].Steps![0].Durations);
        Assert.Equal([2, 1], problem.Jobs.Select(job => job.Steps!.Count));
        Assert.Equal("makespan", problem.Objective.ToString());
    }

    [Theory]
    [InlineData(Knopp, "5 2 1 0", "5 3 1 0", "line 3", "3 steps, but 2 families")]
    [InlineData(Knopp, "1 1 1\r", "1 1 2\r", "line 4", "no family 2")]
    [InlineData(Knopp, "1 0 7", "1 2 7", "line 7", "no machine 2")]
    [InlineData(Knopp, "3 0\r\n", "", "line 9", "cut short")]
    [InlineData(Flexible, "1 1 3 2", "2 1 3 2", "line 3", "ends within its 2 steps")]
    [InlineData(Flexible, "1 1 3 2", "1 1 3 2 7", "line 3", "goes on after")]
    [InlineData(Flexible, "1 1 3 2", "1 1 0 2", "line 3", "both 0 and 3")]
    public void A_fault_is_named_with_its_line(string text, string right, string wrong, string place, string message)
    {
        var errors = Assert.Throws<InputException>(() => Read(text.Replace(right, wrong, StringComparison.Ordinal), "a.txt"))
            .Errors;
        Assert.Contains(place, errors[0].Place, StringComparison.Ordinal);
        Assert.Contains(message, errors[0].Message, StringComparison.Ordinal);
    }
}
