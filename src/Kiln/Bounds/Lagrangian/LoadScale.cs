namespace Kiln.Bounds;

/// <summary>The least and the most that a batch holds, in a knapsack's units of size.</summary>
internal readonly record struct LoadRange(int Least, int Most);

/// <summary>
/// A family's sizes in a few whole units, for one capacity, so that a knapsack over them is quick. The range of loads is worked
/// out from the rounded sizes, so every true load lies within it however they were rounded.
/// </summary>
internal sealed class LoadScale
{
    public const int FewestUnits = 32;
    public const int Unfit = 1 << 20;
    private const int MostJobsToCompare = 500;
    private readonly long capacity;
    private readonly int units;
    private readonly bool toNearest;

    /// <summary>For each sum of rounded sizes, the greatest true load that has it; negative for none.</summary>
    private readonly long[] heaviest;

    /// <summary>For each sum of rounded sizes, the least true load that has it.</summary>
    private readonly long[] lightest;
    private readonly int most;

    private LoadScale(long[] sizes, long capacity, int units, bool toNearest)
    {
        this.capacity = capacity;
        this.units = units;
        this.toNearest = toNearest;

        // Rounding to the nearest unit at most doubles a size.
        lightest = new long[(toNearest ? 2 * units : units) + 1];
        heaviest = new long[lightest.Length];
        lightest.AsSpan(1).Fill(Instance.Never);
        heaviest.AsSpan(1).Fill(-1);
        foreach (var size in sizes)
        {
            for (int to = lightest.Length - 1, from = to - Of(size); from >= 0; to--, from--)
            {
                if (heaviest[from] < 0) continue;
                lightest[to] = Math.Min(lightest[to], lightest[from] + size);
                heaviest[to] = Math.Max(heaviest[to], heaviest[from] + size);
            }
        }

        most = Array.FindLastIndex(lightest, load => load <= capacity);
    }

    /// <summary>The greatest true load that passes for one that fits.</summary>
    private long Overload => Math.Max(capacity, heaviest.Take(most + 1).Max());

    /// <summary>The scale that lets the least overload through; of equal ones, the coarsest.</summary>
    public static LoadScale Best(long[] sizes, long capacity)
    {
        var best = new LoadScale(sizes, capacity, FewestUnits, toNearest: false);
        for (var units = 2; units <= FewestUnits && sizes.Length <= MostJobsToCompare; units++)
        {
            foreach (var toNearest in (ReadOnlySpan<bool>)[false, true])
            {
                var scale = new LoadScale(sizes, capacity, units, toNearest);
                if (scale.most <= FewestUnits && (scale.Overload, scale.most).CompareTo((best.Overload, best.most)) < 0)
                    best = scale;
            }

            if (best.Overload == capacity && best.most <= units) break;
        }

        return best;
    }

    /// <summary>Sizes rounded down to so many units.</summary>
    public static LoadScale Rounded(long[] sizes, long capacity, int units) => new(sizes, capacity, units, toNearest: false);

    /// <summary>Whether every load within its range is a true one.</summary>
    public bool IsExact(long minLoad) =>
        Overload == capacity && lightest.Take(Range(minLoad).Least..(most + 1)).All(load => load >= minLoad);

    public int Of(long size) => size > capacity ? Unfit : (int)(((size * units) + (toNearest ? capacity / 2 : 0)) / capacity);

    public LoadRange Range(long minLoad) => Range(minLoad, capacity);

    /// <summary>The same for a machine that may hold less than the scale's capacity.</summary>
    public LoadRange Range(long minLoad, long maxLoad)
    {
        var greatest = Array.FindLastIndex(lightest, load => load <= maxLoad);
        return new(Math.Clamp(Array.FindIndex(heaviest, load => load >= minLoad), 0, greatest), greatest);
    }
}
