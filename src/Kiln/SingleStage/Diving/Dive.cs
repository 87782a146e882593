using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// Builds plans from a smoothed Lagrangian relaxation on a grid of time steps. Each job bids for a place, each machine takes the
/// most profitable slots through time, and the bids adjust until every job runs once. That relaxed plan sees the whole horizon at
/// once, which annealing cannot. A dive makes it a real one: it fixes the likeliest next slot of the machine that is free first,
/// lets the bids settle, and repeats.
/// </summary>
internal sealed class Dive : IDisposable
{
    /// <summary>The grid has at most this many steps, and reaches this far beyond the first plan's end.</summary>
    private const int MostSteps = 600;
    private const double HorizonFactor = 1.06;

    /// <summary>A grid too coarse to tell the batches' durations apart would mislead.</summary>
    private const int LeastStepsPerBatch = 4;
    private const int MostFamilyMachinePairs = 2_000;

    /// <summary>In steps: a due date beyond any grid, and just less than half a step, for rounding.</summary>
    private const double FarDue = 1e6;
    private const double UnderHalf = 0.49;

    /// <summary>
    /// The gain, in the units of a <see cref="Bid"/>, over which a job's share of a place rises from 0 to 1. Smoothing
    /// makes the prices converge.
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
    private const int RestartRounds = 2;

    /// <summary>The mean doubt about a slot, for estimating a dive's rounds.</summary>
    private const double TypicalDoubt = 0.8;

    /// <summary>The softness falls from 1 to its final value this many times faster than the first rounds pass.</summary>
    private const float SharpeningRate = 1.2f;

    /// <summary>Newton steps for the slots' thresholds, from nothing and at the start of a dive.</summary>
    private const int FirstNewtonSteps = 30;
    private const int RestartNewtonSteps = 12;

    /// <summary>A slot that is less likely than this is never fixed.</summary>
    private const double LeastChance = 0.03;

    /// <summary>How far a bid may exceed the job's tardiness after the horizon.</summary>
    private const float CeilingMargin = 2;

    /// <summary>
    /// A round's work is counted in bids at one step. An arc takes as long as 15, a move as 800, and the rest as 10 moves.
    /// </summary>
    private const long WorkPerArc = 15;
    private const long WorkPerMove = 800;
    private const int OverheadMoves = 10;

    private readonly Arena arena = new();
    private readonly Instance x;
    private readonly NativeArray<Bid> bids;
    private readonly SlotKind[] kinds;
    private readonly MachineFlow[] flows;
    private readonly MachineFlow[] flowOf;

    /// <summary>By machine, the step at which its fixed slots end.</summary>
    private readonly int[] free;
    private readonly List<(int Machine, SlotKind Kind, int Start)> slots = [];

    /// <summary>The ticks in a step.</summary>
    private readonly double unit;
    private readonly int steps;
    private readonly WorkerBudget budget;

    /// <summary>The moves that take about as long as one round.</summary>
    private readonly int roundMoves;
    private float[] settled = [];
    private Rng rng;

    public Dive(Instance instance, Plan plan, WorkerBudget budget, Rng rng)
    {
        x = instance;
        this.budget = budget;
        this.rng = rng;
        unit = Unit(x, plan);
        steps = ((int)(Horizon(x, plan) / unit) + SlotKind.WidestVector - 1) & ~(SlotKind.WidestVector - 1);
        bids = arena.Array<Bid>(x.OperationCount);
        var lengths = plan.Batches.Sum(batch => (double)batch.Jobs.Length * (batch.End - batch.Start)) / x.OperationCount;
        var scale = Math.Max(1e-12, x.Weight.Average() * lengths / unit);
        var first = new int[x.FamilyCount + 1];
        var prices = FirstPrices(plan);
        for (var family = 0; family < x.FamilyCount; family++)
        {
            first[family + 1] = first[family];
            foreach (var job in SlotAssignment.Movable(x, family))
            {
                bids[first[family + 1]++] = new()
                {
                    Release = (float)Math.Round(x.Release[job] / unit),
                    Due = (float)Math.Min(FarDue, x.Due[job] / unit),
                    Weight = (float)(x.Weight[job] / scale),
                    Price = (float)(prices[job] / unit / scale),
                };
            }
        }

        var known = new Dictionary<(int Family, int Capacity, int Length), SlotKind>();
        var kindsOf = Enumerable.Range(0, x.MachineCount).Select(machine => KindsOf(machine, first, known)).ToArray();
        kinds = [.. known.Values];
        flows =
        [
            .. Enumerable.Range(0, x.MachineCount).GroupBy(machine => FlowKey(machine, kindsOf[machine]))
                .Select(alike => new MachineFlow(arena, kindsOf[alike.First()], [.. alike], steps, (step, length) =>
                    IsOpen(alike.First(), step, length))),
        ];
        flowOf = [.. Enumerable.Range(0, x.MachineCount).Select(machine => flows.First(flow => flow.Machines.Contains(machine)))];
        free = new int[x.MachineCount];
        var work = kinds.Sum(kind => (long)kind.Bids.Length) + (WorkPerArc * flows.Sum(flow => flow.Kinds.Length));
        roundMoves = OverheadMoves + (int)(steps * work / WorkPerMove);
        var rounds = FirstRounds + (TypicalDoubt * SlotRounds * plan.Batches.Length);
        Effort = Math.Min(1, budget.MovesLeft / 2 / (roundMoves * rounds));
        foreach (var kind in kinds)
        {
            foreach (ref var bid in kind.Bids)
            {
                // A job that is never run pays as if it ran after the horizon.
                bid.Due = Math.Max(bid.Due, bid.Release + kind.Length);
                bid.Ceiling = (bid.Weight * Math.Max(0, steps + kind.Length - bid.Due)) + CeilingMargin;
            }
        }
    }

