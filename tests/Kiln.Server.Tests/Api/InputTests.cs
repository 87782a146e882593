using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Kiln.Server.Tests.Api;

public class InputTests(SharedService shared) : IClassFixture<SharedService>
{
    private Client Client => shared.Service.Client;

    [Theory]
    [InlineData("method=held&tiem=5", "Did you mean \"time\"?")]
    [InlineData("method=held&time=NaN", "from 0.001 to 3600")]
    [InlineData("method=held&time=3601", "from 0.001 to 3600")]
    [InlineData("method=held&time=1&time=2", "more than once")]
    [InlineData("method=held&threads=1.5", "whole number")]
    [InlineData("method=hold", "Did you mean \"held\"?")]
    [InlineData("method=held&set=falt=1", "Did you mean \"fault\"?")]
    [InlineData("method=held&set=fault", "PARAMETER=VALUE")]
    [InlineData("method=held&objective=makspan", "Did you mean \"makespan\"?")]
    [InlineData("method=held&objectives=makespan,makespan", "two different measures")]
    [InlineData("method=bflpt&objectives=makespan,lateJobs", "not a front")]
    [InlineData("method=held&previous=plan.json", "There is no run")]
    [InlineData("method=held&prices=prices.csv", "There is no option \"prices\"")]
    [InlineData("method=held&now=soon", "\"soon\"")]
    public async Task A_wrong_option_is_refused_with_its_mend(string query, string mend) =>
        Assert.Contains(
            mend, (await Client.Post("runs?" + query, Client.Body(Client.Problem), HttpStatusCode.BadRequest)).Text("detail"));

    [Theory]
    [InlineData("")]
    [InlineData("{")]
    [InlineData("null")]
    [InlineData("[1]")]
    [InlineData("PK not a workbook")]
    public async Task A_body_that_is_no_problem_is_refused(string body)
    {
        foreach (var route in new[] { "runs?method=held", "check" })
            Assert.NotEmpty((await Client.Post(route, Client.Body(body), HttpStatusCode.BadRequest)).Texts("errors", "message"));
    }

    [Theory]
    [InlineData("multipart/form-data", "x")]
    [InlineData(
        "multipart/form-data; boundary=b", "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.json\"\r\n\r\n{")]
    [InlineData("multipart/form-data; boundary=b", "--b\r\nno header\r\n\r\n--b--")]
    public async Task A_broken_form_is_refused(string type, string text)
    {
        var body = new ByteArrayContent(Encoding.UTF8.GetBytes(text)) { Headers = { { "Content-Type", type } } };
        Assert.Contains("form", (await Client.Post("runs", body, HttpStatusCode.BadRequest)).Text("detail"));
    }

    [Fact]
    public async Task Every_error_of_a_problem_is_listed()
    {
        var wrong = Client.Problem.Replace("\"duration\": 2 },", "\"duration\": -2 },");
        Assert.Equal(
            2, (await Client.Post("runs?method=held", Client.Body(wrong), HttpStatusCode.BadRequest))["errors"]!.AsArray().Count);

        var read = await Client.Post("read", Client.Body(wrong));
        Assert.Null(read["problem"]);
        Assert.Equal(2, read["errors"]!.AsArray().Count);
    }

    [Fact]
    public async Task Reading_shows_the_columns_beside_an_error_and_takes_a_correction()
    {
        const string Lots = "id;duration;Promised\nL1;2;3\nL2;long;4\n";
        var read = await Client.Post("read?capacity=2", Client.Form(("file", "lots.csv", Lots)));
        var table = Assert.Single(read["tables"]!.AsArray());
        var error = Assert.Single(read["errors"]!.AsArray());
        Assert.Equal(("jobs", 3, "B"), (table.Text("role"), error.Number("row"), error.Text("column")));
        Assert.Equal(["id", "duration", "Promised"], table.Texts("columns", "header"));

        read = await Client.Post(
            "read?capacity=2&machines=3&column=weight=Promised", Client.Form(("file", "lots.csv", Lots.Replace("long", "1,5"))));
        var job = read["problem"]!["jobs"]![1];
        Assert.Equal((1.5, 4, 3), (job.Number("duration"), job.Number("weight"), read["problem"]!["machines"]!.AsArray().Count));
    }

    [Theory]
    [InlineData("dmy", true)]
    [InlineData("mdy", false)]
    public async Task The_reading_options_apply_to_a_plan_too(string order, bool isValid)
    {
        const string Problem = """
            { "start": "2026-04-03T06:00", "machines": [{ "id": "A", "capacity": 1 }], "jobs": [{ "id": "J", "duration": 1 }] }
            """;
        var form = Client.Form(("file", "problem.json", Problem),
            ("schedule", "plan.csv", "Job,Machine,Start\nJ,A,03/04/2026 06:00"));
        Assert.Equal(isValid, (await Client.Post($"check?dateOrder={order}", form))["valid"]!.GetValue<bool>());
    }

