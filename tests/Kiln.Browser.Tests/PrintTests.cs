using Kiln.Files;

namespace Kiln.Browser.Tests;

[Collection(nameof(Chromium))]
public class PrintTests(Chromium.Fixture chromium)
{
    private const string PlanName = "Week \"12\" <b> · made 20 Mar 2026 15:30";

    private static readonly ReportHeading Heading =
        new() { Title = "Week \"12\" <b>", Made = new(2026, 3, 20, 14, 30, 0, TimeSpan.Zero) };

    private static readonly SolveOptions Brief = new() { Method = "search", Iterations = 5_000, Threads = 1 };

    [Fact]
    public async Task Every_page_of_a_sheet_names_its_machine_its_plan_and_its_number_and_downtime_is_shown()
    {
        await using var tab = await Open(Shop(job => $"WO-{job}"));
        await Expect(tab.Page).ToHaveTitleAsync("Week \"12\" <b> · Plan · Kiln");
        var pages = await PrintSheets(tab, "Print all 2", "sheets");
        Assert.True(pages.Count >= 4);
        foreach (var (index, page) in pages.Index())
        {
            Assert.Matches("^Furnace [12] ", page.Text);
            Assert.Contains(PlanName, page.Text);
            Assert.Contains($"Page {index + 1} of {pages.Count}", page.Text);
            Assert.True(page.Width < page.Height);
        }

        Assert.Contains("Down 28 Mar 12:00 to 28 Mar 14:00", pages[0].Text);
    }

    [Fact]
    public async Task A_day_or_a_shift_has_only_the_batches_that_are_loaded_or_unloaded_in_it()
    {
        await using var tab = await Open(Shop(job => $"WO-{job}"));
        await tab.Page.GetByLabel("Day", new() { Exact = true })
            .SelectOptionAsync(new SelectOptionValue { Label = "Sat 28 Mar 2026" });
        Assert.Equal(Enumerable.Range(0, 11), await Jobs("day", "Sat 28 Mar 2026"));

        // The clocks go forward in this night, so it has seven hours.
        var shift = tab.Page.GetByLabel("Shift", new() { Exact = true });
        await shift.SelectOptionAsync(new SelectOptionValue { Label = "22:00 to 06:00" });
        Assert.Equal(Enumerable.Range(9, 5), await Jobs("night", "Sat 28 Mar 2026, 22:00 to 06:00"));
        await Expect(tab.Page.Locator(".sheet-preview .tick")).ToHaveCountAsync(4);
        await shift.SelectOptionAsync("other");
        await tab.Page.GetByLabel("From", new() { Exact = true }).FillAsync("12:30");
        Assert.Empty(await Jobs("stop", "Down 28 Mar 12:00 to 28 Mar 14:00 Nothing is loaded"));

        async Task<IEnumerable<int>> Jobs(string name, string text)
        {
            var page = Assert.Single(await PrintSheets(tab, "Print this sheet", name));
            Assert.Contains(text, page.Text);
            return Enumerable.Range(0, 120).Where(job => page.Words.Any(word => word.Text == $"WO-{job}"));
        }
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(5, true)]
    public async Task Long_ids_stay_whole_on_the_page_and_readable(int repeats, bool isTurned)
    {
        string Id(int job) => $"{string.Concat(Enumerable.Repeat("2026-HT-000417/A-", repeats))}{job}";
        await using var tab = await Open(Shop(Id));
        var pages = await PrintSheets(tab, "Print all 2", $"long-ids-{repeats}");
        Assert.All(pages, page => Assert.Equal(isTurned, page.Width > page.Height));
        var words = pages.SelectMany(page => page.Words.Where(word => word.Right < page.Width - 30 && word.Height > 8));
        Assert.Empty(Enumerable.Range(0, 120).Select(Id).Except(words.Select(word => word.Text)));
    }

