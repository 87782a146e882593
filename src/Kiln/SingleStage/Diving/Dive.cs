using System.Runtime.CompilerServices;

namespace Kiln.SingleStage;

/// <summary>
/// Builds plans from prices. Each job bids for a place, each machine takes the most profitable slots through time, and the bids
/// adjust until every job runs once. That relaxed plan sees the whole horizon at once, which annealing cannot. A dive makes it
/// a real one: fix the likeliest next slot of the machine that is free first, let the bids settle, and repeat.
/// </summary>
internal sealed unsafe class Dive : IDisposable
{
    public const Rules Honours = Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Releases | Rules.UnequalCapacities
        | Rules.Dedication | Rules.AvailableFrom | Rules.MaxLoad | Rules.MachineDurations | Rules.Availability | Rules.Downtime | Rules.Pins;

    private const int MostSteps = 600;

    /// <summary>
    /// The gain, in units of the scale, over which a job's share of a place rises from 0 to 1. Smoothing makes the prices
    /// converge.
    /// </summary>
    private const float Softness = 0.06f;

    /// <summary>
    /// The same for a machine's choice of path, in softnesses. Less, or a longer step, makes the prices oscillate.
    /// </summary>
    private const float PathHeat = 2.2f;
    private const float PriceStep = 0.15f;
    private const float Inertia = 0.85f;

    /// <summary>Rounds before any slot is fixed, after the kept ones are, and after a slot that was in complete doubt.</summary>
    private const int FirstRounds = 500;
    private const int KeptRounds = 40;
    private const int SlotRounds = 40;

    private readonly Arena arena = new();
    private readonly Instance x;
    private readonly Bid* bids;
    private readonly SlotKind[] kinds;
    private readonly Flow[] flows;
    private readonly Flow[] flowOf;
    private readonly int[] free;
    private readonly List<(int Machine, SlotKind Kind, int Start)> slots = [];
    private readonly double unit;
    private readonly int steps;
    private readonly Pace pace;

    /// <summary>The moves that take about as long as one round.</summary>
    private readonly int roundMoves;
    private float[] settled = [];
    private Rng rng;

    public Dive(Instance instance, Plan plan, Pace pace, Rng rng)
    {
        (x, this.pace, this.rng) = (instance, pace, rng);
        unit = Unit(x, plan);
        steps = ((int)(Horizon(x, plan) / unit) + 15) & ~15;
        bids = arena.Take<Bid>(x.JobCount);
        var lengths = plan.Batches.Sum(batch => (double)batch.Jobs.Length * (batch.End - batch.Start)) / x.JobCount;
        var scale = Math.Max(1e-12, x.Weight.Average() * lengths / unit);
        var first = new int[x.FamilyCount + 1];
        var prices = FirstPrices(plan);
        for (var family = 0; family < x.FamilyCount; family++)
        {
            first[family + 1] = first[family];
            foreach (var job in Filling.Movable(x, family))
            {
                bids[first[family + 1]++] = new()
                {
                    Source = job,
                    Release = (float)Math.Round(x.Release[job] / unit),
                    Due = (float)Math.Min(1e6, x.Due[job] / unit),
                    Weight = (float)(x.Weight[job] / scale),
                    Price = (float)(prices[job] / unit / scale),
                };
            }
        }

        var known = new Dictionary<(int Family, int Capacity, int Length), SlotKind>();
        var menus = Enumerable.Range(0, x.MachineCount).Select(machine => Menu(machine, first, known)).ToArray();
        kinds = [.. known.Values];
        flows =
        [
            .. Enumerable.Range(0, x.MachineCount).GroupBy(machine => Traits(machine, menus[machine]))
                .Select(alike => new Flow(arena, menus[alike.First()], [.. alike], steps, (step, length) =>
                    IsOpen(alike.First(), step, length))),
        ];
        flowOf = [.. Enumerable.Range(0, x.MachineCount).Select(machine => flows.First(flow => flow.Machines.Contains(machine)))];
        free = new int[x.MachineCount];
        roundMoves = 10
            + (int)(steps * (kinds.Sum(kind => (long)kind.Bids.Length) + (15L * flows.Sum(flow => flow.Kinds.Length))) / 800);
        Effort = Math.Min(1, pace.MovesLeft / 2 / (roundMoves * (FirstRounds + (0.8 * SlotRounds * plan.Batches.Length))));
        foreach (var kind in kinds)
        {
            foreach (ref var bid in kind.Bids)
            {
                // A job that is never run pays as if it ran after the horizon.
                bid.Due = Math.Max(bid.Due, bid.Release + kind.Length);
                bid.Ceiling = (bid.Weight * Math.Max(0, steps + kind.Length - bid.Due)) + 2;
            }
        }
    }

