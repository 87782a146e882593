using System.Text.RegularExpressions;

namespace Kiln.Browser.Tests;

/// <summary>What the page remembers from one day to the next. The browser's clock is nine hours ahead of UTC.</summary>
[Collection(nameof(Chromium))]
public class PlantTests(Chromium.Fixture chromium)
{
    private const string Furnace = "Furnace,Capacity\nF1,600\n";

    private const string Monday = """
        Order,Kg,Hours,Ready,Due
        A,500,4,2027-03-01 06:00,2027-03-01 10:00
        B,500,4,2027-03-01 06:00,2027-03-01 14:00
        C,500,4,2027-03-01 06:00,2027-03-01 18:00
        """;

    [Fact]
    public async Task The_next_export_takes_one_drop_and_one_click_and_keeps_its_corrected_columns()
    {
        const string Headers = "Order,ZX1,ZX2,ZX3,Hours\n";
        await using var planner = await Planner.Start(chromium);
        var tab = planner.Tab;
        await planner.Page.GetByLabel("Choose files").SetInputFilesAsync(
        [
            Planner.Payload("furnaces.csv", Furnace),
            Planner.Payload("export 2027-03-01.csv", Headers + "A,500,9,x,4\nB,400,5,x,4"),
        ]);
        foreach (var (header, meaning) in new[] { ("ZX1", "size"), ("ZX2", "due"), ("ZX3", "family") })
        {
            await planner.Page.RunAndWaitForResponseAsync(
                () => planner.Page.GetByLabel($"Meaning of {header}").SelectOptionAsync(meaning), "**/read");
        }

        await Expect(planner.Reading).ToContainTextAsync("1 family");
        await Expect(planner.Field("Remember as plant")).ToHaveValueAsync("export");
        await planner.Field("Remember as plant").FillAsync("<b>Hardening");
        await planner.Page.GetByLabel("Measure").SelectOptionAsync("lateJobs");
        await planner.Solve();
        await Expect(planner.Page.Locator(".run-head")).ToContainTextAsync("The current plan of <b>Hardening");

        await planner.Reopen("2027-03-02T00:00:00Z");
        await Expect(tab.Region("Plants")).ToContainTextAsync("Late jobs 0");
        await planner.Upload("ERP_4711.csv", Headers + "A,500,9,x,4\nB,400,5,x,4\nC,500,20,x,4\nD,500,30,y,4");
        await Expect(tab.Region("Your data")).ToContainTextAsync("Recognised as the plant “<b>Hardening");
        await Expect(planner.Files).ToHaveTextAsync(["furnaces.csv×", "ERP_4711.csv×"]);
        await tab.Shoot("plant-next-day");
        await tab.Button("Solve").ClickAsync();
        await Expect(planner.Comparison).ToContainTextAsync("0 moved, 2 new");
        await Expect(tab.Figure("Late jobs").First).ToContainTextAsync("0");
        Assert.Equal(4, (await planner.Batches()).Length);
        var objective = (await planner.DownloadJson("Problem")).GetProperty("objective");
        Assert.Equal("lateJobs", objective.EnumerateObject().Single().Name);

        // A column that has gone stops the reading, until the planner does without it.
        await planner.Reopen("2027-03-03T00:00:00Z");
        await planner.Upload("ERP_4712.csv", "Order,ZX1,ZX2,Hours\nE,500,9,4");
        await Expect(planner.Reading.GetByRole(AriaRole.Alert)).ToContainTextAsync("Meaning of a column");
        await tab.Button("Do without “ZX3”").ClickAsync();
        await Expect(planner.Reading).ToContainTextAsync("1 job");
        await tab.Button("This is another plant").ClickAsync();
        await Expect(planner.Files).ToHaveTextAsync(["ERP_4712.csv×"]);
        await tab.Button("Forget <b>Hardening").ClickAsync();
        await planner.Answer();
        await Expect(tab.Region("Plants")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task Machines_shifts_and_power_are_entered_in_a_form_and_remembered_with_the_prices()
    {
        await using var planner = await Planner.Start(chromium);
        var tab = planner.Tab;
        await planner.Upload("orders.csv", "Order,Pieces,Net kg,Hours,Oven\nA,3,400,2,\"North, 1\"\nB,2,400,2,\"North, 1\"");
        await tab.Button("Enter them in a form").ClickAsync();
        await planner.Answer(("Name", "North, 1"));
        await Expect(planner.Dialog.GetByLabel("Capacity", new() { Exact = true })).ToBeFocusedAsync();
        await planner.Dialog.GetByText("Shifts: Around the clock").ClickAsync();
        await tab.Button("Add a shift").ClickAsync();
        await planner.Dialog.GetByLabel("Mon").UncheckAsync();
        await tab.Shoot("plant-machines");
        await planner.Answer(("Unit of capacity", "kg"), ("Capacity", "600"), ("Power (kW)", "10"), ("From", "08:00"));
        await Expect(tab.Region("Machines")).ToContainTextAsync("North, 1600 kg10 kWTue–Fri 08:00–22:00");
        await planner.Upload("rates.csv", "From,To,Price (EUR/kWh)\n00:00,24:00,0.5");
        await Expect(planner.Reading).ToContainTextAsync("electricity prices");
        await planner.Solve();
        Assert.Equal(["North, 1 32", "North, 1 34"], (await planner.Batches()).Select(batch => batch[..^2]));

        await tab.Button("Machines and shifts").ClickAsync();
        await planner.Answer(("Capacity", "800"));
        await planner.Solve();
        Assert.Equal(["North, 1 32 A+B"], await planner.Batches());

        await planner.Reopen("2027-03-02T00:00:00Z");
        await tab.Button("Open orders").ClickAsync();
        await Expect(tab.Region("Machines")).ToContainTextAsync("800 kg");
        await planner.Upload("orders (1).csv", "Order,Pieces,Net kg,Hours,Oven\nC,3,700,3,\"North, 1\"");
        await Expect(planner.Reading).ToContainTextAsync("1 job");
        await planner.Solve();
        Assert.Equal(["North, 1 32 C"], await planner.Batches());
        await Expect(tab.Figure("Energy cost").Locator(".value")).ToHaveTextAsync("15");
    }

    [Fact]
    public async Task The_next_day_keeps_what_has_started_and_the_edits_that_still_hold()
    {
        await using var planner = await Planner.Start(chromium);
        var tab = planner.Tab;
        await planner.Page.GetByLabel("Choose files")
            .SetInputFilesAsync([Planner.Payload("orders.csv", Monday), Planner.Payload("furnaces.csv", Furnace)]);
        await planner.Field("Plan from").FillAsync("2027-03-01T06:00");
        await planner.Solve();
        await tab.Button("Take a machine down").ClickAsync();
        await planner.Answer(("From", "2027-03-01T18:00"), ("Until", "2027-03-01T20:00"));
        await planner.Solve();

        // At 11:00, A is finished but still listed, B is in the furnace, and time 0 has moved.
        await planner.Reopen("2027-03-01T02:00:00Z");
        await planner.Upload("orders (1).csv", Monday + "\nD,500,4,2027-03-01 05:00,2027-03-02 06:00");
        var last = tab.Region("The last plan");
        await Expect(planner.Field("Plan from")).ToHaveValueAsync("2027-03-01T11:00");
        await Expect(last).ToContainTextAsync("had started 2 batches");
        await Expect(last).ToContainTextAsync("1 job that the last plan had finished by then: A");
        await Expect(last.Locator(".tag")).ToHaveTextAsync("F1 down 1 Mar 18:00 to 1 Mar 20:00×");
        await tab.Shoot("plant-last-plan");
        await planner.Solve();
        await Expect(planner.Comparison).ToContainTextAsync("0 moved, 1 new");
        Assert.Equal(["06:00 A", "10:00 B", "14:00 C", "20:00 D"], await Starts());

        // The earlier plan becomes the plant's again, and A is said not to be done.
        await planner.Page.GetByRole(AriaRole.Link, new() { Name = "Open the earlier run" }).ClickAsync();
        await tab.Button("Make this the plan of orders").ClickAsync();
        await Expect(planner.Page.Locator(".run-head")).ToContainTextAsync("The current plan of orders");
        await planner.Page.GetByRole(AriaRole.Link, new() { Name = "New plan" }).ClickAsync();
        await last.GetByLabel("plan it again").CheckAsync();
        await last.GetByLabel("Freeze (h)").FillAsync("4");
        await planner.Solve();

        // The freeze keeps their order, where fewer moves would have left C in place.
        Assert.Equal(["10:00 B", "14:00 A", "20:00 C"], (await Starts())[..3]);

        async Task<string[]> Starts() => [.. (await planner.Batches()).Select(batch => $"{batch[14..19]} {batch[^1]}")];
    }

    [Fact]
    public async Task Two_lines_with_the_same_headers_are_kept_apart()
    {
        await using var planner = await Planner.Start(chromium);
        var name = planner.Field("Remember as plant");
        await planner.Upload("north.csv", Line("N1"));
        await planner.Solve();
        await planner.Page.GoBackAsync();
        await planner.Upload("south.csv", Line("S1"));
        await Expect(planner.Dialog).ToContainTextAsync("the columns of north, but another name, and none of its jobs");
        await planner.Dialog.GetByLabel("Plant").SelectOptionAsync("A new plant");
        await planner.Answer();
        await Expect(name).ToHaveValueAsync("south");
        await planner.Solve();
        await Expect(planner.Comparison).ToBeHiddenAsync();
        await planner.Page.GoBackAsync();
        await planner.Upload("north (1).csv", Line("N2"));
        await Expect(name).ToHaveValueAsync("north");

        // A file that is no use to anyone displaces nothing.
        await planner.Upload("notes.json", "{ broken");
        await Expect(planner.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Nothing was changed");
        await Expect(planner.Files).ToHaveTextAsync("north (1).csv×");

        static string Line(string job) => $"[jobs]\nJob,Duration\n{job},4\n[machines]\n{Furnace}";
    }

    [Fact]
    public async Task A_run_is_named_and_renamed_and_its_result_has_a_measure_and_a_unit()
    {
        await using var planner = await Planner.Start(chromium);
        var tab = planner.Tab;
        await planner.Upload("one.json", """
            { "timeUnit": "minute", "machines": [{ "id": "A", "capacity": 1 }], "jobs": [{ "id": "J", "duration": 90 }] }
            """);
        await planner.Field("Name of this run").FillAsync("Week 12");
        await planner.Solve();
        await Expect(planner.Page.Locator("h1")).ToHaveTextAsync("Week 12");
        await tab.Button("Rename").ClickAsync();
        await planner.Answer(("Name", "Week <13>"));
        await Expect(planner.Page.Locator("h1")).ToHaveTextAsync("Week <13>");
        await planner.Page.GetByRole(AriaRole.Link, new() { Name = "Runs" }).ClickAsync();
        await Expect(tab.Region("All runs")).ToContainTextAsync(new Regex("Week <13>.*Makespan 90 min"));
    }
}