    [Fact]
    public async Task A_route_that_exists_is_not_denied_to_the_wrong_http_method() =>
        Assert.Contains("HTTP method", (await Client.Post("methods", null, HttpStatusCode.MethodNotAllowed)).Text("detail"));

    [Fact]
    public async Task A_rule_that_the_method_cannot_honour_is_refused_at_once()
    {
        var body = Client.Body(File.ReadAllText(Paths.Case("queue-time")));
        Assert.Contains("cannot honour",
            (await Client.Post("runs?method=fflpt", body, HttpStatusCode.BadRequest)).Text("detail"));
    }

    [Fact]
    public async Task An_uploads_name_is_a_label_and_never_a_path()
    {
        using var folder = new TemporaryFolder();
        var path = Path.Combine(folder.Path, "week 7.json");
        File.Copy(Paths.Case("two-ovens"), path);
        var form = Client.Form(("file", path, Client.Problem));
        form.Add(new StringContent("bflpt"), "method");
        form.Add(new StringContent(""), "time");

        var run = await Client.Ended(await Client.Submit("", form));
        Assert.Equal(("week 7.json", 3, "bflpt"), (run.Text("name"), run.Number("jobs"), run.Text("method")));
        await Client.Post("runs?method=held", Client.Body(path), HttpStatusCode.BadRequest);
    }

    [Fact]
    public async Task The_chosen_objective_replaces_the_problems_own()
    {
        var id = await Client.Submit("method=bflpt&objective=weightedCompletion=2");
        Assert.Equal(2 * (2 + 2 + 4), (await Client.Ended(id)).Number("objective"));
        Assert.Equal(2, (await Client.Get($"runs/{id}/problem"))["objective"].Number("weightedCompletion"));
    }

    [Fact]
    public async Task Checking_names_the_broken_rule_in_a_body_and_in_a_form()
    {
        const string Overfull = """{ "batches": [{ "machine": "M", "start": 0, "end": 2, "jobs": ["a", "b", "c"] }] }""";
        var report = await Client.Check(Client.Problem, JsonNode.Parse(Overfull));
        Assert.Equal(["capacity"], report.Texts("violations", "rule"));
        Assert.Equal((false, 2), ((bool)report["valid"]!, report["measures"].Number("makespan")));

        var form = Client.Form(("problem", "p.json", Client.Problem), ("schedule", "s.json", Overfull));
        Assert.True(JsonNode.DeepEquals(report, await Client.Post("check", form)));
    }

    [Fact]
    public async Task The_document_describes_every_route_that_the_manual_lists()
    {
        var document = await Client.Read(await Client.Http.GetAsync("/openapi/v1.json"));
        var manual = File.ReadAllText(Path.Combine(Paths.Root, "docs", "service.md"));
        var paths = document["paths"]!.AsObject();
        Assert.Equal(28, paths.Count);
        foreach (var (path, verbs) in paths)
            Assert.All(verbs!.AsObject(), verb => Assert.Contains($"`{verb.Key.ToUpperInvariant()} {path}", manual));

        var submit = paths["/api/v1/runs"]!["post"];
        Assert.All(submit.Texts("parameters", "name"), name => Assert.True(IsDocumented(name), name));
        Assert.Equal(["202", "default"], submit!["responses"]!.AsObject().Select(response => response.Key));
        Assert.NotNull(document["components"]!["schemas"]!["ProblemDetails"]);

        // The manual refers to the command's for the options that the two share.
        bool IsDocumented(string name) =>
            manual.Contains($"`{name}`") || Directory.GetFiles(Path.Combine(Paths.Root, "docs"), "*.md")
            .Any(page => File.ReadAllText(page).Contains($"`--{JsonNamingPolicy.KebabCaseLower.ConvertName(name)}"));
    }

    [Fact]
    public async Task The_service_tells_what_it_offers()
    {
        Assert.Equal("healthy", (await Client.Read(await Client.Http.GetAsync("/healthz"))).Text("status"));
        Assert.Equal(3600, (await Client.Get("info"))["limits"].Number("seconds"));
        Assert.Superset(
            new HashSet<string> { "wait", "latest", "latestStart", "timeZone" },
            (await Client.Get("info"))["features"]!.AsArray().GetValues<string>().ToHashSet());
        Assert.Equal(["fault"],
            (await Client.Get("methods")).AsArray().Single(method => method.Text("name") == "held").Texts("parameters", "name"));
    }
}
