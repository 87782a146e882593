using System.Text;
using Kiln.Files;

namespace Kiln.Browser.Tests;

[Collection(nameof(Chromium))]
public class ReportTests(Chromium.Fixture chromium)
{
    private const string Markup = "</script><script>document.title='run'</script><!--";

    // Time 0 is 00:00 in Berlin on the night that the clocks go forward.
    private static readonly Problem Small = new(new()
    {
        Clock = new() { Start = new(2026, 3, 29, 0, 0, 0, TimeSpan.FromHours(1)), TimeZone = "Europe/Berlin" },
        Families = [new() { Id = "<b>oxide</b>", Duration = 10 }, new() { Id = "[red]", Duration = 4 }],
        Machines = [new() { Id = "<img src=x>", Capacity = 2 }],
        Jobs =
        [
            new() { Id = "=SUM(1)", Family = "<b>oxide</b>" },
            new()
            {
                Id = Markup, Family = "[red]", Release = 1, Due = 3, Notes = new Dictionary<string, string> { ["<i>For"] =
                    "A & B" },
            },
            new() { Id = "B", Family = "[red]", Release = 4 },
            new() { Id = "Huge", Family = "[red]", Size = 3 },
        ],
    });

    private static readonly SolveResult SmallResult = new()
    {
        Schedule = new()
        {
            Batches = [new("<img src=x>", 0, 10, "<b>oxide</b>", ["=SUM(1)"]),
                new("<img src=x>", 10, 14, "[red]", [Markup, "B"])],
            Unscheduled = [new("Huge", "It fits <no> machine.")],
            Status = ScheduleStatus.Incomplete,
            Objective = 11,
            LowerBound = 8.8m,
        },
        Baseline = new("atc-batc", 22, 1, new Dictionary<Measure, decimal>()),
    };

    [Fact]
    public async Task It_shows_the_figures_and_the_reasons_and_loads_nothing()
    {
        await using var tab = await OpenSmall();
        await Expect(tab.Page.Locator(".figure").First).ToContainTextAsync("11 h50% lower than dispatching (22 h)");
        await Expect(tab.Figure("Gap")).ToContainTextAsync("20%");
        await Expect(tab.Region("Late jobs").Locator(".cause")).ToHaveTextAsync(
        [
            "Unavoidable, 2 h. Alone, it would end at 29 Mar 06:00 at the earliest.",
            "Other jobs, 3 h. B is released last, at 29 Mar 05:00.",
            "Machine, 6 h. <img src=x> runs 1 batch first (<b>oxide</b>: =SUM(1)).",
        ]);
        await Expect(tab.Region("Unscheduled jobs")).ToContainTextAsync("It fits <no> machine.");
        Assert.Single(tab.Requests);
    }

    [Fact]
    public async Task Users_text_stays_text()
    {
        await using var tab = await OpenSmall();
        await tab.Region("Late jobs").GetByRole(AriaRole.Button, new() { Name = Markup }).ClickAsync();
        foreach (var region in new[] { "Chosen batch", "Planned jobs", "Load sheets" })
        {
            foreach (var text in new[] { Markup, "<img src=x>", "[red]", "<i>For", "A & B" })
                await Expect(tab.Region(region)).ToContainTextAsync(text);
        }

        await Expect(tab.Page.Locator("main img, main script")).ToHaveCountAsync(0);
        await Expect(tab.Page).ToHaveTitleAsync("Plan · Kiln");
    }

