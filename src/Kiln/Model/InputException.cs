namespace Kiln;

/// <summary>One thing that is wrong with the input.</summary>
/// <param name="Place">
/// Where it is: a path such as <c>jobs[3].size</c>, or a file with its line, or sheet, row and column.
/// </param>
/// <param name="Message">The value, what is wrong with it, and a likely mend.</param>
public sealed record InputError(string Place, string Message)
{
    /// <summary>The option whose value is wrong, such as <c>dateOrder</c>; null where the error lies in the data.</summary>
    public string? Option { get; init; }

    /// <summary>The options that would mend it. <see cref="Message"/> does not repeat them.</summary>
    public IReadOnlyList<Remedy> Remedies { get; init; } = [];

    /// <summary>Whether the two say the same of the same place.</summary>
    public bool Equals(InputError? other) => other is not null && Place == other.Place && Message == other.Message;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Place, Message);

    /// <summary>The place, the message, then the remedies.</summary>
    public override string ToString() => OptionWording.Query.Describe(this);

    /// <summary>An error in the value of an option.</summary>
    internal static InputError InOption(string option, string message, params Remedy[] remedies) =>
        new(option, message) { Option = option, Remedies = remedies };
}

/// <summary>Bad input or usage: something that the user can mend. Holds all the errors that were found.</summary>
public sealed class InputException : Exception
{
    /// <summary>Reports several errors.</summary>
    public InputException(IReadOnlyList<InputError> errors)
        : base(string.Join('\n', errors)) => Errors = errors;

    /// <summary>Reports one error.</summary>
    public InputException(string place, string message)
        : this([new InputError(place, message)])
    {
    }

    /// <summary>The errors, in the order of the input.</summary>
    public IReadOnlyList<InputError> Errors { get; }

    /// <summary>Reports an error in the value of an option.</summary>
    internal static InputException InOption(string option, string message, params Remedy[] remedies) =>
        new([InputError.InOption(option, message, remedies)]);
}
