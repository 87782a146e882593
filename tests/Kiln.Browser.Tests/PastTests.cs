namespace Kiln.Browser.Tests;

/// <summary>The present of a replan, and what has started by then.</summary>
[Collection(nameof(Chromium))]
public class PastTests(Chromium.Fixture chromium)
{
    private const string ThreeJobs = """
        { "machines": [{ "id": "F", "capacity": 1 }],
          "jobs": [{ "id": "A", "duration": 4, "due": 4 }, { "id": "B", "duration": 4, "due": 8 },
                   { "id": "C", "duration": 4, "due": 12 }] }
        """;

    private const string Now = "Keep what starts before (h)";

    [Fact]
    public async Task No_batch_is_moved_into_the_past_or_out_of_it_and_the_chart_shows_the_present()
    {
        await using var planner = await Planner.Start(chromium);
        var tab = planner.Tab;
        var alert = planner.WhatIf.GetByRole(AriaRole.Alert);
        await planner.Open(ThreeJobs);

        // A move that was made before the present was set.
        await planner.Choose("A");
        await tab.Button("Move").ClickAsync();
        await planner.Answer(("Start (h)", "20"));
        await planner.Field(Now).FillAsync("5");
        await tab.Button("Replan").ClickAsync();
        await Expect(alert).ToContainTextAsync("A started at 0, and cannot be moved");
        await tab.Button("Undo: Move A to F at 20").ClickAsync();
        await Expect(tab.Button("Move")).ToBeHiddenAsync();
        await Expect(planner.Page.Locator(".legend .keys span")).ToHaveTextAsync(["Started", "Now"]);
        Assert.NotEqual(await tab.ColourAt(0.4, 0.2), await tab.ColourAt(0.6, 0.2));

        await Drag(0.2f, 0.9f);
        await Expect(alert).ToContainTextAsync("A started at 0");
        await Drag(0.85f, 0.3f);
        await Expect(alert).ToContainTextAsync("is in the past");
        await planner.Choose("C");
        await tab.Button("Move").ClickAsync();
        await planner.Answer(("Start (h)", "1"));
        await Expect(planner.Dialog.GetByLabel("Start")).ToBeFocusedAsync();
        await tab.Button("Cancel").ClickAsync();
        await Expect(planner.Edits).ToHaveCountAsync(0);
        await tab.Shoot("past-refused");

        await planner.Solve();
        await planner.Field(Now).FillAsync("");
        await tab.Button("Replan").ClickAsync();
        await Expect(alert).ToContainTextAsync("cannot be planned again");

        async Task Drag(float from, float to)
        {
            await tab.Chart.ScrollIntoViewIfNeededAsync();
            var box = (await tab.Chart.BoundingBoxAsync())!;
            await planner.Page.Mouse.MoveAsync(box.X + (from * box.Width), box.Y + (box.Height / 2));
            await planner.Page.Mouse.DownAsync();
            await planner.Page.Mouse.MoveAsync(box.X + (to * box.Width), box.Y + (box.Height / 2));
            await planner.Page.Mouse.UpAsync();
        }
    }

    [Fact]
    public async Task What_really_started_is_recorded_and_stays_as_the_present_moves_on()
    {
        await using var planner = await Planner.Start(chromium);
        var tab = planner.Tab;
        await planner.Open(ThreeJobs);
        await planner.Field(Now).FillAsync("5");
        await planner.Choose("A");
        await tab.Button("Actual times").ClickAsync();
        await planner.Answer(("Started at (h)", "2"));
        await planner.Choose("B");
        await tab.Button("Not started").ClickAsync();
        await Expect(planner.Edits).ToHaveTextAsync(["A started on F at 2, until 6×", "B not started×"]);
        await planner.Field("Freeze (h)").FillAsync("10");
        await tab.Shoot("past-recorded");
        await planner.Solve();
        Assert.Equal(["F 10 C", "F 2 A", "F 6 B"], await planner.Batches());
        await planner.Field(Now).FillAsync("7");
        await planner.Solve();
        Assert.Equal(["F 10 C", "F 2 A", "F 6 B"], await planner.Batches());
        Assert.Equal(2, (await planner.DownloadJson("Problem")).GetProperty("started").GetArrayLength());
    }

    [Fact]
    public async Task The_chart_begins_at_the_present_where_time_0_lies_weeks_back()
    {
        await using var planner = await Planner.Start(chromium);
        await planner.Open("""
            { "start": "2027-03-01T00:00", "machines": [{ "id": "F", "capacity": 1 }], "jobs": [{ "id": "A", "duration": 4 }] }
            """, "now=2027-03-22T06:00");
        await Expect(planner.Tab.Region("Schedule")).ToContainTextAsync("From Mon 22 Mar 2027");
        Assert.NotEqual("none", await planner.Tab.ColourAt(0.3, 0.2));
        Assert.Equal(await planner.Tab.ColourAt(0.9, 0.2), await planner.Tab.ColourAt(0.3, 0.2));
    }

    [Theory]
    [InlineData("Freeze (h)", "", "F 4 Rush 1")]
    [InlineData("Freeze (h)", "4", "F 8 Rush 1")]
    [InlineData("Cost of a move", "1000", "F 12 Rush 1")]
    public async Task A_freeze_or_a_cost_for_moving_keeps_batches_ahead_of_a_rush_job(string field, string value, string rush)
    {
        await using var planner = await Planner.Start(chromium);
        await planner.Open(ThreeJobs);
        await planner.Field(Now).FillAsync("1");
        await planner.Field(field).FillAsync(value);
        await planner.Tab.Button("Add a rush job").ClickAsync();
        await planner.Answer(("Due (h)", "6"));
        await planner.Solve(field == "Cost of a move" ? "0.3" : "30");
        Assert.Contains(rush, await planner.Batches());
        if (value.Length > 0) return;

        // Only the running batch delays it.
        var row = planner.Tab.Region("Late jobs").Locator("tr", new() { HasText = "Rush 1" })
            .Filter(new() { HasText = "Unavoidable" });
        await Expect(row).ToContainTextAsync("Unavoidable, 2 h");
        await Expect(row.Locator(".cause")).ToHaveCountAsync(1);
    }
}
