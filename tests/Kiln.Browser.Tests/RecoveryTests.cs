namespace Kiln.Browser.Tests;

/// <summary>Getting on after a lost connection or a lapsed key.</summary>
[Collection(nameof(Chromium))]
public class RecoveryTests(Chromium.Fixture chromium)
{
    private const string OneJob = """{ "machines": [{ "id": "F", "capacity": 1 }], "jobs": [{ "id": "A", "duration": 10 }] }""";

    [Fact]
    public async Task A_failed_read_is_tried_again_and_the_list_of_runs_recovers_by_itself()
    {
        await using var planner = await Planner.Start(chromium);
        var tab = planner.Tab;
        await planner.Page.RouteAsync("**/api/v1/read", route => route.AbortAsync(), new() { Times = 1 });
        await planner.Upload("one.json", OneJob);
        await tab.Button("Try again").ClickAsync();
        await planner.Solve();

        await planner.Page.RouteAsync("**/api/v1/runs?page=*", route => route.AbortAsync(), new() { Times = 1 });
        await planner.Page.GetByRole(AriaRole.Link, new() { Name = "Runs" }).ClickAsync();
        await Expect(tab.Region("All runs")).ToContainTextAsync("one.json");
        await Expect(tab.Region("All runs").GetByRole(AriaRole.Alert)).ToBeHiddenAsync();
        Assert.Equal(2, tab.Requests.Count(url => url.Contains("pageSize=25")));

        // Without a key there is nothing to sign in to, or out of.
        await planner.Page.GotoAsync($"{planner.Url}/sign-in");
        await Expect(planner.Page.Locator("h1")).ToHaveTextAsync("New plan");
        await Expect(tab.Button("Sign out")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task Signing_in_again_keeps_the_run_its_edits_and_the_files_and_signing_out_forgets_them()
    {
        const string Key = "a-key-for-this-test-only-0123456789";
        await using var planner = await Planner.Start(chromium, Key);
        var tab = planner.Tab;
        await SignIn(Key);
        await planner.Upload("one.json", OneJob);
        await planner.Solve();
        Assert.Equal(["F 0 A"], await planner.Batches());
        var address = planner.Page.Url;
        await planner.Choose("A");
        await tab.Button("Pin").ClickAsync();
        await planner.Page.Context.ClearCookiesAsync();
        await tab.Button("Replan").ClickAsync();
        await tab.Button("Sign in").ClickAsync();
        await SignIn("a slip of the fingers");
        await Expect(planner.Page.GetByRole(AriaRole.Alert)).ToHaveTextAsync("That is not the key.");
        await SignIn(Key);
        await Expect(planner.Edits).ToHaveTextAsync("Pin A on F at 0×");
        Assert.Equal(address, planner.Page.Url);
        await planner.Page.GetByRole(AriaRole.Link, new() { Name = "New plan" }).ClickAsync();
        await Expect(planner.Files).ToHaveTextAsync("one.json×");

        await tab.Button("Sign out").ClickAsync();
        await SignIn(Key);
        await Expect(tab.Button("burn-in")).ToBeVisibleAsync();
        await Expect(tab.Region("Earlier runs")).ToContainTextAsync("one.json");
        await Expect(planner.Files).ToHaveCountAsync(0);

        async Task SignIn(string key)
        {
            await planner.Page.GetByLabel("API key").FillAsync(key);
            await planner.Page.WaitForLoadStateAsync();
            await planner.Page.GetByLabel("API key").PressAsync("Enter");
        }
    }
}
