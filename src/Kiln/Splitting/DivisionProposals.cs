namespace Kiln.Splitting;

/// <summary>Divisions for a method to try.</summary>
internal static class DivisionProposals
{
    private const int Neighbours = 3;

    /// <summary>
    /// Every division, those with the fewest parts first; null where there are more, or larger ones, than given.
    /// </summary>
    public static List<long[][]>? All(Divisions divisions, int most, int mostOperations)
    {
        var x = divisions.Instance;
        var operations = x.Pending!.Count(operation => divisions.JobOf(operation) < 0)
            + divisions.Jobs.Sum(job => Math.Ceiling((double)job.Size / job.Unit) * job.Steps);
        if (operations > mostOperations) return null;
        List<long[][]> all = [[]];
        foreach (var job in divisions.Jobs)
        {
            var own = Partitions(job.Size, job.Unit, job.Size).ToList();
            if ((long)all.Count * own.Count > most) return null;
            all = [.. all.SelectMany(_ => own, (earlier, sizes) => (long[][])[.. earlier, sizes])];
        }

        return [.. all.OrderBy(division => division.Sum(sizes => sizes.Length))];
    }

    /// <summary>
    /// Cuts some parts in two and leaves both pieces where the part was. One piece fits the spare room of a batch nearby, where
    /// there is any. A job without a place is cut evenly, into one part more than it has.
    /// </summary>
    public static void Cut(DividedPlan plan, double share, ref Rng rng)
    {
        var byFamily = plan.Batches.GroupBy(batch => batch.Family)
            .ToDictionary(family => family.Key, family => family.OrderBy(batch => batch.Start).ToList());
        foreach (var (job, parts) in plan.Parts.Index())
        {
            var unit = plan.Divisions.Jobs[job].Unit;
            if (parts[0].Visits.Length == 0)
            {
                CutEvenly(plan, job, parts.Count + rng.Next(3));
                continue;
            }

            foreach (var part in parts.FindAll(part => part.Size > unit))
            {
                if (rng.NextDouble() >= share || parts.Count >= Limits.PartsOfAJob
                    || Array.Exists(part.Visits, batch => batch.IsFullByCount)) continue;
                var own = part.Visits[rng.Next(part.Visits.Length)];
                var family = byFamily[own.Family];
                var near = family[Math.Clamp(family.IndexOf(own) + rng.Between(-Neighbours, Neighbours), 0, family.Count - 1)];
                var piece = near.Spare / unit * unit;
                if (near == own || piece <= 0 || piece >= part.Size)
                    piece = unit * (1 + (long)(rng.NextDouble() * ((part.Size - 1) / unit)));
                plan.AddApart(job, piece, part.Visits);
                plan.Take(part, piece);
            }
        }
    }

    private static void CutEvenly(DividedPlan plan, int job, int count)
    {
        var (_, size, unit, _, _, _) = plan.Divisions.Jobs[job];
        var units = size / unit;
        count = (int)Math.Clamp(count, 1, Math.Min(Limits.PartsOfAJob, (size + unit - 1) / unit));
        plan.Parts[job].Clear();
        for (var part = 0; part < count; part++)
            plan.AddApart(job,
                (unit * ((units / count) + (part < units % count ? 1 : 0))) + (part == count - 1 ? size % unit : 0), []);
    }

    /// <summary>Multiples of the unit, descending, and then what is left. Only that last part can be no multiple.</summary>
    private static IEnumerable<long[]> Partitions(long size, long unit, long largest)
    {
        if (size % unit != 0 || size <= largest) yield return [size];
        for (var part = unit; part < size && part <= largest; part += unit)
        {
            foreach (var rest in Partitions(size - part, unit, part)) yield return [part, .. rest];
        }
    }
}
