using System.Diagnostics.Metrics;
using Kiln.Server.Store;

namespace Kiln.Server;

/// <summary>The instruments of the meter <c>Kiln.Server</c>. ASP.NET Core measures the requests itself.</summary>
internal sealed class ServiceMetrics
{
    public const string MeterName = "Kiln.Server";

    private static readonly InstrumentAdvice<double> Seconds =
        new() { HistogramBucketBoundaries = [0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 900, 3_600] };

    private readonly Counter<long> accepted;
    private readonly Counter<long> finished;
    private readonly Counter<long> lost;
    private readonly Counter<long> refused;
    private readonly UpDownCounter<long> running;
    private readonly Histogram<double> waiting;
    private readonly Histogram<double> solving;

    public ServiceMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(MeterName);
        accepted = meter.CreateCounter<long>("kiln.runs.accepted", "{run}", "Runs stored.");
        finished = meter.CreateCounter<long>("kiln.runs.finished", "{run}", "Runs ended, by state.");
        lost = meter.CreateCounter<long>("kiln.runs.lost", "{run}", "Runs taken back from a silent worker or a dead solver.");
        refused = meter.CreateCounter<long>("kiln.requests.refused", "{request}", "Requests refused, by status.");
        running = meter.CreateUpDownCounter<long>("kiln.runs.running", "{run}", "Runs that this process is solving.");
        waiting = meter.CreateHistogram("kiln.run.wait", "s", "The time from submission to the first attempt.", null, Seconds);
        solving = meter.CreateHistogram("kiln.run.duration", "s", "The solving time of an ended run.", null, Seconds);
        meter.CreateObservableGauge(
            "kiln.runs.queued", () => Stored.GetValueOrDefault(RunState.Queued), "{run}", "Runs that wait in the store.");
        meter.CreateObservableGauge(
            "kiln.runs.stored",
            () => Enum.GetValues<RunState>().Select(state => new Measurement<int>(Stored.GetValueOrDefault(state), Tag(state))),
            "{run}",
            "Runs in the store, by state, whichever process solved them.");
        meter.CreateObservableGauge("kiln.workers", () => Workers, "{process}", "Processes that take runs.");
        meter.CreateObservableGauge("kiln.store.up", () => IsStoreUp ? 1 : 0, null, "Whether the store takes writes.");
    }

    public IReadOnlyDictionary<RunState, int> Stored { get; set; } = new Dictionary<RunState, int>();

    public int Workers { get; set; }

    public bool IsStoreUp { get; set; }

    public void Accepted() => accepted.Add(1);

    public void Refused(int status) => refused.Add(1, new KeyValuePair<string, object?>("status", status));

    public void Lost() => lost.Add(1);

    public void Started(Run run)
    {
        running.Add(1);
        if (run.Attempt == 1)
            waiting.Record(Math.Max(0, TimeSpan.FromTicks(DateTimeOffset.UtcNow.UtcTicks - run.Created).TotalSeconds));
    }

    public void Left() => running.Add(-1);

    public void Finished(RunState state, double seconds)
    {
        finished.Add(1, Tag(state));
        solving.Record(seconds);
    }

    private static KeyValuePair<string, object?> Tag(RunState state) => new("state", state.ToString().ToLowerInvariant());
}
