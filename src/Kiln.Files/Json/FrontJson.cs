using System.Text.Json;

namespace Kiln.Files;

/// <summary>A front's JSON form: two measures, and ordinary schedules.</summary>
internal static class FrontJson
{
    private const string Continuation = "continuation";

    private static readonly JsonFields Fields =
        new("a front", 2, "objectives", "schedules", "version", "$schema", Continuation, DoubtJson.Name);

    public static Front Read(NamedContent file, Problem problem)
    {
        var source = new JsonSource(file.Name, InputFile.AsUtf8(file.Content));
        if (new JsonSurvey(source).Has("batches"))
            throw InputFile.Refuse(file.Name, "This is one schedule, not a front. Name a file that kiln front wrote.");
        var json = new JsonInput(source, new(problem.Clock));
        var front = new Front { Objectives = [], Schedules = [] };
        for (var cursor = json.Object(Fields); json.Next(ref cursor) is { } field;)
        {
            switch (field)
            {
                case "objectives": front = front with { Objectives = Objectives(ref json) }; break;
                case "schedules": front = front with { Schedules = json.List(new ScheduleReader(problem).Read) }; break;
                case "version": JsonSurvey.ReadVersion(ref json); break;
                case Continuation or DoubtJson.Name: json.Skip(); break;
                default: json.Text(); break;
            }
        }

        source.ThrowIfFailed();
        return front;
    }

    public static void Write(Stream stream, Problem problem, Front front, IReadOnlyList<Doubt>? doubts = null) =>
        JsonOutput.Write(stream, writer => Write(writer, problem, front, doubts));

    /// <summary>Writes the front as the writer's next value.</summary>
    public static void Write(Utf8JsonWriter writer, Problem problem, Front front, IReadOnlyList<Doubt>? doubts = null)
    {
        writer.WriteStartObject();
        writer.WriteNumber("version", JsonSurvey.Version);
        writer.Texts("objectives", [.. front.Objectives.Select(measure => measure.Name())]);
        writer.Number(Continuation, front.Continuation);
        writer.WriteStartArray("schedules");
        foreach (var schedule in front.Schedules) ScheduleJson.Write(writer, problem, schedule);
        writer.WriteEndArray();
        DoubtJson.Write(writer, doubts ?? []);
        writer.WriteEndObject();
    }

    private static List<Measure> Objectives(ref JsonInput json)
    {
        var offset = json.Offset;
        var measures = json.List(static (ref json) => (Measure)json.Choice("a measure", [.. MeasureNames.All]));
        if (measures.Count != 2) json.Fail(offset, $"There are {measures.Count} measures. A front has two.");
        return measures;
    }
}
