using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Kiln.Files;

/// <summary>
/// The columns in which the jobs' notes are written. Where there are many names, the rare ones share one column, as JSON, since a
/// column for each would make the table grow with the square of the jobs.
/// </summary>
internal sealed class NoteColumns
{
    public const string SharedHeader = Header.NotePrefix + "others";
    private const int AlwaysApart = 100;
    private const int MostApart = 1_000;

    /// <summary>Beyond <see cref="AlwaysApart"/> names, a note has its own column if one job in this many has it.</summary>
    private const int JobsPerNote = 10;

    private readonly List<string> names;
    private readonly HashSet<string>? apart;

    /// <param name="problem">The problem whose notes they are.</param>
    /// <param name="isTaken">Whether the table would take a header for a field.</param>
    public NoteColumns(Problem problem, Func<Header, bool> isTaken)
    {
        var counts = problem.Jobs.Where(job => job.Notes is not null).SelectMany(job => job.Notes!.Keys).CountBy(name => name)
            .ToList();
        names = [.. counts.Where(entry => counts.Count <= AlwaysApart || (long)entry.Value * JobsPerNote >= problem.Jobs.Count)
            .Take(MostApart).Select(entry => entry.Key)];
        apart = names.Count < counts.Count ? [.. names] : null;
        Headers = names.ConvertAll(name => name.Length == 0 || name.StartsWith(Header.NotePrefix, StringComparison.Ordinal)
            || isTaken(Header.Parse(SafeText.ForCsv(name))) ? $"{Header.NotePrefix} {name}" : name);
        if (apart is not null) Headers.Add(SharedHeader);
    }

    public List<string> Headers { get; }

    public IEnumerable<string?> CellsOf(Job? job)
    {
        foreach (var name in names) yield return job?.Notes?.GetValueOrDefault(name);
        if (apart is not null) yield return Pack([.. job?.Notes?.Where(note => !apart.Contains(note.Key)) ?? []]);
    }

    /// <summary>Adds the notes of a shared cell. False where it holds something else.</summary>
    public static bool Unpack(string text, Dictionary<string, string> notes)
    {
        try
        {
            using var json = JsonDocument.Parse(text);
            foreach (var note in json.RootElement.EnumerateObject()) notes[note.Name] = note.Value.GetString() ?? "";
            return true;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            return false;
        }
    }

    private static string? Pack(List<KeyValuePair<string, string>> notes)
    {
        if (notes.Count == 0) return null;
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            foreach (var (name, text) in notes) json.WriteString(name, text);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }
}
