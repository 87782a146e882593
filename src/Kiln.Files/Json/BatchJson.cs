using System.Text.Json;

namespace Kiln.Files;

/// <summary>The batches that a problem holds, and the items that they share with a schedule's batches.</summary>
internal static class BatchJson
{
    private static readonly JsonFields PinFields = new("a pinned batch", 2, "machine", "start", "jobs", "items");
    private static readonly JsonFields StartedFields =
        new("a started batch", 2, "machine", "start", "end", "family", "jobs", "items");
    private static readonly JsonFields ItemFields = new("an item", 1, "job", "step", "part", "size");

    public static Pin ReadPin(ref JsonInput json)
    {
        var pin = new Pin { Machine = "", Start = 0, Jobs = [] };
        for (var cursor = json.Object(PinFields); json.Next(ref cursor) is { } field;)
        {
            switch (field)
            {
                case "machine": pin = pin with { Machine = json.Text() }; break;
                case "start": pin = pin with { Start = json.Time() }; break;
                case "jobs": pin = pin with { Jobs = json.Texts() }; break;
                case "items": pin = pin with { Items = json.List(ReadItem) }; break;
            }
        }

        return pin;
    }

    public static StartedBatch ReadStarted(ref JsonInput json)
    {
        var batch = new StartedBatch { Machine = "", Start = 0 };
        for (var cursor = json.Object(StartedFields); json.Next(ref cursor) is { } field;)
        {
            switch (field)
            {
                case "machine": batch = batch with { Machine = json.Text() }; break;
                case "start": batch = batch with { Start = json.Time() }; break;
                case "end": batch = batch with { End = json.Time() }; break;
                case "family": batch = batch with { Family = json.Text() }; break;
                case "jobs": batch = batch with { Jobs = json.Texts() }; break;
                case "items": batch = batch with { Items = json.List(ReadItem) }; break;
            }
        }

        return batch;
    }

    public static BatchItem ReadItem(ref JsonInput json)
    {
        var item = new BatchItem { Job = "" };
        for (var cursor = json.Object(ItemFields); json.Next(ref cursor) is { } field;)
        {
            switch (field)
            {
                case "job": item = item with { Job = json.Text() }; break;
                case "step": item = item with { Step = json.Text() }; break;
                case "part": item = item with { Part = json.Whole() }; break;
                case "size": item = item with { Size = json.Number() }; break;
            }
        }

        return item;
    }

    public static void Write(Utf8JsonWriter writer, Pin pin, TimeFormat times)
    {
        writer.Text("machine", pin.Machine);
        writer.Time("start", times, pin.Start);
        WriteContents(writer, pin.Jobs, pin.Items);
    }

    public static void Write(Utf8JsonWriter writer, StartedBatch batch, TimeFormat times)
    {
        writer.Text("machine", batch.Machine);
        writer.Time("start", times, batch.Start);
        writer.Time("end", times, batch.End);
        writer.Text("family", batch.Family);
        WriteContents(writer, batch.Jobs, batch.Items);
    }

    public static void WriteContents(Utf8JsonWriter writer, IReadOnlyList<string> jobs, IReadOnlyList<BatchItem>? items)
    {
        writer.Texts("jobs", jobs);
        writer.Objects("items", items, static (row, item) =>
        {
            row.Text("job", item.Job);
            row.Text("step", item.Step);
            row.Number("part", item.Part);
            row.Number("size", item.Size);
        });
    }
}