    [Theory]
    [InlineData("diffusion-area.json")]
    [InlineData("wet-benches-and-furnaces.json")]
    [InlineData("shift-shop.csv")]
    public async Task A_report_fits_the_page_and_its_chart_is_not_shrunk(string example)
    {
        var problem = ProblemFile.Read(Path.Combine(Paths.Root, "examples", example),
            new() { Now = example.EndsWith("csv", StringComparison.Ordinal) ? "2027-03-01T06:00" : null });
        await using var tab = await Open((problem, Scheduler.Solve(problem, Brief).Schedule));
        var pages = await PrintedPage.Print(tab, Path.GetFileNameWithoutExtension(example));
        Assert.All(pages, page => Assert.Contains("Week \"12\" <b> · made 20 Mar 2026", page.Text));
        Assert.All(pages.Where(page => page.Text.Contains("Why")), page => Assert.Contains("Late by", page.Text));

        // A browser shrinks every page where anything is too wide.
        Assert.True(pages[0].Words.First(word => word.Text == "Schedule").Height > 12);
        await tab.Page.EvaluateAsync("() => window.dispatchEvent(new Event('beforeprint'))");
        await tab.Page.EmulateMediaAsync(new() { Media = Media.Print });
        const double A4Inside = 186 / 25.4 * 96;
        var widths = await tab.Page.Locator("canvas:visible").EvaluateAllAsync<double[]>(
            "canvases => canvases.map(canvas => canvas.width / canvas.getContext('2d').getTransform().a)");
        Assert.NotEmpty(widths);
        Assert.All(widths, width => Assert.InRange(width, A4Inside - 20, A4Inside));
    }

    [Fact]
    public async Task A_point_of_a_front_leads_with_the_chosen_measures_and_is_named_on_paper()
    {
        var problem = Tab.Example("heat-treatment-week");
        var front = FrontFinder.Find(problem, Measure.MachineTime, Measure.EnergyCost, Brief with { Iterations = 50_000 }).Front;
        await using var tab = await chromium.NewTab();
        await tab.OpenReport(stream =>
            HtmlReport.Write(stream, problem, new SolveResult { Schedule = front.Schedules[0] }, Heading.At(front, 0)));
        await Expect(tab.Page.Locator(".figure .label").Nth(0)).ToHaveTextAsync("Machine time");
        await Expect(tab.Page.Locator(".figure .label").Nth(1)).ToHaveTextAsync("Energy cost");
        await tab.OpenReport(stream => HtmlReport.Write(stream, problem, front));
        var pages = await PrintedPage.Print(tab, "front");
        Assert.All(pages, page => Assert.Contains($"plan {(front.Knee ?? 0) + 1} · file of ", page.Text));
    }

    /// <summary>Two furnaces that each run a job every two hours from a Saturday's midnight. The first stops at noon.</summary>
    private static (Problem, Schedule) Shop(Func<int, string> id)
    {
        Shift[] shifts = [.. Enumerable.Range(0, 3).Select(i => new TimeOnly(6 + (8 * i), 0))
            .Select(from => new Shift { From = from, To = from.AddHours(8) })];
        var problem = new Problem(new()
        {
            Clock = new() { Start = new(2026, 3, 28, 0, 0, 0, TimeSpan.FromHours(1)), TimeZone = "Europe/Berlin" },
            Machines =
            [
                new() { Id = "Furnace 1", Capacity = 1, Shifts = shifts, Downtime = [new(12, 14)] },
                new() { Id = "Furnace 2", Capacity = 1, Shifts = shifts },
            ],
            Jobs = [.. Enumerable.Range(0, 120).Select(job => new Job { Id = id(job), Duration = 2, Due = 110 })],
        });
        var batches = Enumerable.Range(0, 120).Select(job => (Job: job, Start: (2 * (job % 60)) + (job % 60 < 6 ? 0 : 2)))
            .Select(each => new Batch($"Furnace {1 + (each.Job / 60)}", each.Start, each.Start + 2, null, [id(each.Job)]));
        return (problem, new() { Batches = [.. batches] });
    }

    private static async Task<List<PrintedPage>> PrintSheets(Tab tab, string button, string name)
    {
        // The print dialog would block.
        await tab.Page.EvaluateAsync("() => { window.print = () => {}; }");
        await tab.Button(button).ClickAsync();
        return await PrintedPage.Print(tab, name);
    }

    private async Task<Tab> Open((Problem Problem, Schedule Schedule) plan)
    {
        var tab = await chromium.NewTab();
        await tab.OpenReport(stream =>
            HtmlReport.Write(stream, plan.Problem, new SolveResult { Schedule = plan.Schedule }, Heading));
        return tab;
    }
}
