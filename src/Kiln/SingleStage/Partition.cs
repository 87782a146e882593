namespace Kiln.SingleStage;

/// <summary>
/// Cuts a large plan into regions that can be improved apart: groups of machines, and windows of time on each group.
/// </summary>
internal sealed class Partition
{
    /// <summary>Jobs in a region: enough for good moves, and few enough to stay in the processor's cache.</summary>
    private const int RegionJobs = 400;

    /// <summary>Up to here, one annealer takes the whole problem.</summary>
    private const int WholeJobs = 1500;

    private readonly Instance instance;
    private readonly PlannedBatch[][] lines;
    private readonly Costs costs;
    private readonly List<Region> regions = [];
    private readonly List<PlannedBatch> borders = [];
    private Rng rng;

    public Partition(Instance instance, Plan plan, Costs costs, Rng rng)
    {
        (this.instance, this.costs, this.rng) = (instance, costs, rng);
        var byMachine = plan.Batches.ToLookup(batch => batch.Machine);
        lines = [.. Enumerable.Range(0, instance.MachineCount).Select(machine => byMachine[machine].ToArray())];
        var waiting = Region.LeftOut(instance, plan);
        this.rng.Shuffle<int>(waiting);
        var left = waiting.ToList();
        foreach (var group in Groups()) Cut(group, left);
        this.rng.Shuffle(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(regions));
    }

    public IReadOnlyList<Region> Regions => regions;

    /// <summary>The batches between regions, which stay as they are.</summary>
    public IReadOnlyList<PlannedBatch> Borders => borders;

    public static bool IsNeeded(Instance instance) =>
        instance.JobCount > WholeJobs || instance.MachineCount > Region.MachineLimit;

    /// <summary>Groups of machines, each grown from machines that could take a member's work.</summary>
    private IEnumerable<int[]> Groups()
    {
        var free = Enumerable.Range(0, instance.MachineCount).ToArray();
        rng.Shuffle<int>(free);

        // The machine that ends last goes first, with the one that ends first.
        if (costs.Makespan > 0 && free.Length > 2)
        {
            Bring(0, free.Index().MaxBy(entry => EndOf(entry.Item)).Index);
            Bring(1, free.Index().Skip(1).MinBy(entry => EndOf(entry.Item)).Index);
        }

        for (var first = 0; first < free.Length;)
        {
            var size = Math.Clamp(RegionJobs * instance.MachineCount / instance.JobCount, rng.Between(3, 8), 24);
            var end = free.Length - first < size + 2 ? free.Length : first + size;
            for (var next = first + (first == 0 && costs.Makespan > 0 ? 2 : 1); next < end; next++)
            {
                if (lines[free[rng.Between(first, next - 1)]] is not { Length: > 0 } line) continue;
                var job = line[rng.Next(line.Length)].Jobs[0];
                var found = Array.FindIndex(free, next, machine => instance.Fits(job, machine));
                if (found >= 0) Bring(next, found);
            }

            yield return free[first..end];
            first = end;
        }

        void Bring(int to, int from) => (free[to], free[from]) = (free[from], free[to]);
    }

    private long EndOf(int machine) => lines[machine] is [.., var last] ? last.End : 0;

    private void Cut(int[] group, List<int> unscheduled)
    {
        var batches = group.SelectMany(machine => lines[machine]).OrderBy(batch => batch.Start).ToArray();
        var sequels = Array.ConvertAll(group, Sequels);
        var otherEnd = Enumerable.Range(0, lines.Length).Except(group).Select(EndOf).DefaultIfEmpty().Max();
        var next = new int[group.Length];
        var total = batches.Sum(batch => batch.Jobs.Length);
        var size = Math.Max(RegionJobs, 8L * group.Length * total / Math.Max(1, batches.Length));
        var wanted = total < 1.5 * size ? total : size * (0.3 + rng.NextDouble());
        for (var (at, isLast) = (0, false); !isLast; wanted = size)
        {
            for (var jobs = 0; at < batches.Length && jobs < wanted; at++) jobs += batches[at].Jobs.Length;
            isLast = at == batches.Length;
            var until = isLast ? Instance.Never : batches[at].Start;
            var stretches = new List<Stretch>();
            foreach (var (g, machine) in group.Index())
            {
                var (line, from, to) = (lines[machine], next[g], next[g]);
                if (from > line.Length) continue;
                while (to < line.Length && line[to].Start < until) to++;
                if (to == from && !isLast) continue;

                // A machine that has run out of work keeps its end for the last window, where the makespan is settled.
                if (to == line.Length && !isLast) to--;
                var (free, family) = from == 0 ? (0, instance.InitialFamily[machine])
                    : (line[from - 1].End, instance.Family[line[from - 1].Jobs[0]]);
                stretches.Add(new(machine, free, family, line[from..to], to < line.Length ? sequels[g][to] : default));
                if (to < line.Length) borders.Add(line[to]);
                next[g] = to + 1;
            }

            var guests = Take(unscheduled, group, until, isLast ? RegionJobs : RegionJobs / 16);
            if (stretches.Count > 0 && guests.Length + stretches.Sum(stretch => stretch.Batches.Length) > 0)
                regions.Add(new([.. stretches], guests) { OtherEnd = otherEnd });
        }
    }

    /// <summary>Takes from the end of the list some jobs that might go on these machines before this time.</summary>
    private int[] Take(List<int> unscheduled, int[] group, long until, int most)
    {
        var taken = new List<int>();
        for (var (i, tries) = (unscheduled.Count - 1, 8 * most); i >= 0 && tries > 0 && taken.Count < most; i--, tries--)
        {
            var job = unscheduled[i];
            if (instance.Release[job] >= until || !group.Any(machine => instance.Fits(job, machine))) continue;
            taken.Add(job);
            unscheduled[i] = unscheduled[^1];
            unscheduled.RemoveAt(unscheduled.Count - 1);
        }

        return [.. taken];
    }

    /// <summary>For each batch of a machine, what it and those behind it would gain from starting earlier.</summary>
    private Sequel[] Sequels(int machine)
    {
        var (x, line) = (instance, lines[machine]);
        var sequels = new Sequel[line.Length];
        var slope = costs.Makespan + costs.Lateness;
        for (var i = line.Length - 1; i >= 0; i--)
        {
            var (batch, release) = (line[i], 0L);
            foreach (var job in batch.Jobs)
            {
                release = Math.Max(release, x.Release[job]);
                slope += x.Weight[job] * (costs.Completion + (batch.End > x.Due[job] ? costs.Tardiness : 0));
            }

            sequels[i] = new()
            {
                Exists = true,
                Family = x.Family[batch.Jobs[0]],
                Start = batch.Start,
                Length = batch.End - batch.Start,
                Slope = slope,
                Floor = release,
            };
            if (release == batch.Start) slope = 0;
        }

        return sequels;
    }
}
