using Kiln.Literature;
using Kiln.Server;

namespace Kiln.Browser.Tests;

/// <summary>
/// One browser and one service for all tests, which therefore run in turn. <c>KILN_CHROMIUM</c> names another than Debian's.
/// </summary>
[CollectionDefinition(nameof(Chromium))]
public sealed class Chromium : ICollectionFixture<Chromium.Fixture>
{
    internal static Task<Service> Serve(string folder, string? key) => Service.Serve(new()
    {
        Catalog = MethodCatalog.Core.With(LiteratureMethods.All),
        Urls = ["http://127.0.0.1:0"],
        DataFolder = folder,
        ApiKey = key,
        Cores = 1,
    });

    public sealed class Fixture : IAsyncDisposable
    {
        // Only a failing test waits this long.
        private const int PatienceMs = 60_000;

        private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("kiln-browser-");
        private IPlaywright? playwright;
        private IBrowser? browser;
        private IPage? page;
        private Service? service;

        internal async Task<Service> Service() => service ??= await Serve(folder.FullName, null);

        /// <summary>Every test gets the same page, since a new one starts three processes.</summary>
        internal async Task<Tab> NewTab() => new(page ??= await OpenPage());

        public async ValueTask DisposeAsync()
        {
            if (browser is not null) await browser.DisposeAsync();
            playwright?.Dispose();
            if (service is not null) await service.DisposeAsync();
            folder.Delete(recursive: true);
        }

        private async Task<IPage> OpenPage()
        {
            var path = Environment.GetEnvironmentVariable("KILN_CHROMIUM") ?? "/usr/bin/chromium";
            Paths.Need(File.Exists(path), "Chromium is absent. Install it, or name it in KILN_CHROMIUM.");
            playwright ??= await Playwright.CreateAsync();
            browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path });
            SetDefaultExpectTimeout(PatienceMs);

            // The reader's language and zone differ from the plant's, and must not matter.
            var opened = await browser.NewPageAsync(new()
            {
                ViewportSize = new() { Width = 1280, Height = 900 },
                Locale = "de-DE",
                TimezoneId = "Asia/Tokyo",
            });
            opened.SetDefaultTimeout(PatienceMs);

            // Playwright's own clock could not be set back for the next test.
            await opened.AddInitScriptAsync("""
                if (location.protocol === 'http:' && sessionStorage.clock) Date.now = () => Date.parse(sessionStorage.clock);
                """);
            return opened;
        }
    }
}
