using Kiln.Files;

namespace Kiln.Exact.Tests;

public class ShopCaseTests
{
    [Theory]
    [InlineData("joined-shifts", 39)]
    [InlineData("run-overnight", 29)]
    [InlineData("wait-for-unloading", 43)]
    [InlineData("two-limits", 6)]
    [InlineData("load-by-recipe", 2)]
    [InlineData("common-range", 10)]
    [InlineData("warm-up", 6)]
    [InlineData("setups-by-oven", 5)]
    [InlineData("holiday-overtime", 64)]
    public void Auto_and_search_prove_the_optimum(string name, int optimum)
    {
        foreach (var method in (string[])["auto", "search"])
        {
            var schedule = Runs.Solve(ProblemFile.Read(Paths.Case(name)), method);
            Assert.Equal((method, ScheduleStatus.Optimal, optimum), (method, schedule.Status, schedule.Objective));
        }
    }
}
