namespace Kiln.Browser.Tests;

[Collection(nameof(Chromium))]
public class DoubtTests(Chromium.Fixture chromium)
{
    private const string Orders = """
        Order,Recipe,Size (kg),Duration (h),Status
        A,harden,600,4,Open
        B,harden,,4,Open
        C,harden,300,4,Finished
        D,harden,100,4,<b>Q7</b>
        """;

    [Fact]
    public async Task Each_doubt_is_settled_by_its_own_control_and_the_reading_is_kept_for_the_next_export()
    {
        await using var planner = await Planner.Start(chromium);
        var tab = planner.Tab;
        var page = planner.Page;
        var card = tab.Region("How it was read");
        await planner.Upload("orders.csv", Orders);
        await card.GetByRole(AriaRole.Button, new() { Name = "Their capacity" }).ClickAsync();
        await page.Keyboard.TypeAsync("1000");
        await page.Keyboard.PressAsync("Tab");
        await Expect(card).ToContainTextAsync("3 jobs");
        await Expect(card).ToContainTextAsync("2 doubts");
        await Expect(card.Locator(".notes")).ToContainTextAsync("Left out 1 row");
        await Expect(card).Not.ToContainTextAsync("--");
        await tab.Shoot("page-doubts");

        await page.GetByLabel("Stop at any doubt").CheckAsync();
        await Expect(card.GetByRole(AriaRole.Alert)).ToContainTextAsync("2 things to mend");
        await Expect(tab.Button("Solve")).ToBeHiddenAsync();
        await tab.Button("Leave out rows marked “<b>Q7</b>”").ClickAsync();
        await Expect(card.GetByRole(AriaRole.Alert)).ToContainTextAsync("1 thing to mend");
        await page.GetByLabel("blank size").FillAsync("500");
        await page.Keyboard.PressAsync("Enter");
        await Expect(card).ToContainTextAsync("2 jobs");
        await Expect(card.Locator(".doubts")).ToHaveCountAsync(0);

        var saved = Path.Combine(tab.Folder, "reading.json");
        await (await page.RunAndWaitForDownloadAsync(() => tab.Button("Save this reading").ClickAsync())).SaveAsAsync(saved);
        await planner.Field("Remember as plant").FillAsync("");
        await planner.Solve();
        await Expect(page.Locator("ul.notice")).ToContainTextAsync("Left out");
        await Expect(page.Locator("ul.notice")).Not.ToContainTextAsync("rowStatus");
        Assert.Equal(2, (await planner.DownloadJson("JSON")).GetProperty("batches").GetArrayLength());

        await planner.Reopen("2027-03-01T00:00:00Z");
        await planner.Upload("next.csv", Orders + "\nE,harden,50,4,Open");
        await Expect(card.GetByRole(AriaRole.Alert)).ToBeVisibleAsync();
        await page.GetByText("Machines, dates and electricity prices").ClickAsync();
        await page.GetByLabel("Saved reading").SetInputFilesAsync(saved);
        await Expect(card).ToContainTextAsync("3 jobs");
        await Expect(card.Locator(".doubts")).ToHaveCountAsync(0);
    }
}
