using System.Text.Json;

namespace Kiln;

/// <summary>Puts options into sentences, as one kind of user would type them.</summary>
internal sealed class OptionWording
{
    /// <summary>With more values than this, the option is named once and its values are listed.</summary>
    private const int MostSpeltOut = 3;

    private readonly bool isCommand;

    private OptionWording(bool isCommand) => this.isCommand = isCommand;

    /// <summary><c>--date-order dmy</c></summary>
    public static OptionWording Command { get; } = new(isCommand: true);

    /// <summary><c>dateOrder=dmy</c>, for the service and the library.</summary>
    public static OptionWording Query { get; } = new(isCommand: false);

    public string Name(string option) => isCommand ? "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(option) : option;

    /// <summary>The place, the message and the remedies.</summary>
    public string Describe(InputError error)
    {
        var place = error.Option is { } option ? Name(option) : error.Place;
        var text = Describe(error.Message, error.Remedies);
        return place.Length == 0 ? text : $"{place}: {text}";
    }

    public string Describe(string message, IEnumerable<Remedy> remedies) =>
        string.Join(' ', remedies.Select(Sentence).Prepend(message));

    public string Sentence(Remedy remedy)
    {
        var name = isCommand ? Name(remedy.Option) : $"the option {remedy.Option}";
        var what = remedy.Values.Count switch
        {
            0 => remedy.Example is { } example ? $"{name}, as in {Setting(remedy.Option, example)}" : name,
            <= MostSpeltOut => string.Join(" or ", remedy.Values.Select(value => Setting(remedy.Option, value))),
            _ => $"{name} with one of {string.Join(", ", remedy.Values.Select(Wording.Quote))}",
        };
        return remedy.Purpose is { } purpose ? $"{purpose}, give {what}." : $"Give {what}.";
    }

    private string Setting(string option, string value)
    {
        var isPlain = value.Length > 0 && value.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.' or ':' or '/');
        return Name(option) + (isCommand ? " " : "=") + (isPlain ? value : Wording.Quote(value));
    }
}
