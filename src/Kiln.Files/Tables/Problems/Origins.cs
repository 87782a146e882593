using System.Globalization;
using System.Text.RegularExpressions;

namespace Kiln.Files;

/// <summary>
/// Where each part of a problem came from, so that validation's paths, such as <c>jobs[3].size</c>, become cells.
/// </summary>
internal sealed partial class Origins(TableInput input, Table jobs)
{
    private readonly Dictionary<string, (Table Table, Row Row, Column? Column)> rows = [];
    private readonly Dictionary<string, CellPlace?> places = [];

    public void Add(string path, Table table, Row row, Column? column = null) => rows[path] = (table, row, column);

    public void Add(string path, CellPlace? place) => places[path] = place;

    /// <summary>The reader's errors and validation's, in the order of the input. A bad cell is reported once.</summary>
    public IReadOnlyList<InputError> Report(IReadOnlyList<InputError> invalid)
    {
        var reported = input.Errors.Select(error => error.Place).ToHashSet();
        var own = input.Errors.Select(input.Account.Locate).OfType<CellPlace>().ToList();
        var badRows = own.Select(place => place with { Column = null, Header = null }).ToHashSet();
        var located = invalid.Where(error => !(error.Place == "tariff" && own.Count > 0)).Select(Locate)
            .Where(error => !reported.Contains(error.Place)
            && !(input.Account.Locate(error) is { } place && badRows.Contains(place)));
        var order = input.Account.Tables.Select(table => (table.File, table.Sheet)).ToList();
        return
        [
            .. input.Errors.Concat(located).Distinct().OrderBy(error =>
                input.Account.Locate(error) is { } place ? (order.IndexOf((place.File, place.Sheet)), place.Row ?? 0)
                    : (int.MaxValue, 0)),
        ];
    }

    private InputError Locate(InputError error)
    {
        // Quoted text is the user's, and may itself look like a path.
        var message =
            Mention().Replace(error.Message, match => Find(match.Value) is { } other ? $"row {other.Row.Number}" : match.Value);
        if (Find(error.Place) is { } whole) return input.Account.Error(whole.Table.At(whole.Row, whole.Column), message);
        for (var dot = error.Place.LastIndexOf('.'); dot > 0; dot = error.Place.LastIndexOf('.', dot - 1))
        {
            if (Find(error.Place[..dot]) is not { } owner) continue;
            var field = error.Place[(dot + 1)..].Split('.', '[')[0];
            var column = owner.Table[field] ?? owner.Table[field == "id" ? "step" : field + "From"] ?? owner.Column;
            return input.Account.Error(owner.Table.At(owner.Row, column), message, [.. error.Remedies]);
        }

        var place = places.GetValueOrDefault(error.Place) ?? places.GetValueOrDefault(error.Place.Split('.', '[')[0]);
        return place is null ? error with { Message = message } : input.Account.Error(place, message, [.. error.Remedies]);
    }

    private (Table Table, Row Row, Column? Column)? Find(string path) =>
        rows.TryGetValue(path, out var found) ? found
        : path is ['j', 'o', 'b', 's', '[', .., ']']
        && int.TryParse(path.AsSpan()[5..^1], CultureInfo.InvariantCulture, out var job)
            && job >= 0 && job < jobs.Rows.Count ? (jobs, jobs.Rows[job], null)
        : null;

    [GeneratedRegex("""
        "[^"]*"|(jobs|machines|families|pinned|started|routes|resources)\[[0-9]+\]
        """)]
    private static partial Regex Mention();
}
