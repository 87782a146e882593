using System.Text;
using Kiln.Files;

namespace Kiln.Browser.Tests;

/// <summary>Plans with shifts, limits, routes, parts and a past.</summary>
[Collection(nameof(Chromium))]
public class ShopPlanTests(Chromium.Fixture chromium)
{
    private const string Shop = """
        { "start": "2026-03-02T00:00", "holidays": [{ "from": "2026-03-04T00:00", "to": "2026-03-05T00:00" }],
          "families": [{ "id": "harden", "duration": 5 }, { "id": "temper", "duration": 6 }],
          "machines": [
            { "id": "Quench", "capacity": 600, "families": ["harden"], "batchCost": 40,
              "shifts": [{ "from": "06:00", "to": "22:00" }] },
            { "id": "Temper", "maxJobs": 3, "limits": { "area": 8 }, "families": ["temper"], "staffed": "toLoadAndUnload",
              "shifts": [{ "from": "06:00", "to": "22:00" }] }],
          "routes": [{ "id": "steel", "steps": [
            { "id": "harden", "family": "harden" }, { "id": "temper", "family": "temper", "minWait": 0.5, "maxWait": 4 }] }],
          "jobs": [
            { "id": "WO-17", "route": "steel", "size": 1000, "splitBy": 200, "uses": { "area": 10 }, "due": "2026-03-03T12:00" },
            { "id": "WO-18", "family": "temper", "size": 100, "uses": { "area": 1 }, "due": "2026-03-06T12:00" }],
          "started": [{ "machine": "Temper", "start": "2026-03-02T06:00", "end": "2026-03-02T13:00", "family": "temper",
            "jobs": ["WO-9"] }] }
        """;

    private const string Plan = """
        { "batches": [
            { "machine": "Quench", "start": 12, "items": [{ "job": "WO-17", "step": "harden", "part": 1, "size": 600 }] },
            { "machine": "Temper", "start": 18, "items": [{ "job": "WO-17", "step": "temper", "part": 1, "size": 600 }] },
            { "machine": "Quench", "start": 34, "items": [{ "job": "WO-17", "step": "harden", "part": 2, "size": 400 }] },
            { "machine": "Temper", "start": 42,
              "items": [{ "job": "WO-17", "step": "temper", "part": 2, "size": 400 }, { "job": "WO-18" }] }],
          "run": { "method": "search", "now": 10 } }
        """;

    [Fact]
    public async Task A_report_shows_every_rule_and_follows_a_chosen_job()
    {
        var problem = ProblemFile.Read([new NamedContent("shop.json", Encoding.UTF8.GetBytes(Shop))]);
        var schedule = ScheduleFile.Read(new NamedContent("plan.json", Encoding.UTF8.GetBytes(Plan)), problem);
        var report = Checker.Check(problem, schedule);
        Assert.Empty(report.Violations);
        var result = new SolveResult { Schedule = schedule with { Measures = report.Measures, Objective = report.Objective } };
        await using var tab = await chromium.NewTab();
        await tab.OpenReport(stream => ScheduleFile.Write(problem, result, stream, ".html"));
        await Expect(tab.Page.Locator(".keys span")).ToContainTextAsync(["Holiday", "Waits to be unloaded", "Started", "Now"]);
        await Expect(tab.Figure("Running cost")).ToContainTextAsync("80");
        await Expect(tab.Figure("Late jobs").Locator(".value")).ToHaveTextAsync("1");
        await Expect(tab.Region("Late jobs")).ToContainTextAsync("At step temper of part 2");
        await Expect(tab.Region("Planned jobs").Locator("tbody tr")).ToHaveCountAsync(5);
        await tab.Page.GetByLabel("Machine", new() { Exact = true }).SelectOptionAsync("1");
        await Expect(tab.Region("Load sheets")).ToContainTextAsync("WO-9");
        await Expect(tab.Region("Load sheets")).ToContainTextAsync("unload at 5 Mar 06:00");
        await Expect(tab.Region("Load sheets")).ToContainTextAsync("jobs 2 of 3, area 5 of 8");
        await tab.Shoot("report-shop");

        await tab.Region("Late jobs").GetByRole(AriaRole.Button, new() { Name = "WO-17" }).ClickAsync();
        await Expect(tab.Page.Locator(".trace tbody tr")).ToHaveCountAsync(4);
        await Expect(tab.Page.Locator(".trace")).ToContainTextAsync("3 h, at least 30 min, at most 4 h");
        await tab.Shoot("report-trace");

        using var svg = new MemoryStream();
        ScheduleFile.Write(problem, result, svg, ".svg");
        var image = Encoding.UTF8.GetString(svg.ToArray());
        Assert.All(["Jobs planned: 2. Batches: 5. Late: 1.", "Holiday", "jobs 2 of 3, area 5 of 8: WO-17 (temper, part 2: 400)"],
            part => Assert.Contains(part, image));
    }

    [Fact]
    public async Task A_pin_keeps_its_parts_and_a_replan_takes_a_cost_for_moving()
    {
        await using var planner = await Planner.Start(chromium);
        var tab = planner.Tab;
        await planner.Upload("orders.json", """
            { "machines": [{ "id": "Tank", "capacity": 700, "batchCost": 10 }], "objective": { "runningCost": 1 },
              "jobs": [{ "id": "A", "duration": 1, "size": 1400, "splitBy": 700 }] }
            """);
        await Expect(planner.Page.GetByLabel("Measure")).ToHaveValueAsync("runningCost");
        await planner.Solve("0.3");
        await tab.Chart.PressAsync("ArrowRight");
        await tab.Button("Pin").ClickAsync();
        await tab.Chart.PressAsync("ArrowRight");
        await tab.Button("Pin").ClickAsync();
        await planner.Page.GetByLabel("Cost of a move").FillAsync("2");
        await tab.Shoot("page-parts");
        await planner.Solve("0.3");
        Assert.Contains(tab.Requests, url => url.Contains("moveCost=2"));
        var items = (await planner.DownloadJson("Problem")).GetProperty("pinned").EnumerateArray()
            .Select(pin => pin.GetProperty("items")[0]);
        Assert.Equal([(1, 700), (2, 700)],
            items.Select(item => (item.GetProperty("part").GetInt32(), item.GetProperty("size").GetInt32())).Order());
        await Expect(tab.Region("Against the earlier run")).ToContainTextAsync("0 moved");
    }
}
