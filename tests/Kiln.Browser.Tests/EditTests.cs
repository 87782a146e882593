using System.Text.RegularExpressions;

namespace Kiln.Browser.Tests;

/// <summary>Edits before and after their replan.</summary>
[Collection(nameof(Chromium))]
public class EditTests(Chromium.Fixture chromium)
{
    private const string TwoJobs = """
        { "machines": [{ "id": "F", "capacity": 1 }],
          "jobs": [{ "id": "A", "duration": 2, "due": 2 }, { "id": "B", "duration": 2, "due": 4 }] }
        """;

    private const string CheapLater = """
        { "machines": [{ "id": "F", "capacity": 1, "power": 10 }],
          "jobs": [{ "id": "A", "duration": 2, "due": 30 }, { "id": "B", "duration": 2, "due": 30 }],
          "tariff": { "prices": [{ "from": 0, "price": 1 }, { "from": 4, "price": 0.1 }, { "from": 20, "price": 0.09 }] } }
        """;

    [Fact]
    public async Task A_moved_batch_stays_moved_when_it_is_pinned()
    {
        await using var planner = await Planner.Start(chromium);
        await planner.Open(TwoJobs);
        await planner.Choose("A");
        await planner.Tab.Button("Move").ClickAsync();
        await planner.Answer(("Start (h)", "7"));
        await planner.Tab.Button("Pin").ClickAsync();
        await Expect(planner.Edits).ToHaveTextAsync("Move A to F at 7, pinned×");
        await planner.Solve();
        Assert.Equal(["F 2 B", "F 7 A"], await planner.Batches());
        await Expect(planner.Comparison).ToContainTextAsync("0 → 1 (1 higher)");
    }

    [Fact]
    public async Task An_edit_is_changed_and_removed_after_its_replan()
    {
        await using var planner = await Planner.Start(chromium);
        var tab = planner.Tab;
        await planner.Open(TwoJobs);
        await tab.Button("Take a machine down").ClickAsync();
        await planner.Answer(("From (h)", "0"), ("Until (h)", "3"));
        await tab.Button("Add a rush job").ClickAsync();
        await planner.Answer(("Size", "5"), ("Due (h)", "1"));
        await Expect(planner.Dialog.GetByLabel("Size")).ToBeFocusedAsync();
        await planner.Answer(("Size", "1"));
        await planner.Solve();
        Assert.Equal("F 3 Rush 1", (await planner.Batches())[0]);

        await tab.Button("F down 0 to 3").ClickAsync();
        await planner.Answer(("Until (h)", "1"));
        await tab.Button("Undo: Add Rush 1, due 1").ClickAsync();
        await Expect(planner.Edits).ToHaveTextAsync(["F down 0 to 1×", "No longer: Add Rush 1, due 1×"]);
        await tab.Shoot("edits-changed");
        await planner.Solve();
        Assert.Equal(["F 1 A", "F 3 B"], await planner.Batches());
    }

    [Fact]
    public async Task A_refused_edit_names_its_job_and_no_line_of_a_file()
    {
        await using var planner = await Planner.Start(chromium);
        await planner.Open(TwoJobs);
        await planner.Choose("A");
        await planner.Tab.Button("Pin").ClickAsync();
        await planner.Choose("B");
        await planner.Tab.Button("Move").ClickAsync();
        await planner.Answer(("Start (h)", "1"));
        await planner.Tab.Button("Replan").ClickAsync();
        var alert = planner.WhatIf.GetByRole(AriaRole.Alert);
        await Expect(alert).ToContainTextAsync("The pinned batch of \"B\" on \"F\"");
        await Expect(alert).Not.ToContainTextAsync(new Regex(@"json|line \d|\[\d|--"));
        await planner.Tab.Shoot("edits-refused");
    }

    [Fact]
    public async Task A_trade_off_keeps_its_point_and_edits_and_its_replan_continues_that_point()
    {
        await using var planner = await Planner.Start(chromium);
        var tab = planner.Tab;
        var point = planner.Page.GetByLabel("Point");
        await planner.Open(CheapLater, "objectives=makespan,energyCost");
        await Expect(point).Not.ToHaveValueAsync("0");
        await Show(0);
        var before = await planner.Batches();
        await planner.Choose("A");
        await tab.Button("Pin").ClickAsync();
        await Show(1);
        await Expect(planner.Edits).ToHaveCountAsync(1);
        await Show(0);
        await planner.Page.ReloadAsync();
        await Expect(point).ToHaveValueAsync("0");
        await planner.Page.GetByRole(AriaRole.Link, new() { Name = "Runs" }).ClickAsync();
        await Expect(tab.Region("All runs")).ToContainTextAsync("plans: makespan and energy cost");
        await planner.Page.GoBackAsync();
        await Expect(point).ToHaveValueAsync("0");
        await Expect(planner.Edits).ToHaveTextAsync(new Regex("^Pin A on F"));

        await planner.Solve("0.3");
        await Expect(planner.Comparison).ToContainTextAsync("0 moved");
        await Expect(tab.Region("Choose a plan")).ToContainTextAsync("This plan continues the earlier one.");
        Assert.Equal(before, await planner.Batches());
        await tab.Shoot("edits-front");

        async Task Show(int index)
        {
            await point.SelectOptionAsync($"{index}");
            await Expect(planner.Page.GetByText($"Download plan {index + 1}", new() { Exact = true })).ToBeVisibleAsync();
        }
    }

    [Fact]
    public async Task A_rush_job_is_on_time_under_a_goal_that_ignores_due_dates()
    {
        await using var planner = await Planner.Start(chromium);
        await planner.Open(CheapLater, "objectives=makespan,energyCost");
        await planner.Tab.Button("Add a rush job").ClickAsync();
        await Expect(planner.Dialog).ToContainTextAsync("This goal (makespan and energy cost) ignores due dates");
        await planner.Tab.Shoot("edits-rush");
        await planner.Answer(("Due (h)", "2"));
        await planner.Solve("0.3");
        Assert.Contains("F 0 Rush 1", await planner.Batches());
    }

    [Fact]
    public async Task A_rush_job_takes_a_route_and_is_divided()
    {
        await using var planner = await Planner.Start(chromium);
        await planner.Open("""
            { "families": [{ "id": "harden", "duration": 1 }, { "id": "temper", "duration": 1 }],
              "machines": [{ "id": "H", "capacity": 5, "families": ["harden"] },
                           { "id": "T", "capacity": 5, "families": ["temper"] }],
              "routes": [{ "id": "steel", "steps": [{ "family": "harden" }, { "family": "temper" }] }],
              "jobs": [{ "id": "A", "route": "steel", "size": 5, "due": 20 }] }
            """);
        await planner.Tab.Button("Add a rush job").ClickAsync();
        await planner.Answer(("Size", "10"), ("May be divided in steps of", "5"), ("Due (h)", "20"));
        await planner.Solve("0.3");
        var batches = (await planner.Batches()).Where(batch => batch.Contains("Rush 1"));
        Assert.Equal("HHTT", string.Concat(batches.Select(batch => batch[0])));
    }
}
