using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace Kiln.Load;

/// <summary>
/// Clients that each submit a run, ask for it with its schedule ten times a second until it ends, and submit the next.
/// </summary>
internal sealed class Crowd(Uri server, byte[] problem, double seconds)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private int submitted;

    public ConcurrentQueue<TimeSpan> StatusTimes { get; } = [];

    public ConcurrentQueue<TimeSpan> SubmitTimes { get; } = [];

    /// <summary>Those of the runs that ended as done.</summary>
    public ConcurrentQueue<byte[]> Schedules { get; } = [];

    public Task Run(int runs, int clients) => Task.WhenAll(Enumerable.Range(0, clients).Select(async _ =>
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server };
        while (Interlocked.Increment(ref submitted) is var seed && seed <= runs) await Solve(http, seed);
    }));

    private static async Task<JsonElement> Timed(Func<Task<HttpResponseMessage>> send, ConcurrentQueue<TimeSpan> times)
    {
        var began = Stopwatch.GetTimestamp();
        using var response = await send();
        times.Enqueue(Stopwatch.GetElapsedTime(began));
        return JsonElement.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync());
    }

    private async Task Solve(HttpClient http, int seed)
    {
        using var body = new ByteArrayContent(problem) { Headers = { ContentType = new("application/json") } };
        var run = await Timed(() => http.PostAsync($"/api/v1/runs?time={seconds}&seed={seed}", body), SubmitTimes);
        var route = $"/api/v1/runs/{run.GetProperty("id")}";
        do
        {
            await Task.Delay(Pause);
            run = await Timed(() => http.GetAsync(route), StatusTimes);
        }
        while (run.GetProperty("state").GetString() is "queued" or "running");

        if (run.GetProperty("state").ValueEquals("done"))
            Schedules.Enqueue(Encoding.UTF8.GetBytes(run.GetProperty("schedule").GetRawText()));
        else await Console.Error.WriteLineAsync($"{route} ended as {run.GetProperty("state")}: {run.GetProperty("error")}");
    }
}
