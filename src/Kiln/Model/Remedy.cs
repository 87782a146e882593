namespace Kiln;

/// <summary>
/// An option that would mend an error or settle a doubt. It is data, so that the command can word it as a flag, the service as
/// a query, and the page as a control.
/// </summary>
/// <param name="Option">The option's name as the service spells it, such as <c>dateOrder</c>.</param>
public sealed record Remedy(string Option)
{
    /// <summary>An option with the values to choose from.</summary>
    public Remedy(string option, params string[] values)
        : this(option) => Values = values;

    /// <summary>
    /// Values to choose from, each of which can be given as it stands. Empty where only the user knows the value.
    /// </summary>
    public IReadOnlyList<string> Values { get; init; } = [];

    /// <summary>What a value looks like, where only the user knows it.</summary>
    public string? Example { get; init; }

    /// <summary>When or why to give it, as the start of a sentence, such as "If it is the due date".</summary>
    public string? Purpose { get; init; }

    /// <summary>Whether the two offer the same values of the same option, in the same words.</summary>
    public bool Equals(Remedy? other) => other is not null && Option == other.Option && Example == other.Example
        && Purpose == other.Purpose && Values.SequenceEqual(other.Values);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Option, Example, Purpose, Values.Count);

    /// <summary>A sentence such as "Give dateOrder=dmy or dateOrder=mdy."</summary>
    public override string ToString() => OptionWording.Query.Sentence(this);
}