    [Fact]
    public async Task The_chart_is_drawn_and_follows_the_keyboard()
    {
        await using var tab = await OpenSmall();
        Assert.Equal(("#77aadd", "#eedd88"), (await tab.ColourAt(0.6, 0.85), await tab.ColourAt(0.95, 0.85)));
        Assert.Equal("#b3261e", await tab.ColourAt(0.95, 0.11));
        await tab.Chart.PressAsync("+");
        Assert.Equal("#77aadd", await tab.ColourAt(0.95, 0.85));
        await tab.Chart.PressAsync("0");
        Assert.Equal("#eedd88", await tab.ColourAt(0.95, 0.85));
        await tab.Chart.PressAsync("ArrowRight");
        await Expect(tab.Region("Chosen batch")).ToContainTextAsync("29 Mar 00:00 to 29 Mar 11:00 · 1 job, load 1 of 2");
        await tab.Chart.PressAsync("ArrowRight");
        await Expect(tab.Region("Chosen batch")).ToContainTextAsync("2 jobs, load 2 of 2, 1 late");
        await tab.Chart.PressAsync("Escape");
        await Expect(tab.Region("Chosen batch")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task Each_machine_prints_its_own_load_sheet()
    {
        var problem = Tab.Example("diffusion-area");
        var result = Scheduler.Solve(problem, new() { Iterations = 100_000, Threads = 1 });
        await using var tab = await chromium.NewTab();
        await tab.OpenReport(stream => HtmlReport.Write(stream, problem, result));
        await tab.Shoot("report");

        // The print dialog would block; this does what the browser does on opening it.
        await tab.Page.EvaluateAsync("() => { window.print = () => window.dispatchEvent(new Event('beforeprint')); }");
        var used = result.Schedule.Batches.Select(batch => batch.Machine).Distinct().ToList();
        await tab.Button($"Print all {used.Count}").ClickAsync();
        await tab.Page.EmulateMediaAsync(new() { Media = Media.Print });
        await Expect(tab.Page.Locator(".sheet:visible h3")).ToHaveTextAsync(used);
        await Expect(tab.Page.Locator(".tick:visible")).ToHaveCountAsync(result.Schedule.Batches.Sum(batch => batch.Jobs.Count));
        await Expect(tab.Chart).ToBeHiddenAsync();
        var pages = Encoding.Latin1.GetString(await tab.Page.PdfAsync()).Split("/Type /Page\n").Length - 1;
        Assert.InRange(pages, used.Count, 3 * used.Count);
    }

    [Fact]
    public async Task Choosing_a_point_of_a_front_shows_its_plan()
    {
        var problem = ProblemFile.Read(Paths.Case("cheap-hours"));
        Schedule[] plans = [Priced(0), Priced(6), Priced(10)];
        await using var tab = await chromium.NewTab();
        await tab.OpenReport(stream =>
            HtmlReport.Write(stream, problem, new Front
            {
                Objectives = [Measure.Makespan, Measure.EnergyCost],
                Schedules =
                plans
            }));
        await Expect(tab.Figure("Makespan")).ToContainTextAsync("10 h");
        Assert.Equal("none", await tab.ColourAt(0.9, 0.85));
        await tab.Page.Locator(".point").Last.ClickAsync();
        await Expect(tab.Figure("Energy cost")).ToContainTextAsync("500");
        await Expect(tab.Region("Choose a plan")).ToContainTextAsync("10 h more makespan, and its energy cost is 38% lower");
        Assert.Equal("#77aadd", await tab.ColourAt(0.9, 0.85));
        await tab.Shoot("report-front");

        Schedule Priced(int start)
        {
            Batch[] batches = [new("A", start, start + 6, null, ["J1"]), new("A", start + 6, start + 10, null, ["J2", "J3"])];
            var schedule = new Schedule { Batches = batches };
            return schedule with { Measures = Checker.Check(problem, schedule).Measures };
        }
    }

    [Fact]
    public async Task A_plan_without_batches_still_opens()
    {
        await using var tab = await chromium.NewTab();
        var problem = new Problem(Small.Data with { Jobs = [] });
        await tab.OpenReport(stream => HtmlReport.Write(stream, problem, new SolveResult { Schedule = new() { Batches = [] } }));
        await Expect(tab.Figure("Jobs planned")).ToContainTextAsync("0");
        await tab.Chart.PressAsync("ArrowRight");
    }

    [Fact]
    public async Task It_opens_with_100000_late_jobs_and_finds_one()
    {
        var problem = new Problem(new()
        {
            Families = [.. Enumerable.Range(0, 20).Select(i => new Family { Id = $"F{i}", Duration = 5 })],
            Machines = [.. Enumerable.Range(0, 200).Select(i => new Machine { Id = $"M{i}", Capacity = 5 })],
            Jobs = [.. Enumerable.Range(0, 100_000).Select(i => new Job { Id = $"J{i}", Family = $"F{i / 4 % 20}", Due = 1 })],
        });
        var batches = problem.Jobs.Chunk(4).Select((jobs, i) =>
            new Batch($"M{i % 200}", i / 200 * 5, (i / 200 * 5) + 5, jobs[0].Family, [.. jobs.Select(job => job.Id)]));
        await using var tab = await chromium.NewTab();
        await tab.OpenReport(stream =>
            HtmlReport.Write(stream, problem, new SolveResult { Schedule = new() { Batches = [.. batches] } }));
        await tab.Page.GetByLabel("Find in Late jobs").FillAsync("J99999");
        await tab.Region("Late jobs").GetByRole(AriaRole.Button, new() { Name = "J99999" }).ClickAsync();
        await Expect(tab.Region("Chosen batch")).ToContainTextAsync("M199 runs 124 batches first");
        Assert.InRange(await tab.Page.Locator("*").CountAsync(), 100, 5_000);
        await tab.Shoot("report-large");
    }

    [Fact]
    public async Task A_tip_does_not_stay_when_its_machine_scrolls_away()
    {
        var problem = new Problem(new()
        {
            Machines = [.. Enumerable.Range(100, 130).Select(i => new Machine { Id = $"M{i}", Capacity = 1 })],
            Jobs = [.. Enumerable.Range(100, 130).Select(i => new Job { Id = $"J{i}", Duration = 5 })],
        });
        Batch[] batches = [.. Enumerable.Range(100, 130).Select(i => new Batch($"M{i}", 0, 5, null, [$"J{i}"]))];
        await using var tab = await chromium.NewTab();
        await tab.OpenReport(stream =>
            HtmlReport.Write(stream, problem, new SolveResult { Schedule = new() { Batches = batches } }));
        await tab.ColourAt(0, 0);
        await tab.Chart.HoverAsync(new() { Position = new() { X = 500, Y = 10 } });
        var tip = tab.Page.Locator(".gantt .tip:visible").Filter(new() { HasText = "M100" });
        await Expect(tip).ToHaveCountAsync(1);
        await tab.Page.Locator(".gantt-scroller").EvaluateAsync("rows => { rows.scrollTop = 500; }");
        await Expect(tip).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_fab_snapshot_shows_every_furnace_and_why_lots_are_left_out()
    {
        var problem = ProblemFile.Read(Paths.Shared("fab-snapshot"));
        var result = Scheduler.Solve(problem, new() { Iterations = 1_000, Threads = 1 });
        await using var tab = await chromium.NewTab();
        await tab.OpenReport(stream => HtmlReport.Write(stream, problem, result));
        await Expect(tab.Figure("Jobs planned")).ToContainTextAsync($"{result.Schedule.Unscheduled.Count} unscheduled");
        await Expect(tab.Region("Unscheduled jobs").Locator("td.prose").First)
            .ToHaveTextAsync(result.Schedule.Unscheduled[0].Reason);
        await tab.ColourAt(0, 0);
        Assert.True((await tab.Chart.BoundingBoxAsync())!.Height >= 73 * 18);
        await tab.Shoot("report-fab");
    }

    private async Task<Tab> OpenSmall()
    {
        var tab = await chromium.NewTab();
        await tab.OpenReport(stream => HtmlReport.Write(stream, Small, SmallResult));
        return tab;
    }
}
