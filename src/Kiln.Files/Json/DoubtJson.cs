using System.Text.Json;

namespace Kiln.Files;

/// <summary>Doubts as data, beside a result.</summary>
internal static class DoubtJson
{
    public const string Name = "doubts";

    /// <summary>Writes the field, unless there is no doubt.</summary>
    public static void Write(Utf8JsonWriter writer, IReadOnlyList<Doubt> doubts)
    {
        if (doubts.Count == 0) return;
        writer.Rows(Name, doubts, (row, doubt) =>
        {
            row.Text("kind", Doubt.NameOf(doubt.Kind));
            row.Text("place", doubt.Place?.ToString() ?? "");
            row.Text("file", doubt.Place?.File);
            row.Text("sheet", doubt.Place?.Sheet);
            row.Number("row", doubt.Place?.Row);
            row.Text("column", doubt.Place?.Column);
            row.Text("cause", doubt.Message);
            row.Rows("remedies", doubt.Remedies, WriteRemedy);
        });
    }

    private static void WriteRemedy(Utf8JsonWriter row, Remedy remedy)
    {
        row.Text("option", remedy.Option);
        row.Texts("values", remedy.Values);
        row.Text("example", remedy.Example);
        row.Text("purpose", remedy.Purpose);
    }
}
