using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Kiln.Files;
using Kiln.Server.Queue;
using Kiln.Server.Runs;
using Kiln.Server.Store;
using Kiln.Solving;
using Microsoft.AspNetCore.Http;

namespace Kiln.Server.Api;

/// <summary>Takes a run in: refuses at once what a worker would refuse later, stores the run, and only then queues it.</summary>
internal sealed class Submission(WorkerContext worker, Offload offload)
{
    public const string KeyHeader = "Idempotency-Key";

    private const int LongestName = 200;
    private const string Latest = "latest";

    private ServiceOptions Options => worker.Options;

    /// <summary>Returns the new run, or the earlier one with the same idempotency key.</summary>
    public async Task<Run> Accept(HttpRequest request)
    {
        var keyHash = request.Headers[KeyHeader].ToString() is { Length: > 0 } key ? Hash(Encoding.UTF8.GetBytes(key)) : null;

        // In this order, because the run that fills the queue may be the first of two with this key.
        var isFull = await worker.Runs.Count(RunState.Queued) >= Options.MaxQueue;
        var earlier = keyHash is null ? null : await worker.Runs.FindByKey(keyHash);
        if (isFull && earlier is null) throw QueueFull();

        var upload = await Upload.Read(request, Options);

        // A retry must not depend on the run that it replans from, which may have gone since.
        var previous = earlier is null ? await FindPrevious(upload) : null;
        var (run, input) = await offload.Run(() => Prepare(upload, previous, keyHash), request.HttpContext.RequestAborted);
        var stored = earlier ?? await worker.Runs.Add(run, input, Options.MaxQueue) ?? throw QueueFull();
        if (stored.Fingerprint != run.Fingerprint)
            throw new Refusal(422, $"This {KeyHeader} was used for another problem or other options. Send a new key.");
        if (stored.Id != run.Id) return stored;

        worker.Log.RunAccepted(run.Id, run.Jobs, run.Method);
        worker.Metrics.Accepted();
        worker.Queue.Add(run.Id);
        return run;
    }

    private static string Hash(params byte[][] parts) =>
        Convert.ToHexStringLower(SHA256.HashData([.. parts.SelectMany(part => SHA256.HashData(part))]));

    /// <summary>For a request that names the present, which its retry would read as another time.</summary>
    private static string HashAsSent(Upload upload) => Hash(
    [
        .. upload.Contents,
        .. from option in Option.Solving.OrderBy(option => option.Name, StringComparer.Ordinal)
           from text in upload.Arguments.All(option.Name)
           select Encoding.UTF8.GetBytes($"{option.Name}={text}"),
    ]);

    private static bool Has(Arguments given, string option, string word) =>
        word.Equals(given.Text(option), StringComparison.OrdinalIgnoreCase);

    /// <summary>The table's options for solving. Of a parameter that is set twice, the last value counts.</summary>
    private static GivenOptions SolvingOptions(Arguments given)
    {
        var options = given.Given(OptionTable.Solving.Where(row => row.Name != OptionNames.Set));
        options.Add(OptionNames.Set, given.All(OptionNames.Set).Reverse().DistinctBy(text => text.Split('=')[0].Trim()));
        return options;
    }

    private static RunSettings ReadSettings(Arguments given, Method? method)
    {
        var texts = SolvingOptions(given);
        var settings = RunSettings.Of(given.Try(() => OptionTable.Solving.Apply(new(), texts)) ?? new(), texts) with
        {
            Objectives = given.Text("objectives") is { } text ? given.Try(() => ReadMeasures(text)) : null,
        };
        if (method is null) return settings;
        given.Try(() => new Settings(method, settings.Parameters));
        if (given.Text("objectives") is null && !method.FindsSchedules)
            given.Refuse("method", $"Method {method.Name} finds fronts. Add objectives=makespan,energyCost.");
        else if (settings.Objectives is not null && !method.FindsFronts)
            given.Refuse("method", $"Method {method.Name} finds one schedule, not a front. Leave out objectives, or use auto.");
        return settings;
    }

    private static List<Measure> ReadMeasures(string text) =>
        text.Split(',').Select(name => MeasureNames.Parse(name, "objectives")).ToList() is [_, _] both && both[0] != both[1]
            ? both
            : throw new InputException(
                "objectives", $"{Wording.Quote(text)} will not do. Give two different measures, such as makespan,energyCost.");

