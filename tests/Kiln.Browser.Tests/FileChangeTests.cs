namespace Kiln.Browser.Tests;

/// <summary>Bringing another version of a file, or prices.</summary>
[Collection(nameof(Chromium))]
public class FileChangeTests(Chromium.Fixture chromium)
{
    private const string Oven = """
        { "start": "2027-03-01T00:00", "machines": [{ "id": "A", "capacity": 1, "power": 10 }],
          "jobs": [{ "id": "J", "duration": 1, "due": "2027-03-02T00:00" }] }
        """;

    [Fact]
    public async Task A_second_download_replaces_the_jobs_and_another_list_of_jobs_asks()
    {
        await using var planner = await Planner.Start(chromium);
        await planner.Upload("furnaces.csv", "Furnace,Capacity\nF1,2\n");
        await planner.Upload("jobs.csv", "Job,Duration\nOld,4\n");
        await planner.Upload("jobs (1).csv", "Job,Duration\nA,4\nB,4\n");
        await Expect(planner.Files).ToHaveTextAsync(["furnaces.csv×", "jobs (1).csv×"]);
        await Expect(planner.Reading).ToContainTextAsync("2 jobs");
        await planner.Upload("backlog.csv", "Lot,Hours,Due\nC,4,9\nD,4,9\nE,4,9\n");
        await Expect(planner.Dialog).ToContainTextAsync("Replace jobs (1).csv?");
        await planner.Answer();
        await Expect(planner.Reading).ToContainTextAsync("3 jobs");

        // The files, and all that was said of them, survive a reload.
        await planner.Page.GetByLabel("Measure").SelectOptionAsync("lateJobs");
        await planner.Page.ReloadAsync();
        await Expect(planner.Files).ToHaveTextAsync(["furnaces.csv×", "backlog.csv×"]);
        await Expect(planner.Page.GetByLabel("Measure")).ToHaveValueAsync("lateJobs");
        await planner.Solve();
        Assert.DoesNotContain(await planner.Batches(), batch => batch.Contains("Old"));
        await planner.Page.GoBackAsync();
        await Expect(planner.Reading).ToContainTextAsync("3 jobs");
    }

    [Fact]
    public async Task A_mended_price_file_counts_when_it_is_chosen_again()
    {
        await using var planner = await Planner.Start(chromium);
        var path = Path.Combine(planner.Tab.Folder, "rates.csv");
        await planner.Upload("oven.json", Oven);
        await planner.Page.GetByText("Machines, dates and electricity prices").ClickAsync();
        foreach (var price in new[] { "9", "0.2" })
        {
            await File.WriteAllTextAsync(path, $"From,To,Price (EUR/kWh)\n00:00,24:00,{price}");
            await planner.Page.RunAndWaitForResponseAsync(
                () => planner.Field("Electricity prices").SetInputFilesAsync(path), "**/read");

            // A browser reports no change where the field still holds the same file.
            await Expect(planner.Field("Electricity prices")).ToHaveValueAsync("");
        }

        await planner.Solve();
        await Expect(planner.Tab.Figure("Energy cost").Locator(".value")).ToHaveTextAsync("2");
    }

    [Fact]
    public async Task A_dropped_price_file_keeps_the_workbook_and_the_goal_offers_its_zones_and_can_be_removed()
    {
        await using var planner = await Planner.Start(chromium);
        var tab = planner.Tab;
        var workbook = Path.Combine(tab.Folder, "shop.xlsx");
        var prices = Path.Combine(tab.Folder, "market.csv");
        Files.ProblemFile.Write(Files.ProblemFile.Read([new("oven.json", Planner.Payload("", Oven).Buffer)]), workbook);
        await File.WriteAllTextAsync(prices, """
            Start,North [EUR/MWh],South [EUR/MWh]
            2027-03-01 00:00,100,300
            2027-03-01 01:00,100,300
            2027-03-01 02:00,100,300
            """);
        await planner.Drop(workbook);
        await planner.Page.GetByLabel("Measure").SelectOptionAsync("machineTime");
        await planner.Drop(prices);
        await Expect(planner.Files).ToHaveTextAsync(["shop.xlsx×", "Prices: market.csv×"]);
        var zone = planner.Page.Locator("select[name=priceZone]");
        await Expect(zone.Locator("option")).ToHaveTextAsync(["Choose one…", "North", "South"]);
        await zone.SelectOptionAsync("South");
        await Expect(planner.Reading).ToContainTextAsync("1 job · 1 machine · electricity prices");
        await Expect(planner.Page.GetByLabel("Measure")).ToHaveValueAsync("machineTime");
        await tab.Button("Remove market.csv").ClickAsync();
        await Expect(planner.Reading.Locator(".card-head .muted")).ToHaveTextAsync("1 job · 1 machine");
        await Expect(planner.Page.GetByLabel("Measure")).ToHaveValueAsync("machineTime");
    }
}
