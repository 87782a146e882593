using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>For <see cref="ExhaustiveSearch"/>: the unbeaten sequences of each set of jobs on one machine, among its pins.</summary>
internal sealed class MachineEnumeration
{
    private readonly Instance x;
    private readonly int machine;
    private readonly DominanceFilter filter;
    private readonly CandidateBatch?[] loads;
    private readonly PlannedBatch[] pins;
    private readonly Calendar calendar;
    private readonly List<Label>?[] open;
    private readonly List<int> familySets = [];
    private readonly double extraPower;
    private readonly long grid;
    private readonly long settled;
    private readonly long horizon;

    public MachineEnumeration(Instance instance, int machine, int[] jobs, DominanceFilter filter)
    {
        (x, this.machine, this.filter, calendar) = (instance, machine, filter, instance.Calendar[machine]);
        (loads, open) = (CandidateBatch.All(x, machine, jobs), new List<Label>?[1 << jobs.Length]);
        pins = x.Pins.Length == 0 ? [] : Array.FindAll(x.Pins, pin => pin.Machine == machine);
        filter.Spend(loads.Length + x.Pins.Length);
        foreach (var job in jobs)
        {
            var set = 0;
            for (var bit = 0; bit < jobs.Length; bit++) set |= x.Family[jobs[bit]] == x.Family[job] ? 1 << bit : 0;
            if (!familySets.Contains(set)) familySets.Add(set);
        }

        extraPower = x.WeightOf(Measure.EnergyCost) * (x.Power[machine] - x.IdlePower[machine]);
        if (extraPower == 0 && !filter.LaterMayPay) return;

        // Waiting may pay. Some best plan then starts every batch on the grid of all the times that its cost depends on.
        var dated = x.WeightOf(Measure.WeightedTardiness) + x.WeightOf(Measure.LateJobs) + x.WeightOf(Measure.MaxLateness) > 0;
        grid = dated || filter.Previous is not null ? 1 : x.Step;
        var longestSetup = x.SetupTimes.DefaultIfEmpty().Max();
        settled = Math.Max(x.Prices!.From[^1], x.Earliest.Calendar.Max(each => each.From is [.., var last] ? last : 0) + longestSetup);
        horizon = Math.Max(settled, Math.Max(x.Release.Max(), x.Earliest.PinnedEnd.Max()))
            + (jobs.Length * (Math.Max(x.OwnDuration.Max(), x.FamilyDuration.Max()) + longestSetup + x.Prices.Period));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<Label>?[] Run()
    {
        var (finished, waiting) = (new List<Label>?[open.Length], new Queue<Label>());
        open[0] = [new(new(0, long.MinValue, 0, 0), State(0, x.InitialFamily[machine]))];
        for (var set = 0; set < open.Length; set++)
        {
            if (open[set] is not { } known) continue;
            foreach (var label in known) waiting.Enqueue(label);
            while (!filter.IsSpent && waiting.TryDequeue(out var label))
            {
                var (passed, family) = ((int)(label.State >> 32), (int)label.State - 1);
                if (passed < pins.Length && PassPin(label, set, passed, family) is { } after) waiting.Enqueue(after);
                if (passed == pins.Length && filter.Admits(ref finished[set], set, label.Figures, 0))
                    finished[set]!.Add(label with { State = 0 });
                foreach (var members in familySets)
                {
                    var left = members & ~set;
                    filter.Spend((1 << int.PopCount(left)) >> 2);
                    for (var more = left; more > 0; more = (more - 1) & left)
                        if (loads[more] is { } load) Extend(label, set | more, load, passed, family);
                }
            }
        }

        return finished;
    }

    // Without setups, the last family makes no difference.
    private long State(int passed, int family) => ((long)passed << 32) + 1 + (x.Has(Rules.Setups) ? family : 0);

    private Label? PassPin(Label label, int set, int passed, int family)
    {
        var pin = pins[passed];
        var (own, length) = (x.Family[pin.Jobs[0]], pin.End - pin.Start);
        if (calendar.EarliestStart(label.Figures.End, x.SetupTime(family, own), pin.Start, length) != pin.Start) return null;
        var (figures, state) =
            (Append(label.Figures, pin.Jobs, pin.Start, length, filter.Costs.OfSetup(machine, family, own)), State(passed + 1, own));
        if (!filter.Admits(ref open[set], set, figures, state)) return null;
        open[set]!.Add(new(figures, state, label));
        return open[set]![^1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(Label label, int set, CandidateBatch load, int passed, int family)
    {
        var (free, setup) = (label.Figures.End, x.SetupTime(family, load.Family));
        var latest = passed < pins.Length ? Math.Min(load.Latest, pins[passed].Start - load.Length) : load.Latest;
        var first = calendar.EarliestStart(free, setup, load.Release, load.Length);
        if (first > latest) return;
        var (change, state) = (filter.Costs.OfSetup(machine, family, load.Family), State(passed, load.Family));
        Try(first);
        foreach (var job in filter.Previous is null ? [] : load.Jobs)
        {
            var start = filter.Previous!.Start[job];
            if (filter.Previous.Machine[job] == machine && start > first && start <= latest && Next(start) == start) Try(start);
        }

        if (grid == 0) return;

        // Once nothing changes any more, a start a whole period later costs the same.
        var last = Math.Min(latest, filter.LaterMayPay ? horizon : Math.Max(first, settled) + x.Prices!.Period);
        var cheapest = Energy(first, load.Length);
        for (var start = Next(first + grid); start <= last && !filter.IsSpent; start = Next(start + grid))
        {
            filter.Spend(1);
            var energy = Energy(start, load.Length);
            if (filter.LaterMayPay || energy < cheapest - 1e-12) Try(start);
            cheapest = Math.Min(cheapest, energy);
        }

        long Next(long from) => calendar.EarliestStart(free, setup, from, load.Length);

        void Try(long start)
        {
            var figures = Append(label.Figures, load.Jobs, start, load.Length, change);
            if (filter.Admits(ref open[set], set, figures, state)) open[set]!.Add(new(figures, state, label, null, load));
        }
    }

    private double Energy(long start, long length) => extraPower == 0 ? 0 : extraPower * x.Prices!.Between(start, start + length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Figures Append(in Figures before, int[] jobs, long start, long length, double setupCost)
    {
        var (end, lateness, kept) = (start + length, before.Lateness, before.Kept);
        var sum = before.Sum + setupCost + (filter.Costs.PerTick * length) + Energy(start, length);
        foreach (var job in jobs)
        {
            sum += filter.Costs.Of(job, end);
            if (x.WeightOf(Measure.MaxLateness) > 0 && x.Due[job] < Instance.Never) lateness = Math.Max(lateness, end - x.Due[job]);
            if (filter.Previous is { } previous && previous.Start[job] == start && previous.Machine[job] == machine) kept++;
        }

        return new(end, lateness, sum, kept);
    }
}
