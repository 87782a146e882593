using System.Text.Json.Nodes;
using static Kiln.Files.Tests.Json.Texts;

namespace Kiln.Files.Tests.Json;

/// <summary>Shifts, loads, routes, resources and the past, in JSON.</summary>
public class EveryRuleJsonTests
{
    internal const string ProblemText = """
        {
          "version": 1, "start": "2026-03-02T00:00:00", "wholeSeconds": true,
          "objective": { "runningCost": 2 }, "tieBreak": {},
          "holidays": [{ "from": "2026-03-04T00:00:00", "to": "2026-03-05T00:00:00" }],
          "resources": [{ "id": "loader", "capacity": 3 }],
          "families": [
            { "id": "harden", "duration": 2, "setup": 0, "needs": [{ "resource": "loader", "amount": 2, "for": 0.5 }] },
            { "id": "temper", "duration": 3 }],
          "machines": [
            { "id": "H", "capacity": 600, "maxLoads": { "harden": 500 }, "limits": { "area": 8 }, "staffed": "toLoadAndUnload",
              "shifts": [{ "days": ["Mon", "Sun"], "from": "06:00", "to": "24:00" }, { "from": "22:00:30", "to": "02:00" }],
              "setup": 0.25, "batchCost": 40, "hourlyCost": 12, "needs": [{ "resource": "loader" }] },
            { "id": "T", "maxJobs": 2 }],
          "setups": [{ "from": "harden", "to": "temper", "duration": 1, "machines": ["H"] }],
          "routes": [{ "id": "steel", "steps": [
            { "id": "h", "family": "harden", "duration": 2.6667, "maxDuration": 4, "machines": ["H"], "range": { "from": -5,
                "to": 9 } },
            { "id": "t", "family": "temper", "durations": { "T": 4 }, "minWait": 0.5, "maxWait": 20,
                "maxWaitAfter": { "h": 19 } }] }],
          "jobs": [
            { "id": "A", "size": 700, "splitBy": 100, "route": "steel", "uses": { "area": 2 } },
            { "id": "B", "route": "steel", "fromStep": "t" },
            { "id": "C", "steps": [{ "id": "1", "duration": 1 }], "after": ["B"] },
            { "id": "D", "durations": { "T": 2 }, "range": { "from": 800, "to": 850 } }],
          "pinned": [{ "machine": "T", "start": "2026-03-02T09:00:00", "jobs": ["B"], "items": [{ "job": "B", "step": "t" }] }],
          "started": [{ "machine": "H", "start": "2026-03-02T06:00:00", "end": "2026-03-02T08:40:01", "family": "harden",
            "jobs": ["A"], "items": [{ "job": "A", "step": "h", "part": 1, "size": 400 }] }]
        }
        """;

    internal const string ScheduleText = """
        {
          "version": 1, "status": "feasible", "objective": 80, "measures": { "runningCost": 40 },
          "batches": [{ "machine": "H", "start": "2026-03-02T06:00:00", "end": "2026-03-02T08:40:00",
            "unloaded": "2026-03-02T09:00:00", "started": true, "family": "harden",
            "jobs": ["A"], "items": [{ "job": "A", "step": "h", "part": 1, "size": 400 }] }],
          "unscheduled": [],
          "history": [{ "machine": "T", "start": "2026-03-01T06:00:00", "end": "2026-03-01T08:00:00", "jobs": ["gone"] }],
          "withdrawn": ["cancelled"],
          "run": { "method": "auto", "seed": 1, "threads": 2, "now": "2026-03-02T07:00:00", "seconds": 1 }
        }
        """;

    [Fact]
    public void A_problem_with_every_field_is_written_as_it_was_read()
    {
        var problem = Read(ProblemText);
        AssertSame(ProblemText, Write(problem));
        var shift = problem.Machines[0].Shifts![0];
        Assert.Equal([DayOfWeek.Monday, DayOfWeek.Sunday], shift.Days);
        Assert.Equal(TimeOnly.MinValue, shift.To);
        Assert.Equal(Machine.NoLimit, problem.Machines[1].Capacity);
        Assert.Empty(problem.TieBreak.Measures);
    }

    [Fact]
    public void A_schedule_with_every_field_is_written_as_it_was_read()
    {
        var problem = Read(ProblemText);
        var schedule = ScheduleFile.Read(Content(ScheduleText), problem);
        AssertSame(ScheduleText, Written(stream => ScheduleJson.Write(stream, problem, schedule)));
        Assert.Equal((problem.Clock, 7m, 9m), (schedule.Clock, schedule.Run!.Now, schedule.Batches[0].Unloaded));
    }

    [Fact]
    public void Items_name_the_jobs_and_give_the_length()
    {
        const string Plan = """{ "batches": [{ "machine": "T", "start": 1, "items": [{ "job": "B", "step": "t" }] }] }""";
        var batch = Assert.Single(ScheduleFile.Read(Content(Plan), Read(ProblemText)).Batches);
        Assert.Equal(("B", 5m), (Assert.Single(batch.Jobs), batch.End));
        Assert.Contains("\"jobs\" is missing", Sample.Refusal(() =>
            ScheduleFile.Read(Content("""{ "batches": [{ "machine": "T", "start": 1 }] }"""), Read(ProblemText))));
    }

    [Fact]
    public void That_nothing_has_started_is_not_the_same_as_not_knowing()
    {
        Assert.Empty(Read(Write(Read(WithJobs("", "\"started\": []")))).Started!);
        Assert.Null(Read(Write(Read(WithJobs("")))).Started);
    }

    [Theory]
    [InlineData("\"06:00\"", "\"6 am\"", "machines[0].shifts[0].from: \"6 am\" is not a time of day")]
    [InlineData("\"06:00\"", "\"24:00\"", "machines[0].shifts[0].from: A shift cannot begin at 24:00")]
    [InlineData("\"Mon\"", "\"Mo\"", "machines[0].shifts[0].days[0]: \"Mo\" is not a day. Did you mean \"Mon\"?")]
    [InlineData("toLoadAndUnload", "toload&unload", "Did you mean \"toLoadAndUnload\"?")]
    [InlineData(", \"maxJobs\": 2", "", "machines[1].capacity: The machine has neither a capacity nor maxJobs")]
    [InlineData("\"maxJobs\": 2", "\"capacty\": 2", "Did you mean \"capacity\"?")]
    [InlineData("\"maxJobs\": 2", "\"maxJobs\": 1.5", "machines[1].maxJobs: 1.5 will not do")]
    [InlineData("\"minWait\"", "\"minWiat\"", "routes[0].steps[1].minWiat: \"minWiat\" is not a field of a step")]
    [InlineData("\"wholeSeconds\": true", "\"wholeSeconds\": 1", "wholeSeconds: 1 will not do here. Give true or false")]
    [InlineData("\"tieBreak\": {}", "\"tieBreak\": { \"makespan\": -1 }", "tieBreak: makespan:")]
    public void A_wrong_value_gives_one_error_with_its_place(string right, string wrong, string expected) =>
        Assert.Contains(expected, Assert.Single(Errors(ProblemText.Replace(right, wrong))));

    private static void AssertSame(string expected, string written) =>
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), JsonNode.Parse(written)), written);
}