    /// <summary>Problems of weighted tardiness in which a batch is a slot that any job of its family can fill.</summary>
    public static Scope Scope { get; } = new(
        Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Releases | Rules.UnequalCapacities | Rules.Dedication
            | Rules.AvailableFrom | Rules.MaxLoad | Rules.MachineDurations | Rules.Availability | Rules.Downtime | Rules.Pins
            | Rules.Shifts | Rules.Unattended,
        [Measure.WeightedTardiness]);

    /// <summary>Whether the problem is in <see cref="Scope"/>, small enough, and has a whole plan that could be better.</summary>
    public static bool Applies(Instance x, Plan plan) =>
        Scope.Takes(x) && plan.Missing == 0 && plan.Cost > 0 && x.FamilyCount * x.MachineCount <= MostFamilyMachinePairs
        && SlotAssignment.IsQuick(x, plan)
        && (Unit(x, plan) == x.Step
            || plan.Batches.Average(batch => batch.End - batch.Start) >= LeastStepsPerBatch * Unit(x, plan));

    public void Dispose() => arena.Dispose();

    /// <summary>The share of the usual rounds at which the first dive takes half of the budget, at most 1.</summary>
    public double Effort { get; }

    /// <summary>Finds the prices from which every dive starts.</summary>
    public void Settle()
    {
        Restart();
        var rounds = (int)(FirstRounds * Math.Sqrt(Effort));
        foreach (var kind in kinds) kind.Price(1, FirstNewtonSteps, 0);
        for (var round = 0; round < rounds && !budget.IsOver; round++)
            Adjust(MathF.Pow(Softness, Math.Min(1, SharpeningRate * round / rounds)));
        settled = new float[x.OperationCount];
        for (var i = 0; i < settled.Length; i++) settled[i] = bids[i].Price;
    }

    /// <summary>
    /// Dives, keeping these batches as the first slots of their machines. With more noise, it more often takes a slot that is not
    /// the likeliest. Null where the budget ends first.
    /// </summary>
    public Plan? Run(IEnumerable<PlannedBatch> kept, double noise)
    {
        Restart();
        for (var i = 0; i < settled.Length; i++)
        {
            bids[i].Price = settled[i];
            bids[i].Momentum = 0;
        }

        foreach (var kind in kinds) kind.Price(Softness, RestartNewtonSteps, 0);
        foreach (var batch in kept.Where(batch => x.Earliest.PinnedEnd[batch.Jobs[0]] == 0))
        {
            var kind = flowOf[batch.Machine].Kinds.First(kind => kind.Family == x.Family[batch.Jobs[0]]);
            if (batch.Start / unit < steps - 1) Fix(batch.Machine, kind, (int)Math.Round(batch.Start / unit));
        }

        for (var round = slots.Count > 0 ? KeptRounds : RestartRounds; round > 0; round--) Adjust(Softness);
        while (free.Min() < steps)
        {
            if (budget.IsOver) return null;
            var chance = FixNext(Array.IndexOf(free, free.Min()), noise);
            for (var round = 1 + (int)(SlotRounds * Effort * (1 - chance)); round > 0; round--) Adjust(Softness);
        }

        return SlotAssignment.Fill(x, slots.Select(slot =>
            new Slot(slot.Machine, slot.Kind.Family, (long)((slot.Start + UnderHalf) * unit))), (long)(steps * unit));
    }

