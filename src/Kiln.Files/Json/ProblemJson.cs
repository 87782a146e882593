using System.Text.Json;

namespace Kiln.Files;

/// <summary>A problem's JSON form.</summary>
internal static class ProblemJson
{
    public static readonly string[] Units = ["hour", "second", "minute", "day"];

    private static readonly JsonFields Fields = new("a problem", 1,
        "jobs", "machines", "families", "setups", "tariff", "pinned", "holidays", "routes", "resources", "started",
        "objective", "tieBreak", "timeUnit", "start", "timeZone", "wholeSeconds", "version", "$schema");

    public static Problem Read(NamedContent file, ReadOptions? options = null) =>
        Read(file.Name, InputFile.AsUtf8(file.Content)).Finish(options ?? new());

    public static ProblemDraft Read(string name, ReadOnlyMemory<byte> utf8)
    {
        var source = new JsonSource(name, utf8);
        var survey = new JsonSurvey(source);
        if (!survey.Has("jobs") && (survey.Has("batches") || survey.Has("schedules")))
            throw InputFile.Refuse(name, "This is a schedule, not a problem. Name the problem's file here.");
        var clock = ReadClock(source, survey);
        var startIsImplied = clock.Start is not null && survey["start"].Text is null;
        var json = new JsonInput(source, new(clock)) { RefusesNumericTimes = startIsImplied };
        var data = new ProblemData { Jobs = [], Machines = [], Clock = clock };
        for (var cursor = json.Object(Fields); json.Next(ref cursor) is { } field;)
        {
            switch (field)
            {
                case "jobs": data = data with { Jobs = json.List(ProblemParts.Job, survey.JobBookmarks) }; break;
                case "machines": data = data with { Machines = json.List(ProblemParts.Machine) }; break;
                case "families": data = data with { Families = json.List(ProblemParts.Family) }; break;
                case "setups": data = data with { Setups = json.List(ProblemParts.Setup) }; break;
                case "pinned": data = data with { Pinned = json.List(BatchJson.ReadPin) }; break;
                case "started": data = data with { Started = json.List(BatchJson.ReadStarted) }; break;
                case "holidays": data = data with { Holidays = json.List(ProblemParts.Interval) }; break;
                case "routes": data = data with { Routes = json.List(RouteJson.ReadRoute) }; break;
                case "resources": data = data with { Resources = json.List(ResourceJson.ReadResource) }; break;
                case "tariff": data = data with { Tariff = ProblemParts.Tariff(ref json) }; break;
                case "objective": data = data with { Objective = ProblemParts.Weights(ref json, isTieBreak: false) }; break;
                case "tieBreak": data = data with { TieBreak = ProblemParts.Weights(ref json, isTieBreak: true) }; break;
                case "wholeSeconds": json.Flag(); break;
                case "version": JsonSurvey.ReadVersion(ref json); break;
                case "timeUnit": json.Choice("a time unit", Units); break;
                case "start" when json.IsText && clock.Start is not null: json.Time(); break;
                case "start": Refuse(ref json, "The start must be a date-time, such as \"2026-03-02T06:00\"."); break;
                case "timeZone" when !json.IsText:
                    Refuse(ref json,
                    "The time zone must be a name, such as \"Europe/Berlin\"."); break;
                default: json.Text(); break;
            }
        }

        return new(data, source.Report);
    }

    public static void Write(Stream stream, Problem problem) => JsonOutput.Write(stream, writer => Write(writer, problem));

    public static void Write(Utf8JsonWriter writer, Problem problem) => new ProblemWriter(problem).Write(writer);

    private static void Refuse(ref JsonInput json, string message)
    {
        json.Fail(json.Offset, message);
        json.Skip();
    }

    private static Clock ReadClock(JsonSource source, JsonSurvey survey)
    {
        var unit = (TimeUnit)Math.Max(
            0, Array.FindIndex(Units, name => name.Equals(survey["timeUnit"].Text, StringComparison.OrdinalIgnoreCase)));
        Zone? zone = null;
        if (survey["timeZone"] is (var offset, { } id) && !Zone.TryFind(id, out zone, out var error))
        {
            source.Fail(offset, error);
            zone = Zone.Find("UTC", "timeZone");
        }

        var moments = Moment.TryParse(survey["start"].Text, out var start) ? [start] : survey.Releases;
        var clock = TimeFormat.ClockFrom(moments, unit, zone) ?? new() { Unit = unit, TimeZone = zone?.Id };
        return clock with { IsInWholeSeconds = survey.IsInWholeSeconds };
    }
}
