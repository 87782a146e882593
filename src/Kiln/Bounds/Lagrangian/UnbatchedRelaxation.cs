using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>
/// The time-indexed relaxation for identical machines on which no two jobs can share a batch. It needs no knapsacks, so it keeps
/// every step of time. It also knows the job that runs next, and never runs one twice in a row: each slot has its best path, and
/// its best that begins with another job.
/// </summary>
internal sealed class UnbatchedRelaxation : ITimedRelaxation
{
    private const int MostSlots = 200_000;
    private const int WorkPerSlot = 30;
    private const int WorkPerVector = 2;
    private const double SumError = 1e-12;
    private const double NoJob = -1;

    private readonly int machines;
    private readonly double constant;
    private readonly Arc[] allowed;
    private readonly Arc[] arcs;
    private readonly Arc[] gaining;
    private readonly int[] order;
    private readonly int[] partial;
    private readonly double[] unrestricted;

    // By slot, for the best path from there and for the second: its cost and its first job. Jobs are doubles, to share lanes.
    private readonly double[] best;
    private readonly double[] bestJob;
    private readonly double[] second;
    private bool isRestricted;

    private UnbatchedRelaxation(Instance x, PathObjective objective, SlotGrid grid)
    {
        machines = x.MachineCount;
        Slots = grid.Slots;
        constant = objective.LeastOfJob.Sum() + objective.Quick.Weighted(Measure.WeightedTardiness, Measure.WeightedCompletion);
        allowed = new Arc[x.OperationCount];
        Lowest = new double[x.OperationCount];
        Highest = new double[x.OperationCount];
        for (var job = 0; job < x.OperationCount; job++)
        {
            var length = x.Duration(job, 0);
            var lastStart = Math.Min(x.LatestStart[job], x.Deadline[job] - length);
            var slope = objective.Rates.Completion * x.Weight[job];
            var lateSlope = x.Due[job] < Instance.Never ? objective.Rates.Tardiness * x.Weight[job] : 0;
            var cost = (slope * (grid.Origin + length)) - objective.LeastOfJob[job];
            allowed[job] = new(job, grid.SlotsIn(length), grid.SlotsIn(x.Release[job] - grid.Origin),
                Math.Min(Slots - 1, grid.SlotsIn(lastStart - grid.Origin)), cost, slope * grid.Unit,
                cost + (lateSlope * (grid.Origin + length - x.Due[job])), (slope + lateSlope) * grid.Unit);
            Highest[job] = lastStart < grid.Horizon ? double.PositiveInfinity
                : objective.OfJob(job, Math.Max(grid.Horizon, x.Release[job]) + length) - objective.LeastOfJob[job];
        }

        unrestricted = [.. Highest];
        Scale = PlanMultipliers.Scales(x, objective.Quick.Jobs);
        arcs = [.. allowed];
        gaining = new Arc[arcs.Length];
        order = new int[arcs.Length];
        partial = new int[arcs.Length];
        best = new double[Slots + arcs.Max(arc => arc.Slots) + (2 * Vector<double>.Count)];
        bestJob = new double[best.Length];
        second = new double[best.Length];
        Array.Fill(bestJob, NoJob);
        Work = Slots * (WorkPerSlot + ((double)WorkPerVector * arcs.Length / Vector<double>.Count));
    }

    /// <summary>Measures other than weighted tardiness and completion keep their quick bounds.</summary>
    public static Scope Scope { get; } = new(
        Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Sizes | Rules.JobDurations | Rules.Releases | Rules.MaxLoad
        | Rules.LatestStart | Rules.Deadline | Rules.MaxJobs,
        [Measure.WeightedTardiness, Measure.WeightedCompletion, Measure.Makespan, Measure.MaxLateness, Measure.MachineTime]);

    public double[] Lowest { get; }

    public double[] Highest { get; }

    public double[] Scale { get; }

    public double Work { get; }

    public int Slots { get; }

    public List<(int Job, int Slot, int Times)> Starts { get; } = [];

    /// <summary>Whether no two jobs can share a batch.</summary>
    public static bool RunsJobsAlone(Instance x) => x.OperationsOfFamily.Index().All(family => family.Item.Length < 2
        || (family.Item.Select(job => x.Size[job]).Order().Take(2).Sum() is var smallest
            && x.Earliest.Machines(family.Index).All(machine =>
                smallest > x.MaxLoad[x.Pair(family.Index, machine)] || x.LoadLimits.MaxJobs[machine] == 1)));

    /// <summary>The relaxation up to a little past the plan's end; null where it does not suit the problem.</summary>
    public static UnbatchedRelaxation? Of(PathObjective objective, Plan plan)
    {
        var x = plan.Instance;
        if (!Scope.Takes(x) || x.LeastMissing > 0 || objective.Rates is { Tardiness: 0, Completion: 0 } || !RunsJobsAlone(x))
            return null;
        var origin = x.Release.Min();
        var slots = (plan.Batches.Max(batch => batch.End) - origin + objective.Quick.Jobs.Length.Max()) / x.Step;
        var hasDurations = Enumerable.Range(0, x.OperationCount).All(job => x.Duration(job, 0) > 0);
        return slots <= MostSlots && hasDurations ? new(x, objective, new(origin, x.Step, (int)slots, 1)) : null;
    }

