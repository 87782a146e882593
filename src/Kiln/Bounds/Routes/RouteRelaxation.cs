using System.Numerics;
using System.Runtime.CompilerServices;
using Kiln.Dispatching;

namespace Kiln.Bounds;

/// <summary>
/// Routes without the rule that a machine runs one batch at a time. Each slot of a machine's time has a price instead, a step
/// pays for its share of a full batch, and each job takes its cheapest way. Starts and durations are rounded down to slots, which
/// keeps every plan free of overlaps. Time after the last slot is free.
/// </summary>
internal sealed class RouteRelaxation : IRelaxation
{
    private const double WorkPerCell = 1.5;

    private readonly Instance x;
    private readonly OperationLinks links;
    private readonly RouteTimes times;
    private readonly CostRates rates;
    private readonly long origin;
    private readonly long slotLength;
    private readonly int slots;
    private readonly Option[][] options;

    /// <summary>For each machine, the sum of the prices before each slot.</summary>
    private readonly double[][] paid;

    /// <summary>For each step of one job, and for its end, the least cost from each slot on.</summary>
    private readonly double[][] costFrom;

    /// <summary>For each step, the least cost where it starts in that very slot.</summary>
    private readonly double[][] costAt;

    /// <summary>The most slots that a step and the least wait after it take.</summary>
    private readonly int reach;

    /// <param name="instance">The instance.</param>
    /// <param name="times">Its heads and tails.</param>
    /// <param name="until">The end of the priced time, in ticks.</param>
    /// <param name="slotLength">The ticks of a slot.</param>
    public RouteRelaxation(Instance instance, RouteTimes times, long until, long slotLength)
    {
        x = instance;
        this.times = times;
        this.slotLength = slotLength;
        links = OperationLinks.Of(x);
        rates = CostRates.Of(x);
        origin = times.Head.Min();
        slots = (int)((until - origin) / slotLength) + 1;
        var shares = new StepShares(x);
        var closed = new Dictionary<(int Machine, long Length), double[]>();
        options = [.. links.Machines.Select((machines, step) => Array.ConvertAll(machines, machine => OptionOf(step, machine)))];
        reach = 1 + options.Index().Max(step => WaitAfter(step.Index) + step.Item.Max(option => option.Length));
        paid = [.. Enumerable.Range(0, x.MachineCount).Select(_ => new double[slots + reach])];
        var mostSteps = Enumerable.Range(0, x.OperationCount).Max(operation => links.LastStep[operation] - operation) + 1;
        costFrom = [.. Enumerable.Range(0, mostSteps + 1).Select(_ => new double[slots + reach])];
        costAt = Array.ConvertAll(costFrom, _ => new double[slots]);
        Lowest = new double[x.MachineCount * slots];
        Highest = Array.ConvertAll(Lowest, _ => double.PositiveInfinity);
        Scale = Array.ConvertAll(Lowest, _ => 1.0);
        Work = WorkPerSlot(x) * slots;

        Option OptionOf(int operation, int machine)
        {
            var length = x.Duration(operation, machine);
            var key = (Machine: machine, Length: x.Calendar[machine].LastStart is [Instance.Never] ? 0 : length);
            if (!closed.TryGetValue(key, out var barred)) closed[key] = barred = Barred(machine, key.Length);
            return new(machine, Slots(length), shares.Of(operation, machine), barred);
        }
    }

    public double[] Lowest { get; }

    public double[] Highest { get; }

    public double[] Scale { get; }

    public double Work { get; }

    /// <summary>The work of one evaluation, for each slot.</summary>
    public static double WorkPerSlot(Instance x) =>
        WorkPerCell * ((2 * x.OperationCount) + OperationLinks.Of(x).Machines.Sum(machines => machines.Length)
            + (8 * x.MachineCount));

