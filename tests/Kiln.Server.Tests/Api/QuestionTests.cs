using System.Net;
using System.Text.Json.Nodes;

namespace Kiln.Server.Tests.Api;

public class QuestionTests(SharedService shared) : IClassFixture<SharedService>
{
    private const string Brief = "method=search&iterations=500";
    private const string Shop = """
        { "machines": [{ "id": "A", "capacity": 1, "batchCost": 10 }],
          "jobs": [{ "id": "a", "duration": 4, "due": 4 }, { "id": "b", "duration": 4, "due": 12 }] }
        """;
    private const string Rush = """[{ "kind": "job", "job": { "id": "rush", "duration": 3 } }]""";

    private Client Client => shared.Service.Client;

    [Fact]
    public async Task A_promise_from_the_latest_plan_leaves_that_the_latest()
    {
        var plan = await Plan("&name=promising");
        var run = await Ask($"promise?{Brief}&job=rush&name=promising&previous=latest", ("edits", "edits.json", Rush));
        Assert.Equal(("promise", plan, null), (run.Text("kind"), run.Text("previous"), run["schedule"]));
        Assert.Equal((7, 3), (run["answer"]!["harmless"].Number("end"), run["answer"]!["soonest"].Number("end")));
        Assert.Equal(["a"], run["answer"]!["soonest"].Texts("delays", "job"));
        Assert.Equal([plan], (await Client.Get("runs?name=promising")).Texts("runs", "id"));
        Assert.Equal(
            plan, (await Client.Ended(await Client.Submit($"{Brief}&name=promising&previous=latest", Shop))).Text("previous"));
        await Client.Get($"runs/{run.Text("id")}/view", HttpStatusCode.BadRequest);
    }

    [Fact]
    public async Task A_plan_of_an_answer_becomes_a_run_as_it_is()
    {
        var answer = (await Ask($"promise?{Brief}&job=rush&previous={await Plan()}", ("edits", "edits.json", Rush)))["answer"]!;
        var soonest = answer["soonest"]!["schedule"]!;
        var form = Client.Form(
            ("file", "p.json", Shop), ("edits", "edits.json", Rush), ("previous", "s.json", soonest.ToJsonString()));
        var run = await Client.Ended(await Client.Submit("method=search&asItIs=true", form));
        Assert.Equal(3, run.Number("objective"));
        Assert.True(JsonNode.DeepEquals(soonest["batches"], run["schedule"]!["batches"]));
    }

    [Fact]
    public async Task A_simulation_replays_a_run()
    {
        var answer = (await Ask($"simulate?previous={await Plan()}&overrun=10%25&runs=3"))["answer"]!;
        Assert.Equal((8.8, 1), (answer["measures"]!["makespan"].Number("mean"), answer["jobs"]![0].Number("lateChance")));
    }

    [Fact]
    public async Task A_scenario_is_a_file_or_a_list_of_edits()
    {
        var run = await Ask($"compare?{Brief}&objective=makespan",
            ("otherProblem", "larger.json", Shop.Replace("\"capacity\": 1", "\"capacity\": 2")),
            ("otherEdits", "late.json", """[{ "kind": "down", "machine": "A", "from": 0, "to": 1 }]"""));
        Assert.Equal([("p.json", 8), ("larger.json", 4), ("late", 9.0)],
            run["answer"]!["scenarios"]!.AsArray().Select(each => (each.Text("file"), each.Number("objective"))));
    }

    [Fact]
    public async Task A_run_takes_a_margin_and_a_log()
    {
        var form = Client.Form(("file", "p.json", Shop), ("baselineLog", "log.csv", "Job,Machine,T0,End\nb,A,0,5\na,A,5,9"));
        var id = await Client.Submit($"{Brief}&margin=25%25&logColumn=start%3DT0", form);
        var schedule = (await Client.Ended(id))["schedule"]!;
        Assert.Equal((5, 1), (schedule["batches"]![1].Number("start"), schedule["saving"]!["baseline"].Number("lateJobs")));
        Assert.Equal(9, (await Client.Get($"runs/{id}/view"))["baseline"]!["saving"]!["baseline"].Number("machineHours"));
    }

    [Theory]
    [InlineData("questions/promise?job=x&previous=PLAN", "no job \"x\"")]
    [InlineData("questions/promise?job=a", "previous")]
    [InlineData("questions/simulate", "needs a plan")]
    [InlineData("questions/simulate?previous=PLAN&overrun=10", "percentage")]
    [InlineData("questions/compare", "further scenarios")]
    [InlineData("runs?baseline=fifo", "no rule")]
    [InlineData("runs?asItIs=true", "previous plan")]
    [InlineData("runs?margin=0.1&objectives=makespan,lateJobs", "A front")]
    public async Task A_bad_question_is_refused_at_once(string path, string error)
    {
        var reply = await Client.Post(path.Replace("PLAN", await Plan()), Client.Body(Shop), HttpStatusCode.BadRequest);
        Assert.Contains(error, reply["errors"]![0].Text("message") + reply["errors"]![0].Text("place"));
    }

    [Fact]
    public async Task The_features_name_the_questions() =>
        Assert.Empty("promise simulate compare margin baseline baselineLog".Split(' ')
            .Except((await Client.Get("info"))["features"]!.AsArray().GetValues<string>()));

    private async Task<string> Plan(string options = "") =>
        (await Client.Ended(await Client.Submit("method=fcfs" + options, Shop))).Text("id");

    private async Task<JsonNode> Ask(string path, params (string Part, string File, string Text)[] parts)
    {
        var form = Client.Form([("file", "p.json", Shop), .. parts]);
        return await Client.Ended((await Client.Post($"questions/{path}", form, HttpStatusCode.Accepted)).Text("id"));
    }
}
