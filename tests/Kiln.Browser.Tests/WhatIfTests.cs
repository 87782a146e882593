namespace Kiln.Browser.Tests;

[Collection(nameof(Chromium))]
public class WhatIfTests(Chromium.Fixture chromium)
{
    // The clocks go forward at 02:00 on this night.
    private const string Night = """
        { "timeZone": "Europe/Berlin", "start": "2026-03-29T00:00",
          "machines": [{ "id": "A", "capacity": 1 }, { "id": "B", "capacity": 1, "availableFrom": "2026-03-29T04:00" }],
          "jobs": [{ "id": "first", "duration": 1, "due": "2026-03-29T01:00" }, { "id": "second", "duration": 1 }],
          "objective": { "weightedTardiness": 1, "makespan": 1 } }
        """;

    [Fact]
    public async Task A_batch_is_moved_by_its_form_across_a_clock_change()
    {
        await using var planner = await Planner.Start(chromium);
        var (tab, form) = (planner.Tab, planner.Page.GetByRole(AriaRole.Dialog));
        await planner.Open(Night);
        await tab.Chart.PressAsync("ArrowRight");
        await tab.Button("Move").ClickAsync();
        await form.GetByLabel("Machine").SelectOptionAsync(new SelectOptionValue { Label = "B" });
        await form.GetByLabel("Start").FillAsync("2026-03-29T05:20");
        await tab.Shoot("page-move");
        await form.GetByLabel("Start").PressAsync("Enter");
        await Expect(tab.Region("What if").Locator(".tag")).ToHaveTextAsync("Move first to B at 29 Mar 05:20×");
        await planner.Solve("0.3");
        Assert.Equal(["A 2026-03-29T01:00:00+01:00 second", "B 2026-03-29T05:20:00+02:00 first"], await planner.Batches());
    }

    [Fact]
    public async Task The_past_is_kept_and_a_run_remembers_its_present()
    {
        await using var planner = await Planner.Start(chromium);
        var (tab, page) = (planner.Tab, planner.Page);
        await planner.Open(Night);
        await page.GetByLabel("Keep what starts before").FillAsync("2026-03-29T00:20");
        await planner.Solve();

        // From the list of runs, as a colleague on the next shift would find it.
        await page.GetByRole(AriaRole.Link, new() { Name = "Runs" }).ClickAsync();
        await tab.Region("All runs").GetByRole(AriaRole.Link).First.ClickAsync();
        await Expect(page.GetByLabel("Keep what starts before")).ToHaveValueAsync("2026-03-29T00:20");
        await tab.Button("Add a rush job").ClickAsync();
        await Expect(page.GetByLabel("Release")).ToHaveValueAsync("2026-03-29T00:20");
        await page.GetByRole(AriaRole.Dialog).GetByLabel("Due").FillAsync("2026-03-29T01:00");
        await page.Keyboard.PressAsync("Enter");
        await planner.Solve();
        await tab.Shoot("page-past");
        Assert.Equal(["A 2026-03-29T00:00:00+01:00 first", "A 2026-03-29T01:00:00+01:00 Rush 1"], (await planner.Batches())[..2]);
    }
}
