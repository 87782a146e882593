namespace Kiln.Literature.Energy;

/// <summary>NSGA-II (Deb and others 2002): survival by rank of non-domination, then by crowding distance.</summary>
internal sealed class Nsga2Method : EvolutionMethod
{
    public override string Name => "nsga2";

    public override string Summary => "NSGA-II on the order of BFLPT's batches; 200 generations.";

    internal override Individual[] Select(Individual[] pool, int count)
    {
        // Taken in order of makespan, a point is dominated by a front exactly if it is by that front's last point.
        var fronts = new List<List<Individual>>();
        foreach (var each in ByMakespan(pool))
        {
            var rank = 0;
            while (rank < fronts.Count && fronts[rank][^1].Dominates(each)) rank++;
            if (rank == fronts.Count) fronts.Add([]);
            fronts[rank].Add(each);
        }

        // Crowding distances lie from 0 to 2, and the ends count as 3, so one number orders by rank and then by distance.
        return
        [
            .. fronts.SelectMany((front, rank) => front
                .Select((each, i) => each with { Fitness = (4 * rank) + 3 - Crowding(front, i) }).OrderBy(each => each.Fitness))
                .Take(count),
        ];
    }

    private static double Crowding(List<Individual> front, int i)
    {
        if (i == 0 || i == front.Count - 1) return 3;
        var first = front[0].Point;
        var before = front[i - 1].Point;
        var after = front[i + 1].Point;
        var last = front[^1].Point;
        return first == last ? 0
            : ((after.First - before.First) / (last.First - first.First))
                + ((before.Second - after.Second) / (first.Second - last.Second));
    }
}
