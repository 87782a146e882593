using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Kiln.Files;
using Kiln.Instances;
using Kiln.Server.Edits;
using Kiln.Server.Queue;
using Kiln.Server.Runs;
using Kiln.Server.Store;
using Kiln.Solving;
using Microsoft.AspNetCore.Http;

namespace Kiln.Server.Api;

/// <summary>Takes a run in: refuses at once what a worker would refuse later, stores the run, and only then queues it.</summary>
internal sealed class Submission(WorkerContext worker, PlantStore plants, Offload offload)
{
    public const string KeyHeader = "Idempotency-Key";

    private const string Latest = "latest";

    private ServiceOptions Options => worker.Options;

    /// <summary>Returns the new run, or the earlier one with the same idempotency key.</summary>
    public async Task<Run> Accept(HttpRequest request, QuestionKind? question = null)
    {
        var keyHash = request.Headers[KeyHeader].ToString() is { Length: > 0 } key ? Hash(Encoding.UTF8.GetBytes(key)) : null;

        // In this order, because the run that fills the queue may be the first of two with this key.
        var isFull = await worker.Runs.Count(RunState.Queued) >= Options.MaxQueue;
        var earlier = keyHash is null ? null : await worker.Runs.FindByKey(keyHash);
        if (isFull && earlier is null) throw QueueFull();

        var upload = await Upload.Read(request, Options);

        // A retry must not depend on the run that it replans from, which may have gone since.
        var previous = earlier is null ? await FindPrevious(upload) : null;
        if (earlier is null && upload.Arguments.Text("plant") is { } plant
            && (!Run.IsId(plant) || await plants.Find(plant) is null))
            upload.Arguments.Refuse("plant", $"There is no plant {Wording.Quote(plant)}. It may have been deleted.");
        var (run, input) = await offload.Run(() =>
            Prepare(upload, previous, keyHash, question), request.HttpContext.RequestAborted);
        var stored = earlier ?? await worker.Runs.Add(run, input, Options.MaxQueue) ?? throw QueueFull();
        if (stored.Fingerprint != run.Fingerprint)
            throw new Refusal(422, $"This {KeyHeader} was used for another problem or other options. Send a new key.");
        if (stored.Id != run.Id) return stored;

        worker.Log.RunAccepted(run.Id, run.Jobs, run.Method);
        worker.Metrics.Accepted();
        worker.Queue.Add(run.Id);
        return run;
    }

