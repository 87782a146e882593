using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Checking;

/// <summary>Each rule is broken once, and obeyed by a plan that differs from that one as little as it can.</summary>
public class ShopRuleTests
{
    private static readonly Shift Days = new() { From = new(8, 0), To = new(16, 0) };
    private static readonly Machine Staffed = Oven with { Shifts = [Days] };
    private static readonly Job Steel = new()
    {
        Id = "S",
        Steps = [new() { Family = "hot" }, new() { Family = "cool", MinWait = 1, MaxWait = 2 }],
    };

    [Fact]
    public void Shifts() => Judges("shifts", On(Staffed), good: [Run("A", 12, 16, "J")], bad: [Run("A", 13, 17, "J")]);

    [Fact]
    public void Shifts_on_some_days_begin_on_a_monday() => Judges("shifts",
        On(Oven with { Shifts = [Days with { Days = [DayOfWeek.Tuesday] }] }), good: [Run("A", 32, 36, "J")],
            bad: [Run("A", 8, 12, "J")]);

    [Fact]
    public void Shifts_that_touch_are_one_stretch() => Judges("shifts",
        On(Oven with { Shifts = [Days, new() { From = new(16, 0), To = new(1, 0) }] }), good: [Run("A", 15, 19, "J")],
            bad: [Run("A", 22, 26, "J")]);

    [Fact]
    public void Holidays() =>
        Judges("shifts", On(Staffed) with
        { Holidays = [new(0, 24)] }, good: [Run("A", 32, 36, "J")], bad: [Run("A", 8, 12, "J")]);

    [Fact]
    public void Overtime_joins_the_shifts_also_on_a_holiday() => Judges("shifts",
        On(Staffed with { Availability = [new(10, 13)] }) with
        { Holidays = [new(0, 12)] }, good: [Run("A", 10, 14, "J")], bad: [Run("A", 9, 13, "J")]);

    [Theory]
    [InlineData("2026-03-28T00:00+01:00", 31)]
    [InlineData("2026-10-24T00:00+02:00", 33)]
    public void Shifts_follow_the_wall_clock_across_its_changes(string start, int sundayAtEight)
    {
        var clock = new Clock { Start = DateTimeOffset.Parse(start, null), TimeZone = "Europe/Berlin" };
        var data = With(Lot("J") with { Release = 20 }) with { Machines = [Staffed], Clock = clock };
        Judges("shifts", data, good: [Run("A", sundayAtEight, sundayAtEight + 4, "J")],
            bad: [Run("A", sundayAtEight - 1, sundayAtEight + 3, "J")]);
        Assert.Equal(sundayAtEight, Scheduler.Solve(new(data), Brief).Schedule.Batches[0].Start);
    }

    [Theory]
    [InlineData("2026-03-28T00:00+01:00", 7)]
    [InlineData("2026-10-24T00:00+02:00", 9)]
    public void The_night_shift_is_an_hour_shorter_or_longer_when_the_clocks_change(string start, int hours)
    {
        var night = Oven with { Shifts = [new() { Days = [DayOfWeek.Saturday], From = new(22, 0), To = new(6, 0) }] };
        var clock = new Clock { Start = DateTimeOffset.Parse(start, null), TimeZone = "Europe/Berlin" };
        Assert.Single(Solve(hours).Batches, batch => batch.Start == 22);
        Assert.DoesNotContain(Solve(hours + 0.5m).Batches, batch => batch.Start == 22);

        Schedule Solve(decimal length) =>
            Scheduler.Solve(new(With(Lot("J") with { Duration = length }) with { Machines = [night], Clock = clock }), Brief)
                .Schedule;
    }

    [Fact]
    public void Loading_needs_working_time() =>
        Judges("shifts", On(Staffed with { Staffed = Staffing.ToLoad }), good: [Run("A", 16, 20, "J")],
            bad: [Run("A", 17, 21, "J")]);

    [Fact]
    public void An_unattended_batch_never_runs_through_downtime() => Judges("downtime",
        On(Staffed with { Staffed = Staffing.ToLoad, Downtime = [new(19, 20)] }), good: [Run("A", 15, 19, "J")],
            bad: [Run("A", 16, 20, "J")]);

