using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using static Kiln.Wording;

namespace Kiln.Server.Edits;

/// <summary>
/// Names the job, machine or batch that an error concerns. Nobody has seen the JSON of an edited problem, so its lines and paths
/// would mean nothing.
/// </summary>
internal sealed partial class PlainPlaces(JsonNode problem)
{
    public InputException Reword(InputException refusal) => new([.. refusal.Errors.Select(Reword)]);

    private static string Words(string field) => JsonNamingPolicy.KebabCaseLower.ConvertName(field).Replace('-', ' ');

    private static string JobsOf(JsonNode batch) =>
        batch["jobs"] is JsonArray { Count: > 0 } jobs ? $" of {List([.. jobs.Select(job => $"{job}")])}" : "";

    private InputError Reword(InputError error)
    {
        if (error.Option is not null) return error;

        // Quoted text is the user's, and may itself look like a path.
        var message = Mention().Replace(error.Message, match => match.Groups["list"].Success ? NameOf(match) : match.Value);
        if (Place().Match(error.Place) is not { Success: true } place)
            return error with { Place = Source().Replace(error.Place, ""), Message = message };
        var name = NameOf(place);
        var field = place.Groups["field"] is { Success: true } group ? $", {Words(group.Value)}" : "";
        return error with { Place = char.ToUpperInvariant(name[0]) + name[1..] + field, Message = message };
    }

    private string NameOf(Match path)
    {
        var list = path.Groups["list"].Value;
        var index = int.Parse(path.Groups["index"].Value, CultureInfo.InvariantCulture);
        if ((problem[list] as JsonArray)?.ElementAtOrDefault(index) is not JsonObject entry) return path.Value;
        return list switch
        {
            "jobs" => $"job {Quote($"{entry["id"]}")}",
            "machines" => $"machine {Quote($"{entry["id"]}")}",
            "families" => $"family {Quote($"{entry["id"]}")}",
            "pinned" or "started" => $"the {list} batch{JobsOf(entry)} on {Quote($"{entry["machine"]}")}",
            _ => $"entry {index + 1} of the {list}",
        };
    }

    [GeneratedRegex("""
        "[^"]*"|(?<list>jobs|machines|families|pinned|started)\[(?<index>[0-9]{1,9})\]
        """)]
    private static partial Regex Mention();

    [GeneratedRegex(@"(?:^|, )(?<list>[a-z]+)\[(?<index>[0-9]{1,9})\](?:\.(?<field>[A-Za-z]+))?")]
    private static partial Regex Place();

    [GeneratedRegex(@"^problem\.json(, line [0-9]+)?(, )?")]
    private static partial Regex Source();
}
