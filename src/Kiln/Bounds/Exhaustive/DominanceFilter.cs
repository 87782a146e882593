using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>What matters of a part of a plan.</summary>
/// <param name="End">Its last end.</param>
/// <param name="Lateness">
/// Its greatest lateness, where that counts and a job has a due date; else <see cref="long.MinValue"/>.
/// </param>
/// <param name="Sum">The cost that adds up over its batches, that of moves included.</param>
/// <param name="Kept">The jobs that stay where an earlier plan had them.</param>
/// <param name="Tie">The part of the tie-break that adds up over its batches.</param>
internal readonly record struct Figures(long End, long Lateness, double Sum, int Kept, double Tie);

/// <summary>
/// A part of a plan: an earlier part with one more batch, or two parts side by side. Only those of one state compare.
/// </summary>
internal sealed record Label(Figures Figures, long State, Label? Before = null, Label? Beside = null, PlannedBatch? Batch = null);

/// <summary>Decides for <see cref="ExhaustiveSearch"/> which parts of plans are worth keeping, and counts its nodes.</summary>
internal sealed class DominanceFilter
{
    private const long NodesBetweenLooks = 200_000;
    private readonly Instance x;
    private readonly Budget budget;
    private readonly double idlePower;
    private readonly double[] leastRest = [];
    private readonly double cutOff = double.PositiveInfinity;
    private readonly long leastEnd;
    private readonly long leastLateness = long.MinValue;
    private readonly bool endCounts;
    private long nodesLeft;
    private long nextLook;

    /// <summary>Without <paramref name="settles"/>, moves cost nothing and the tie-break does not count.</summary>
    public DominanceFilter(SolveContext context, int[] jobs, long nodes, bool settles)
    {
        x = context.Instance;
        budget = context.Budget;
        Previous = context.Previous;
        Costs = new(context.Instance);
        MoveCost = settles ? context.Order.MoveCost : 0;
        TieRates = settles && context.Order.HasTieBreak ? CostRates.Of(x, context.Order.TieWeights) : default;
        CountsLateness = Costs.Rates.Lateness + TieRates.Lateness > 0;
        nodesLeft = nodes;
        nextLook = nodes - NodesBetweenLooks;
        var energy = x.WeightOf(Measure.EnergyCost);
        idlePower = Costs.Rates.IdlePower(x);
        var paidForPower = energy > 0 && x.Prices!.PerTick.Min() < 0;
        var idleCounts = idlePower + TieRates.IdlePower(x) > 0;
        LaterMayPay = idleCounts && x.Prices!.PerTick.Min() < 0;
        endCounts = idleCounts || Costs.Rates.Makespan + TieRates.Makespan > 0;
        NeedsEveryJob = context.Best is { Missing: 0 };

        // Cutting off needs a complete plan to beat, and costs that only grow.
        if (!NeedsEveryJob || paidForPower
            || (energy > 0 && x.Power.Where((power, machine) => power < x.IdlePower[machine]).Any()))
            return;
        var bounds = new MeasureBounds(x);
        var cost = settles ? context.Order.CostOf(context.Best!) : context.Best!.Cost;

        // An equally good plan matters too where it may move fewer jobs, or have a lower tie-break.
        var tolerance = ObjectiveGranularity.Of(x).Tolerance(cost);
        cutOff = cost + (Previous is null && !settles ? -tolerance : tolerance);
        if (endCounts) leastEnd = (long)Math.Round(bounds[Measure.Makespan] / x.TickLength);
        if (x.WeightOf(Measure.MaxLateness) > 0) leastLateness = (long)Math.Round(bounds[Measure.MaxLateness] / x.TickLength);
        leastRest = new double[1 << jobs.Length];
        for (var set = leastRest.Length - 2; set >= 0; set--)
        {
            var bit = int.TrailingZeroCount(~set);
            leastRest[set] = leastRest[set | (1 << bit)]
                + Costs.Of(jobs[bit], bounds.Jobs.End[jobs[bit]]) + (Costs.PerTick * bounds.Jobs.Share[jobs[bit]]);
        }
    }

    public JobCosts Costs { get; }

    public PreviousPlan? Previous { get; }

    public double MoveCost { get; }

    public CostRates TieRates { get; }

    public bool CountsLateness { get; }

    /// <summary>Whether a later makespan can be cheaper, as idle machines earn money at negative prices.</summary>
    public bool LaterMayPay { get; }

    /// <summary>Whether a complete plan is known, so that incomplete ones do not matter.</summary>
    public bool NeedsEveryJob { get; }

    public bool IsSpent => nodesLeft < 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spend(long nodes)
    {
        if ((nodesLeft -= nodes) >= nextLook) return;
        nextLook = nodesLeft - NodesBetweenLooks;
        if (budget.IsSpent) nodesLeft = -1;
    }

    /// <summary>
    /// Whether a part is worth adding to those of the same jobs; if so, takes out the ones that it beats. The state is 0 for
    /// finished sequences, whose end matters only to the makespan.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Admits(ref List<Label>? rivals, int set, in Figures figures, long state)
    {
        Spend(1 + ((rivals?.Count ?? 0) >> 2));
        var end = Math.Max(figures.End, leastEnd);
        var lateness = Math.Max(figures.Lateness, leastLateness);
        if (leastRest.Length > 0 && Cost(end, lateness, figures.Sum + leastRest[set]) > cutOff) return false;
        rivals ??= [];
        var timed = endCounts || state != 0;
        foreach (var rival in rivals)
            if (rival.State == state && Covers(rival.Figures, figures, timed)) return false;
        for (var i = rivals.Count - 1; i >= 0; i--)
            if (rivals[i].State == state && Covers(figures, rivals[i].Figures, timed)) rivals.RemoveAt(i);
        Spend(3);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Covers(in Figures a, in Figures b, bool timed) =>
        (!timed || (LaterMayPay ? a.End == b.End : a.End <= b.End)) && a.Lateness <= b.Lateness
        && a.Sum <= b.Sum + ((WinsTie(a, b) ? 1 : -1) * Rounding(b.Sum));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool WinsTie(in Figures a, in Figures b) =>
        a.Kept != b.Kept ? a.Kept > b.Kept : a.Tie <= b.Tie + Rounding(b.Tie);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Rounding(double sum) => 1e-11 + (1e-15 * Math.Abs(sum));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cost(long end, long lateness, double sum) =>
        sum + (idlePower > 0 ? idlePower * x.Prices!.Until(end) : 0)
        + (Costs.Rates.Makespan * end)
        + (lateness == long.MinValue ? 0 : Costs.Rates.Lateness * lateness);
}