    [Fact]
    public void A_job_ends_when_it_is_unloaded()
    {
        var data = With(Lot("J") with { Deadline = 31 }) with
        { Machines = [Staffed with { Staffed = Staffing.ToLoadAndUnload }] };
        Judges("deadline", data, good: [Run("A", 12, 16, "J")], bad: [Run("A", 13, 17, "J")]);
        var measures = Checker.Check(new(data), PlanOf(Run("A", 13, 17, "J"))).Measures;
        Assert.Equal((32, 4), (measures[Measure.Makespan], measures[Measure.MachineTime]));
    }

    [Fact]
    public void A_batch_must_be_unloaded() => Judges("staffed",
        On(Oven with { Availability = [new(0, 5)], Staffed = Staffing.ToLoadAndUnload }), good: [Run("A", 1, 5, "J")],
            bad: [Run("A", 2, 6, "J")]);

    [Fact]
    public void MaxJobs() => KeepsApart("maxJobs", Oven with { MaxJobs = 1 }, Lot("J"), Lot("K"));

    [Fact]
    public void MaxLoads() => KeepsApart("maxLoads", Oven with { MaxLoads = Named("hot", 1.5m) }, Lot("J"), Lot("K"));

    [Fact]
    public void Limits() => KeepsApart("limits", Oven with { Limits = Named("area", 5) }, Lot("J") with
    { Uses = Named("area", 3) }, Lot("K") with { Uses = Named("area", 2.5m) });

    [Fact]
    public void Ranges() =>
        KeepsApart("range", Oven, Lot("J") with { Range = new(800, 850) }, Lot("K") with { Range = new(851, 900) });

    [Theory]
    [InlineData(true, true, true, 1)]
    [InlineData(false, true, true, 2)]
    [InlineData(false, false, true, 3)]
    [InlineData(false, false, false, 4)]
    public void A_setup_is_the_first_that_holds(bool forMachine, bool forAll, bool ofFamily, int length)
    {
        Setup entry = new() { From = "cool", To = "hot", Duration = 2 };
        var data = On(Oven with { InitialFamily = "cool", Setup = 4 }) with
        {
            Families = [new() { Id = "hot", Duration = 4, Setup = ofFamily ? 3 : null }, new() { Id = "cool" }],
            Setups = [.. new[] { entry with { Duration = 1, Machines =
                ["A"] }, entry }.Where((_, index) => index == 0 ? forMachine : forAll)],
        };
        Judges("availableFrom", data, good: [Run("A", length, length + 4, "J")],
            bad: [Run("A", length - 0.5m, length + 3.5m, "J")]);
    }

    [Theory]
    [InlineData("splitBy", 0.7, 1.3)]
    [InlineData("splitBy", 1, 1.5)]
    [InlineData("missing", 1, 0.5)]
    public void Parts(string rule, decimal first, decimal second) =>
        Judges(rule, With(Lot("J") with { Size = 2, SplitBy = 0.5m }),
        good: [Part(0, 1, 0.5m), Part(4, 2, 1.5m)], bad: [Part(0, 1, first), Part(4, 2, second)]);

    [Fact]
    public void A_job_without_splitBy_stays_whole() =>
        Assert.Contains(Check(With(Lot("J") with { Size = 2 }), Part(0, 1, 1), Part(4, 2, 1)), violation =>
            violation.Rule == "splitBy");

    [Fact]
    public void A_divided_job_counts_once_at_its_last_end()
    {
        var data = With(Lot("J") with { Size = 2, SplitBy = 1, Due = 1, Weight = 3 });
        var measures = Checker.Check(new(data), PlanOf(Part(0, 1, 1), Part(4, 2, 1))).Measures;
        Assert.Equal((21, 1, 24),
            (measures[Measure.WeightedTardiness], measures[Measure.LateJobs], measures[Measure.WeightedCompletion]));
    }

    [Fact]
    public void Running_costs_count_batches_and_hours_whatever_the_unit()
    {
        var data = On(Oven with { BatchCost = 10, HourlyCost = 30 }) with { Clock = new() { Unit = TimeUnit.Minute } };
        Assert.Equal(12, Checker.Check(new(data), PlanOf(Run("A", 0, 4, "J"))).Measures[Measure.RunningCost]);
    }