    private static double Horizon(Instance x, Plan plan) => (plan.Batches.Max(batch => batch.End) * HorizonFactor) + x.Step;

    private static double Unit(Instance x, Plan plan) => Math.Max(x.Step, Horizon(x, plan) / MostSteps);

    /// <summary>Equal for machines that can share a flow.</summary>
    private string FlowKey(int machine, SlotKind[] own) => string.Join(' ', own.Select(kind => (long)Array.IndexOf(kinds, kind))
        .Append(-1).Concat(x.Earliest.Calendar[machine].From).Concat(x.Earliest.Calendar[machine].To)
        .Concat(x.Earliest.Calendar[machine].LastStart));

    private bool IsOpen(int machine, int step, int length) =>
        x.Earliest.Calendar[machine].EarliestStart(0, 0, (long)Math.Ceiling((step - 0.5) * unit),
            (long)((length - UnderHalf) * unit)) < (step + 0.5) * unit;

    private void Restart()
    {
        slots.Clear();
        for (var machine = 0; machine < free.Length; machine++)
            free[machine] = (int)Math.Min(steps, x.Earliest.Calendar[machine].From.FirstOrDefault(Instance.Never) / unit);
    }

    /// <summary>Fixes the machine's next slot, or closes the machine. Returns how likely the choice was.</summary>
    private double FixNext(int machine, double noise)
    {
        var flow = flowOf[machine];
        var chosen = -1;
        var bestScore = 0.0;
        var chosenChance = 1.0;
        var chosenStart = 0;
        for (var k = 0; k < flow.Kinds.Length; k++)
        {
            var (chance, start) = flow.Next(k, free[machine]);
            var score = chance * Math.Pow(-Math.Log(1 - rng.NextDouble()) + 1e-9, -noise);
            if (!(chance > LeastChance && score > bestScore)) continue;
            chosen = k;
            bestScore = score;
            chosenChance = chance;
            chosenStart = start;
        }

        if (chosen < 0) free[machine] = steps;
        else Fix(machine, flow.Kinds[chosen], chosenStart);
        return Math.Min(1, chosenChance);
    }

    private void Fix(int machine, SlotKind kind, int start)
    {
        slots.Add((machine, kind, start));
        free[machine] = start + kind.Length;
    }

    /// <summary>One round: price the slots, send the machines through them, and move each bid towards one run.</summary>
    [MethodImpl(Jit.Hot)]
    private void Adjust(float softness)
    {
        budget.Spend(roundMoves);
        var first = steps;
        foreach (var step in free) first = Math.Min(first, step);
        foreach (var (_, kind, start) in slots) kind.Use[start] += 1;
        foreach (var kind in kinds) kind.Price(softness, 1, first);
        foreach (var flow in flows) flow.Send(free, softness * PathHeat);
        var all = bids.AsSpan(x.OperationCount);
        foreach (ref var bid in all) bid.Runs = 0;
        foreach (var kind in kinds) kind.Count(softness);
        foreach (ref var bid in all) bid.Adjust(softness * PriceStep, Inertia, 0);
    }

    private SlotKind[] KindsOf(int machine, int[] first, Dictionary<(int Family, int Capacity, int Length), SlotKind> known)
    {
        var own = new List<SlotKind>();
        for (var family = 0; family < x.FamilyCount; family++)
        {
            if (SlotAssignment.Movable(x, family) is not [var job, ..] jobs || !x.Fits(job, machine)) continue;
            var key = (Family: family, Capacity: (int)Math.Min(jobs.Length, x.MaxLoad[x.Pair(family, machine)]),
                Length: (int)Math.Clamp(Math.Round(x.Duration(job, machine) / unit), 1, steps));
            if (!known.TryGetValue(key, out var kind))
                known[key] = kind = new(arena, bids.From(first[family]), jobs.Length, family, key.Capacity, key.Length, steps);
            own.Add(kind);
        }

        return [.. own];
    }

    /// <summary>
    /// A job's own avoidable tardiness in the plan, and its share of the delay that its batch causes to later ones.
    /// </summary>
    private double[] FirstPrices(Plan plan)
    {
        var prices = new double[x.OperationCount];
        var behind = 0.0;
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
