using System.Numerics;

namespace Kiln.Dispatching;

/// <summary>
/// First fit and best fit, each in logarithmic time an item. They return each item's bin; bins count up from 0.
/// </summary>
internal static class Packing
{
    public static int[] FirstFit(long[] sizes, long capacity)
    {
        var room = new MaxTree(sizes.Length);
        var binOf = new int[sizes.Length];
        var bins = 0;
        for (var item = 0; item < sizes.Length; item++)
        {
            var bin = room.FirstAtLeast(sizes[item]);
            room.Set(binOf[item] = bin < 0 ? bins++ : bin, (bin < 0 ? capacity : room[bin]) - sizes[item]);
        }

        return binOf;
    }

    public static int[] BestFit(long[] sizes, long capacity)
    {
        // Bins are grouped by the largest item that they could still take. In a group, the fullest and then the oldest is first.
        var kinds = new HashSet<long>(sizes).ToArray();
        Array.Sort(kinds);
        var groups = new PriorityQueue<int, (long Room, int Bin)>?[kinds.Length];
        var usable = new MaxTree(kinds.Length);
        var binOf = new int[sizes.Length];
        var bins = 0;
        for (var item = 0; item < sizes.Length; item++)
        {
            var room = capacity;
            var bin = bins;
            if (usable.FirstAtLeast(sizes[item]) is >= 0 and var group)
            {
                groups[group]!.TryDequeue(out bin, out var entry);
                room = entry.Room;
                if (groups[group]!.Count == 0) usable.Set(group, 0);
            }

            binOf[item] = bin;
            bins = Math.Max(bins, bin + 1);
            room -= sizes[item];
            var found = Array.BinarySearch(kinds, room);
            if ((found >= 0 ? found : ~found - 1) is not (>= 0 and var kind)) continue;
            (groups[kind] ??= new()).Enqueue(bin, (room, bin));
            usable.Set(kind, kinds[kind]);
        }

        return binOf;
    }

    private sealed class MaxTree
    {
        private readonly int leaves;
        private readonly long[] greatest;

        public MaxTree(int count)
        {
            leaves = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, count));
            greatest = new long[2 * leaves];
        }

        public long this[int index] => greatest[leaves + index];

        public void Set(int index, long value)
        {
            greatest[leaves + index] = value;
            for (var node = (leaves + index) >> 1; node > 0; node >>= 1)
                greatest[node] = Math.Max(greatest[2 * node], greatest[(2 * node) + 1]);
        }

        public int FirstAtLeast(long value)
        {
            if (greatest[1] < value) return -1;
            var node = 1;
            while (node < leaves) node = greatest[2 * node] >= value ? 2 * node : (2 * node) + 1;
            return node - leaves;
        }
    }
}
