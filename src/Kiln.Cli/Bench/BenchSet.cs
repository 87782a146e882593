using System.Globalization;
using System.IO.Enumeration;
using System.Text;
using CsvHelper;
using Kiln.Files;

namespace Kiln.Cli;

/// <summary>A problem of a benchmark set, with what is known of it: a best value, or a front.</summary>
internal sealed record BenchEntry(string File, decimal? BestKnown = null, decimal? LowerBound = null, KnownFront? Front = null);

internal sealed record KnownFront(Measure First, Measure Second, IReadOnlyList<FrontPoint> Points);

/// <summary>The problems of a folder: those that its best-known.csv lists, or else those with a published front.</summary>
internal sealed record BenchSet(string Folder, IReadOnlyList<BenchEntry> Entries)
{
    public const string ListName = "best-known.csv";
    private const string FrontEnding = ".front.csv";

    public string Name => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(Folder)));

    public bool HasFronts => Entries[0].Front is not null;

    public static BenchSet Read(string folder)
    {
        if (!Directory.Exists(folder))
            throw InputFile.Refuse(folder, $"There is no such folder. Name one that holds problems and a {ListName}.");
        var errors = new List<InputError>();
        var entries = File.Exists(Path.Combine(folder, ListName))
            ? ReadList(folder, errors)
            : [.. Directory.GetFiles(folder, "*" + FrontEnding)
                .Order(StringComparer.Ordinal).Select(path => ReadFront(path, errors))];
        if (errors.Count > 0) throw new InputException([.. errors.Take(Limits.Errors)]);
        return entries.Count > 0 ? new(folder, entries)
            : throw InputFile.Refuse(folder,
            $"The folder lists no problem. Add a {ListName} with the columns file and bestKnown, "
                + $"or a NAME{FrontEnding} for each NAME.json.");
    }

    /// <summary>The entries that match any pattern, thinned to the middle ones of so many equal stretches.</summary>
    public BenchSet Choose(string[] patterns, int? sample)
    {
        var kept = Entries.Where(entry => patterns.Length == 0
            || patterns.Any(pattern => FileSystemName.MatchesSimpleExpression($"*{pattern}*", entry.File))).ToList();
        if (kept.Count == 0)
            throw new InputException("--filter", $"No file matches. The names look like {Wording.Quote(Entries[0].File)}.");
        var count = Math.Min(kept.Count, sample ?? int.MaxValue);
        var middles = Enumerable.Range(0, count).Select(i => (int)(((2L * i) + 1) * kept.Count / (2L * count)));
        return this with { Entries = [.. middles.Select(index => kept[index])] };
    }

    private static List<BenchEntry> ReadList(string folder, List<InputError> errors)
    {
        var path = Path.Combine(folder, ListName);
        var rows = Rows(path);
        var (file, best, bound) = (Column("file"), Column("bestKnown"), Column("lowerBound"));
        if (file < 0 || best < 0)
            throw InputFile.Refuse(path, "The first line must name the columns file and bestKnown, with commas between them.");
        var entries = new List<BenchEntry>();
        foreach (var row in rows.Skip(1))
        {
            if (!Path.Exists(Path.Combine(folder, row[file])) || row[file].Length == 0)
                errors.Add(new(
                    row.Place, $"There is no file {Wording.Quote(row[file])} in the folder. Add it, or remove the line."));
            entries.Add(new(row[file], row.Number(best, errors), row.Number(bound, errors)));
        }

        return entries;

        int Column(string name) => Array.FindIndex(rows[0].Cells, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    private static BenchEntry ReadFront(string path, List<InputError> errors)
    {
        var rows = Rows(path);
        var (first, second) = (MeasureNames.Parse(rows[0][0], rows[0].Place), MeasureNames.Parse(rows[0][1], rows[0].Place));
        if (rows.Count == 1) errors.Add(new(rows[0].Place, "The front has no point. Add a line with its two values."));
        return new(Path.GetFileName(path)[..^FrontEnding.Length] + ".json",
            Front: new(first, second, [.. rows.Skip(1).Select(Point)]));

        FrontPoint Point(Row row)
        {
            if (row[0].Length == 0 || row[1].Length == 0) errors.Add(new(row.Place, "A point needs two values."));
            return new((double)(row.Number(0, errors) ?? 0), (double)(row.Number(1, errors) ?? 0));
        }
    }

    private static List<Row> Rows(string path)
    {
        var text = Encoding.UTF8.GetString(InputFile.AsUtf8(InputFile.Load(path).Content).Span);
        var rows = new List<Row>();
        try
        {
            using var reader = CsvReader.FromText(
                text, new() { HasHeader = false, TrimWhitespace = true, TrackLineNumbers = true });
            while (reader.Read())
            {
                var cells = reader.Current.ToArray();
                if (cells.Any(cell => cell.Length > 0)) rows.Add(new(InputFile.Place(path, (int)reader.LineNumber), cells));
            }
        }
        catch (CsvFormatException error)
        {
            throw InputFile.Refuse(path, $"This is not valid CSV. {error.Message}");
        }

        return rows.Count > 0 ? rows : throw InputFile.Refuse(path, "The file is empty. Save or export it again.");
    }

    private sealed record Row(string Place, string[] Cells)
    {
        public string this[int column] => Cells.ElementAtOrDefault(column) ?? "";

        public decimal? Number(int column, List<InputError> errors)
        {
            if (decimal.TryParse(this[column], NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && Math.Abs((double)value) < Limits.Objective)
                return value;
            if (this[column].Length > 0)
                errors.Add(new(Place, $"{Wording.Quote(this[column])} is not a number in range. Write one such as 412.7."));
            return null;
        }
    }
}
