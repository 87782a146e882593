using System.Text.Json;

namespace Kiln.Files;

/// <summary>Routes, their steps, and the ranges that steps and jobs have.</summary>
internal static class RouteJson
{
    private static readonly JsonFields RouteFields = new("a route", 2, "id", "steps");
    private static readonly JsonFields RangeFields = new("a range", 2, "from", "to");

    private static readonly JsonFields StepFields = new("a step", 0,
        "id", "family", "duration", "durations", "maxDuration", "machines", "range", "minWait", "maxWait", "maxWaitAfter");

    public static Route ReadRoute(ref JsonInput json)
    {
        var route = new Route { Id = "", Steps = [] };
        for (var cursor = json.Object(RouteFields); json.Next(ref cursor) is { } field;)
            route = field == "id" ? route with { Id = json.Text() } : route with { Steps = json.List(ReadStep) };
        return route;
    }

    public static Step ReadStep(ref JsonInput json)
    {
        var step = new Step();
        for (var cursor = json.Object(StepFields); json.Next(ref cursor) is { } field;)
        {
            switch (field)
            {
                case "id": step = step with { Id = json.Text() }; break;
                case "family": step = step with { Family = json.Text() }; break;
                case "duration": step = step with { Duration = json.Number() }; break;
                case "durations": step = step with { Durations = json.Numbers() }; break;
                case "maxDuration": step = step with { MaxDuration = json.Number() }; break;
                case "machines": step = step with { Machines = json.Texts() }; break;
                case "range": step = step with { Range = ReadRange(ref json) }; break;
                case "minWait": step = step with { MinWait = json.Number() }; break;
                case "maxWait": step = step with { MaxWait = json.Number() }; break;
                case "maxWaitAfter": step = step with { MaxWaitAfter = json.Numbers() }; break;
            }
        }

        return step;
    }

    public static ValueRange ReadRange(ref JsonInput json)
    {
        var range = new ValueRange(-Limits.Number, Limits.Number);
        for (var cursor = json.Object(RangeFields); json.Next(ref cursor) is { } field;)
            range = field == "from" ? range with { From = json.Number() } : range with { To = json.Number() };
        return range;
    }

    public static void Write(Utf8JsonWriter writer, Route route)
    {
        writer.Text("id", route.Id);
        writer.Objects("steps", route.Steps, Write);
    }

    public static void Write(Utf8JsonWriter writer, Step step)
    {
        writer.Text("id", step.Id);
        writer.Text("family", step.Family);
        writer.Number("duration", step.Duration);
        writer.Numbers("durations", step.Durations);
        writer.Number("maxDuration", step.MaxDuration);
        writer.Texts("machines", step.Machines);
        WriteRange(writer, step.Range);
        writer.Number("minWait", step.MinWait, unless: 0);
        writer.Number("maxWait", step.MaxWait);
        writer.Numbers("maxWaitAfter", step.MaxWaitAfter);
    }

    public static void WriteRange(Utf8JsonWriter writer, ValueRange? range)
    {
        if (range is var (from, to)) writer.Numbers("range", [("from", from), ("to", to)]);
    }
}
