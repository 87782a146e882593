namespace Kiln.Files;

/// <summary>The families' colours: Paul Tol's light scheme, made for colour-blind readers and dark labels.</summary>
internal static class Palette
{
    private static readonly string[] Colours =
        ["#77aadd", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#ee8866", "#bbcc33", "#aaaa00"];

    /// <summary>
    /// A colour for each family, and a last for jobs without one. The plan plays no part, so replans keep them.
    /// </summary>
    public static string[] Of(Problem problem)
    {
        var colours = new string[problem.Families.Count + 1];
        var next = 0;

        // Where colours must repeat, families that share a machine take theirs in turn, and so differ.
        var neighbours =
            problem.Families.Count > Colours.Length ? problem.Machines.SelectMany(machine => machine.Families ?? []) : [];
        foreach (var id in neighbours.Concat(problem.Families.Select(family => family.Id)))
            if (problem.FindFamily(id) is not null) colours[problem.IndexOfFamily(id)] ??= Colours[next++ % Colours.Length];
        colours[^1] = next == 0 ? Colours[0] : "#c4c9d0";
        return colours;
    }
}
