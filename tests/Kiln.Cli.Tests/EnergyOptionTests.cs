using System.Text.Json.Nodes;

namespace Kiln.Cli.Tests;

public sealed class EnergyOptionTests : IDisposable
{
    // The third day is the cheapest, and the second is cheaper than the first.
    private const string Ovens = """
        { "start": "2026-03-02T00:00", "objective": { "energyCost": 1 },
          "machines": [{ "id": "M", "capacity": 1 }, { "id": "N=2", "capacity": 1 }],
          "jobs": [{ "id": "A", "duration": 2 }, { "id": "B", "duration": 2, "deadline": 2 }],
          "tariff": { "prices": [{ "from": 0, "price": 5 }, { "from": 24, "price": 3 }, { "from": 48, "price": 1 }] } }
        """;

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData("solve")]
    [InlineData("front")]
    public void Energy_cost_without_power_asks_for_the_kilowatts(string command)
    {
        var none = Run(command).Error;
        Assert.Contains("no machine has a power", none);
        Assert.Contains("give --power, as in --power 90.", none);
        Assert.Contains("no power is given for \"N=2\"", Run(command, "--power", "M=10").Error);
        Assert.DoesNotContain("power", Run(command, "--power", "10").Error);
    }

    [Theory]
    [InlineData("2026-03-04T02:00", 5 + 1)]
    [InlineData("2026-03-03", 5 + 3)]
    [InlineData("25", 5 + 4)]
    public void Work_ends_by_the_given_time_and_earlier_deadlines_stay(string time, int prices)
    {
        var outcome = Run("solve", "--power", "N=2=10", "--power", "100", "--finish-by", time, "--json");
        Assert.Equal(2 * 10 * prices, (int)JsonNode.Parse(outcome.Output)!["objective"]!);
    }

    [Fact]
    public void Jobs_without_dates_can_finish_by_a_date_of_their_prices()
    {
        var prices = box.Write("prices.csv", "From,To,Price (EUR/kWh)\n00:00,22:00,3\n22:00,24:00,1\n");
        var outcome = Sandbox.Run(
            "solve", box.Write("jobs.csv", "Job,Duration (h)\nA,2\n"), "--capacity", "1", "--power", "1", "--prices", prices,
            "--objective", "energyCost", "--start", "2026-03-02T06:00", "--finish-by", "2026-03-02T23:00", "--json");
        Assert.Equal(3 + 1, (int)JsonNode.Parse(outcome.Output)!["objective"]!);
    }

    [Theory]
    [InlineData("--finish-by", "soon", "is not a time")]
    [InlineData("--finish-by", "2026-02-01", "not after the plan's start")]
    [InlineData("--power", "X=1", "no machine \"X\"")]
    [InlineData("--power", "lots", "Give kilowatts")]
    public void A_wrong_value_names_its_option(string option, string value, string cause)
    {
        var outcome = Run("solve", option, value);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains($"{option}: ", outcome.Error);
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public void A_replanned_front_names_the_plan_that_continues_the_last_one_also_once_it_is_saved()
    {
        var previous = box.Write("plan.json", """
            { "batches": [{ "machine": "M", "start": 0, "end": 2, "jobs": ["B"] },
                          { "machine": "M", "start": 5, "end": 7, "jobs": ["A"] }] }
            """);
        var front = box.PathOf("front.json");
        var output = Run("front", "--power", "10", "--previous", previous, "--out", front).Output;
        Assert.Contains("plan 2 is nearest to the previous plan: 0 jobs moved; plan 1 beats it", output);
        Assert.Equal(1, (int)JsonNode.Parse(File.ReadAllText(front))!["continuation"]!);
        var plan = JsonNode.Parse(Run("front", "--power", "10", "--from", front, "--point", "continued", "--json").Output)!;
        Assert.Equal(7, (int)plan["measures"]!["makespan"]!);
    }

    private Outcome Run(string command, params string[] options) =>
        Sandbox.Run([command, box.Write("ovens.json", Ovens), "--iterations", "3000", "--threads", "1", .. options]);
}
