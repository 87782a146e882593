using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>
/// Like machines in the relaxation: each takes the cheapest path through time, whose arcs are batches. A true start counts from
/// the slot that it lies in, and lengths are rounded down to slots, so every true sequence is such a path.
/// </summary>
internal sealed class MachinePath(Instance x, int machine, List<(BatchKnapsack Knapsack, LoadRange Loads)> options)
{
    private Arc[] arcs = [];
    private (int Slots, double Cost)[] setups = [];
    private double[] whenFree = [];
    private double[] whenSet = [];
    private int[] chosenArc = [];
    private int states;
    private int slots;

    public int Machines { get; set; } = 1;

    public int Arcs => options.Count;

    /// <summary>Without setups the path has one state; with them, one for each family that ran last.</summary>
    public void Prepare(JobCosts objective, long unit, int slotCount, bool withSetups)
    {
        slots = slotCount;
        states = withSetups ? x.FamilyCount : 1;
        whenFree = new double[(slots + 1) * states];
        whenSet = new double[(slots + 1) * states];
        chosenArc = new int[(slots + 1) * states];
        setups = new (int, double)[states * states];
        for (var i = 0; i < setups.Length && withSetups; i++)
            setups[i] = ((int)Math.Min(slots, x.SetupTime(machine, i / states, i % states) / unit),
                objective.OfSetup(machine, i / states, i % states));
        arcs = new Arc[options.Count];
        for (var i = 0; i < arcs.Length; i++)
        {
            var (knapsack, loads) = options[i];
            var costs = new double[slots];
            for (var slot = 0; slot < slots; slot++)
            {
                var fits = x.Earliest.Calendar[machine].EarliestStart(0, 0, slot * unit, knapsack.Length) < (slot + 1) * unit;
                costs[slot] = fits ? objective.OfProcessing(machine, knapsack.Length) : BatchKnapsack.Barred;
            }

            var length = (int)Math.Min(slots, knapsack.Length / unit);
            arcs[i] = new(withSetups ? knapsack.Family : 0, length, costs, knapsack.Profits(loads));
        }
    }

    /// <summary>The cost of the best paths at the knapsacks' last multipliers. Adds how often they run each job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve(double[] multipliers, double[] counts, Span<int> starts)
    {
        var free = whenFree;
        var set = whenSet;
        var count = states;
        for (var slot = slots - 1; slot >= 0; slot--)
        {
            var row = slot * count;
            for (var state = 0; state < count; state++)
            {
                set[row + state] = set[row + count + state];
                chosenArc[row + state] = -1;
            }

            for (var i = 0; i < arcs.Length; i++)
            {
                ref var arc = ref arcs[i];
                var cost = arc.Costs[slot] - arc.Profits[slot] + free[(Math.Min(slots, slot + arc.Slots) * count) + arc.State];
                if (cost < set[row + arc.State])
                {
                    set[row + arc.State] = cost;
                    chosenArc[row + arc.State] = i;
                }
            }

            if (count == 1) free[row] = set[row];
            for (var state = 0; state < count && count > 1; state++) free[row + state] = BestSetup(slot, state).Cost;
        }

        var first = count == 1 ? 0 : x.InitialFamily[machine];
        for (int slot = 0, state = first; slot < slots && BestSetup(slot, state).State is >= 0 and var next; state = next)
        {
            slot += setups[(state * count) + next].Slots;
            while (chosenArc[(slot * count) + next] < 0) slot++;
            var i = chosenArc[(slot * count) + next];
            options[i].Knapsack.Count(multipliers, slot, options[i].Loads, Machines, counts, starts);
            slot += arcs[i].Slots;
        }

        return Machines * free[first];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int State, double Cost) BestSetup(int slot, int from)
    {
        var best = -1;
        var least = 0.0;
        for (var to = 0; to < states; to++)
        {
            var (length, cost) = setups[(from * states) + to];
            cost += whenSet[(Math.Min(slots, slot + length) * states) + to];
            if (cost < least)
            {
                best = to;
                least = cost;
            }
        }

        return (best, least);
    }

    private readonly record struct Arc(int State, int Slots, double[] Costs, double[] Profits);
}
