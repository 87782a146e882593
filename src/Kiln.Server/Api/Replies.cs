using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Kiln.Files;
using Kiln.Server.Store;

namespace Kiln.Server.Api;

internal sealed record Accepted(string Id, IReadOnlyList<DoubtReply> Doubts);

internal sealed record RunReply(
    string Id, RunState State, string? Name, string Kind, string Method, double? Time, int Jobs, int Machines, string? Previous,
    int Attempt, string? Worker, DateTimeOffset Created, DateTimeOffset? Finished, int Revision, double Seconds,
    ScheduleStatus? Status, double? Objective, double? LowerBound, int? Unscheduled, int? Points, IReadOnlyList<string> Warnings,
    IReadOnlyList<DoubtReply> Doubts, string? Error, RawJson? Schedule, RawJson? Front, string? Goal, TimeUnit? TimeUnit,
    string? Plant, int? PreviousPoint, RawJson? Answer)
{
    /// <summary>
    /// A remedy has two constructors, between which the serialiser cannot choose. Its option is set afterwards.
    /// </summary>
    private static readonly JsonSerializerOptions DoubtJson = new()
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(type =>
        {
            if (type.Type == typeof(Remedy)) type.CreateObject = () => new Remedy("");
        }),
    };

    public static RunReply Of(Run run, RunPlan? plan = null) => new(
        run.Id, run.State, run.Name, KindOf(run), run.Method, run.Time, run.Jobs, run.Machines,
        run.Previous, run.Attempt, run.Worker, Instant(run.Created), run.Finished is { } end ? Instant(end) : null, run.Revision,
        run.Seconds, run.Status, run.Objective, run.LowerBound, run.Unscheduled, run.Points, run.Warnings?.Split('\n') ?? [],
        DoubtsOf(run), run.Error,
        plan is null || run.IsFront || run.Question is not null ? null : new(plan.Result),
        plan is null || !run.IsFront ? null : new(plan.Result),
        run.Goal, run.TimeUnit, run.Plant, run.PreviousPoint, plan is null || run.Question is null ? null : new(plan.Result));

    public static IReadOnlyList<DoubtReply> DoubtsOf(Run run) =>
        run.Doubts is null ? [] : JsonSerializer.Deserialize<List<DoubtReply>>(run.Doubts, DoubtJson)!;

    public static DateTimeOffset Instant(long ticks) => new(ticks - (ticks % TimeSpan.TicksPerMillisecond), TimeSpan.Zero);

    private static string KindOf(Run run) =>
        run.Question is { } question ? QuestionRoutes.NameOf(question) : run.IsFront ? "front" : "schedule";
}

internal sealed record RunList(IReadOnlyList<RunReply> Runs, int Total, int Page, int PageSize);

internal sealed record TableReply(
    string Name, string File, string? Sheet, string? Role, int Rows, IReadOnlyList<string> Fields,
        IReadOnlyList<ColumnReading> Columns);

internal sealed record ExampleReply(string Name, int Jobs, int Machines, string Objective);

internal sealed record MethodReply(
    string Name, string Summary, string Source, string Takes, bool FindsSchedules, bool FindsFronts,
        IReadOnlyList<MethodParameter> Parameters);

internal sealed record InfoReply(
    string Version, IReadOnlyList<string> Measures, IReadOnlyList<string> Formats, LimitsReply Limits,
    IReadOnlyList<string> Features, bool ReadOnly, bool NeedsKey);

internal sealed record LimitsReply(long BodyBytes, double Seconds, int Queue);

internal sealed record HealthReply(string Status, string? Detail);

/// <summary>A document that Kiln wrote, copied into a reply without being parsed again.</summary>
[JsonConverter(typeof(Converter))]
internal sealed record RawJson(byte[] Utf8)
{
    private sealed class Converter : JsonConverter<RawJson>
    {
        public override RawJson Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(JsonSerializer.SerializeToUtf8Bytes(JsonElement.ParseValue(ref reader)));

        // Without its last line break, which ends a file.
        public override void Write(Utf8JsonWriter writer, RawJson value, JsonSerializerOptions options) =>
            writer.WriteRawValue(value.Utf8.AsSpan().TrimEnd("\r\n"u8), skipInputValidation: true);
    }
}