    [Theory]
    [InlineData("steps", 3)]
    [InlineData("minWait", 4.5)]
    [InlineData("maxWait", 6.5)]
    public void Waits(string rule, decimal start) => Judges(rule, With(Steel) with { Machines = [Oven, Oven with { Id = "B" }] },
        good: [Visit("A", 0, 4, "1"), Visit("B", 6, 9, "2")], bad: [Visit("A", 0, 4, "1"), Visit("B", start, start + 3, "2")]);

    [Fact]
    public void A_limit_that_spans_a_step()
    {
        var job = Steel with { Steps = [.. Steel.Steps!, new() { Family = "hot", MaxWaitAfter = Named("1", 5) }] };
        Batch[] first = [Visit("A", 0, 4, "1"), Visit("A", 5, 8, "2")];
        Judges("maxWaitAfter", With(job), good: [.. first, Visit("A", 9, 13, "3")], bad: [.. first, Visit("A", 10, 14, "3")]);
    }

    [Fact]
    public void A_job_is_placed_whole() =>
        Judges("missing", With(Steel), good: [Visit("A", 0, 4, "1"), Visit("A", 5, 8, "2")], bad: [Visit("A", 0, 4, "1")]);

    [Fact]
    public void Steps_before_fromStep_are_done() => Judges("fromStep", With(Steel with { FromStep = "2" }),
        good: [Visit("A", 5, 8, "2")], bad: [Visit("A", 0, 4, "1"), Visit("A", 5, 8, "2")]);

    [Fact]
    public void After() => Judges("after", Two(Lot("J"), Lot("K") with { After = ["J"] }),
        good: [Run("A", 0, 4, "J"), Run("B", 4, 8, "K")], bad: [Run("A", 0, 4, "J"), Run("B", 3, 7, "K")]);

    [Fact]
    public void Resources()
    {
        var data = Two(Lot("J"), Lot("K")) with
        {
            Resources = [new() { Id = "loader", Capacity = 1 }],
            Families = [new() { Id = "hot", Duration = 4, Needs = [new() { Resource = "loader", For = 1 }] }],
        };
        Judges("resources", data, good: [Run("A", 0, 4, "J"), Run("B", 1, 5, "K")],
            bad: [Run("A", 0, 4, "J"), Run("B", 0.5m, 4.5m, "K")]);
    }

    [Fact]
    public void Durations_by_machine_name_the_only_machines() =>
        Judges("duration", Two(Lot("J") with { Durations = Named("B", 2) }), good: [Run("B", 0, 2, "J")],
            bad: [Run("A", 0, 4, "J")]);

    private static ProblemData On(Machine machine) => With(Lot("J")) with { Machines = [machine] };

    private static ProblemData Two(params Job[] jobs) => With(jobs) with { Machines = [Oven, Oven with { Id = "B" }] };

    private static Dictionary<string, decimal> Named(string name, decimal value) => new() { [name] = value };

    private static Batch Part(decimal start, int number, decimal size) =>
        Run("A", start, start + 4, "J") with { Items = [new() { Job = "J", Part = number, Size = size }] };

    private static Batch Visit(string machine, decimal start, decimal end, string step) =>
        Run(machine, start, end, "S") with { Items = [new() { Job = "S", Step = step }] };

    private static IReadOnlyList<Violation> Check(ProblemData data, params Batch[] batches) =>
        Checker.Check(new(data), PlanOf(batches)).Violations;

    private static void KeepsApart(string rule, Machine machine, Job one, Job other) =>
        Judges(rule, With(one, other) with { Machines = [machine] },
        good: [Run("A", 0, 4, "J"), Run("A", 4, 8, "K")], bad: [Run("A", 0, 4, "J", "K")]);

    private static void Judges(string rule, ProblemData data, Batch[] good, Batch[] bad)
    {
        Assert.Empty(Check(data, good));
        Assert.Equal(rule, Assert.Single(Check(data, bad)).Rule);
    }
}
