using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>
/// For <see cref="ExhaustiveSearch"/>: the undominated sequences of each set of jobs on one machine, among its pins.
/// </summary>
internal sealed class MachineEnumeration
{
    private readonly Instance x;
    private readonly int machine;
    private readonly DominanceFilter filter;
    private readonly CandidateBatch?[] candidates;
    private readonly PlannedBatch[] pins;
    private readonly List<Label>?[] open;
    private readonly List<int> familySets = [];
    private readonly CostRates ties;
    private readonly double processingPower;
    private readonly double tiePower;

    /// <summary>The ticks between the starts that are tried where waiting may pay; zero where it cannot.</summary>
    private readonly long grid;

    /// <summary>After this time no window opens, and prices only repeat.</summary>
    private readonly long settled;
    private readonly long horizon;

    public MachineEnumeration(Instance instance, int machine, int[] jobs, DominanceFilter filter)
    {
        x = instance;
        this.machine = machine;
        this.filter = filter;
        candidates = CandidateBatch.All(x, machine, jobs);
        open = new List<Label>?[1 << jobs.Length];
        pins = x.Pins.Length == 0 ? [] : Array.FindAll(x.Pins, pin => pin.Machine == machine);
        filter.Spend(candidates.Length + x.Pins.Length);
        foreach (var job in jobs)
        {
            var set = 0;
            for (var bit = 0; bit < jobs.Length; bit++) set |= x.Family[jobs[bit]] == x.Family[job] ? 1 << bit : 0;
            if (!familySets.Contains(set)) familySets.Add(set);
        }

        processingPower = filter.Costs.Rates.ProcessingPower(x, machine);
        ties = filter.TieRates;
        tiePower = ties.ProcessingPower(x, machine);
        if (processingPower + tiePower == 0 && !filter.LaterMayPay) return;

        // Waiting may pay. Some best plan then starts every batch on the grid of all the times that its cost depends on.
        var usesDueDates = x.WeighsDueDates() || ties.Tardiness + ties.LateJob + ties.Lateness > 0;
        grid = usesDueDates || filter.Previous is not null ? 1 : x.Step;
        var lastOpening = x.Earliest.Calendar.Max(calendar => calendar.From is [.., var last] ? last : 0);
        settled = Math.Max(x.Prices!.From[^1], lastOpening + x.LongestSetup);

        // One more period lets the plan end at any price.
        horizon = PlanningHorizon.Of(x, x.Prices) + x.Prices.Period;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<Label>?[] Run()
    {
        var finished = new List<Label>?[open.Length];
        var waiting = new Queue<Label>();
        open[0] = [new(new(0, filter.CountsLateness ? x.PastLateness : long.MinValue, 0, 0, 0),
            State(0, x.InitialFamily[machine]))];
        for (var set = 0; set < open.Length; set++)
        {
            if (open[set] is not { } known) continue;
            foreach (var label in known) waiting.Enqueue(label);
            while (!filter.IsSpent && waiting.TryDequeue(out var label))
            {
                var passed = (int)(label.State >> 32);
                var before = new MachineState(label.Figures.End, (int)label.State - 1);
                if (passed < pins.Length && PassPin(label, set, passed, before) is { } after) waiting.Enqueue(after);
                if (passed == pins.Length && filter.Admits(ref finished[set], set, label.Figures, 0))
                    finished[set]!.Add(label with { State = 0 });
                foreach (var members in familySets)
                {
                    var left = members & ~set;
                    filter.Spend((1 << int.PopCount(left)) >> 2);
                    for (var more = left; more > 0; more = (more - 1) & left)
                        if (candidates[more] is { } batch) Extend(label, set | more, batch, passed, before);
                }
            }
        }

        return finished;
    }

    /// <summary>
    /// The pins passed and the last family, as one number. Without setups, the last family makes no difference.
    /// </summary>
    private long State(int passed, int family) => ((long)passed << 32) + 1 + (x.Has(Rules.Setups) ? family : 0);

    private Label? PassPin(Label label, int set, int passed, MachineState before)
    {
        var pin = pins[passed];
        if (!Placement.CanFollow(x, before, pin)) return null;
        var family = x.Family[pin.Jobs[0]];
        var figures = Append(label.Figures, pin, before.Family);
        var state = State(passed + 1, family);
        if (!filter.Admits(ref open[set], set, figures, state)) return null;
        open[set]!.Add(new(figures, state, label));
        return open[set]![^1];
    }

    /// <summary>
    /// Adds the batch at each start that may be best: its first, its jobs' previous ones, and those at lower prices.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(Label label, int set, CandidateBatch batch, int passed, MachineState before)
    {
        var contents = batch.Contents;
        var length = contents.Length;
        var latest = passed < pins.Length ? Math.Min(contents.LastStart, pins[passed].Start - length) : contents.LastStart;
        var first = Next(0);
        if (first > latest) return;
        var state = State(passed, contents.Family);
        Try(first);
        foreach (var job in filter.Previous is null ? [] : batch.Jobs)
        {
            var start = filter.Previous!.Start[job];
            if (filter.Previous.Machine[job] == machine && start > first && start <= latest && Next(start) == start) Try(start);
        }

        if (grid == 0) return;

        // Once nothing changes any more, a start a whole period later costs the same.
        var last = Math.Min(latest, filter.LaterMayPay ? horizon : Math.Max(first, settled) + x.Prices!.Period);
        var cheapest = Energy(processingPower + tiePower, first, first + length);
        for (var start = Next(first + grid); start <= last && !filter.IsSpent; start = Next(start + grid))
        {
            filter.Spend(1);
            var energy = Energy(processingPower + tiePower, start, start + length);
            if (filter.LaterMayPay || energy < cheapest - 1e-12) Try(start);
            cheapest = Math.Min(cheapest, energy);
        }

        long Next(long from) => Placement.EarliestStart(x, before, contents, from);

        void Try(long start)
        {
            var planned = new PlannedBatch(machine, start, start + length, batch.Jobs);
            var figures = Append(label.Figures, planned, before.Family);
            if (filter.Admits(ref open[set], set, figures, state)) open[set]!.Add(new(figures, state, label, null, planned));
        }
    }

    private double Energy(double power, long start, long end) => power == 0 ? 0 : power * x.Prices!.Between(start, end);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Figures Append(in Figures before, in PlannedBatch batch, int lastFamily)
    {
        var end = Placement.Completion(x, machine, batch.End);
        var lateness = before.Lateness;
        var kept = before.Kept;
        var family = x.Family[batch.Jobs[0]];
        var length = batch.End - batch.Start;
        var sum = before.Sum + filter.Costs.OfSetup(machine, lastFamily, family) + filter.Costs.OfProcessing(machine, length)
            + Energy(processingPower, batch.Start, batch.End);
        var tie = before.Tie + ties.OfSetup(x, machine, lastFamily, family) + ties.OfBatch(x, machine)
            + (ties.OfTick(x, machine) * length) + Energy(tiePower, batch.Start, batch.End);
        foreach (var job in batch.Jobs)
        {
            sum += filter.Costs.Of(job, end);
            tie += ties.OfJob(x.Weight[job], x.Due[job], end);
            if (filter.CountsLateness && x.Due[job] < Instance.Never) lateness = Math.Max(lateness, end - x.Due[job]);
            if (filter.Previous is not { } previous || previous.Start[job] < 0) continue;
            if (previous.Start[job] == batch.Start && previous.Machine[job] == machine) kept++;
            else sum += filter.MoveCost;
        }

        return new(end, lateness, sum, kept, tie);
    }
}
