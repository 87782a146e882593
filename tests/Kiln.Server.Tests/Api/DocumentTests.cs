using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace Kiln.Server.Tests.Api;

/// <summary>
/// The OpenAPI document against what the service really takes and gives. .ci/client generates a client from it.
/// </summary>
public class DocumentTests(SharedService shared) : IClassFixture<SharedService>
{
    private Client Client => shared.Service.Client;

    [Fact]
    public async Task Every_reply_fits_its_schema()
    {
        var document = await Client.Read(await Client.Http.GetAsync("/openapi/v1.json"));
        var seen = new HashSet<string>();
        foreach (var name in (await Fits("listExamples", Client.Get("examples"))).AsArray()
            .Select(example => example.Text("name")))
        {
            var problem = (await Fits("getExample", Client.Get($"examples/{name}"))).ToJsonString();
            await Fits("readProblem", Client.Post("read", Client.Body(problem)));
            var accepted = Client.Post("runs?method=search&iterations=100", Client.Body(problem), HttpStatusCode.Accepted);
            var id = (await Fits("submitRun", accepted, "202")).Text("id");
            var schedule = (await Fits("getRun", Client.Ended(id)))["schedule"]!;
            await Fits("getProblem", Client.Get($"runs/{id}/problem"));
            await Fits("getView", Client.Get($"runs/{id}/view"));
            await Fits("stopRun", Client.Post($"runs/{id}/stop"));
            var job = (string)schedule["batches"]!.AsArray()[^1]!["jobs"]![0]!;
            await Fits("explainJob", Client.Get($"runs/{id}/explain?job={Uri.EscapeDataString(job)}"));
            schedule["batches"]![0]!["jobs"]!.AsArray().Add(job);
            Assert.NotEmpty((await Fits("checkSchedule", Client.Check(problem, schedule)))["violations"]!.AsArray());
        }

        await Fits("getRun", Client.Ended(await Client.Submit("method=held&objectives=makespan,machineTime")));
        await Fits("readProblem", Client.Post("read", Client.Form(("file", "lots.csv", "Lot,Duration,Due\nL1,x,03/04/2026\n"))));
        await Fits("submitRun", Client.Post("runs?time=x", Client.Body("{}"), HttpStatusCode.BadRequest), "default");
        var run = (await Client.Get("runs"))["runs"]![0].Text("id");
        var planned = await Client.Submit("method=fcfs");
        await Client.Ended(planned);
        foreach (var (operation, path, body) in new (string, string, HttpContent)[]
        {
            ("promiseJobs", $"promise?job=a&iterations=100&margin=0.1&previous={planned}", Client.Body(Client.Problem)),
            ("simulatePlan", $"simulate?overrun=0.1&runs=5&previous={planned}", Client.Body(Client.Problem)),
            ("compareScenarios", "compare?iterations=100",
                Client.Form(("file", "a.json", Client.Problem), ("otherEdits", "b", "[]"))),
        })
        {
            var asked = await Fits(operation, Client.Post($"questions/{path}", body, HttpStatusCode.Accepted), "202");
            await Fits("getRun", Client.Ended(asked.Text("id")));
        }

        var plant = (await Fits("addPlant", Client.Post("plants?name=A", Client.Form(("file", "a.csv", "Lot"))))).Text("id");
        var replaced = await Client.Http.PutAsync($"/api/v1/plants/{plant}?name=B", Client.Form(("file", "b.csv", "Lot")));
        await Fits("replacePlant", Client.Read(replaced));
        await Fits("adoptPlan", Client.Post($"plants/{plant}/plan?run={run}&point=0"));
        await Fits("getPlant", Client.Get($"plants/{plant}"));
        await Fits("getPlantFiles", Client.Get($"plants/{plant}/files"));
        await Fits("listPlants", Client.Get("plants"));
        await Fits("renameRun", Client.Post($"runs/{run}/rename?name=C"));
        await Fits("listRuns", Client.Get("runs"));
        await Fits("listMethods", Client.Get("methods"));
        await Fits("getInfo", Client.Get("info"));
        await Fits("health", Client.Read(await Client.Http.GetAsync("/healthz")));
        Assert.Equal(
            ["deletePlant", "deleteRun", "download", "watchRun"],
            Operations(document).Keys.Except(seen).Where(name => !name.EndsWith("Form", StringComparison.Ordinal)).Order());

        async Task<JsonNode> Fits(string operation, Task<JsonNode> call, string status = "200")
        {
            seen.Add(operation);
            var reply = await call;
            var schema = Operations(document)[operation]["responses"]![status]!["content"]!.AsObject().Single().Value!["schema"]!;
            Assert.True(IsValid(document, schema, reply), $"{operation}: {reply.ToJsonString()}");
            return reply;
        }
    }

    [Theory]
    [InlineData("\"id\": \"a\"", "\"id\": \"a\", \"size\": null", true)]
    [InlineData("\"id\": \"a\"", "\"id\": \"a\", \"size\": \"large\"", false)]
    [InlineData("\"id\": \"a\"", "\"id\": \"a\", \"colour\": 1", false)]
    [InlineData("\"id\": \"a\",", "", false)]
    public async Task The_document_and_the_service_agree_on_a_problem(string old, string replacement, bool isValid)
    {
        var document = await Client.Read(await Client.Http.GetAsync("/openapi/v1.json"));
        var schema = Operations(document)["submitRun"]["requestBody"]!["content"]!["application/json"]!["schema"]!;
        var problem = Client.Problem.Replace(old, replacement);
        Assert.Equal(isValid, IsValid(document, schema, JsonNode.Parse(problem)!));
        await Client.Post("runs?method=bflpt", Client.Body(problem), isValid ? HttpStatusCode.Accepted
            : HttpStatusCode.BadRequest);
    }

    private static Dictionary<string, JsonNode> Operations(JsonNode document) => document["paths"]!.AsObject()
        .SelectMany(path => path.Value!.AsObject()).ToDictionary(verb => verb.Value.Text("operationId"), verb => verb.Value!);

    private static bool IsValid(JsonNode document, JsonNode schema, JsonNode value)
    {
        var whole = schema.DeepClone();
        whole["$schema"] = "https://json-schema.org/draft/2020-12/schema";
        whole["$defs"] = document["components"]!["schemas"]!.DeepClone();
        var text = whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/");
        return JsonSchema.FromText(text, new() { SchemaRegistry = new() }).Evaluate(JsonSerializer.SerializeToElement(value))
            .IsValid;
    }
}
