using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>
/// What a job gains in one kind of batch, by the cell in which that starts: its multiplier, less what it then costs beyond its
/// least. The cost is linear before the job is late, and again after. Floats fill twice the lanes of doubles; every number is
/// rounded in the job's favour by more than a batch's sum can err, so that no profit is too low.
/// </summary>
internal struct JobGain
{
    private const double FloatError = 1.0 / (1 << 23);
    private const int RoundingsOfAGain = 8;
    private readonly double margin;
    private readonly int first;
    private readonly int last;
    private readonly int firstLate;
    private readonly float early;
    private readonly float earlySlope;
    private readonly float late;
    private readonly float lateSlope;
    private float multiplier;

    /// <param name="x">The instance.</param>
    /// <param name="objective">What jobs cost.</param>
    /// <param name="grid">The cells.</param>
    /// <param name="job">The job.</param>
    /// <param name="length">The least that the batch lasts with this job in it.</param>
    /// <param name="mostJobs">The most jobs in the batch.</param>
    public JobGain(Instance x, PathObjective objective, SlotGrid grid, int job, long length, int mostJobs)
    {
        Job = job;
        margin = FloatError * (mostJobs + RoundingsOfAGain);
        var release = Math.Max(grid.Origin, x.Release[job]);
        var lastStart = Math.Min(Math.Min(x.LatestStart[job], objective.Deadline(job) - length), grid.Horizon - 1);
        From = first = grid.CellOf(release);
        To = last = lastStart < release ? -1 : grid.CellOf(lastStart);
        firstLate = x.Due[job] - length < release ? first : grid.CellOf(x.Due[job] - length) + 1;

        var rates = objective.Rates;
        var weight = x.Weight[job];
        var least = objective.LeastOfJob[job];
        var firstEnd = grid.Origin + (first * grid.CellLength) + length;
        var lateEnd = grid.Origin + (firstLate * grid.CellLength) + length;
        var tardiness = rates.LateJob + (rates.Tardiness * weight * (lateEnd - x.Due[job]));
        early = Lowered((rates.Completion * weight * firstEnd) - least);
        earlySlope = Lowered(rates.Completion * weight * grid.CellLength);
        late = firstLate > last ? 0 : Lowered((rates.Completion * weight * lateEnd) + tardiness - least);
        lateSlope = Lowered((rates.Completion + rates.Tardiness) * weight * grid.CellLength);
    }

    public int Job { get; }

    /// <summary>In the knapsack's units.</summary>
    public int Size { get; init; }

    /// <summary>Whether it is long enough to be the reason for the batch's length.</summary>
    public bool Leads { get; init; }

    /// <summary>The first cell in which it may start.</summary>
    public int From { get; private set; }

    /// <summary>The last cell in which it may start.</summary>
    public int To { get; private set; }

    public void Restrict(int from, int to)
    {
        From = Math.Max(first, from);
        To = Math.Min(last, to);
    }

    /// <summary>Takes a new multiplier, and returns a cell after which the job gains nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Reward(double value)
    {
        multiplier = (float)(value + (margin * Math.Abs(value)));
        if (multiplier <= 0) return -1;
        var isLate = firstLate <= To && late < multiplier;
        var slope = isLate ? lateSlope : earlySlope;
        var most = isLate ? To : Math.Min(To, firstLate - 1);
        if (slope == 0) return most;
        var cell = isLate ? firstLate + (((double)multiplier - late) / slope) : first + (((double)multiplier - early) / slope);
        return (int)Math.Clamp(cell, -1, most);
    }

    /// <summary>The gain in each of these cells; negative infinity where the job may not start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector<float> In(Vector<float> cells)
    {
        var sinceLate = cells - new Vector<float>(firstLate);
        var cost = Vector.ConditionalSelect(Vector.LessThan(sinceLate, Vector<float>.Zero),
            new Vector<float>(early) + ((cells - new Vector<float>(first)) * earlySlope),
            new Vector<float>(late) + (sinceLate * lateSlope));
        var isBarred = Vector.LessThan(cells, new Vector<float>(From)) | Vector.GreaterThan(cells, new Vector<float>(To));
        return Vector.ConditionalSelect(isBarred, new Vector<float>(float.NegativeInfinity),
            new Vector<float>(multiplier) - Vector.MaxNative(cost, Vector<float>.Zero));
    }

    private readonly float Lowered(double value) => (float)(value - (2 * margin * Math.Abs(value)));
}
