using System.Net;
using System.Net.Http.Headers;
using Kiln.Server.Guards;
using Microsoft.AspNetCore.Http;

namespace Kiln.Server.Tests.Guards;

public class GuardTests(Api.SharedService shared, Postgres postgres) : IClassFixture<Api.SharedService>
{
    private const string Key = "a-key-for-these-tests";

    [Theory]
    [InlineData("Host", "localhost:8080", 200)]
    [InlineData("Host", "[::1]", 200)]
    [InlineData("Host", "other.example", 403)]
    [InlineData("Host", "127.0.0.1.other.example", 403)]
    [InlineData("Origin", "own", 200)]
    [InlineData("Origin", "http://other.example", 403)]
    [InlineData("Origin", "http://127.0.0.1:1", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Sec-Fetch-Site", "same-origin", 200)]
    [InlineData("Sec-Fetch-Site", "cross-site", 403)]
    public async Task Loopback_refuses_foreign_hosts_and_origins(string header, string value, int status)
    {
        var http = shared.Service.Client.Http;
        using var request = new HttpRequestMessage(HttpMethod.Get, "/api/v1/runs");
        request.Headers.Add(header, value == "own" ? http.BaseAddress!.GetLeftPart(UriPartial.Authority) : value);
        var response = await http.SendAsync(request);
        await Client.Read(response, (HttpStatusCode)status);
        Assert.StartsWith("default-src 'self'", response.Headers.GetValues("Content-Security-Policy").Single());
    }

    [Theory]
    [InlineData("http://0.0.0.0:5080", null, "needs an API key")]
    [InlineData("http://*:5080", null, "needs an API key")]
    [InlineData("http://[::]:5080", null, "needs an API key")]
    [InlineData("http://localhost.example:5080", null, "needs an API key")]
    [InlineData("http://0.0.0.0:5080", "secret", "16 or more")]
    [InlineData("https://127.0.0.1:5080", null, "reverse proxy")]
    [InlineData("127.0.0.1:5080", null, "not an address")]
    [InlineData("http://127.0.0.1:port", null, "not an address")]
    public void An_unsafe_or_malformed_address_is_refused(string url, string? key, string reason)
    {
        var options = new ServiceOptions { Catalog = MethodCatalog.Core, Urls = [ServiceOptions.DefaultUrl, url], ApiKey = key };
        Assert.Contains(reason, Assert.Throws<InputException>(() => Addresses.Require(options)).Message);
    }

    [Fact]
    public async Task A_port_in_use_is_bad_usage()
    {
        using var folder = new TemporaryFolder();
        var taken = shared.Service.Client.Http.BaseAddress!.ToString();
        var options = new ServiceOptions { Catalog = MethodCatalog.Core, Urls = [taken], DataFolder = folder.Path };
        Assert.Contains("in use", (await Assert.ThrowsAsync<InputException>(() => Service.Serve(options))).Message);
    }

    [Fact]
    public async Task A_proxys_name_needs_a_key_before_anything_starts()
    {
        using var folder = new TemporaryFolder();
        var options = new ServiceOptions
        {
            Catalog = MethodCatalog.Core,
            Urls = ["http://127.0.0.1:0"],
            DataFolder = folder.Path,
            AllowedHosts = ["kiln.example"]
        };
        Assert.Contains("needs an API key", (await Assert.ThrowsAsync<InputException>(() => Service.Serve(options))).Message);
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Theory]
    [InlineData("http://0.0.0.0:5080", "plant-7:5080", "http://plant-7:5080", true)]
    [InlineData("http://0.0.0.0:5080", "plant-7:5080", "http://other.example", false)]
    [InlineData("http://127.0.0.1:5080", "kiln.example", "https://kiln.example", true)]
    [InlineData("http://127.0.0.1:5080", "127.0.0.1:5080", "https://kiln.example", true)]
    [InlineData("http://127.0.0.1:5080", "plant-7:5080", "http://plant-7:5080", false)]
    public async Task With_a_key_other_names_pass_but_other_sites_do_not(string url, string host, string origin, bool passes)
    {
        var guard = new RequestGuard(
            new() { Catalog = MethodCatalog.Core, Urls = [url], ApiKey = Key, AllowedHosts = ["kiln.example"] },
            TimeProvider.System);
        var context = new DefaultHttpContext
        {
            Request = { Host = new(host), Headers = { Origin = origin, Authorization = "Bearer " + Key } },
        };
        Assert.Equal(passes, await Record.ExceptionAsync(() => guard.Check(context, _ => Task.CompletedTask)) is null);
    }

    [Fact]
    public async Task The_key_guards_the_routes_and_the_page_and_reaches_no_log()
    {
        await using var service = await TestService.Start(options => options.ApiKey = Key);
        var http = service.Client.Http;
        string[] paths = ["/api/v1/runs", "/openapi/v1.json", "/metrics", "/index.html", $"/api/v1/runs?key={Key}", $"/{Key}"];
        foreach (var path in paths)
            await Client.Read(await http.GetAsync(path), HttpStatusCode.Unauthorized);
        await Client.Read(await http.GetAsync("/healthz"));

        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", Key + "x");
        await service.Client.Get("runs", HttpStatusCode.Unauthorized);
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", Key);
        await service.Client.Ended(await service.Client.Submit("method=bflpt"));
        http.DefaultRequestHeaders.Clear();
        http.DefaultRequestHeaders.Add("X-Api-Key", Key);
        await service.Client.Get("runs");

        Assert.Contains("401", service.Log);
        Assert.DoesNotContain(Key, service.Log);
    }

    [Fact]
    public async Task A_browser_trades_the_key_for_a_cookie()
    {
        await using var service = await TestService.Start(options => options.ApiKey = Key);
        var http = service.Client.Http;
        var page = await http.GetAsync("/");
        Assert.Equal(HttpStatusCode.Unauthorized, page.StatusCode);
        Assert.Contains("action=\"./sign-in\"", await page.Content.ReadAsStringAsync());

        Assert.Equal(HttpStatusCode.Unauthorized,
            (await http.PostAsync("/sign-in", new FormUrlEncodedContent([new("key", "wrong")]))).StatusCode);
        await service.Client.Get("runs", HttpStatusCode.Unauthorized);
        var cookie = (await http.PostAsync("/sign-in", new FormUrlEncodedContent([new("key", Key)]))).Headers.GetValues(
            "Set-Cookie").Single();
        Assert.EndsWith("samesite=strict; httponly", cookie);
        Assert.DoesNotContain(Key, cookie);
        await service.Client.Get("runs");
        await http.PostAsync("/sign-out", null);
        await service.Client.Get("runs", HttpStatusCode.Unauthorized);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_read_key_sees_everything_and_changes_nothing(bool isShared)
    {
        const string ReadKey = "the-shop-floor-screens";
        await using var service = await TestService.Start(postgres.Choose(isShared), options =>
        {
            options.ApiKey = Key;
            options.ReadKey = ReadKey;
        });
        service.Client.Http.DefaultRequestHeaders.Add("X-Api-Key", Key);
        var id = await service.Client.Submit("method=held");
        await service.Client.FirstPlan(id);
        Assert.False((bool)(await service.Client.Get("info"))["readOnly"]!);

        using var program = new Client(service.Url);
        program.Http.DefaultRequestHeaders.Authorization = new("Bearer", ReadKey);
        using var screen = new Client(service.Url);
        await screen.Http.PostAsync("/sign-in", new FormUrlEncodedContent([new("key", ReadKey)]));
        foreach (var reader in new[] { program, screen })
        {
            Assert.True((bool)(await reader.Get("info"))["readOnly"]!);
            foreach (var path in new[] { "/", "/metrics", $"/api/v1/runs/{id}/view", $"/api/v1/runs/{id}/download/csv" })
                Assert.Equal(HttpStatusCode.OK, (await reader.Http.GetAsync(path)).StatusCode);
            foreach (var path in new[] { "runs", "check", $"runs/{id}/stop" })
                Assert.Contains("only read",
                    (await reader.Post(path, Client.Body(Client.Problem), HttpStatusCode.Forbidden)).Text("detail"));
            await Client.Read(await reader.Http.DeleteAsync($"/api/v1/runs/{id}"), HttpStatusCode.Forbidden);
        }

        Assert.Equal(["running"], (await screen.Get("runs")).Texts("runs", "state"));
    }

    [Theory]
    [InlineData(null, Key, "needs another")]
    [InlineData(Key, Key, "needs another")]
    [InlineData(Key, "short", "16 or more")]
    public void A_read_key_that_would_guard_nothing_is_refused(string? key, string readKey, string reason)
    {
        var options = new ServiceOptions { Catalog = MethodCatalog.Core, ApiKey = key, ReadKey = readKey };
        Assert.Contains(reason, Assert.Throws<InputException>(() => Addresses.Require(options)).Message);
    }

    [Fact]
    public void A_cookie_ends_with_its_time_and_with_its_key()
    {
        var cookie = new ApiKey(Key, TimeProvider.System).NewSession();
        Assert.True(Admits(new(Key, new Later(ApiKey.Lifetime / 2)), cookie));
        Assert.False(Admits(new(Key, new Later(ApiKey.Lifetime)), cookie));
        Assert.False(Admits(new(Key + "2", TimeProvider.System), cookie));
        Assert.False(Admits(new(Key, TimeProvider.System), "9" + cookie));

        static bool Admits(ApiKey key, string value) =>
            key.Admits(new DefaultHttpContext { Request = { Headers = { Cookie = $"{ApiKey.Cookie}={value}" } } }.Request);
    }

    [Fact]
    public async Task A_large_body_and_a_full_queue_are_refused()
    {
        await using var service = await TestService.Start(options =>
            (options.MaxBodyBytes, options.MaxQueue, options.Cores) = (1_000, 3, 0));
        var client = service.Client;
        var large = Client.Problem + new string(' ', 1_000);
        await client.Post("runs?method=held", Client.Body(large), HttpStatusCode.RequestEntityTooLarge);
        client.Http.DefaultRequestHeaders.TransferEncodingChunked = true;
        await client.Post("runs?method=held", Client.Body(large), HttpStatusCode.RequestEntityTooLarge);
        await client.Post("read", Client.Form(("file", "p.json", large)), HttpStatusCode.RequestEntityTooLarge);

        var answers = await Task.WhenAll(
            Enumerable.Range(0, 10).Select(_ => client.Http.PostAsync("/api/v1/runs?method=held", Client.Body(Client.Problem))));
        Assert.Equal(3, answers.Count(answer => answer.StatusCode == HttpStatusCode.Accepted));
        Assert.Equal(
            7, answers.Count(answer => answer is { StatusCode: HttpStatusCode.TooManyRequests, Headers.RetryAfter: not null }));
    }

    [Fact]
    public async Task A_run_without_a_time_ends_at_the_services_limit()
    {
        await using var service = await TestService.Start(options => options.MaxTime = TimeSpan.FromSeconds(0.1));
        var run = await service.Client.Ended(await service.Client.Submit("method=held&iterations=1000000000000"));
        Assert.Contains("limit on time", run["warnings"]![0]!.GetValue<string>());
    }

    private sealed class Later(TimeSpan by) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + by;
    }
}
