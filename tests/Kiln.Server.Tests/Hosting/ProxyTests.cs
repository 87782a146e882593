using System.Net;
using System.Net.ServerSentEvents;
using System.Text.RegularExpressions;
using Kiln.Server.Guards;
using Npgsql;

namespace Kiln.Server.Tests.Hosting;

/// <summary>The service behind a real nginx, and its store behind a real PgBouncer.</summary>
public class ProxyTests(Postgres postgres)
{
    private const string Key = "a-key-for-these-tests";

    [Theory]
    [InlineData(false, null, "proxy_pass URL/; proxy_set_header X-Forwarded-Prefix /kiln;")]
    [InlineData(true, "/kiln", "proxy_pass URL/;")]
    [InlineData(false, "/kiln/", "proxy_pass URL;")]
    public async Task Every_link_holds_under_a_path(bool isShared, string? pathBase, string passing)
    {
        await using var service = await TestService.Start(postgres.Choose(isShared), options =>
        {
            options.ApiKey = Key;
            options.PathBase = pathBase;
        });
        using var nginx = await Nginx(passing.Replace("URL", service.Url));
        var page = new Uri($"http://127.0.0.1:{nginx.Port}/kiln/");
        using var browser = await SignIn(page);

        var runs = new Uri(page, "api/v1/runs?method=bflpt");
        var accepted = await browser.Http.PostAsync(runs, Client.Body(Client.Problem));
        var run = new Uri(runs, accepted.Headers.Location!);
        Assert.Equal("done", (await Client.Read(await browser.Http.GetAsync($"{run}?wait=100"))).Text("state"));
        await using var events = await browser.Http.GetStreamAsync($"{run}/events");
        Assert.Equal("end", (await SseParser.Create(events).EnumerateAsync().LastAsync()).EventType);
        await RequireServerIs(page, browser);
    }

    [Fact]
    public async Task Signing_in_and_the_document_need_no_word_of_the_path()
    {
        await using var service = await TestService.Start(options => options.ApiKey = Key);
        using var nginx = await Nginx($"proxy_pass {service.Url}/;");
        var page = new Uri($"http://127.0.0.1:{nginx.Port}/kiln/");
        using var browser = await SignIn(page);
        await RequireServerIs(page, browser);
    }

    [Theory]
    [InlineData("/plant/kiln/", "/plant/kiln")]
    [InlineData("/", "")]
    [InlineData("kiln", null)]
    [InlineData("//other.example", null)]
    [InlineData("/a/../b", null)]
    [InlineData("/a b", null)]
    public void Only_a_plain_path_is_a_base(string text, string? expected) => Assert.Equal(expected, PathBase.Parse(text)?.Value);

    [Fact]
    public async Task Servers_start_together_and_solve_through_a_transaction_pool()
    {
        var direct = postgres.NewDatabase();
        var address = new NpgsqlConnectionStringBuilder(direct);
        using var pool = new Daemon();
        await pool.Start("pgbouncer", $"""
            [databases]
            plans = host=127.0.0.1 port={address.Port} dbname={address.Database} user=kiln password={postgres.Password}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {pool.Port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            default_pool_size = 2
            {(Environment.IsPrivilegedProcess ? "user = nobody" : "")}
            """);
        var url = $"postgres://kiln@127.0.0.1:{pool.Port}/plans?connect_timeout=60&target_session_attrs=read-write";
        var starting = Enumerable.Range(0, 2).Select(_ => Task.Run(() => TestService.Start(url))).ToList();
        await using var first = await starting[0];
        await using var second = await starting[1];

        var ids = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => first.Client.Submit("method=bflpt")));
        foreach (var id in ids) Assert.Equal(4, (await second.Client.Ended(id)).Number("objective"));
        Assert.DoesNotContain("does not answer", first.Log + second.Log);
        using var connection = new NpgsqlConnection($"{direct};Pooling=false");
        connection.Open();
        using var free = new NpgsqlCommand("SELECT pg_try_advisory_lock(hashtext('kiln schema'))", connection);
        Assert.Equal(true, free.ExecuteScalar());
    }

    private static async Task<Daemon> Nginx(string passing)
    {
        var nginx = new Daemon();
        var folders = string.Concat(new[] { "client_body", "proxy", "fastcgi", "uwsgi", "scgi" }.Select(kind =>
            $"{kind}_temp_path {nginx.Folder}/{kind}; "));
        await nginx.Start("nginx", $$"""
            daemon off; master_process off; pid {{nginx.Folder}}/pid; events {}
            http {
              access_log off; {{folders}}
              server {
                listen 127.0.0.1:{{nginx.Port}};
                location /kiln/ { {{passing}} proxy_set_header Host $http_host; }
                location / { return 404; }
              }
            }
            """, "-e", "stderr", "-c");
        return nginx;
    }

    /// <summary>Follows the form, its redirection and the page's links as a browser does.</summary>
    private static async Task<Client> SignIn(Uri page)
    {
        var browser = new Client(page.ToString());
        var form = await (await browser.Http.GetAsync(page)).Content.ReadAsStringAsync();
        var action = new Uri(page, Regex.Match(form, "action=\"(.*?)\"").Groups[1].Value);
        browser.Http.DefaultRequestHeaders.Add("Origin", page.GetLeftPart(UriPartial.Authority));
        var answer = await browser.Http.PostAsync(action, new FormUrlEncodedContent([new("key", Key)]));
        Assert.Equal(HttpStatusCode.SeeOther, answer.StatusCode);
        Assert.Equal(page, new Uri(action, answer.Headers.Location!));

        var links = Regex.Matches(await browser.Http.GetStringAsync(page), "(?:src|href)=\"([^#\"]+)\"");
        Assert.NotEmpty(links);
        foreach (Match link in links)
            Assert.Equal(HttpStatusCode.OK, (await browser.Http.GetAsync(new Uri(page, link.Groups[1].Value))).StatusCode);
        return browser;
    }

    private static async Task RequireServerIs(Uri page, Client browser)
    {
        var address = new Uri(page, "openapi/v1.json");
        var server = Assert.Single((await Client.Read(await browser.Http.GetAsync(address))).Texts("servers", "url"));
        Assert.Equal(page.ToString().TrimEnd('/'), new Uri(address, server).ToString().TrimEnd('/'));
    }
}