    /// <summary>The names of the methods that would take the run that this request describes.</summary>
    public async Task<List<string>> FittingMethods(HttpRequest request)
    {
        var upload = await Upload.Read(request, Options);
        var earlier = await FindPrevious(upload);
        var settings = ReadSettings(upload.Arguments, null);
        var reading = new Reading(upload);
        upload.Arguments.Require();
        return await offload.Run(
            () =>
            {
                var problem = reading.Read();
                settings = settings with { Now = reading.Now };
                var instance = Trial(Options.Catalog.Find("auto"), problem, earlier?.Invoke(problem), settings, reading).Instance;
                return Options.Catalog.Methods
                    .Where(method => settings.Objectives is null ? method.FindsSchedules : method.FindsFronts)
                    .Where(method => RefusalOf(method, instance, settings) is null).Select(method => method.Name).ToList();
            },
            request.HttpContext.RequestAborted);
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

    /// <summary>Prepares the run as its worker would, and so finds what the past and the pins contradict.</summary>
    private static Preparation Trial(Method method, Problem problem, Schedule? previous, RunSettings settings, Reading reading)
    {
        if (settings.Objectives is { } both)
            problem = new(problem.Data with { Objective = new(both.Select(measure => KeyValuePair.Create(measure, 1m))) });
        try
        {
            return new(problem, method, settings.Apply(new() { Previous = previous }), CancellationToken.None);
        }
        catch (InputException refusal) when (reading.Edits is not null)
        {
            throw new PlainPlaces(JsonNode.Parse(Documents.Write(problem))!).Reword(refusal);
        }
    }

    /// <summary>The settings with the plant's log, once it is known that the run can have its baseline.</summary>
    private static RunSettings WithBaseline(RunSettings settings, Preparation trial, Schedule? log)
    {
        var options = settings.Apply(new() { BaselineLog = log });
        if (settings.Objectives is not null) FrontRun.RequireTaken(options);
        if (log is null) return settings;
        BaselineRun.For(trial, options);
        var json = Documents.Write(trial.Instance.Problem, new([log]), ".json");
        return settings with { BaselineLog = Encoding.UTF8.GetString(json) };
    }

    private static string? RefusalOf(Method method, Instance instance, RunSettings settings) =>
        settings.Objectives is null ? method.Refusal(instance) : method.FrontRefusal(instance);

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

    private (Run Run, RunInput Input) Prepare(
        Upload upload, Func<Problem, Schedule>? earlier, string? keyHash, QuestionKind? question)
    {
        var given = upload.Arguments;
        var time = given.Number("time", 0.001, Options.MaxTime.TotalSeconds);
        var threads = given.Number("threads", 1, 256);
        var method = given.Try(() => Options.Catalog.Find(given.Text("method") ?? "auto"))!;
        var settings = ReadSettings(given, method);
        var name = given.Name("name") ?? (upload is { IsForm: true, Files: [var first, ..] } ? first.Name : null);
        var previousFile = upload.Side("previous");
        if (previousFile is not null && given.Text("previous") is not null)
            given.Refuse("previous", "Give a run's id or a file, not both.");

        // Not the file's name, which two lines' exports may share.
        var isFromLatest = Has(given, "previous", Latest);
        if (isFromLatest && given.Text("name") is null) given.Refuse("name", "previous=latest needs a name. Add name=LINE.");
        if (isFromLatest && given.Text("point") is not null)
            given.Refuse("point", "previous=latest never takes a front. Give its id.");
        var reading = new Reading(upload);
        var log = upload.Side(QuestionRoutes.LogPart);
        QuestionRoutes.RequirePartsUsed(question, upload);
        settings = settings with { AsItIs = given.Flag(Option.AsItIs.Name) ?? false };
        var isReplan = previousFile is not null || given.Text("previous") is not null;
        if (settings.AsItIs && (!isReplan || given.Text(OptionNames.Margin) is not null || settings.Objectives is not null
            || method is { DefaultTime: null }))
            given.Refuse(Option.AsItIs.Name, "It needs a previous plan, and takes no margin, no front and no published method.");
        given.Require();

        var problem = reading.Read();
        var previous = previousFile is null ? earlier?.Invoke(problem) : reading.ReadSchedule(previousFile, problem);
        settings = settings with { Now = reading.Now };
        var trial = Trial(method, problem, previous, settings, reading);
        trial.Refuse(RefusalOf(method, trial.Instance, settings));
        settings = WithBaseline(settings, trial, log is null ? null : reading.ReadLog(log, problem));
        if (question is { } kind)
        {
            settings = settings with { Question = QuestionRoutes.Read(kind, upload, reading, problem) };
            var options = settings.Apply(new() { Catalog = Options.Catalog, Method = method.Name, Previous = previous });

            // The plan of a name, and that of a retry, are not known here.
            if (previous is not null || !isReplan) settings.Question.Prepare(kind, problem, options, CancellationToken.None);
        }

        var usualTime = question switch
        {
            QuestionKind.Promise => PromiseRun.DefaultTime,
            QuestionKind.Simulate => null,
            QuestionKind.Compare or null => method.DefaultTime,
        };
        if (time is null && settings.Iterations is null && usualTime is { } usual)
            time = Math.Min(usual.TotalSeconds, Options.MaxTime.TotalSeconds);

        var json = Documents.Write(problem);
        var text = Documents.Write(settings);
        var previousJson = previous is null ? null : Documents.Write(problem, new([previous]), ".json");
        var choices =
            FormattableString.Invariant($"{method.Name} {time} {threads} {given.Text("previous")} {given.Text("point")} {text}");
        if (question is not null) choices += $" {question}";
        if (isFromLatest) choices += $" {name}";
        if (given.Text("plant") is { } plant) choices += $" {plant}";
        var run = new Run
        {
            Name = name is null ? null : Wording.Printable(string.Concat(name.EnumerateRunes().Take(Arguments.LongestName))),
            IsFront = settings.Objectives is not null,
            Question = question,
            Method = method.Name,
            Time = time,

            // A share of the free cores would make a run in iterations depend on the load.
            Threads = threads ?? (settings.Iterations is null && question != QuestionKind.Simulate ? null : 1),
            Jobs = problem.Jobs.Count,
            Machines = problem.Machines.Count,
            Goal = settings.Objectives is { } both ? string.Join(',', both.Select(measure => measure.Name()))
                : problem.Objective.ToString(),
            TimeUnit = problem.Clock.Unit,
            Plant = given.Text("plant"),
            Adopted = given.Text("plant") is null ? null : DateTimeOffset.UtcNow.UtcTicks,
            Previous = earlier is null ? null : given.Text("previous"),
            PreviousPoint = earlier is null ? null : given.Number("point", 0, int.MaxValue),
            StartsFromLatest = isFromLatest,
            Warnings = Run.Lines(reading.Edits is null ? reading.Warnings : reading.PlainWarnings),
            Doubts = reading.Doubts is [_, ..] doubts ? JsonSerializer.Serialize(doubts) : null,
            KeyHash = keyHash,
            Fingerprint = keyHash is null ? null
                : Has(given, OptionNames.Now, Present.Word) || Has(given, OptionNames.Start, Present.Word) ? HashAsSent(upload)
                : Hash(json, Encoding.UTF8.GetBytes(choices), previousFile is null ? [] : previousJson!),
        };
        return (run, new()
        {
            Id = run.Id,
            Problem = json,
            Settings = text,
            Previous = previousJson,
            Unedited = reading.Unedited == problem ? null : Documents.Write(reading.Unedited!),
            Edits = reading.Edits,
        });
    }
}
