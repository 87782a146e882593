using System.Text;

namespace Kiln.Files.Tests.Json;

/// <summary>Problems so large that they are read, validated and checked in parts, on all cores.</summary>
public class LargeProblemTests
{
    private const int Count = 40_000;

    [Theory]
    [InlineData(Count)]
    [InlineData(2 * 16_384)]
    public void The_jobs_keep_their_order_and_what_follows_them_is_read(int count)
    {
        var problem = Read(count);
        Assert.Equal(Enumerable.Range(0, count).Select(job => ($"J{job}", (string?)$"F{job % 7}", (decimal?)job)),
            problem.Jobs.Select(job => (job.Id, job.Family, job.Due)));
        Assert.Equal("M", Assert.Single(problem.Machines).Id);
        Assert.All(problem.Jobs.Index(), entry => Assert.Equal(entry.Index, problem.IndexOfJob(entry.Item.Id)));
    }

    [Theory]
    [InlineData("\"due\": 39000 ", "\"due\": true ", "line 39002, jobs[39000].due")]
    [InlineData("\"due\": 20000 ", "\"size\": -1 ", "line 20002, jobs[20000].size")]
    [InlineData("\"J30000\"", "\"J5\"", "line 30002, jobs[30000].id")]
    [InlineData("\"capacity\": 1", "\"capacity\": []", "line 40002, machines[0].capacity")]
    public void An_error_in_any_part_or_after_the_list_has_its_place(string sound, string wrong, string place)
    {
        var refusal = Assert.Throws<InputException>(() => Read(Count, text => text.Replace(sound, wrong)));
        Assert.Equal($"large.json, {place}", Assert.Single(refusal.Errors).Place);
    }

    [Fact]
    public void The_checker_finds_faults_in_every_part_and_in_order()
    {
        var problem = Read(Count);
        var batches = Enumerable.Range(0, Count).Select(job => new Batch("M", job, job + 1, null, [$"J{job}"])).ToArray();
        Assert.Equal(Count, Checker.Check(problem, new() { Batches = batches }).Measures[Measure.LateJobs]);
        int[] overlong = [3, 4_095, 20_479, 39_998];
        foreach (var index in overlong) batches[index] = batches[index] with { End = index + 1.5m };
        batches[30_000] = batches[30_000] with { Jobs = ["nobody"] };
        var violations = Checker.Check(problem, new() { Batches = batches }).Violations;
        var ofOverlong = overlong.SelectMany(index => new[] { ("duration", index), ("overlap", index + 1) });
        Assert.Equal([("unknown", 30_000), .. ofOverlong, ("missing", -1)],
            violations.Select(violation => (violation.Rule, violation.Batch ?? -1)));
    }

    private static Problem Read(int count, Func<string, string>? change = null)
    {
        var jobs = Enumerable.Range(0, count).Select(job =>
            $$"""{ "id": "J{{job}}", "family": "F{{job % 7}}", "duration": 1, "due": {{job}} }, // a job""");
        var text = "{ \"jobs\": [\n" + string.Join('\n', jobs) + "\n], \"machines\": [{ \"id\": \"M\", \"capacity\": 1 }] }";
        return ProblemFile.Read([new("large.json", Encoding.UTF8.GetBytes(change?.Invoke(text) ?? text))]);
    }
}
