using System.Text.Json;

namespace Kiln.Files;

/// <summary>Keeps the choices of a reading in a JSON file, for the next export of the same tables.</summary>
public static class SavedReading
{
    private const int Version = 1;
    private const int MaxBytes = 1 << 20;

    /// <summary>It comes first in the table of options, so that the options given beside it change what it says.</summary>
    internal static OptionGroup<ReadOptions> Rows { get; } = new()
    {
        {
            OptionNames.Reading, OptionValue.File(), "The saved choices of an earlier reading; other options go before them",
            (_, file) => Read(file), "Saved reading"
        },
    };

    /// <summary>The options that a saved reading holds.</summary>
    /// <exception cref="InputException">The file is not a saved reading, or an option in it is wrong.</exception>
    public static ReadOptions Read(NamedContent file)
    {
        ArgumentNullException.ThrowIfNull(file);
        var given = Parse(file);
        try
        {
            return OptionTable.Reading.Apply(new(), given);
        }
        catch (InputException refusal)
        {
            var name = Wording.Printable(file.Name);
            throw new InputException(
                [.. refusal.Errors.Select(error => new InputError($"{name}, {error.Place}", error.Message))]);
        }
    }

    /// <summary>
    /// Writes the options that hold from one day to the next, usually those of <see cref="ReadAccount.Choices"/>. Leaves the
    /// stream open.
    /// </summary>
    public static void Write(ReadOptions choices, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(choices);
        JsonOutput.Write(stream, writer =>
        {
            writer.WriteStartObject();
            writer.WriteNumber("version", Version);
            writer.WriteStartObject("options");
            foreach (var (row, texts) in OptionTable.Reading.Saved(choices).Where(entry => entry.Texts.Count > 0))
            {
                // Of equal choices the last counts, and a reading that is saved again each day must not grow.
                if (row.Value.IsRepeated) writer.Texts(row.Name, [.. texts.Reverse().Distinct().Reverse()]);
                else writer.Text(row.Name, texts[0]);
            }

            writer.WriteEndObject();
            writer.WriteEndObject();
        });
    }

    internal static bool Is(NamedContent file)
    {
        try
        {
            Parse(file);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static GivenOptions Parse(NamedContent file)
    {
        const string NotAReading = "This is not a saved reading. Name a file in which Kiln saved one.";
        if (file.Content.Length > MaxBytes) throw InputFile.Refuse(file.Name, NotAReading);
        try
        {
            using var json = JsonDocument.Parse(
                InputFile.AsUtf8(file.Content), new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            var options = json.RootElement.GetProperty("options").EnumerateObject();
            if (json.RootElement.TryGetProperty("version", out var version) && version.GetInt32() > Version)
                throw InputFile.Refuse(file.Name, "A newer Kiln saved this reading. Upgrade, or save it again with this one.");
            var given = new GivenOptions();
            foreach (var option in options) Add(given, option, file.Name);
            return given;
        }
        catch (JsonException fault)
        {
            throw new InputException(InputFile.Place(file.Name, (int)(fault.LineNumber ?? 0) + 1), NotAReading);
        }
        catch (Exception fault) when (fault is InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw InputFile.Refuse(file.Name, NotAReading);
        }
    }

    private static void Add(GivenOptions given, JsonProperty option, string file)
    {
        var rows = OptionTable.Reading.Saved(new()).Select(entry => entry.Row).ToList();
        var name = Wording.Quote(option.Name);
        var row = rows.Find(row => row.Name == option.Name) ?? throw InputFile.Refuse(
            file, $"A reading keeps no option {name}.{Wording.Suggest(option.Name, rows.Select(row => row.Name))}");
        List<JsonElement> values = option.Value.ValueKind == JsonValueKind.Array
            ? [.. option.Value.EnumerateArray()] : [option.Value];
        if (values.Exists(value => value.ValueKind is not (JsonValueKind.String or JsonValueKind.Number)))
            throw InputFile.Refuse(file, $"The value of {name} is neither a text nor a number. Give one.");
        given.Add(row.Name, values.Select(value => value.ToString()));
        if (given.Texts(row.Name).Count > 1 && !row.Value.IsRepeated)
            throw InputFile.Refuse(file, $"{name} has more than one value. Keep one.");
    }
}
