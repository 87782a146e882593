using System.Globalization;
using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>What the option <c>power</c> does to the machines of a problem in any format.</summary>
internal static class PowerOption
{
    /// <summary>The text, if it has the option's form.</summary>
    public static string Check(string text)
    {
        Parse(text);
        return text;
    }

    /// <summary>A value for one machine replaces its own and goes before one for all. Of equals, the last counts.</summary>
    public static IReadOnlyList<Machine> Apply(IReadOnlyList<Machine> machines, IReadOnlyList<string> texts)
    {
        if (texts.Count == 0 || machines.Count == 0) return machines;
        var named = new Dictionary<string, decimal>();
        var usual = 0m;
        foreach (var (id, kilowatts) in texts.Select(Parse))
        {
            if (id is null) usual = kilowatts;
            else if (machines.Any(machine => machine.Id == id)) named[id] = kilowatts;
            else
                throw InputException.InOption(OptionNames.Power,
                    $"There is no machine {Quote(id)}.{Suggest(id, machines.Select(machine => machine.Id ?? ""))}");
        }

        return
        [
            .. machines.Select(machine => machine with
            {
                Power = named.GetValueOrDefault(machine.Id ?? "", machine.Power == 0 ? usual : machine.Power),
            }),
        ];
    }

    private static (string? Machine, decimal Kilowatts) Parse(string text)
    {
        var sign = text.LastIndexOf('=');
        return decimal.TryParse(text.AsSpan(sign + 1), NumberStyles.Float, CultureInfo.InvariantCulture, out var kilowatts)
            && kilowatts is >= 0 and <= Limits.Number
            ? (sign < 0 ? null : text[..sign].Trim(), kilowatts)
            : throw InputException.InOption(
                OptionNames.Power, $"{Quote(text)} will not do. Give kilowatts, such as 90, or a machine's, such as F1=90.");
    }
}