    private static void RequireHonoured(Method method, Problem problem, Schedule? previous, RunSettings settings)
    {
        if (settings.Objectives is { } both)
            problem = new(problem.Data with { Objective = new(both.Select(measure => KeyValuePair.Create(measure, 1m))) });
        var trial = new Preparation(problem, method, settings.Apply(new() { Previous = previous }), CancellationToken.None);
        trial.Refuse(settings.Objectives is null ? method.Refusal(trial.Instance) : method.FrontRefusal(trial.Instance));
    }

    private Refusal QueueFull() =>
        new(429, $"The queue is full: {Options.MaxQueue} runs wait. Try again when some have started.");

    // The earlier result is read later, against the new problem, whose time 0 may differ.
    private async Task<Func<Problem, Schedule>?> FindPrevious(Upload upload)
    {
        var id = upload.Arguments.Text("previous");
        var point = upload.Arguments.Number("point", 0, int.MaxValue);
        if (id is null || Has(upload.Arguments, "previous", Latest)) return null;
        var (run, plan) = Run.IsId(id) ? await worker.Runs.FindWithPlan(id) : default;
        if (run is null || plan is null)
            upload.Arguments.Refuse(
                "previous",
                run is null ? $"There is no run {Wording.Quote(id)}. Give a run's id, or latest." : "That run has no plan yet.");
        else if (run.IsFront && point is null)
            upload.Arguments.Refuse("point", "The earlier run is a front. Say which of its points to replan from.");
        else
            return problem => Documents.ReadOutcome(run, plan, problem).At(point ?? 0).Schedules[0];
        return null;
    }

    private (Run Run, RunInput Input) Prepare(Upload upload, Func<Problem, Schedule>? earlier, string? keyHash)
    {
        var given = upload.Arguments;
        var time = given.Number("time", 0.001, Options.MaxTime.TotalSeconds);
        var threads = given.Number("threads", 1, 256);
        var method = given.Try(() => Options.Catalog.Find(given.Text("method") ?? "auto"))!;
        var settings = ReadSettings(given, method);
        var name = given.Text("name") ?? (upload is { IsForm: true, Files: [var first, ..] } ? first.Name : null);
        if (given.Text("name")?.Length > LongestName)
            given.Refuse("name", $"It is longer than {LongestName} characters. Shorten it.");
        var previousFile = upload.Side("previous");
        if (previousFile is not null && given.Text("previous") is not null)
            given.Refuse("previous", "Give a run's id or a file, not both.");

        // Not the file's name, which two lines' exports may share.
        var isFromLatest = Has(given, "previous", Latest);
        if (isFromLatest && given.Text("name") is null) given.Refuse("name", "previous=latest needs a name. Add name=LINE.");
        if (isFromLatest && given.Text("point") is not null)
            given.Refuse("point", "previous=latest never takes a front. Give its id.");
        var reading = new Reading(upload);
        given.Require();

        var problem = reading.Read();
        var previous = previousFile is null ? earlier?.Invoke(problem) : reading.ReadSchedule(previousFile, problem);
        settings = settings with { Now = reading.Now };
        RequireHonoured(method, problem, previous, settings);
        if (time is null && settings.Iterations is null && method.DefaultTime is { } usual)
            time = Math.Min(usual.TotalSeconds, Options.MaxTime.TotalSeconds);

        var json = Documents.Write(problem);
        var text = Documents.Write(settings);
        var previousJson = previous is null ? null : Documents.Write(problem, new([previous]), ".json");
        var choices =
            FormattableString.Invariant($"{method.Name} {time} {threads} {given.Text("previous")} {given.Text("point")} {text}");
        if (isFromLatest) choices += $" {name}";
        var run = new Run
        {
            Name = name is null ? null : Wording.Printable(string.Concat(name.EnumerateRunes().Take(LongestName))),
            IsFront = settings.Objectives is not null,
            Method = method.Name,
            Time = time,

            // A share of the free cores would make a run in iterations depend on the load.
            Threads = threads ?? (settings.Iterations is null ? null : 1),
            Jobs = problem.Jobs.Count,
            Machines = problem.Machines.Count,
            Previous = earlier is null ? null : given.Text("previous"),
            StartsFromLatest = isFromLatest,
            Warnings = Run.Lines(reading.Warnings),
            Doubts = reading.Doubts is [_, ..] doubts ? JsonSerializer.Serialize(doubts) : null,
            KeyHash = keyHash,
            Fingerprint = keyHash is null ? null
                : Has(given, OptionNames.Now, Present.Word) || Has(given, OptionNames.Start, Present.Word) ? HashAsSent(upload)
                : Hash(json, Encoding.UTF8.GetBytes(choices), previousFile is null ? [] : previousJson!),
        };
        return (run, new() { Id = run.Id, Problem = json, Settings = text, Previous = previousJson });
    }
}