    /// <summary>
    /// Whether the problem is one of weighted tardiness in which a batch is a slot that any job of its family can fill.
    /// </summary>
    public static bool Applies(Instance x, Plan plan) =>
        x.Minimises(Measure.WeightedTardiness) && plan.Missing == 0 && plan.Cost > 0 && x.FamilyCount * x.MachineCount <= 2_000
        && !x.Has(~Honours) && Filling.IsQuick(x, plan)
        && (Unit(x, plan) == x.Step || plan.Batches.Average(batch => batch.End - batch.Start) >= 4 * Unit(x, plan));

    public void Dispose() => arena.Dispose();

    /// <summary>The share of the usual rounds that the budget allows.</summary>
    public double Effort { get; }

    /// <summary>Finds the prices from which every dive starts.</summary>
    public void Settle()
    {
        Restart();
        var rounds = (int)(FirstRounds * Math.Sqrt(Effort));
        foreach (var kind in kinds) kind.Price(1, 30, 0);
        for (var round = 0; round < rounds && !pace.IsOver; round++)
            Adjust(MathF.Pow(Softness, Math.Min(1, 1.2f * round / rounds)));
        settled = new float[x.JobCount];
        for (var i = 0; i < settled.Length; i++) settled[i] = bids[i].Price;
    }

    /// <summary>Dives, keeping these batches as the first slots of their machines. Null where the budget ends first.</summary>
    public Plan? Run(IEnumerable<PlannedBatch> kept, double daring)
    {
        Restart();
        for (var i = 0; i < settled.Length; i++) (bids[i].Price, bids[i].Momentum) = (settled[i], 0);
        foreach (var kind in kinds) kind.Price(Softness, 12, 0);
        foreach (var batch in kept.Where(batch => x.Earliest.PinnedEnd[batch.Jobs[0]] == 0))
        {
            var kind = flowOf[batch.Machine].Kinds.First(kind => kind.Family == x.Family[batch.Jobs[0]]);
            if (batch.Start / unit < steps - 1) Fix(batch.Machine, kind, (int)Math.Round(batch.Start / unit));
        }

        for (var round = slots.Count > 0 ? KeptRounds : 2; round > 0; round--) Adjust(Softness);
        while (free.Min() < steps)
        {
            if (pace.IsOver) return null;
            var chance = FixNext(Array.IndexOf(free, free.Min()), daring);
            for (var round = 1 + (int)(SlotRounds * Effort * (1 - chance)); round > 0; round--) Adjust(Softness);
        }

        return Filling.Fill(x, slots.Select(slot =>
            new Slot(slot.Machine, slot.Kind.Family, (long)((slot.Start + 0.49) * unit))), (long)(steps * unit));
    }

    private static double Horizon(Instance x, Plan plan) => (plan.Batches.Max(batch => batch.End) * 1.06) + x.Step;

    /// <summary>The ticks in a step of the grid. A grid too coarse to tell the batches' lengths apart would mislead.</summary>
    private static double Unit(Instance x, Plan plan) => Math.Max(x.Step, Horizon(x, plan) / MostSteps);

    private string Traits(int machine, SlotKind[] menu) => string.Join(' ', menu.Select(kind => (long)Array.IndexOf(kinds, kind))
        .Append(-1).Concat(x.Earliest.Calendar[machine].From).Concat(x.Earliest.Calendar[machine].To));

