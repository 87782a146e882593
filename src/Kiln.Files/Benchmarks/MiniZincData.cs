using System.Globalization;

namespace Kiln.Files;

/// <summary>The assignments of a MiniZinc data file: numbers, sets of numbers, and arrays of either, flattened by rows.</summary>
internal sealed class MiniZincData
{
    private const int MaxValues = 20_000_000;

    private readonly string name;
    private readonly string text;
    private readonly Dictionary<string, Assignment> assignments = [];
    private readonly List<InputError> errors = [];
    private int position;
    private int line = 1;
    private int values;

    public MiniZincData(string name, string text)
    {
        (this.name, this.text) = (name, text);
        while (Next() is { } word)
        {
            var assignment = new Assignment(line, [], []);
            if (!char.IsAsciiLetter(word[0]) || Next() != "=")
                throw Stop($"{Wording.Quote(word)} does not begin an assignment. Write name = value;");
            ReadValue(word, assignment);
            if (!assignments.TryAdd(word, assignment)) throw Stop($"{Wording.Quote(word)} is given twice. Keep one.");
        }
    }

    public bool Has(string key) => assignments.ContainsKey(key);

    /// <summary>A size that other values depend on, so that a wrong one ends the reading.</summary>
    public int Count(string key, int least, int most)
    {
        var value = Numbers(key, 1);
        if (value.Count == 1 && (!decimal.IsInteger(value[0]) || value[0] < least || value[0] > most))
            Fail(key, $"{Wording.Number(value[0])} will not do. Give a whole number from {least} to {most}.");
        ThrowIfFailed();
        return (int)value[0];
    }

    /// <summary>
    /// This many numbers, or as many as the other count given. They are safe to use after <see cref="ThrowIfFailed"/>.
    /// </summary>
    public List<decimal> Numbers(string key, long count, long? orCount = null) =>
        Sized(key, Find(key)?.Numbers, count, orCount, "numbers");

    public List<List<decimal>> Sets(string key, int count) => Sized(key, Find(key)?.Sets, count, null, "sets");

    public void Fail(string key, string message) => errors.Add(new(Place(key), message));

    public string Place(string key) =>
        assignments.TryGetValue(key, out var assignment)
            ? $"{InputFile.Place(name, assignment.Line)}, {key}"
            : Wording.Printable(name);

    public void ThrowIfFailed()
    {
        if (errors.Count > 0) throw new InputException(errors);
    }

    private Assignment? Find(string key)
    {
        if (!Has(key)) Fail(key, $"There is no \"{key}\", which an oven scheduling file needs. Was the file cut short?");
        return assignments.GetValueOrDefault(key);
    }

    private List<T> Sized<T>(string key, List<T>? items, long count, long? orCount, string what)
    {
        if (items is not null && items.Count != count && items.Count != orCount)
            Fail(key, $"There are {items.Count} {what}. Give {count}.");
        return items ?? [];
    }

    private void ReadValue(string key, Assignment assignment)
    {
        List<decimal>? set = null;
        var (depth, skipsIndexes) = (0, false);
        for (var token = Next(); token != ";"; token = Next())
        {
            switch (token)
            {
                case null when depth == 0 && set is null && assignment.Numbers.Count + assignment.Sets.Count > 0: return;
                case null: throw Stop($"The file ends inside {Wording.Quote(key)}: it was cut short. Copy it again.");
                case "array1d" or "array2d": skipsIndexes = true; break;
                case "[": (depth, skipsIndexes) = (depth + 1, false); break;
                case "]": depth--; break;
                case "{": assignment.Sets.Add(set = []); break;
                case "}": set = null; break;
                case "," or "|" or ")": break;
                case var _ when skipsIndexes: break;
                case var _ when token.Split("..") is [var from,
                    var to]:
                    assignment.Sets.Add(Range(Number(from), Number(to))); break;
                default: (set ?? assignment.Numbers).Add(Number(token)); break;
            }

            if (++values > MaxValues)
                throw Stop($"The file holds more than the limit of {MaxValues} values. Plan the work in parts.");
        }
    }

    private List<decimal> Range(decimal from, decimal to)
    {
        if (to - from >= Limits.Machines) throw Stop($"A range holds more than the limit of {Limits.Machines} values.");
        var range = new List<decimal>();
        for (var value = from; value <= to; value++) range.Add(value);
        values += range.Count;
        return range;
    }

    private decimal Number(string token) =>
        decimal.TryParse(token, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && Math.Abs(value) < 1e20m
            ? value
            : throw Stop($"{Wording.Quote(token)} is not a number in range. Is a comma or a semicolon missing before it?");

    private string? Next()
    {
        while (position < text.Length)
        {
            var rest = text.AsSpan(position);
            var length = rest[0] == '%' ? Through(rest, rest.IndexOfAny('\r', '\n'))
                : rest.StartsWith("/*") ? Through(rest, rest[2..].IndexOf("*/") is >= 0 and var end ? end + 4 : -1)
                : char.IsWhiteSpace(rest[0]) || rest[0] == '\x1a' ? 1 : 0;
            if (length == 0) break;
            line += rest[..length].Count('\n');
            position += length;
        }

        var start = position;
        while (position < text.Length
            && (char.IsAsciiLetterOrDigit(text[position]) || text[position] is '_' or '.' or '-' or '+'))
            position++;
        return start == text.Length ? null : text[start..(position = Math.Max(position, start + 1))];

        static int Through(ReadOnlySpan<char> rest, int end) => end < 0 ? rest.Length : end;
    }

    private InputException Stop(string message) => new(InputFile.Place(name, line), message);

    private sealed record Assignment(int Line, List<decimal> Numbers, List<List<decimal>> Sets);
}
