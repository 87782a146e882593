using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Model;

public class ShopValidationTests
{
    private static readonly Step Harden = new() { Id = "harden", Family = "hot" };
    private static readonly Step Temper = new() { Id = "temper", Family = "cool" };

    private static readonly Dictionary<string, (ProblemData Data, string Words)> Faults = new()
    {
        ["machines[0].capacity"] = (On(new() { Id = "A" }), "neither a capacity nor maxJobs"),
        ["machines[0].maxJobs"] = (On(Oven with { MaxJobs = 0 }), "too few"),
        ["machines[0].maxLoads"] = (On(Oven with { MaxLoads = Named("hoot", 1) }), "Did you mean \"hot\"?"),
        ["machines[0].maxLoads.hot"] = (On(Oven with { MinLoad = 2, MaxLoads = Named("hot", 1) }), "below the machine's minLoad"),
        ["machines[0].limits.area"] = (On(Oven with { Limits = Named("area", -1) }), "negative"),
        ["machines[0].limits"] =
            (On(Oven with { Limits = Enumerable.Range(0, 17).ToDictionary(name => $"L{name}", _ => 1m) }), "over 16"),
        ["machines[0].setup"] = (On(Oven with { Setup = -1 }), "negative"),
        ["machines[0].hourlyCost"] = (On(Oven with { HourlyCost = -1 }), "negative"),
        ["machines[0].shifts[0].days"] =
            (On(Oven with { Shifts = [new() { Days = [], From = default, To = default }] }), "at least one day"),
        ["machines[0].needs[0].resource"] = (On(Oven with { Needs = [new() { Resource = "crane" }] }), "no resource \"crane\""),
        ["machines[0].needs[0].amount"] = (On(Oven with { Needs = [new() { Resource = "crane", Amount = 2 }] }) with
        { Resources = [new() { Id = "crane", Capacity = 1 }] }, "no batch could run"),
        ["holidays[0].to"] = (With(Lot("J")) with { Holidays = [new(5, 3)] }, "swapped"),
        ["setups[0].machines"] =
            (With(Lot("J")) with { Setups = [new() { From = "hot", To = "cool", Machines = ["Z"] }] }, "no machine \"Z\""),
        ["objective"] = (With(Lot("J")) with { Objective = Objective.None }, "No measure"),
        ["jobs[0].range"] = (With(Lot("J") with { Range = new(900, 800) }), "swapped"),
        ["jobs[0].splitBy"] = (With(Lot("J") with { SplitBy = 0 }), "too small"),
        ["jobs[0].uses.area"] = (With(Lot("J") with { Uses = Named("area", -1) }), "negative"),
        ["jobs[0].family"] = (With(Lot("J") with { Steps = [Harden] }), "Give it to the steps"),
        ["jobs[0].route"] = (With(new Job { Id = "J", Route = "steal" }) with
        { Routes = [new() { Id = "steel", Steps = [Harden] }] }, "\"steel\"?"),
        ["jobs[0].fromStep"] = (With(Through(Harden, Temper) with { FromStep = "tempe" }), "Did you mean \"temper\"?"),
        ["jobs[0].steps[1].id"] = (With(Through(Harden, Harden)), "Two steps"),
        ["jobs[0].steps[0].maxWait"] = (With(Through(Harden with { MaxWait = 1 }, Temper)), "no step before it"),
        ["jobs[0].steps[1].minWait"] = (With(Through(Harden, Temper with { MinWait = 3, MaxWait = 2 })), "\"temper\" must wait"),
        ["jobs[0].steps[1].maxWaitAfter.wash"] =
            (With(Through(Harden, Temper with { MaxWaitAfter = Named("wash", 1) })), "no step \"wash\""),
        ["jobs[0].steps[2].maxWaitAfter.harden"] =
            (With(Through(Harden, Temper, new() { Family = "hot", MaxWaitAfter = Named("harden", 2) })), "take at least 3"),
        ["jobs[0].steps"] = (With(Through([.. Enumerable.Repeat(Harden, 10_001)])), "the limit is 10000"),
        ["jobs[1].after"] = (With(Lot("J") with { After = ["K"] }, Lot("K") with { After = ["L"] }, Lot("L") with
        { After = ["K"] }), "\"K\" after \"L\" after \"K\""),
        ["pinned[0].jobs"] =
            (With(Through(Harden, Temper)) with { Pinned = [new() { Machine = "A", Start = 0, Jobs = ["J"] }] }, "several steps"),
        ["started[0].end"] =
            (With(Lot("J")) with { Started = [new() { Machine = "A", Start = 2, End = 1, Jobs = ["J"] }] }, "later end"),
    };

    public static TheoryData<string> Places => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(Places))]
    public void A_contradictory_or_absurd_value_is_refused_at_its_place(string place)
    {
        var error = Assert.Single(Assert.Throws<InputException>(() => new Problem(Faults[place].Data)).Errors);
        Assert.Equal(place, error.Place);
        Assert.Contains(Faults[place].Words, error.Message);
    }

    [Fact]
    public void A_field_that_can_have_no_effect_draws_a_warning()
    {
        var data = With(Lot("J") with { Uses = Named("aera", 1) }) with
        { Machines = [Oven with { Limits = Named("area", 2) }], Holidays = [new(0, 24)] };
        Assert.Collection(Scheduler.Solve(new(data), Brief).Warnings,
            warning => Assert.StartsWith("Holidays are taken out of shifts", warning),
            warning => Assert.EndsWith("Did you mean \"area\"?", warning));
    }

    [Fact]
    public void A_job_that_comes_after_an_unknown_one_is_refused()
    {
        var problem = new Problem(With(Lot("Frame"), Lot("K") with { After = ["Frane"] }));
        Assert.Contains("Did you mean \"Frame\"?", Assert.Throws<InputException>(() => Scheduler.Solve(problem, Brief)).Message);
    }

    private static ProblemData On(Machine machine) => With(Lot("J")) with { Machines = [machine] };

    private static Job Through(params Step[] steps) => new() { Id = "J", Steps = steps };

    private static Dictionary<string, decimal> Named(string name, decimal value) => new() { [name] = value };
}
