using System.Numerics;

namespace Kiln.SingleStage;

/// <summary>
/// The kinds of slot that each machine can run, and the knapsacks that price them. Machines that take the same jobs for the same
/// time share a knapsack, whatever their capacities.
/// </summary>
internal sealed class SlotCatalog
{
    private const int MostCells = LoadDiagram.MostCells;

    /// <summary>
    /// Where rounding up to the commonest size makes the sizes no more than this many times larger, that is the cell.
    /// </summary>
    private const double MostRounding = 1.06;

    /// <summary>A family's batches have at most this many lengths on a machine.</summary>
    private const int MostLengths = 3;

    private readonly Instance x;
    private readonly DiveGrid grid;
    private readonly Dictionary<string, LoadKnapsack> known = [];
    private readonly List<LoadSlots>[] kindsOf;

    public SlotCatalog(Instance instance, DiveGrid grid, Arena arena, LoadDiagram.Scratch scratch, NativeArray<Bid> bids)
    {
        x = instance;
        this.grid = grid;
        kindsOf = [.. Enumerable.Range(0, x.MachineCount).Select(_ => new List<LoadSlots>())];
        for (var family = 0; family < x.FamilyCount; family++)
        {
            if (SlotAssignment.Movable(x, family) is not { Length: > 0 } jobs) continue;
            var cell = CellOf(family, jobs);
            foreach (var machine in x.Earliest.Machines(family))
            {
                var own = Array.FindAll(jobs, job => x.MayRun(job, machine));
                var cells = (int)Math.Min(MostCells,
                    Math.Min(x.MaxLoad[x.Pair(family, machine)] / cell, jobs.Sum(job => CellsOf(x.Size[job], cell))));
                var least = CellsOf(x.MinLoad[x.Pair(family, machine)], cell);
                var slack = least <= 1 ? MostCells : Math.Max(0, cells - least);
                if (!own.Any(job => x.Fits(job, machine))) continue;
                foreach (var length in LengthsOf(own, machine))
                {
                    var members = Array.FindAll(own, job => StepsOf(job, machine) <= length);
                    var key = $"{length} {slack} {string.Join(' ', members)}";
                    if (!known.TryGetValue(key, out var knapsack))
                    {
                        var items = members.Select(job => new LoadItem(job, CellsOf(x.Size[job], cell)));
                        known[key] = knapsack = new(arena, scratch, bids, items, family, length, grid.Steps, slack);
                    }

                    kindsOf[machine].Add(knapsack.SlotsOf(cells));
                }
            }
        }
    }

    public IEnumerable<LoadKnapsack> Knapsacks => known.Values;

    /// <summary>The machines as lanes, in bundles that can each share a <see cref="SetupFlow"/>.</summary>
    public List<List<FlowLane>> Bundles(SlotCosts costs)
    {
        var numbers = kindsOf.SelectMany(kinds => kinds).Distinct().Index()
            .ToDictionary(entry => entry.Item, entry => entry.Index);
        var bundles = new List<List<FlowLane>>();
        foreach (var alike in Enumerable.Range(0, x.MachineCount).GroupBy(machine =>
            (string.Join(' ', kindsOf[machine].Select(kind => numbers[kind])), x.SetupGroup(machine), costs.KeyOf(machine))))
        {
            var machine = alike.First();
            var lane = new FlowLane([.. alike], [.. kindsOf[machine]], (kind, step) => costs.OfSlot(machine, kind.Length, step));
            if (bundles.Find(others => MayJoin(lane, others)) is { } bundle) bundle.Add(lane);
            else bundles.Add([lane]);
        }

        return bundles;
    }

    private static int CellsOf(long size, long cell) => (int)Math.Min(MostCells + 1, (size + cell - 1) / cell);

    /// <summary>Lanes share a flow where they have the same setups, and that adds few slots of other lengths.</summary>
    private bool MayJoin(FlowLane lane, List<FlowLane> others) =>
        others.Count < Vector<float>.Count && x.SetupGroup(others[0].Machines[0]) == x.SetupGroup(lane.Machines[0])
        && others.Append(lane).SelectMany(each => each.Kinds).DistinctBy(kind => (kind.Family, kind.Length)).Count()
            <= Math.Max(x.FamilyCount, 2 * lane.Kinds.Length);

    private int StepsOf(int job, int machine) => Math.Max(1, grid.StepsOf(x.Duration(job, machine)));

    /// <summary>The longest of these jobs' lengths, and some at even shares of the jobs below it.</summary>
    private IEnumerable<int> LengthsOf(int[] jobs, int machine)
    {
        var lengths = jobs.Select(job => StepsOf(job, machine)).Order().ToArray();
        return Enumerable.Range(1, MostLengths).Select(i => lengths[((i * lengths.Length) - 1) / MostLengths]).Distinct();
    }

    /// <summary>
    /// The unit to which a family's sizes are rounded up. Lots of nearly one size are simply counted, which is far quicker,
    /// unless the smaller ones would often leave room for one more.
    /// </summary>
    private long CellOf(int family, int[] jobs)
    {
        var sizes = jobs.Select(job => x.Size[job]).Order().ToArray();
        var total = sizes.Sum();
        var capacities = x.Earliest.Machines(family).Select(machine => Math.Min(total, x.MaxLoad[x.Pair(family, machine)]))
            .DefaultIfEmpty(1).ToArray();
        var finest = (capacities.Max() + MostCells - 1) / MostCells;
        var common = sizes[sizes.Length * 3 / 4];
        var mean = sizes.Where(size => size <= common).Average();
        var isCounted = common >= finest && (double)sizes.Sum(size => CellsOf(size, common)) * common <= MostRounding * total
            && capacities.All(capacity => capacity == total || capacity / common == (long)(capacity / mean));
        if (isCounted) return common;
        var divisor = sizes.Aggregate((a, b) => (long)BigInteger.GreatestCommonDivisor(a, b));
        return (finest + divisor - 1) / divisor * divisor;
    }
}
