using System.Text;
using Kiln.Files;

namespace Kiln.Browser.Tests;

[Collection(nameof(Chromium))]
public class BringingDataTests(Chromium.Fixture chromium)
{
    [Fact]
    public async Task A_folder_or_a_file_can_be_dropped_on_any_screen()
    {
        await using var planner = await Planner.Start(chromium);
        var (tab, problem) = (planner.Tab, Tab.Example("heat-treatment"));
        var folder = Path.Combine(tab.Folder, "tables");
        ProblemFile.Write(problem, folder);
        await planner.Drop(folder);
        await Expect(tab.Region("How it was read")).ToContainTextAsync($"{problem.Jobs.Count} jobs");
        await planner.Solve("0.1");
        await planner.Drop(Paths.Case("cheap-hours"));
        await Expect(tab.Region("Your data").Locator(".tag")).ToHaveTextAsync(["cheap-hours.json×"]);
        await Expect(tab.Region("How it was read")).ToContainTextAsync("3 jobs");
    }

    [Fact]
    public async Task A_price_file_is_asked_for_its_unit_and_then_prices_the_plan()
    {
        await using var planner = await Planner.Start(chromium);
        var (tab, page) = (planner.Tab, planner.Page);
        await planner.Upload("oven.json", """
            { "machines": [{ "id": "A", "capacity": 1, "power": 10 }], "jobs": [{ "id": "J", "duration": 2 }] }
            """);
        await page.GetByText("Machines, dates and electricity prices").ClickAsync();
        var rates = Encoding.UTF8.GetBytes("From,To,Price\n00:00,06:00,300\n06:00,24:00,100\n");
        await planner.Field("Electricity prices")
            .SetInputFilesAsync(new FilePayload { Name = "rates.csv", MimeType = "text/csv", Buffer = rates });
        await Expect(tab.Region("How it was read").GetByRole(AriaRole.Alert)).ToContainTextAsync("The prices state no unit");
        await tab.Shoot("page-prices");
        await tab.Button("Unit of prices: per MWh").ClickAsync();
        await Expect(page.Locator("[name=priceUnit]")).ToHaveValueAsync("MWh");
        await page.GetByLabel("Measure").SelectOptionAsync("energyCost");
        await planner.Solve("0.3");
        Assert.Equal(2, (await planner.DownloadJson("JSON")).GetProperty("objective").GetDecimal());
    }

    [Fact]
    public async Task Corrections_are_undone_also_where_their_column_has_gone()
    {
        await using var planner = await Planner.Start(chromium);
        var (tab, page) = (planner.Tab, planner.Page);
        await planner.Upload("furnaces.csv", "Furnace,Capacity\nF1,2\n");
        await Expect(tab.Region("How it was read")).ToBeVisibleAsync();
        await planner.Upload("lots.csv", "Lot,Duration,Zusage\nL1,4,3\n");
        await Expect(tab.Button("Undo corrections")).ToBeHiddenAsync();
        await page.GetByLabel("Meaning of Zusage").SelectOptionAsync("due");
        await Expect(page.GetByLabel("Measure")).ToHaveValueAsync("weightedTardiness");
        await planner.Upload("lots.csv", "Lot,Duration\nL1,4\n");
        await Expect(tab.Region("How it was read").GetByRole(AriaRole.Alert)).ToContainTextAsync("Zusage");
        await tab.Button("Undo corrections").ClickAsync();
        await Expect(tab.Button("Solve")).ToBeVisibleAsync();
        await Expect(page.GetByLabel("Measure")).ToHaveValueAsync("makespan");
        await Expect(tab.Button("Undo corrections")).ToBeHiddenAsync();
    }
}
