namespace Kiln.Browser.Tests;

[Collection(nameof(Chromium))]
public class QuestionTests(Chromium.Fixture chromium)
{
    private const string Shop = """
        { "machines": [{ "id": "A", "capacity": 1, "batchCost": 10 }],
          "jobs": [{ "id": "b", "duration": 4, "due": 12 }, { "id": "a", "duration": 4, "due": 4 }] }
        """;

    [Fact]
    public async Task An_order_is_promised_and_its_plan_is_used()
    {
        await using var planner = await Ask("Promise an order");
        await planner.Answer(("Duration (h)", "3"), ("Due (h)", "9"));
        await Expect(Tile(planner, "Without harm").Locator(".value")).ToHaveTextAsync("7");
        await Expect(Card(planner).GetByRole(AriaRole.Row).Last).ToHaveTextAsync("a73 h");
        await Tile(planner, "At the soonest").GetByRole(AriaRole.Button).ClickAsync();
        await Expect(planner.Edits).ToContainTextAsync("Add Rush 1");
        Assert.Equal(["A 0 Rush 1", "A 3 a", "A 7 b"], await planner.Batches());
    }

    [Fact]
    public async Task A_plan_is_replayed_and_replanned_with_a_margin()
    {
        await using var planner = await Ask("Will it hold?");
        await planner.Answer(("Batches run longer by (%)", "25"), ("Give or take (%)", "0"));
        await Expect(Tile(planner, "Makespan").Locator(".value")).ToHaveTextAsync("10 h");
        await Expect(Card(planner).GetByRole(AriaRole.Row).Nth(1)).ToContainTextAsync("a100%");
        await planner.Tab.Button("Replan with a margin of 25%").ClickAsync();
        await Expect(planner.Comparison).ToBeVisibleAsync();
        Assert.Equal(["A 0 a", "A 5 b"], await planner.Batches());
    }

    [Fact]
    public async Task A_second_furnace_is_compared()
    {
        await using var planner = await Ask("Compare a change", "objective=makespan");
        await planner.Tab.Button("Copy").ClickAsync();
        await planner.Answer();
        await Expect(Card(planner)).ToContainTextAsync("Better: 50% lowerProven by the bounds");
        await planner.Tab.Button("Open its plan").Last.ClickAsync();
        await Expect(planner.Page.Locator("h1")).ToContainTextAsync("scenario 1");
        await Expect(planner.Tab.Figure("Makespan")).ToContainTextAsync("4 h");
    }

    [Fact]
    public async Task The_saving_is_shown_against_a_rule_and_a_log()
    {
        await using var planner = await Ask("What does it save?");
        await planner.Answer();
        await Expect(Card(planner).GetByRole(AriaRole.Row).Nth(1)).ToHaveTextAsync("Late jobs101 (100%)");
        await planner.Tab.Button("What does it save?").ClickAsync();
        await planner.Dialog.GetByLabel("Compare with").SelectOptionAsync("log");
        await planner.Field("Log").SetInputFilesAsync(Planner.Payload("log.csv", "Job,Machine,Start,End\na,A,0,4\nb,A,4,10"));
        await planner.Answer();
        await Expect(Card(planner).GetByRole(AriaRole.Row).Nth(3)).ToHaveTextAsync("Machine hours1082 (20%)");
        var report = await planner.Download("Report with this saving");
        await planner.Page.GotoAsync(new Uri(report).AbsoluteUri);
        await Expect(planner.Tab.Region("What this plan saves")).ToContainTextAsync("The plant’s log");
    }

    private static ILocator Card(Planner planner) => planner.Tab.Region("Questions");

    private static ILocator Tile(Planner planner, string label) =>
        Card(planner).GetByRole(AriaRole.Group, new() { Name = label, Exact = true });

    private async Task<Planner> Ask(string question, string options = "")
    {
        var planner = await Planner.Start(chromium);
        await planner.Open(Shop, options);
        await planner.Tab.Button(question).ClickAsync();
        return planner;
    }
}