    private bool IsOpen(int machine, int step, int length) =>
        x.Earliest.Calendar[machine].EarliestStart(0, 0, (long)Math.Ceiling((step - 0.5) * unit),
            (long)((length - 0.49) * unit)) < (step + 0.5) * unit;

    private void Restart()
    {
        slots.Clear();
        for (var machine = 0; machine < free.Length; machine++)
            free[machine] = (int)Math.Min(steps, x.Earliest.Calendar[machine].From.FirstOrDefault(Instance.Never) / unit);
    }

    private double FixNext(int machine, double daring)
    {
        var flow = flowOf[machine];
        var (chosen, top, odds, at) = (-1, 0.0, 1.0, 0);
        for (var k = 0; k < flow.Kinds.Length; k++)
        {
            var (chance, start) = flow.Next(k, free[machine]);
            var score = chance * Math.Pow(-Math.Log(1 - rng.NextDouble()) + 1e-9, -daring);
            if (chance > 0.03 && score > top) (chosen, top, odds, at) = (k, score, chance, start);
        }

        if (chosen < 0) free[machine] = steps;
        else Fix(machine, flow.Kinds[chosen], at);
        return Math.Min(1, odds);
    }

    private void Fix(int machine, SlotKind kind, int start)
    {
        slots.Add((machine, kind, start));
        free[machine] = start + kind.Length;
    }

    /// <summary>One round: price the slots, send the machines through them, and move each bid towards one run.</summary>
    [MethodImpl(Layout.Hot)]
    private void Adjust(float softness)
    {
        pace.Spend(roundMoves);
        var first = steps;
        foreach (var step in free) first = Math.Min(first, step);
        foreach (var (_, kind, start) in slots) kind.Use[start] += 1;
        foreach (var kind in kinds) kind.Price(softness, 1, first);
        foreach (var flow in flows) flow.Send(free, softness * PathHeat);
        for (var bid = bids; bid < bids + x.JobCount; bid++) bid->Runs = 0;
        foreach (var kind in kinds) kind.Count(softness);
        for (var bid = bids; bid < bids + x.JobCount; bid++)
        {
            var push = softness * PriceStep * float.MaxNative(-1, 1 - bid->Runs);
            bid->Momentum = (Inertia * bid->Momentum) + push;
            var price = bid->Price + (Inertia * bid->Momentum) + push;
            bid->Price = float.ClampNative(price, 0, bid->Ceiling);
            if (price != bid->Price) bid->Momentum = 0;
        }
    }

    private SlotKind[] Menu(int machine, int[] first, Dictionary<(int Family, int Capacity, int Length), SlotKind> known)
    {
        var menu = new List<SlotKind>();
        for (var family = 0; family < x.FamilyCount; family++)
        {
            if (Filling.Movable(x, family) is not [var job, ..] jobs || !x.Fits(job, machine)) continue;
            var key = (Family: family, Capacity: (int)Math.Min(jobs.Length, x.MaxLoad[x.Pair(family, machine)]),
                Length: (int)Math.Clamp(Math.Round(x.Duration(job, machine) / unit), 1, steps));
            if (!known.TryGetValue(key, out var kind))
                known[key] = kind = new(arena, bids + first[family], jobs.Length, family, key.Capacity, key.Length, steps);
            menu.Add(kind);
        }

        return [.. menu];
    }

    /// <summary>
    /// A job's own avoidable tardiness in the plan, and its share of the delay that its batch causes to later ones.
    /// </summary>
    private double[] FirstPrices(Plan plan)
    {
        var (prices, behind) = (new double[x.JobCount], 0.0);
        foreach (var batch in plan.Batches.OrderByDescending(batch => batch.Start))
        {
            var length = batch.End - batch.Start;
            var share = 0.5 * behind * length / x.MaxLoad[x.Pair(x.Family[batch.Jobs[0]], batch.Machine)] / x.MachineCount;
            foreach (var job in batch.Jobs)
            {
                var late = Math.Max(0, batch.End - Math.Max(x.Due[job], x.Release[job] + length));
                prices[job] = (x.Weight[job] * late) + share;
                if (late > 0) behind += x.Weight[job];
            }
        }

        return prices;
    }
}
