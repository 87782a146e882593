using System.Globalization;
using System.Numerics;
using Kiln.Files;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;

namespace Kiln.Server.Api;

/// <summary>The options of one request. It gathers their errors, so that <see cref="Require"/> can report all at once.</summary>
internal sealed class Arguments
{
    public const int LongestName = 200;

    private readonly Dictionary<string, StringValues> values = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<InputError> errors = [];

    /// <summary>Takes the query and a form's fields. The route's metadata names the options that it knows.</summary>
    public Arguments(HttpRequest request, IEnumerable<KeyValuePair<string, StringValues>>? fields = null)
    {
        var known = request.HttpContext.GetEndpoint()!.Metadata.GetOrderedMetadata<Option>();
        foreach (var (name, given) in request.Query.Concat(fields ?? []))
        {
            if (known.FirstOrDefault(option => option.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is not { } option)
            {
                var suggestion = Wording.Suggest(name, known.Select(other => other.Name));
                Refuse("", $"There is no option {Wording.Quote(name)}.{suggestion}");
                continue;
            }

            // A form sends its empty boxes too.
            var all = values[name] = StringValues.Concat(
                values.GetValueOrDefault(name), new([.. given.Where(text => !string.IsNullOrWhiteSpace(text))]));
            if (all.Count > 1 && !option.Type.IsArray) Refuse(option.Name, "It is given more than once. Keep one.");
        }
    }

    public IEnumerable<string> All(string name) => values.GetValueOrDefault(name).Select(text => text!.Trim());

    public string? Text(string name) => All(name).FirstOrDefault();

    /// <summary>The name of a run or a plant, as it is stored.</summary>
    public string? Name(string option, bool isRequired = false)
    {
        var text = Text(option);
        if (text is null && isRequired) Refuse(option, "It is missing. Give a name.");
        if (text?.Length > LongestName) Refuse(option, $"It is longer than {LongestName} characters. Shorten it.");
        return text is null ? null : Wording.Printable(text);
    }

    /// <summary>What was given for these rows of the table of options.</summary>
    public GivenOptions Given(IEnumerable<OptionRow> rows)
    {
        var given = new GivenOptions();
        foreach (var row in rows) given.Add(row.Name, All(row.Name));
        return given;
    }

    public T? Number<T>(string name, T least, T most)
        where T : struct, INumber<T>
    {
        if (Text(name) is not { } text) return null;
        if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most)
            return value;
        var kind = value is int or long ? "whole number" : "number";
        Refuse(name, FormattableString.Invariant($"{Wording.Quote(text)} will not do. Give a {kind} from {least} to {most}."));
        return null;
    }

    /// <summary>One of an enumeration's values, by its name.</summary>
    public T? Choice<T>(string name)
        where T : struct, Enum
    {
        if (Text(name) is not { } text) return null;
        string[] words = [.. Enum.GetNames<T>().Select(known => known.ToLowerInvariant())];
        if (Array.IndexOf(words, text.ToLowerInvariant()) is >= 0 and var index) return Enum.GetValues<T>()[index];
        Refuse(name, $"{Wording.Quote(text)} will not do. Give one of: {string.Join(", ", words)}.");
        return null;
    }

    public bool? Flag(string name)
    {
        if (Text(name) is not { } text) return null;
        if (bool.TryParse(text, out var value)) return value;
        Refuse(name, $"{Wording.Quote(text)} will not do. Give true or false.");
        return null;
    }

    /// <summary>Reads something whose errors join the others.</summary>
    public T? Try<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException refusal)
        {
            // One error an option is enough, and the service may have found it against a limit of its own.
            errors.AddRange([.. refusal.Errors.Where(error => !errors.Exists(other => other.Place == error.Option))]);
            return null;
        }
    }

    public void Refuse(string place, string message)
    {
        if (errors.Count < Limits.Errors) errors.Add(new(place, message));
    }

    /// <exception cref="InputException">Something that was read so far is wrong.</exception>
    public void Require()
    {
        if (errors.Count > 0) throw new InputException(errors);
    }
}
