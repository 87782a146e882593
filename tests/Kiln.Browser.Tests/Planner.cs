using System.Text;
using System.Text.Json;
using Kiln.Literature;
using Kiln.Server;

namespace Kiln.Browser.Tests;

/// <summary>A service on a free loopback port, and the steps that a planner takes on its page.</summary>
internal sealed class Planner(Tab tab, Service service) : IAsyncDisposable
{
    public Tab Tab => tab;

    public IPage Page => tab.Page;

    public string Url => service.Urls[0];

    public static async Task<Planner> Start(Chromium.Fixture chromium, string? key = null)
    {
        var tab = await chromium.NewTab();
        var planner = new Planner(tab, await Service.Serve(new()
        {
            Catalog = MethodCatalog.Core.With(LiteratureMethods.All),
            Urls = ["http://127.0.0.1:0"],
            DataFolder = Path.Combine(tab.Folder, "data"),
            ApiKey = key,
            Cores = 1,
        }));
        await tab.Page.GotoAsync(planner.Url);
        return planner;
    }

    public Task Upload(string name, string text) => Page.GetByLabel("Choose files")
        .SetInputFilesAsync(new FilePayload { Name = name, MimeType = "text/plain", Buffer = Encoding.UTF8.GetBytes(text) });

    /// <summary>Drops a file or a folder on the page, as from the desktop.</summary>
    public async Task Drop(string path)
    {
        var browser = await Page.Context.NewCDPSessionAsync(Page);
        var data = new { items = Array.Empty<object>(), files = new[] { path }, dragOperationsMask = 1 };
        foreach (var type in new[] { "dragEnter", "dragOver", "drop" })
            await browser.SendAsync("Input.dispatchDragEvent", new()
            {
                ["type"] = type,
                ["x"] = 20,
                ["y"] = 200,
                ["data"] =
                data
            });
    }

    /// <summary>Presses Solve or Replan by keyboard, and waits for the new run's screen.</summary>
    public async Task Submit(string seconds)
    {
        var before = Page.Url;
        await Page.GetByLabel("Seconds", new() { Exact = true }).FillAsync(seconds);
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Page).Not.ToHaveURLAsync(before);
        await Expect(Page.Locator(".run-head .state")).ToBeVisibleAsync();
    }

    public async Task Solve()
    {
        var earlier = await Page.QuerySelectorAsync(".what-if");
        await Submit("0.3");
        if (earlier is not null) await earlier.WaitForElementStateAsync(ElementState.Hidden);
        await Expect(tab.Region("What if")).ToBeVisibleAsync();
    }

    public async Task<string> Download(string label)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() =>
            Page.GetByRole(AriaRole.Link, new() { Name = label, Exact = true }).First.ClickAsync());
        var path = Path.Combine(tab.Folder, download.SuggestedFilename);
        await download.SaveAsAsync(path);
        return path;
    }

    public async Task<JsonElement> DownloadJson(string label) =>
        JsonElement.Parse(await File.ReadAllTextAsync(await Download(label)));

    public async ValueTask DisposeAsync()
    {
        await Page.GotoAsync("about:blank");
        await service.DisposeAsync();
        await tab.DisposeAsync();
    }
}
