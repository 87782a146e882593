using System.Collections.Concurrent;
using Kiln.Files;

namespace Kiln.Browser.Tests;

/// <summary>A browser tab with a scratch folder. Leaving it fails the test if a script threw or logged an error.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = new();

    public Tab(IPage page)
    {
        Page = page;
        page.PageError += OnError;
        page.Request += OnRequest;
        page.Console += OnMessage;
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Requests { get; } = new();

    public string Folder { get; } = Directory.CreateTempSubdirectory("kiln-browser-").FullName;

    public ILocator Chart => Page.Locator(".gantt-rows");

    public static Problem Example(string name) => ProblemFile.Read(Path.Combine(Paths.Root, "examples", name + ".json"));

    public ILocator Region(string name) => Page.GetByRole(AriaRole.Region, new() { Name = name, Exact = true });

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Figure(string label) =>
        Page.Locator(".figure").Filter(new() { Has = Page.GetByText(label, new() { Exact = true }) });

    public async Task OpenReport(Action<Stream> write)
    {
        var path = Path.Combine(Folder, "report.html");
        using (var stream = File.Create(path)) write(stream);
        await Page.GotoAsync(new Uri(path).AbsoluteUri);
    }

    /// <summary>The chart's colour at shares of its width and height, once it is drawn.</summary>
    public Task<string> ColourAt(double across, double down) => Chart.EvaluateAsync<string>("""
        async (canvas, [across, down]) => {
          await new Promise(drawn => requestAnimationFrame(() => requestAnimationFrame(drawn)));
          const { data } = canvas.getContext('2d').getImageData(canvas.width * across, canvas.height * down, 1, 1);
          return data[3] ? '#' + [...data.slice(0, 3)].map(part => part.toString(16).padStart(2, '0')).join('') : 'none';
        }
        """, new[] { across, down });

    /// <summary>Saves a screenshot in the folder that <c>KILN_SCREENSHOTS</c> names, if any.</summary>
    public async Task Shoot(string name)
    {
        if (Environment.GetEnvironmentVariable("KILN_SCREENSHOTS") is { } folder)
            await Page.ScreenshotAsync(new() { Path = Path.Combine(folder, name + ".png"), FullPage = true });
    }

    public async ValueTask DisposeAsync()
    {
        await Page.GotoAsync("about:blank");
        await Page.UnrouteAllAsync();
        await Page.EmulateMediaAsync(new() { Media = Media.Null });
        Page.PageError -= OnError;
        Page.Request -= OnRequest;
        Page.Console -= OnMessage;
        Directory.Delete(Folder, recursive: true);
        Assert.True(faults.IsEmpty, string.Join('\n', faults));
    }

    private void OnError(object? sender, string error) => faults.Enqueue(error);

    private void OnRequest(object? sender, IRequest request) => Requests.Enqueue(request.Url);

    // Some tests ask for refusals, which the browser logs too.
    private void OnMessage(object? sender, IConsoleMessage message)
    {
        if (message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
            faults.Enqueue(message.Text);
    }
}
