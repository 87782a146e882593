namespace Kiln.Literature.Makespan;

/// <summary>
/// An ant's liking for a small gap in time: 1 / (offset + gap), to a power. The gap counts in the problem's time unit.
/// </summary>
internal readonly struct GapHeuristic
{
    private readonly double[] table;
    private readonly double offset;
    private readonly double exponent;
    private readonly double tick;

    public GapHeuristic(double offset, double exponent, double tick, long widest)
    {
        this.offset = offset;
        this.exponent = exponent;
        this.tick = tick;
        table = new double[Math.Min(widest + 1, 1 << 16)];
        for (var gap = 0; gap < table.Length; gap++) table[gap] = Compute(gap);
    }

    public double Of(long gap)
    {
        // The sign is a coin toss, so a branch on it would mostly be mispredicted.
        gap = (gap ^ (gap >> 63)) - (gap >> 63);
        return (ulong)gap < (ulong)table.Length ? table[gap] : Compute(gap);
    }

    private double Compute(long gap) => Math.Pow(offset + (gap * tick), -exponent);
}
