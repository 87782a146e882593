namespace Kiln.Literature.Tardiness;

/// <summary>Finds the few highest of many keys.</summary>
internal sealed class TopK(int most)
{
    private const int FewEnoughToInsert = 32;
    private readonly int[] places = new int[most];
    private readonly (double, int)[] sorted = new (double, int)[most];

    /// <summary>The places of the highest keys, highest first; of equal keys, the earlier. Valid until the next call.</summary>
    public Span<int> Of(ReadOnlySpan<double> keys, int count)
    {
        count = Math.Min(count, keys.Length);
        var top = places.AsSpan(0, count);
        if (count > FewEnoughToInsert)
        {
            for (var i = 0; i < keys.Length; i++)
            {
                sorted[i] = (-keys[i], i);
                places[i] = i;
            }

            sorted.AsSpan(0, keys.Length).Sort(places.AsSpan(0, keys.Length));
            return top;
        }

        var threshold = double.NegativeInfinity;
        for (var i = 0; i < keys.Length; i++)
        {
            var key = keys[i];
            if (key <= threshold) continue;
            var at = Math.Min(i, count - 1);
            for (; at > 0 && keys[top[at - 1]] < key; at--) top[at] = top[at - 1];
            top[at] = i;
            if (i >= count - 1) threshold = keys[top[^1]];
        }

        return top;
    }

    /// <summary>The logarithm of the sum of the indices whose logarithms are at these places, the highest first.</summary>
    public static double LogSum(ReadOnlySpan<double> logs, ReadOnlySpan<int> places)
    {
        var highest = logs[places[0]];
        var sum = 1.0;
        foreach (var place in places[1..]) sum += Math.Exp(logs[place] - highest);
        return highest + Math.Log(sum);
    }
}
