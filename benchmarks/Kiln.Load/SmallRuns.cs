using System.Diagnostics;
using System.Text.Json;
using Kiln.Files;

namespace Kiln.Load;

/// <summary>
/// Times runs of ten jobs on an idle server, with the default options, from sending the problem to having the plan.
/// </summary>
internal static class SmallRuns
{
    private const int Runs = 11;
    private const int Jobs = 10;

    /// <summary>Each run takes other jobs of the large problem.</summary>
    public static async Task<List<TimeSpan>> Time(Uri server, Problem large)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server };
        await http.GetStringAsync("/healthz");
        var times = new List<TimeSpan>();
        foreach (var jobs in large.Data.Jobs.Chunk(Jobs).Take(Runs))
        {
            using var json = new MemoryStream();
            ProblemFile.Write(new(large.Data with { Jobs = jobs, Pinned = [] }), json, ".json");
            using var body = new ByteArrayContent(json.ToArray()) { Headers = { ContentType = new("application/json") } };
            var began = Stopwatch.GetTimestamp();
            using var accepted = (await http.PostAsync("/api/v1/runs", body)).EnsureSuccessStatusCode();
            var run = JsonElement.Parse(await http.GetByteArrayAsync($"{accepted.Headers.Location}?wait=60"));
            times.Add(Stopwatch.GetElapsedTime(began));
            if (!run.GetProperty("state").ValueEquals("done"))
                throw new InvalidOperationException($"A small run did not end: {run}");
        }

        return times;
    }
}
