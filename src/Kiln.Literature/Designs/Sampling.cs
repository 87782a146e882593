namespace Kiln.Literature.Designs;

/// <summary>Chooses part of a design.</summary>
internal static class Sampling
{
    /// <summary>
    /// The first cases of a fixed order that keeps levels, and pairs of levels, as even as it can.
    /// A larger sample holds every smaller one, so a study can grow without losing its runs.
    /// </summary>
    public static IReadOnlyList<Case> Balanced(IReadOnlyList<Case> cases, int count)
    {
        var sample = new List<Case>();
        var used = new Dictionary<(int, string, int, string), int>();
        var rng = new Rng(0);
        foreach (var round in cases.GroupBy(each => each.Replicate))
        {
            var shuffled = round.ToArray();
            rng.Shuffle(shuffled.AsSpan());
            var left = shuffled.ToList();
            while (left.Count > 0 && sample.Count < count)
            {
                var next = left.Take(500).MinBy(each => Pairs(each).Sum(used.GetValueOrDefault))!;
                foreach (var pair in Pairs(next)) used[pair] = used.GetValueOrDefault(pair) + 1;
                left.Remove(next);
                sample.Add(next);
            }
        }

        return sample;
    }

    private static IEnumerable<(int, string, int, string)> Pairs(Case each) =>
        from first in each.NamedFactors
        from second in each.NamedFactors
        where second <= first
        select (first, each.Levels[first], second, each.Levels[second]);
}
