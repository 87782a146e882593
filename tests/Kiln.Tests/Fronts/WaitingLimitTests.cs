using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Fronts;

/// <summary>Eighteen hours of work, under a year of prices in which each night is cheaper than the last.</summary>
public class WaitingLimitTests
{
    private static readonly ProblemData Year = new()
    {
        Jobs = [.. Enumerable.Range(0, 3).Select(i => new Job { Id = $"J{i}", Duration = 6 })],
        Machines = [new() { Id = "A", Capacity = 1, Power = 10 }],
        Tariff = new() { Prices = [.. Enumerable.Range(0, 730).Select(i => new Rate(12 * i, i % 2 == 0 ? 900 : 800 - i))] },
        Objective = Objective.Of(Measure.EnergyCost),
    };

    private static readonly SolveOptions Options = Brief with { Iterations = 30_000 };

    [Theory]
    [InlineData("plain")]
    [InlineData("routes")]
    [InlineData("parts")]
    public void A_front_stays_within_days_and_says_so(string kind)
    {
        var jobs = Year.Jobs.Select(job => kind switch
        {
            "routes" => job with { Duration = null, Steps = [new() { Duration = 3 }, new() { Duration = 3 }] },
            "parts" => job with { SplitBy = 0.5m },
            _ => job,
        });
        var result = FrontFinder.Find(new(Year with { Jobs = [.. jobs] }), Measure.Makespan, Measure.EnergyCost, Options);
        Assert.Equal(18, result.Front.Points[0].First);
        Assert.InRange(result.Front.Points[^1].First, 36, 7 * 24);
        Assert.Contains("Only plans that end by", Assert.Single(result.Warnings));
        Assert.Equal("finishBy", Assert.Single(result.Remedies).Option);
    }

    [Fact]
    public void Prices_for_a_few_weeks_are_their_own_limit()
    {
        var problem = new Problem(Year with { Tariff = new() { Prices = [.. Year.Tariff!.Prices.Take(43)] } });
        var result = FrontFinder.Find(problem, Measure.Makespan, Measure.EnergyCost, Options);
        Assert.Equal(21 * 24, result.Front.Points[^1].First);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Deadlines_take_the_place_of_the_limit()
    {
        var problem = new Problem(Year with { Jobs = [.. Year.Jobs.Select(job => job with { Deadline = 240 })] });
        var result = FrontFinder.Find(problem, Measure.Makespan, Measure.EnergyCost, Options);
        Assert.Equal(240, result.Front.Points[^1].First);
        Assert.Empty(result.Warnings);
        Assert.Empty(Scheduler.Solve(problem, Options).Warnings);
    }

    [Fact]
    public void One_plan_may_wait_for_months_but_not_without_a_word()
    {
        var result = Scheduler.Solve(new(Year), Options);
        Assert.True(result.Schedule.Measures[Measure.Makespan] > 300 * 24);
        Assert.Contains("although the work could end by 18.", Assert.Single(result.Warnings));
        Assert.Equal("finishBy", Assert.Single(result.Remedies).Option);
    }
}
