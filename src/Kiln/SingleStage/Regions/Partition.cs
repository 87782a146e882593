using System.Runtime.InteropServices;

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

    /// <summary>
    /// A group has as many machines as hold a region's jobs, within these limits. The lower one is drawn each time.
    /// </summary>
    private const int SmallGroupFrom = 3;
    private const int SmallGroupTo = 8;
    private const int LargestGroup = 24;

    /// <summary>Where batches are large, a window grows to hold this many on each machine.</summary>
    private const long LeastBatchesPerMachine = 8;

    /// <summary>A group with less work than this many windows is not cut.</summary>
    private const double UncutWindows = 1.5;

    /// <summary>
    /// The first window is from this part of a window to one more, so that the borders move from round to round.
    /// </summary>
    private const double ShortestFirstWindow = 0.3;

    /// <summary>
    /// The most unscheduled jobs that a window before the last is offered, and the candidates looked at for each.
    /// </summary>
    private const int UnscheduledPerWindow = RegionJobs / 16;
    private const int CandidatesPerJob = 8;

    private readonly Instance instance;
    private readonly PlannedBatch[][] sequences;
    private readonly CostRates rates;
    private readonly PreviousPlan? kept;
    private readonly List<Region> regions = [];
    private readonly List<PlannedBatch> borders = [];
    private Rng rng;

    /// <summary>Where moves have a cost, <paramref name="kept"/> is the previous plan.</summary>
    public Partition(Instance instance, Plan plan, CostRates rates, Rng rng, PreviousPlan? kept = null)
    {
        this.kept = kept;
        this.instance = instance;
        this.rates = rates;
        this.rng = rng;
        var byMachine = plan.Batches.ToLookup(batch => batch.Machine);
        sequences = [.. Enumerable.Range(0, instance.MachineCount).Select(machine => byMachine[machine].ToArray())];
        var waiting = Region.UnscheduledIn(instance, plan);
        this.rng.Shuffle<int>(waiting);
        var left = waiting.ToList();
        foreach (var group in Groups()) Cut(group, left);
        this.rng.Shuffle(CollectionsMarshal.AsSpan(regions));
    }

    public IReadOnlyList<Region> Regions => regions;

    /// <summary>The batches between regions, which stay as they are.</summary>
    public IReadOnlyList<PlannedBatch> Borders => borders;

    public static bool IsNeeded(Instance instance) =>
        instance.OperationCount > WholeJobs || instance.MachineCount > Region.MachineLimit;

    /// <summary>Groups of machines, each grown from machines that could take a member's work.</summary>
    private IEnumerable<int[]> Groups()
    {
        var free = Enumerable.Range(0, instance.MachineCount).ToArray();
        rng.Shuffle<int>(free);

        // The machine that ends last shares the first group with the one that ends first, which can take work from it.
        if (rates.Makespan > 0 && free.Length > 2)
        {
            Bring(0, free.Index().MaxBy(entry => EndOf(entry.Item)).Index);
            Bring(1, free.Index().Skip(1).MinBy(entry => EndOf(entry.Item)).Index);
        }

        for (var first = 0; first < free.Length;)
        {
            var machinesPerRegion = RegionJobs * instance.MachineCount / instance.OperationCount;
            var size = Math.Clamp(machinesPerRegion, rng.Between(SmallGroupFrom, SmallGroupTo), LargestGroup);

            // A single machine is never left over.
            var end = free.Length - first < size + 2 ? free.Length : first + size;
            for (var next = first + (first == 0 && rates.Makespan > 0 ? 2 : 1); next < end; next++)
            {
                if (sequences[free[rng.Between(first, next - 1)]] is not { Length: > 0 } sequence) continue;
                var job = sequence[rng.Next(sequence.Length)].Jobs[0];
                var found = Array.FindIndex(free, next, machine => instance.Fits(job, machine));
                if (found >= 0) Bring(next, found);
            }

            yield return free[first..end];
            first = end;
        }

        void Bring(int to, int from) => (free[to], free[from]) = (free[from], free[to]);
    }

    private long EndOf(int machine) => sequences[machine] is [.., var last] ? Placement.After(instance, last).Free : 0;

    /// <summary>Cuts a group's work into windows of time. On each machine, one batch between two windows stays fixed.</summary>
    private void Cut(int[] group, List<int> unscheduled)
    {
        var batches = group.SelectMany(machine => sequences[machine]).OrderBy(batch => batch.Start).ToArray();
        var successors = Array.ConvertAll(group, Successors);
        var otherEnd = Enumerable.Range(0, sequences.Length).Except(group).Select(EndOf).DefaultIfEmpty().Max();
        var next = new int[group.Length];
        var total = batches.Sum(batch => batch.Jobs.Length);
        var size = Math.Max(RegionJobs, LeastBatchesPerMachine * group.Length * total / Math.Max(1, batches.Length));
        var wanted = total < UncutWindows * size ? total : size * (ShortestFirstWindow + rng.NextDouble());
        var at = 0;
        for (var isLast = false; !isLast; wanted = size)
        {
            for (var jobs = 0; at < batches.Length && jobs < wanted; at++) jobs += batches[at].Jobs.Length;
            isLast = at == batches.Length;
            var until = isLast ? Instance.Never : batches[at].Start;
            var segments = new List<MachineSegment>();
            foreach (var (g, machine) in group.Index())
            {
                var sequence = sequences[machine];
                var from = next[g];
                var to = from;
                if (from > sequence.Length) continue;
                while (to < sequence.Length && sequence[to].Start < until) to++;
                if (to == from && !isLast) continue;

                // A machine that has run out of work keeps its end for the last window, where the makespan is settled.
                if (to == sequence.Length && !isLast) to--;
                var before = from == 0 ? Placement.Initial(instance, machine) : Placement.After(instance, sequence[from - 1]);
                segments.Add(new(machine, before, sequence[from..to], to < sequence.Length ? successors[g][to] : default));
                if (to < sequence.Length) borders.Add(sequence[to]);
                next[g] = to + 1;
            }

            var offered = Take(unscheduled, group, until, isLast ? RegionJobs : UnscheduledPerWindow);
            if (segments.Count > 0 && offered.Length + segments.Sum(segment => segment.Batches.Length) > 0)
                regions.Add(new([.. segments], offered) { OtherEnd = otherEnd });
        }
    }

    /// <summary>Takes from the end of the list some jobs that might go on these machines before this time.</summary>
    private int[] Take(List<int> unscheduled, int[] group, long until, int most)
    {
        var taken = new List<int>();
        var lowest = Math.Max(0, unscheduled.Count - (CandidatesPerJob * most));
        for (var i = unscheduled.Count - 1; i >= lowest && taken.Count < most; i--)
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
    private Successor[] Successors(int machine)
    {
        var x = instance;
        var sequence = sequences[machine];
        var successors = new Successor[sequence.Length];
        var saving = rates.Makespan + rates.Lateness;
        for (var i = sequence.Length - 1; i >= 0; i--)
        {
            var batch = sequence[i];
            var end = Placement.Completion(x, machine, batch.End);
            var release = 0L;
            foreach (var job in batch.Jobs)
            {
                release = Math.Max(release, x.Release[job]);
                saving += x.Weight[job] * (rates.Completion + (end > x.Due[job] ? rates.Tardiness : 0));
            }

            // A batch that would pay for moving is not expected to start earlier.
            if (kept?.HasJobOf(batch) == true) saving = 0;
            successors[i] = new()
            {
                Exists = true,
                Family = x.Family[batch.Jobs[0]],
                Start = batch.Start,
                Duration = batch.End - batch.Start,
                SavingPerTick = saving,
                Release = release,
            };

            // A batch that waits for a release gains nothing from those before it ending earlier.
            if (release == batch.Start) saving = 0;
        }

        return successors;
    }
}