    public void Restrict(Range[] windows)
    {
        isRestricted = true;
        Starts.Clear();
        foreach (var arc in allowed)
        {
            var from = windows[arc.Job].Start.Value;
            var to = windows[arc.Job].End.Value;
            arcs[arc.Job] = arc with { From = Math.Max(arc.From, from), To = Math.Min(arc.To, to - 1) };
            Highest[arc.Job] = to > Slots ? unrestricted[arc.Job] : double.PositiveInfinity;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] multipliers, double[] counts)
    {
        var bound = constant;
        foreach (var arc in arcs)
        {
            var multiplier = multipliers[arc.Job];
            var paid = arc with { Early = arc.Early - multiplier, Late = arc.Late - multiplier };
            var last = Math.Min(LastBelowZero(paid.Early, paid.EarlySlope), LastBelowZero(paid.Late, paid.LateSlope));
            gaining[arc.Job] = paid with { To = (int)Math.Clamp(last, -1, Math.Max(-1, arc.To)) };
            order[arc.Job] = -gaining[arc.Job].To;
            bound += multiplier;
        }

        Array.Sort(order, gaining);
        var begun = 0;
        for (var slot = Slots / Vector<double>.Count * Vector<double>.Count; slot >= 0; slot -= Vector<double>.Count)
        {
            while (begun < gaining.Length && gaining[begun].To >= slot) begun++;
            Solve(slot, gaining.AsSpan(0, begun));
        }

        Trace(counts);
        return bound + (machines * best[0] * (1 + SumError));
    }

    private static double LastBelowZero(double cost, double slope) => cost >= 0 ? -1 : slope > 0 ? -cost / slope : int.MaxValue;

    /// <summary>Extends the paths back through a vector of slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(int first, ReadOnlySpan<Arc> offered)
    {
        var lanes = Vector<double>.Count;
        var slots = Vector<double>.Indices + new Vector<double>(first);
        var least = Vector<double>.Zero;
        var next = Vector<double>.Zero;
        var leader = new Vector<double>(NoJob);
        var bests = best;
        var jobs = bestJob;
        var seconds = second;
        var partials = 0;
        for (var i = 0; i < offered.Length; i++)
        {
            ref readonly var arc = ref offered[i];
            if (arc.Slots < lanes || arc.From > first || arc.To < first + lanes - 1)
            {
                if (arc.From < first + lanes) partial[partials++] = i;
                continue;
            }

            var job = new Vector<double>(arc.Lane);
            var end = first + arc.Slots;
            var cost = Vector.MaxNative(new Vector<double>(arc.Early) + (slots * arc.EarlySlope),
                    new Vector<double>(arc.Late) + (slots * arc.LateSlope))
                + Vector.ConditionalSelect(Vector.Equals(Lanes.Load(jobs, end), job), Lanes.Load(seconds, end),
                    Lanes.Load(bests, end));
            leader = Vector.ConditionalSelect(Vector.LessThan(cost, least), job, leader);
            next = Vector.MinNative(next, Vector.MaxNative(least, cost));
            least = Vector.MinNative(least, cost);
        }

        Lanes.Store(bests, first, least);
        Lanes.Store(jobs, first, leader);
        Lanes.Store(seconds, first, next);
        for (var slot = first + lanes - 1; slot >= first; slot--)
        {
            for (var i = 0; i < partials; i++)
            {
                ref readonly var arc = ref offered[partial[i]];
                if (slot >= arc.From && slot <= arc.To) Keep(slot, CostOf(arc, slot), arc.Lane);
            }

            // The machine may wait.
            Keep(slot, bests[slot + 1], jobs[slot + 1]);
            seconds[slot] = double.MinNative(seconds[slot], seconds[slot + 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(int slot, double cost, double job)
    {
        if (job != bestJob[slot]) second[slot] = double.MinNative(second[slot], double.MaxNative(cost, best[slot]));
        if (cost >= best[slot]) return;
        best[slot] = cost;
        bestJob[slot] = job;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostOf(in Arc arc, int slot) =>
        double.MaxNative(arc.Early + (slot * arc.EarlySlope), arc.Late + (slot * arc.LateSlope))
            + After(arc.Job, slot + arc.Slots);

    /// <summary>The cost of the best path from a slot that does not begin with this job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double After(int job, int slot) => bestJob[slot] == job ? second[slot] : best[slot];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Trace(double[] counts)
    {
        Array.Clear(counts);
        for (int slot = 0, last = int.MinValue; After(last, slot) < 0;)
        {
            while (After(last, slot) == After(last, slot + 1)) slot++;
            var chosen = 0;
            var least = double.PositiveInfinity;
            for (var i = 0; i < gaining.Length && gaining[i].To >= slot; i++)
            {
                if (gaining[i].Job == last || gaining[i].From > slot || CostOf(gaining[i], slot) >= least) continue;
                chosen = i;
                least = CostOf(gaining[i], slot);
            }

            last = gaining[chosen].Job;
            counts[last] += machines;
            if (isRestricted) Starts.Add((last, slot, machines));
            slot += gaining[chosen].Slots;
        }
    }

    /// <summary>A job's length and first and last start, in slots. Its cost is the greater of two lines in its start.</summary>
    private readonly record struct Arc(
        int Job, int Slots, int From, int To, double Early, double EarlySlope, double Late, double LateSlope)
    {
        public double Lane { get; } = Job;
    }
}
