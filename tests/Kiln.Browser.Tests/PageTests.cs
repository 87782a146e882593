using System.Text.RegularExpressions;
using Kiln.Files;

namespace Kiln.Browser.Tests;

[Collection(nameof(Chromium))]
public class PageTests(Chromium.Fixture chromium)
{
    private const string OneBatch = """
        { "machines": [{ "id": "<b>A", "capacity": 2 }, { "id": "B", "capacity": 2, "availableFrom": 2 }],
          "jobs": [{ "id": "<img src=x>", "duration": 10 }] }
        """;

    [Fact]
    public async Task A_planner_uploads_a_workbook_solves_pins_replans_and_downloads()
    {
        await using var planner = await Planner.Start(chromium);
        var (tab, page, original) = (planner.Tab, planner.Page, Tab.Example("diffusion-area"));
        await Expect(tab.Button("diffusion-area")).ToBeVisibleAsync();
        await tab.Shoot("page-1-start");
        var workbook = Path.Combine(tab.Folder, "diffusion.xlsx");
        ProblemFile.Write(original, workbook);
        await page.GetByLabel("Choose files").SetInputFilesAsync(workbook);
        await Expect(tab.Region("How it was read")).ToContainTextAsync($"{original.Jobs.Count} jobs");
        await tab.Shoot("page-2-read");
        await planner.Solve("0.3");
        var first = ScheduleFile.Read(await planner.Download("JSON"), original);
        await tab.Shoot("page-3-solved");

        await tab.Chart.PressAsync("ArrowRight");
        await tab.Chart.PressAsync("ArrowRight");
        await tab.Button("Pin").PressAsync("Enter");
        await tab.Button("Take a machine down").PressAsync("Enter");
        await page.GetByRole(AriaRole.Dialog).GetByLabel("Machine")
            .SelectOptionAsync(new SelectOptionValue { Label = "LPCVD-1" });
        await planner.Dialog.GetByLabel("From").FillAsync("2026-03-02T08:00");
        await planner.Dialog.GetByLabel("Until").FillAsync("2026-03-02T14:20");
        await page.Keyboard.PressAsync("Enter");
        await tab.Button("Add a rush job").PressAsync("Enter");
        await Expect(page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("Weight");
        await tab.Shoot("page-4-rush");
        await page.Keyboard.PressAsync("Enter");
        await Expect(tab.Region("What if").Locator(".tag")).ToHaveCountAsync(3);
        await tab.Shoot("page-5-edits");
        await planner.Solve("0.3");
        await Expect(tab.Region("Against the earlier run")).ToContainTextAsync(new Regex(@"[1-9]\d* moved, 1 new"));
        await tab.Shoot("page-6-replanned");

        var changed = ProblemFile.Read(await planner.Download("Problem"));
        var pin = Assert.Single(changed.Pinned);
        Assert.Equal((first.Batches[1].Machine, first.Batches[1].Start), (pin.Machine, pin.Start));
        Assert.Equal(first.Batches[1].Jobs, pin.Jobs);
        Assert.Equal([new(2, 8.3333m)], changed.FindMachine("LPCVD-1")!.Downtime);
        foreach (var format in new[] { "Excel", "CSV", "JSON" })
        {
            var plan = ScheduleFile.Read(await planner.Download(format), changed);
            Assert.Empty(Checker.Check(changed, plan).Violations);
            Assert.Contains(plan.Batches, batch => batch.Jobs.Contains("Rush 1"));
        }

        foreach (var format in new[] { "Report", "Chart" })
            Assert.Contains("Rush 1", await File.ReadAllTextAsync(await planner.Download(format)), StringComparison.Ordinal);
        Assert.All(tab.Requests, url => Assert.StartsWith(planner.Url, url, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Errors_name_their_rows_and_a_columns_meaning_can_be_corrected()
    {
        await using var planner = await Planner.Start(chromium);
        var (tab, page) = (planner.Tab, planner.Page);
        await planner.Upload("furnaces.csv", "Furnace,Capacity\nF1,2\n");
        await Expect(tab.Region("How it was read")).ToBeVisibleAsync();
        await planner.Upload("lots.csv", "Lot,Duration,Zusage\nL1,4,3\nL2,soon,9\n");
        await Expect(tab.Region("How it was read").GetByRole(AriaRole.Alert))
            .ToContainTextAsync(new Regex("lots.csv, row 3.*soon"));
        await Expect(tab.Button("Solve")).ToBeHiddenAsync();
        await Expect(page.Locator(".column.faulty b")).ToHaveTextAsync("Duration");
        await tab.Shoot("page-errors");
        await planner.Upload("lots.csv", "Lot,Duration,Zusage\nL1,4,3\nL2,4,9\n");
        await Expect(page.GetByLabel("Measure")).ToHaveValueAsync("makespan");
        await page.GetByLabel("Meaning of Zusage").SelectOptionAsync("due");
        await Expect(page.GetByLabel("Measure")).ToHaveValueAsync("weightedTardiness");
        await planner.Solve();
        await Expect(tab.Region("Late jobs")).ToContainTextAsync("L1");
    }

    [Fact]
    public async Task A_dragged_batch_is_pinned_where_it_lands_and_can_be_freed()
    {
        await using var planner = await Planner.Start(chromium);
        var (tab, page) = (planner.Tab, planner.Page);
        await planner.Upload("one.json", OneBatch);
        await planner.Solve();

        // The second machine is not there yet at time 0, and the refusal keeps the planner on the page.
        await Drag(0);
        await tab.Button("Replan").ClickAsync();
        await Expect(tab.Region("What if").GetByRole(AriaRole.Alert)).ToContainTextAsync("before the machine is available");
        await Drag(0.3f);
        await Expect(tab.Region("What if").Locator(".tag")).ToHaveTextAsync(new Regex(@"^Move <img src=x> to B at 3(\.\d)?×$"));
        await planner.Solve();
        await Expect(tab.Region("Changed jobs")).ToContainTextAsync(new Regex("<b>A, 0B, 3"));

        await tab.Chart.PressAsync("ArrowRight");
        await tab.Button("Unpin").ClickAsync();
        await planner.Solve();
        await Expect(tab.Figure("Makespan")).ToContainTextAsync("10 h");

        async Task Drag(float share)
        {
            await tab.ColourAt(0, 0);
            var box = (await tab.Chart.BoundingBoxAsync())!;
            await page.Mouse.MoveAsync(box.X + 300, box.Y + (box.Height / 4));
            await page.Mouse.DownAsync();
            await page.Mouse.MoveAsync(box.X + 300 + (share * (box.Width - 70)), box.Y + (box.Height * 3 / 4), new()
            {
                Steps =
                3
            });
            await page.Mouse.UpAsync();
        }
    }

    [Fact]
    public async Task A_run_is_watched_stopped_listed_and_deleted()
    {
        await using var planner = await Planner.Start(chromium);
        var (tab, page) = (planner.Tab, planner.Page);
        await tab.Button("diffusion-area").ClickAsync();
        await planner.Submit("600");
        await Expect(tab.Region("Progress")).ToContainTextAsync("Objective");
        await Expect(tab.Chart).ToBeVisibleAsync();
        await tab.Shoot("page-solving");
        await tab.Button("Stop and keep this plan").ClickAsync();
        await Expect(tab.Region("Load sheets")).ToBeVisibleAsync();
        await page.ReloadAsync();
        await Expect(tab.Region("Load sheets")).ToBeVisibleAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = "Runs" }).ClickAsync();
        await Expect(tab.Region("All runs")).ToContainTextAsync("Stopped");
        await tab.Shoot("page-runs");
        await tab.Button("Delete diffusion-area.json").ClickAsync();
        await tab.Button("Delete").ClickAsync();
        await Expect(tab.Region("All runs")).ToContainTextAsync("No run yet");
    }

    [Fact]
    public async Task A_point_of_a_front_is_chosen_downloaded_and_replanned()
    {
        await using var planner = await Planner.Start(chromium);
        var (tab, page) = (planner.Tab, planner.Page);
        await page.GetByLabel("Choose files").SetInputFilesAsync(Paths.Case("cheap-hours"));
        await page.GetByLabel("Find").SelectOptionAsync("front");
        await planner.Solve("0.3");
        await page.GetByLabel("Point").SelectOptionAsync("0");
        await Expect(page.GetByText("Download plan 1", new() { Exact = true })).ToBeVisibleAsync();
        var makespan = (await planner.DownloadJson("JSON")).GetProperty("measures").GetProperty("makespan").GetRawText();
        await Expect(tab.Figure("Makespan")).ToContainTextAsync($"{makespan} h");
        await tab.Shoot("page-front");
        await planner.Solve("0.3");
        await Expect(tab.Region("Against the earlier run")).ToContainTextAsync($"Makespan{makespan} h");
    }
}
