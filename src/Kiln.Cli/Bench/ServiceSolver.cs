using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;
using Kiln.Files;

namespace Kiln.Cli;

/// <summary>Sends runs to a Kiln service, waits for them, and checks what comes back. Thread-safe.</summary>
internal sealed class ServiceSolver : IBenchSolver, IDisposable
{
    private static readonly TimeSpan PollEvery = TimeSpan.FromSeconds(0.1);
    private readonly HttpClient client;
    private readonly bool namesThreads;

    public ServiceSolver(string url, string? key, bool namesThreads)
    {
        if (!Uri.TryCreate(url.TrimEnd('/') + "/api/v1/", UriKind.Absolute, out var root)
            || root.Scheme is not ("http" or "https"))
            throw Refuse($"{Wording.Quote(url)} is not an address. Give one such as http://127.0.0.1:5080.");
        if (key is not null && !key.Trim().All(c => c is >= ' ' and <= '~'))
            throw Refuse("KILN_API_KEY holds characters that no header can carry.");
        this.namesThreads = namesThreads;

        // The key goes to the address given, and nowhere else.
        client = new(new SocketsHttpHandler { AllowAutoRedirect = false }) { BaseAddress = root };
        if (!string.IsNullOrWhiteSpace(key)) client.DefaultRequestHeaders.Authorization = new("Bearer", key.Trim());
    }

    public SolveResult Solve(Problem problem, SolveOptions options, CancellationToken cancellation) =>
        new() { Schedule = Checked(problem, ScheduleJson.Read(Run(problem, Query(options), "schedule", cancellation), problem)) };

    public FrontResult FindFront(
        Problem problem, Measure first, Measure second, SolveOptions options, CancellationToken cancellation)
    {
        var front = FrontJson.Read(
            Run(problem, $"{Query(options)}&objectives={first.Name()},{second.Name()}", "front", cancellation), problem);
        if (front.Schedules.Count == 0) throw Refuse("The service returned an empty front.");
        return new() { Front = front with { Schedules = [.. front.Schedules.Select(schedule => Checked(problem, schedule))] } };
    }

    public void Dispose() => client.Dispose();

    private static InputException Refuse(string message) => new("--service", message);

    private static Schedule Checked(Problem problem, Schedule schedule)
    {
        var report = Checker.Check(problem, schedule);
        if (!report.IsValid) throw Refuse($"The service returned a schedule that breaks a rule. {report.Violations[0].Message}");
        return schedule with { Objective = report.Objective, Measures = report.Measures };
    }

    private static JsonElement Field(JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty(name, out var field) ? field : default;

    private string Query(SolveOptions options)
    {
        var invariant = CultureInfo.InvariantCulture;
        var query = new StringBuilder().Append(invariant, $"method={Uri.EscapeDataString(options.Method)}&seed={options.Seed}");
        if (options.TimeLimit is { } time) query.Append(invariant, $"&time={time.TotalSeconds}");
        if (options.Iterations is { } iterations) query.Append(invariant, $"&iterations={iterations}");
        if (namesThreads) query.Append(invariant, $"&threads={options.Threads}");
        foreach (var (name, value) in options.Parameters)
            query.Append(invariant, $"&set={Uri.EscapeDataString($"{name}={value}")}");
        return query.ToString();
    }

    private NamedContent Run(Problem problem, string query, string result, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var body = new MemoryStream();
        ProblemJson.Write(body, problem);
        var id = Field(Send(HttpMethod.Post, $"runs?{query}", body.ToArray(), cancellation), "id").ToString();
        var route = $"runs/{Uri.EscapeDataString(id)}";
        var status = $"{route}?schedule=false";
        while (Field(Send(HttpMethod.Get, status, null, cancellation), "state").ToString() is "queued" or "running")
        {
            if (!cancellation.WaitHandle.WaitOne(PollEvery)) continue;
            Send(HttpMethod.Post, $"{route}/stop", null, cancellation);
            cancellation.ThrowIfCancellationRequested();
        }

        var run = Send(HttpMethod.Get, route, null, cancellation);
        var (state, error) = (Field(run, "state").ToString(), Field(run, "error").ToString());
        if (state == "done" && Field(run, result).ValueKind == JsonValueKind.Object)
            return new($"run {id}", Encoding.UTF8.GetBytes(Field(run, result).GetRawText()));
        throw error.StartsWith("method: ", StringComparison.Ordinal)
            ? new InputException("method", error["method: ".Length..])
            : Refuse($"Run {Wording.Quote(id)} ended as {Wording.Quote(state)}, not as done. {error}".TrimEnd());
    }

    /// <summary>A request is never cut off by Ctrl-C, so that no run is left behind unknown. Only waiting for room is.</summary>
    private JsonElement Send(HttpMethod method, string route, byte[]? body, CancellationToken cancellation)
    {
        try
        {
            while (true)
            {
                using var request = new HttpRequestMessage(method, route);
                if (body is not null)
                    request.Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } };
                using var response = client.Send(request, CancellationToken.None);
                if (response.StatusCode != HttpStatusCode.TooManyRequests && response.Headers.RetryAfter is null)
                    return Answer(response);
                if (cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(1))) cancellation.ThrowIfCancellationRequested();
            }
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException or IOException)
        {
            throw Refuse($"{client.BaseAddress!.Authority} does not answer. Is kiln serve running there? {error.Message}");
        }
        catch (JsonException)
        {
            throw Refuse($"{client.BaseAddress!.Authority} does not answer as a Kiln service does. Check the address.");
        }
    }

    private static JsonElement Answer(HttpResponseMessage response)
    {
        if (response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden)
            throw Refuse("The service did not accept the key. Put its key in KILN_API_KEY.");
        using var document = JsonDocument.Parse(response.Content.ReadAsStream());
        var answer = document.RootElement.Clone();
        if (response.IsSuccessStatusCode) return answer;
        if (Field(answer, "errors") is { ValueKind: JsonValueKind.Array } errors && errors.GetArrayLength() > 0)
            throw new InputException([.. errors.EnumerateArray()
                .Select(error => new InputError(Field(error, "place").ToString(), Field(error, "message").ToString()))]);
        throw Refuse($"The service answered {(int)response.StatusCode}. {Field(answer, "detail")}".TrimEnd());
    }
}
