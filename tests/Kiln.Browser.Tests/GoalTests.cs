using System.Globalization;
using System.Text.RegularExpressions;

namespace Kiln.Browser.Tests;

[Collection(nameof(Chromium))]
public class GoalTests(Chromium.Fixture chromium)
{
    [Fact]
    public async Task Energy_cost_asks_for_the_power_and_a_faulty_goal_is_not_sent()
    {
        await using var planner = await Planner.Start(chromium);
        var tab = planner.Tab;
        var goal = tab.Region("What to plan for");
        await planner.Upload("oven.json", """
            { "machines": [{ "id": "A", "capacity": 1 }], "jobs": [{ "id": "J", "duration": 2, "due": 5 }],
              "tariff": { "prices": [{ "from": 0, "price": 0.5 }] } }
            """);
        await goal.GetByLabel("Find").SelectOptionAsync("front");
        await goal.GetByLabel("Between").SelectOptionAsync("energyCost");
        await tab.Button("Solve").ClickAsync();
        await Expect(goal.GetByRole(AriaRole.Alert)).ToContainTextAsync("two different measures");
        await goal.GetByLabel("Between").SelectOptionAsync("makespan");
        await Expect(goal).ToContainTextAsync("How many kW");
        await Expect(goal).ToContainTextAsync("This goal ignores due dates");
        await tab.Button("Solve").ClickAsync();
        await Expect(goal.GetByRole(AriaRole.Alert)).ToContainTextAsync("needs the machines’ power");
        await tab.Shoot("goal-power");
        Assert.DoesNotContain(tab.Requests, url => url.Contains("objectives="));
        await tab.Button("Enter the power").ClickAsync();
        await planner.Answer(("Power (kW)", "40"));
        await Expect(goal).Not.ToContainTextAsync("How many kW");
        await planner.Solve("0.1");
        await Expect(tab.Figure("Energy cost").Locator(".value")).ToHaveTextAsync("40");
    }

    [Fact]
    public async Task A_year_of_prices_gives_choices_within_days_and_finish_by_limits_them()
    {
        // Each week is cheaper than the last, so waiting always pays.
        var start = new DateTime(2027, 1, 1);
        var rows = Enumerable.Range(0, 365 * 4).Select(period => string.Create(CultureInfo.InvariantCulture,
            $"{start.AddHours(6 * period):yyyy-MM-dd HH:mm},{400 - (period / 4) + (period % 4 * 20)}"));
        await using var planner = await Planner.Start(chromium);
        await planner.Upload("oven.json", """
            { "start": "2027-01-01T00:00", "machines": [{ "id": "A", "capacity": 1, "power": 100 }],
              "jobs": [{ "id": "J", "duration": 6 }, { "id": "K", "duration": 6 }, { "id": "L", "duration": 6 }] }
            """);
        await planner.Upload("year.csv", $"Start,Price (EUR/MWh)\n{string.Join('\n', rows)}");
        await Expect(planner.Reading).ToContainTextAsync("electricity prices");
        await planner.Page.GetByLabel("Find").SelectOptionAsync("front");
        await planner.Solve("0.5");
        Assert.InRange(await LatestEnd(), 18, 18 + (4 * 24));

        await planner.Page.GoBackAsync();
        await planner.Page.GetByLabel("Find").SelectOptionAsync("one");
        await planner.Page.GetByLabel("Measure").SelectOptionAsync("energyCost");
        await planner.Field("Finish by").FillAsync("2027-01-03T06:00");
        await planner.Solve("0.5");
        var plan = await planner.DownloadJson("JSON");
        Assert.InRange(plan.GetProperty("measures").GetProperty("makespan").GetDecimal(), 18, 54);
        Assert.All((await planner.DownloadJson("Problem")).GetProperty("jobs").EnumerateArray(),
            job => Assert.StartsWith("2027-01-03T06:00", job.GetProperty("deadline").GetString(), StringComparison.Ordinal));

        async Task<decimal> LatestEnd() => (await planner.Page.GetByLabel("Point").Locator("option").AllTextContentsAsync())
            .Max(text => decimal.Parse(Regex.Match(text, @"\. ([\d,.]+) h").Groups[1].Value, CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData("", "F 2 A+B")]
    [InlineData("weightedCompletion", "F 0 A,F 2 B")]
    public async Task The_tie_break_chooses_among_plans_that_are_on_time(string tieBreak, string batches)
    {
        await using var planner = await Planner.Start(chromium);
        await planner.Upload("two.json", """
            { "machines": [{ "id": "F", "capacity": 2 }],
              "jobs": [{ "id": "A", "duration": 2, "due": 4 }, { "id": "B", "duration": 2, "release": 2, "due": 4 }] }
            """);
        await planner.Page.GetByLabel("Among equals").SelectOptionAsync(tieBreak);
        await planner.Solve();
        Assert.Equal(batches.Split(','), await planner.Batches());
    }

    [Fact]
    public async Task Only_the_methods_that_take_the_problem_are_offered_in_words()
    {
        await using var planner = await Planner.Start(chromium);
        var list = planner.Page.Locator("select[name=method]");
        await planner.Upload("two.json", """
            { "machines": [{ "id": "F", "capacity": 2 }],
              "jobs": [{ "id": "A", "duration": 2, "due": 4 }, { "id": "B", "duration": 3 }] }
            """);
        await planner.Page.GetByLabel("Measure").SelectOptionAsync("makespan");
        await planner.Page.GetByText("Choose another method").ClickAsync();
        await Expect(list.Locator("[value=bflpt]")).ToHaveTextAsync(new Regex(@"^\w+ \w+.* \(bflpt\)$"));
        await Expect(list.Locator("[value=atc-batc-swap]")).ToHaveCountAsync(0);
        await list.SelectOptionAsync("bflpt");
        await planner.Tab.Shoot("goal-methods");
        await planner.Solve();
        await Expect(planner.Tab.Region("Measures")).ToContainTextAsync("Method bflpt");
    }
}