    /// <summary>
    /// A slot's count is 2 less its use, so that the ascent raises the price of one that is used more than once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] multipliers, double[] counts)
    {
        var bound = 0.0;
        for (var machine = 0; machine < x.MachineCount; machine++)
        {
            var sums = paid[machine];
            for (var slot = 0; slot < slots; slot++) sums[slot + 1] = sums[slot] + multipliers[(machine * slots) + slot];
            sums.AsSpan(slots).Fill(sums[slots]);
            bound -= sums[slots];
        }

        Array.Fill(counts, 2);
        for (var job = 0; job < x.JobCount; job++)
        {
            // Of a divided job, one part counts.
            var first = x.FirstOperation[job];
            FindCosts(first);
            bound += costFrom[0][HeadOf(first)];
            CountCheapestWay(first, counts);
        }

        return bound;
    }

    private int Slots(long ticks) => (int)Math.Min(slots, ticks / slotLength);

    private int HeadOf(int operation) => Slots(times.Head[operation] - origin);

    private int WaitAfter(int operation) => x.Precedences.IsLast(operation) ? 0 : Slots(links.MinWait(operation + 1));

    /// <summary>Infinity for each slot in which the machine can start no batch of this length.</summary>
    private double[] Barred(int machine, long length) => [.. Enumerable.Range(0, slots).Select(slot =>
        x.Calendar[machine].EarliestStart(0, 0, origin + (slot * slotLength), length) < origin + ((slot + 1) * slotLength)
            ? 0 : double.PositiveInfinity)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCosts(int first)
    {
        var last = links.LastStep[first];
        var soonest = times.JobEnd[x.JobOf[first]];
        var later = costFrom[last - first + 1];
        for (var slot = HeadOf(last); slot <= slots; slot++) later[slot] = CostOfEnd(origin + (slot * slotLength));
        later.AsSpan(slots).Fill(later[slots]);
        for (var operation = last; operation >= first; operation--)
        {
            var own = costFrom[operation - first];
            var head = HeadOf(operation);
            var at = costAt[operation - first];
            at.AsSpan(head).Fill(double.PositiveInfinity);
            own.AsSpan(slots).Fill(later[slots]);
            foreach (var option in options[operation])
                Lower(at, option, later.AsSpan(option.Length + WaitAfter(operation)), head);
            var least = own[slots];
            for (var slot = slots - 1; slot >= head; slot--) own[slot] = least = double.MinNative(least, at[slot]);
            if (operation > first) own.AsSpan(Math.Min(head, HeadOf(operation - 1))..head).Fill(least);
            later = own;
        }

        double CostOfEnd(long end) => rates.OfJob(x.Weight[last], x.Due[last], Math.Max(soonest, end));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Lower(double[] own, in Option option, ReadOnlySpan<double> later, int slot)
    {
        var sums = paid[option.Machine];
        for (; slot + Vector<double>.Count <= slots; slot += Vector<double>.Count)
        {
            var cost = ((new Vector<double>(sums, slot + option.Length) - new Vector<double>(sums, slot)) * option.Share)
                + new Vector<double>(later[slot..]) + new Vector<double>(option.Barred, slot);
            Vector.MinNative(cost, new(own, slot)).CopyTo(own, slot);
        }

        for (; slot < slots; slot++) own[slot] = double.MinNative(own[slot], CostOf(option, slot, later));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostOf(in Option option, int slot, ReadOnlySpan<double> later) =>
        ((paid[option.Machine][slot + option.Length] - paid[option.Machine][slot]) * option.Share) + later[slot]
            + option.Barred[slot];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountCheapestWay(int first, double[] counts)
    {
        var slot = 0;
        for (var operation = first; operation <= links.LastStep[first]; operation++)
        {
            var step = operation - first;
            slot = Math.Max(slot, HeadOf(operation));
            while (slot < slots && costAt[step][slot] > costFrom[step][slot]) slot++;
            if (slot >= slots) return;
            var best = (Cost: double.PositiveInfinity, Option: options[operation][0]);
            foreach (var option in options[operation])
            {
                var cost = CostOf(option, slot, costFrom[step + 1].AsSpan(option.Length + WaitAfter(operation)));
                if (cost < best.Cost) best = (cost, option);
            }

            var (machine, length, share, _) = best.Option;
            foreach (ref var count in counts.AsSpan((machine * slots) + slot, Math.Min(length, slots - slot))) count -= share;
            slot += length + WaitAfter(operation);
        }
    }

    private readonly record struct Option(int Machine, int Length, double Share, double[] Barred);
}
