using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using Kiln.Server;

namespace Kiln.Browser.Tests;

/// <summary>A tab on a service's page, and the steps that a planner takes there.</summary>
internal sealed class Planner(Tab tab, Service service, bool ownsService) : IAsyncDisposable
{
    private readonly HttpClient http =
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"{service.Urls[0]}/api/v1/") };

    public Tab Tab => tab;

    public IPage Page => tab.Page;

    public string Url => service.Urls[0];

    public ILocator Dialog => Page.GetByRole(AriaRole.Dialog);

    public ILocator Reading => tab.Region("How it was read");

    public ILocator WhatIf => tab.Region("What if");

    public ILocator Edits => WhatIf.Locator(".tag");

    public ILocator Files => tab.Region("Your data").Locator(".tag");

    public ILocator Comparison => tab.Region("Against the earlier run");

    /// <summary>Opens the page of the shared service, whose store is empty; with a key, of a service of its own.</summary>
    public static async Task<Planner> Start(Chromium.Fixture chromium, string? key = null)
    {
        var tab = await chromium.NewTab();
        var service = key is null ? await chromium.Service() : await Chromium.Serve(Path.Combine(tab.Folder, "data"), key);
        var planner = new Planner(tab, service, ownsService: key is not null);
        await tab.Page.GotoAsync(planner.Url);
        return planner;
    }

    public static FilePayload Payload(string name, string text) =>
        new() { Name = name, MimeType = "text/plain", Buffer = Encoding.UTF8.GetBytes(text) };

    public ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    public Task Upload(string name, string text) => Page.GetByLabel("Choose files").SetInputFilesAsync(Payload(name, text));

    /// <summary>Drops a file or a folder on the page, as from the desktop.</summary>
    public async Task Drop(string path)
    {
        var browser = await Page.Context.NewCDPSessionAsync(Page);
        var data = new { items = Array.Empty<object>(), files = new[] { path }, dragOperationsMask = 1 };
        foreach (var type in new[] { "dragEnter", "dragOver", "drop" })
            await browser.SendAsync("Input.dispatchDragEvent",
                new() { ["type"] = type, ["x"] = 20, ["y"] = 200, ["data"] = data });
    }

    /// <summary>Solves a problem without the start screen, and opens its run.</summary>
    public async Task Open(string problem, string options = "")
    {
        using var body = new StringContent(problem, Encoding.UTF8, "application/json");
        using var answer = await http.PostAsync($"runs?iterations=2000&time=60&{options}", body);
        var text = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.IsSuccessStatusCode, text);
        await Page.GotoAsync($"{Url}/#/runs/{JsonElement.Parse(text).GetProperty("id")}");
        await Expect(WhatIf).ToBeVisibleAsync();
    }

    /// <summary>Comes back another day: the tab has forgotten everything, and the clock shows this time.</summary>
    public async Task Reopen(string instant)
    {
        await Forget();
        await Page.EvaluateAsync("instant => sessionStorage.clock = instant", instant);
        await Page.GotoAsync(Url);
    }

    /// <summary>Presses Solve or Replan by keyboard, and waits for the new run's screen.</summary>
    public async Task Submit(string seconds)
    {
        var before = Page.Url;
        await Field("Seconds").FillAsync(seconds);
        await Field("Seconds").PressAsync("Enter");
        await Expect(Page).Not.ToHaveURLAsync(before);
        await Expect(Page.Locator(".run-head [role=status]")).ToBeVisibleAsync();
    }

    /// <summary>
    /// Solves, and waits for the plan. A tiny problem ends at its proof, so a long limit costs nothing.
    /// </summary>
    public async Task Solve(string seconds = "30")
    {
        var earlier = await Page.QuerySelectorAsync(".what-if");
        await Submit(seconds);
        if (earlier is not null) await earlier.WaitForElementStateAsync(ElementState.Hidden);
        await Expect(WhatIf).ToBeVisibleAsync();
    }

    /// <summary>Chooses a job's batch in the chart.</summary>
    public Task Choose(string job) =>
        tab.Region("Planned jobs").GetByRole(AriaRole.Button, new() { Name = job, Exact = true }).First.ClickAsync();

    /// <summary>Fills fields of the open form, and sends it.</summary>
    public async Task Answer(params (string Label, string Value)[] fields)
    {
        foreach (var (label, value) in fields) await Dialog.GetByLabel(label, new() { Exact = true }).FillAsync(value);
        await Dialog.Locator(".primary").ClickAsync();
    }

    public async Task<string> Download(string label)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => Link(label).ClickAsync());
        var path = Path.Combine(tab.Folder, download.SuggestedFilename);
        await download.SaveAsAsync(path);
        return path;
    }

    /// <summary>What a download link leads to.</summary>
    public async Task<JsonElement> DownloadJson(string label)
    {
        var answer = await Page.APIRequest.GetAsync($"{Url}/{await Link(label).GetAttributeAsync("href")}");
        return JsonElement.Parse(await answer.TextAsync());
    }

    /// <summary>The shown plan's batches, each as its machine, its start and its jobs.</summary>
    public async Task<string[]> Batches() =>
    [
        .. from batch in (await DownloadJson("JSON")).GetProperty("batches").EnumerateArray()
           let jobs = batch.GetProperty("jobs").EnumerateArray().Select(job => job.GetString()).Order(StringComparer.Ordinal)
           let text = $"{batch.GetProperty("machine")} {batch.GetProperty("start")} {string.Join('+', jobs)}"
           orderby text
           select text,
    ];

    public async ValueTask DisposeAsync()
    {
        try
        {
            await Forget();
            if (ownsService) await service.DisposeAsync();
            else await EmptyStore();
        }
        finally
        {
            http.Dispose();
            await tab.DisposeAsync();
        }
    }

    private ILocator Link(string label) => Page.GetByRole(AriaRole.Link, new() { Name = label, Exact = true }).First;

    /// <summary>Leaves the page first, so that none of its scripts stores anything again.</summary>
    private async Task Forget()
    {
        await Page.GotoAsync($"{Url}/healthz");
        await Page.EvaluateAsync("sessionStorage.clear()");
    }

    private async Task EmptyStore()
    {
        foreach (var run in (await http.GetFromJsonAsync<JsonElement>("runs")).GetProperty("runs").EnumerateArray())
            (await http.DeleteAsync($"runs/{run.GetProperty("id")}")).Dispose();
        foreach (var plant in (await http.GetFromJsonAsync<JsonElement>("plants")).EnumerateArray())
            (await http.DeleteAsync($"plants/{plant.GetProperty("id")}")).Dispose();
    }
}
