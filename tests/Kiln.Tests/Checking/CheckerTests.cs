using Kiln.Files;
using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Checking;

public class CheckerTests
{
    private static readonly Job Job = Lot("J1");
    private static readonly ProblemData Data = With(Job, Lot("J2"), Lot("J3", "cool"));
    private static readonly Batch First = Run("A", 1, 5, "J1", "J2");
    private static readonly Batch Second = Run("A", 6, 9, "J3");

    [Fact]
    public void A_plan_that_meets_every_limit_exactly_is_valid()
    {
        var oven = Oven with { MinLoad = 1, AvailableFrom = 1, Availability = [new(1, 5), new(5, 9)] };
        var data = Change(Job with { Release = 1, LatestStart = 1, Deadline = 5, MaxDuration = 4, Machines = ["A"] }) with
        {
            Machines = [oven with { Downtime = [new(0, 1), new(3, 3), new(9, 10)] }],
            Setups = [new() { From = "hot", To = "cool", Duration = 1 }],
            Pinned = [new() { Machine = "A", Start = 6, Jobs = ["J3"] }],
        };
        Assert.Empty(Checker.Check(new(data), PlanOf(First, Second)).Violations);
    }

    [Fact]
    public void Each_rule_of_a_job_is_enforced()
    {
        Objects("capacity", Change(Job with { Size = 1.0001m }));
        Objects("release", Change(Job with { Release = 1.0001m }));
        Objects("latestStart", Change(Job with { LatestStart = 0.9999m }));
        Objects("deadline", Change(Job with { Deadline = 4.9999m }));
        Objects("maxDuration", Change(Job with { Duration = 2, MaxDuration = 3 }));
        Objects("duration", Change(Job with { Duration = 5 }));
        Objects("machines", Change(Job with { Machines = [] }));
        Objects("family", Change(Job with { Family = "cool" }));
    }

    [Fact]
    public void Each_rule_of_a_machine_is_enforced()
    {
        Objects("minLoad", Change(Oven with { MinLoad = 2 }));
        Objects("families", Change(Oven with { Families = ["hot"] }));
        Objects("duration", Change(Oven with { Durations = new Dictionary<string, decimal> { ["cool"] = 2 } }));
        Objects("availableFrom", Change(Oven with { AvailableFrom = 2 }));
        Objects("availability", Change(Oven with { Availability = [new(0, 7), new(7, 20)] }));
        Objects("downtime", Change(Oven with { Downtime = [new(20, 30), new(8, 9), new(0, 1)] }));
    }

    [Fact]
    public void Each_rule_of_a_family_is_enforced()
    {
        Objects("maxLoad", Data with { Families = [Data.Families[0] with { MaxLoad = 1 }, Data.Families[1]] });
        Objects("minLoad", Data with { Families = [Data.Families[0], Data.Families[1] with { MinLoad = 2 }] });
    }

    [Fact]
    public void A_setup_needs_its_time_like_the_batch_after_it()
    {
        Setup[] setups = [new() { From = "hot", To = "cool", Duration = 1 }, new() { From = "cool", To = "hot", Duration = 2 }];
        Objects("setup", Data with { Setups = [setups[0] with { Duration = 2 }] });
        Objects("availableFrom", Change(Oven with { InitialFamily = "cool" }) with { Setups = setups });
        Objects("downtime", Change(Oven with { Downtime = [new(5, 6)] }) with { Setups = setups });
        Objects("availability", Change(Oven with { Availability = [new(0, 6), new(6, 9)] }) with { Setups = setups });
    }

    [Fact]
    public void A_plan_must_hold_each_job_once_and_each_pin_exactly()
    {
        Objects("overlap", Data, First, Run("A", 4, 7, "J3"));
        Objects("missing", Data, First);
        Objects("duplicate", Data, First, Second, Run("A", 9, 12, "J3"));
        Objects("unknown", Data, First, Run("B", 6, 9, "J3"));
        Objects("unknown", Data, First, Run("A", 6, 9, "J3", "J4"));
        Objects("empty", Data, First, Second, Run("A", 9, 12));
        Objects("range", Data, First, Run("A", 7e28m, 7e28m + 3, "J3"));
        Objects("pinned", Data with { Pinned = [new() { Machine = "A", Start = 7, Jobs = ["J3"] }] });
        Objects("pinned", Data with { Pinned = [new() { Machine = "A", Start = 1, Jobs = ["J1"] }] });
    }

    [Fact]
    public void Each_measure_follows_its_definition()
    {
        var data = With(Job with { Due = 3, Weight = 2 }, Lot("J2") with { Due = 5 }, Lot("J3", "cool") with
        { Weight = 0.5m }) with
        {
            Setups = [new() { From = "hot", To = "cool", Duration = 1, Cost = 7 }],
            Objective = Objective.Parse("weightedTardiness,setupCost=0.5"),
        };
        var report = Checker.Check(new(data), PlanOf(First, Second));
        Assert.Equal([4, 9, 1, 2, 19.5m, 7, 1, 7], report.Measures.OrderBy(entry => entry.Key).Select(entry => entry.Value));
        Assert.Equal(7.5m, report.Objective);
    }

    [Theory]
    [InlineData(2, 7, 11, 3, 1_670)]
    [InlineData(4, 9, 13, 5, 1_530)]
    public void Jias_example_is_priced_as_printed(int b2, int b3, int b1, int b4, int cost)
    {
        var schedule = PlanOf(
            Run("M1", b2, b2 + 5, "B2"), Run("M1", b3, b3 + 4, "B3"), Run("M1", b1, b1 + 4, "B1"),
            Run("M2", b4, b4 + 7, "B4"), Run("M2", 12, 17, "B5"));
        var report = Checker.Check(ProblemFile.Read(Paths.Case("energy-example")), schedule);
        Assert.Equal((true, cost), (report.IsValid, report.Objective));
    }

    [Theory]
    [InlineData("two-ovens", 720)]
    [InlineData("wait-to-fill", 7)]
    [InlineData("initial-state", 12)]
    [InlineData("decimal-sizes", 2.3)]
    [InlineData("shift-ends", 13)]
    [InlineData("queue-time", 63)]
    [InlineData("cheap-hours", 500)]
    public void Enumeration_finds_the_known_optima(string name, double optimum) =>
        Assert.Equal((decimal)optimum, Enumeration.Optimum(ProblemFile.Read(Paths.Case(name))).Objective);

    private static ProblemData Change(Job job) => Data with { Jobs = [job, .. Data.Jobs.Skip(1)] };

    private static ProblemData Change(Machine machine) => Data with { Machines = [machine] };

    private static void Objects(string rule, ProblemData data, params Batch[] batches)
    {
        var report = Checker.Check(new(data), PlanOf(batches.Length == 0 ? [First, Second] : batches));
        Assert.Equal(rule, Assert.Single(report.Violations).Rule);
    }
}
