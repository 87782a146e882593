using System.Globalization;

namespace Kiln.Files;

/// <summary>Reads a text of numbers line by line, past blank lines and # comments, and collects its errors.</summary>
internal sealed class NumberLines(string name, string text)
{
    private readonly List<InputError> errors = [];
    private readonly List<int> jobLines = [];
    private int position;

    /// <summary>The number of the line last read.</summary>
    public int Line { get; private set; }

    /// <summary>
    /// How many whole numbers the first line with data holds; 0 unless it and the next line begin a file of numbers.
    /// </summary>
    public static int CountOnFirstLine(string text)
    {
        var lines = new NumberLines("", text);
        if (lines.NextWords() is not { } first || !first.All(word => word.All(char.IsAsciiDigit))) return 0;

        // A table's title may be a number too, but its header is not.
        return lines.NextWords() is [var next, ..] && char.IsLetter(next.TrimStart('"').FirstOrDefault()) ? 0 : first.Length;
    }

    /// <summary>The next line, which must hold these values. A wrong value reads as 1.</summary>
    public decimal[] Read(int count, string meaning)
    {
        var words = NextWords()
            ?? throw Stop($"The file ends where a line of {meaning} should follow: it was cut short. Copy it again.");
        var values = new decimal[count];
        Array.Fill(values, 1);
        if (words.Length != count)
        {
            Fail($"The line has {words.Length} values, but needs {count}: {meaning}.");
            return values;
        }

        for (var i = 0; i < count; i++)
        {
            if (decimal.TryParse(words[i], NumberStyles.Float, CultureInfo.InvariantCulture, out var value)) values[i] = value;
            else Fail($"{Wording.Quote(words[i])} is not a number in range. Write one such as 12 or 0.5.");
        }

        return values;
    }

    /// <summary>Reads a line that is a job, so that validation's errors can name it.</summary>
    public decimal[] ReadJob(int count, string meaning)
    {
        var values = Read(count, meaning);
        jobLines.Add(Line);
        return values;
    }

    /// <summary>How many values the next line holds.</summary>
    public int Peek()
    {
        var before = (position, Line);
        var count = NextWords()?.Length ?? 0;
        (position, Line) = before;
        return count;
    }

    /// <summary>A count that the rest of the file depends on, so that a wrong one ends the reading.</summary>
    public int Count(decimal value, int most, string what) => decimal.IsInteger(value) && value >= 1 && value <= most
        ? (int)value
        : throw Stop($"{Wording.Number(value)} will not do as the number of {what}. Give a whole number from 1 to {most}.");

    /// <summary>A number from 0 that stands for a machine or a family. A wrong one ends the reading.</summary>
    public int Index(decimal value, int most, string what) => decimal.IsInteger(value) && value >= 0 && value <= most
        ? (int)value
        : throw Stop($"There is no {what} {Wording.Number(value)}. Give a whole number up to {most}.");

    /// <summary>The first word of the next line.</summary>
    public string ReadWord() => NextWords()?[0] ?? "";

    public InputException Stop(string message) => new([.. errors, new(InputFile.Place(name, Line), message)]);

    /// <summary>Ends the reading. Errors of machines and families are put on the lines given.</summary>
    public ProblemDraft Finish(ProblemData data, int machineLine, int familyLine)
    {
        if (NextWords() is not null)
            Fail($"There is more than the {data.Jobs.Count} jobs that the file announces. "
                + "Correct the count, or remove the rest.");
        return new(data, invalid => [.. errors, .. invalid.Select(error => error with { Place = Locate(error.Place) })]);

        string Locate(string path) => path.Split('[', ']') switch
        {
            ["jobs", var index, _] =>
                $"{InputFile.Place(name, jobLines[int.Parse(index, CultureInfo.InvariantCulture)])}, {path}",
            [var table, _, _] => $"{InputFile.Place(name, table == "machines" ? machineLine : familyLine)}, {path}",
            _ => Wording.Printable(name),
        };
    }

    /// <summary>The words of the next line with data; null at the end.</summary>
    public string[]? NextWords()
    {
        while (position < text.Length)
        {
            var rest = text.AsSpan(position);
            var line = rest.IndexOfAny('\r', '\n') is >= 0 and var end ? rest[..end] : rest;
            position += line.Length + (rest[line.Length..].StartsWith("\r\n") ? 2 : 1);
            Line++;
            if (line.IndexOf('#') is >= 0 and var comment) line = line[..comment];
            // Files from DOS end in Ctrl-Z.
            line = line.TrimEnd('\x1a');
            if (!line.IsWhiteSpace())
                return line.ToString().Split((char[]?)null, Limits.Families + 2, StringSplitOptions.RemoveEmptyEntries);
        }

        return null;
    }

    private void Fail(string message)
    {
        if (errors.Count + 1 == Limits.Errors) throw Stop($"{message} Reading stopped after {Limits.Errors} errors.");
        errors.Add(new(InputFile.Place(name, Line), message));
    }
}
