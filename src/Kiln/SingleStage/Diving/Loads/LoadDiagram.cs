using System.Numerics;
using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>A job, and its size in cells.</summary>
internal readonly record struct LoadItem(int Job, int Cells);

/// <summary>
/// Every batch that some jobs can form, as a decision diagram: each node takes its job or leaves it. It is the table of a
/// knapsack's dynamic programme without the entries that are out of reach or equal, which are nine in ten. A vector holds several
/// starts. Choices are smoothed: a job's share rises from 0 to 1 as the gain from taking it does.
/// </summary>
internal sealed unsafe class LoadDiagram(Arena arena, LoadDiagram.Scratch scratch)
{
    public const int MostCells = 255;
    public const int MostItems = 200;

    /// <summary>The cost of each cell by which a batch falls short of its minimum load.</summary>
    private const float ShortfallCost = 2_000;
    private const int LeastRoom = 16;

    /// <summary>The items by ascending size, and for each the end of its nodes. Nodes refer only to earlier ones.</summary>
    private NativeArray<LoadItem> items;
    private NativeArray<int> ends;
    private NativeArray<Node> nodes;
    private NativeArray<Vector<float>> shares;
    private NativeArray<int> roots;
    private int itemRoom;
    private int nodeRoom;
    private int rootCount;

    /// <summary>The first nodes have no job. They stand for batches that are so many cells short of the minimum load.</summary>
    private int leaves;

    public ReadOnlySpan<LoadItem> Items => items.AsSpan(ItemCount);

    public int NodeCount { get; private set; }

    private int ItemCount { get; set; }

    /// <param name="sorted">The jobs, by ascending size.</param>
    /// <param name="capacities">The capacities in cells, which are the same in every call.</param>
    /// <param name="slack">The most cells that a batch may leave empty.</param>
    [MethodImpl(Jit.Hot)]
    public void Build(ReadOnlySpan<LoadItem> sorted, ReadOnlySpan<int> capacities, int slack)
    {
        var top = 0;
        foreach (var capacity in capacities) top = Math.Max(top, capacity);
        if (scratch.IsExhausted) sorted = [];
        leaves = 1 + Math.Max(0, top - slack);
        ItemCount = sorted.Length;
        scratch.Prepare(sorted, top, mergesRooms: leaves == 1);
        if (rootCount == 0) roots = arena.Array<int>(rootCount = capacities.Length);
        for (var r = 0; r < rootCount; r++) roots[r] = scratch.Reach(ItemCount, capacities[r]);

        // From the largest job down, the rooms that can be left. Then the nodes are numbered from the smallest job up.
        var links = scratch.Links;
        var linkCount = 0;
        for (var layer = ItemCount; layer > 0; layer--)
        {
            var size = sorted[layer - 1].Cells;
            for (var room = scratch.Reached[layer].AtMost(top); room >= 0; room = scratch.Reached[layer].AtMost(room - 1))
            {
                var without = scratch.Reach(layer - 1, room);
                links[linkCount++] = new(Scratch.Key(layer, room), without, scratch.Reach(layer - 1, room - size));
            }
        }

        NodeCount = leaves + linkCount;
        Reserve();
        sorted.CopyTo(items.AsSpan(ItemCount));
        ends.AsSpan(ItemCount).Clear();
        var numbers = scratch.Numbers;
        for (var room = 0; room <= top; room++) numbers[room] = (ushort)Math.Max(0, room - slack);
        for (var n = leaves; n < NodeCount; n++)
        {
            var link = links[NodeCount - 1 - n];
            numbers[link.Key] = (ushort)n;
            nodes[n] = new(numbers[link.Without], numbers[link.With]);
            ends[Scratch.LayerOf(link.Key) - 1] = n + 1;
        }

        for (var r = 0; r < rootCount; r++) roots[r] = numbers[roots[r]];
    }

    /// <summary>
    /// Finds the best batches, given each item's gain. <see cref="ValueOf"/> then holds until the scratch is used again.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Evaluate(NativeArray<Vector<float>> gains)
    {
        var values = scratch.Values;
        var nodes = this.nodes;
        var shares = this.shares;
        var n = 0;
        for (; n < leaves; n++) values[n] = new(-ShortfallCost * n);
        for (var i = 0; i < ItemCount; i++)
        {
            var gain = gains[i];
            for (var end = ends[i]; n < end; n++)
            {
                var node = nodes.At(n);
                var without = values[node->Without];
                var advantage = values[node->With] + gain - without;
                var share = Vector.MinNative(Vector.MaxNative(advantage, default), Vector<float>.One);
                shares[n] = share;
                values[n] = Vector.MultiplyAddEstimate(share, Vector.MultiplyAddEstimate(share, new(-0.5f), advantage), without);
            }
        }
    }

    /// <summary>What a batch of the capacity with this index earns.</summary>
    [MethodImpl(Jit.Inline)]
    public Vector<float> ValueOf(int capacity) => scratch.Values[roots[capacity]];

    /// <summary>Adds to each job how often it runs, given how much each capacity is used.</summary>
    [MethodImpl(Jit.Hot)]
    public void Count(ReadOnlySpan<Vector<float>> uses, NativeArray<Bid> bids)
    {
        var flows = scratch.Values;
        var nodes = this.nodes;
        var shares = this.shares;
        flows.AsSpan(NodeCount).Clear();
        for (var r = 0; r < rootCount; r++) flows[roots[r]] += uses[r];
        var n = NodeCount - 1;
        for (var i = ItemCount - 1; i >= 0; i--)
        {
            if (ends[i] == 0) continue;
            var first = leaves;
            for (var below = i - 1; below >= 0 && first == leaves; below--) first = Math.Max(leaves, ends[below]);
            var runs = Vector<float>.Zero;
            for (; n >= first; n--)
            {
                var node = nodes.At(n);
                var flow = flows[n];
                var taken = flow * shares[n];
                flows[node->Without] += flow - taken;
                flows[node->With] += taken;
                runs += taken;
            }

            bids[items[i].Job].Runs += Vector.Sum(runs);
        }
    }

    /// <summary>Adds to the list the jobs of one batch that have at least this share, as of the last evaluation.</summary>
    public void Choose(int capacity, int lane, float leastShare, List<int> jobs)
    {
        for (var n = roots[capacity]; n >= leaves;)
        {
            var i = 0;
            while (ends[i] <= n) i++;
            var isTaken = shares[n][lane] >= leastShare;
            if (isTaken) jobs.Add(items[i].Job);
            n = isTaken ? nodes[n].With : nodes[n].Without;
        }
    }

    /// <summary>It takes more memory than it needs, so it soon stops asking for more.</summary>
    private void Reserve()
    {
        if (ItemCount >= itemRoom)
        {
            itemRoom = 2 * (ItemCount + 1);
            items = arena.Array<LoadItem>(itemRoom);
            ends = arena.Array<int>(itemRoom);
        }

        if (NodeCount <= nodeRoom) return;
        nodeRoom = LeastRoom + NodeCount + (NodeCount / 2);
        scratch.Reserved += nodeRoom;
        nodes = arena.Array<Node>(nodeRoom);
        shares = arena.Array<Vector<float>>(nodeRoom);
    }

    private readonly record struct Node(ushort Without, ushort With);

    /// <summary>A node and its two successors, each by its <see cref="Scratch.Key"/>.</summary>
    internal readonly record struct Link(int Key, int Without, int With);

    /// <summary>
    /// Working memory, which the diagrams of one thread share. A layer is the number of jobs that are still open.
    /// </summary>
    internal sealed class Scratch(Arena arena)
    {
        private const int MostNodes = (MostItems + 1) * (MostCells + 1);

        /// <summary>The nodes of all diagrams together: about 100 MB.</summary>
        private const long MostReserved = 3_000_000;

        public readonly NativeArray<Vector<float>> Values = arena.Array<Vector<float>>(MostNodes);
        public readonly NativeArray<Link> Links = arena.Array<Link>(MostNodes);
        public readonly NativeArray<ushort> Numbers = arena.Array<ushort>(MostNodes);

        /// <summary>By layer: the rooms that have a node.</summary>
        public readonly NativeArray<CellSet> Reached = arena.Array<CellSet>(MostItems + 1);

        /// <summary>By layer: the loads that its jobs can make up. Rooms between two of them are all alike.</summary>
        private readonly NativeArray<CellSet> loads = arena.Array<CellSet>(MostItems + 1);

        /// <summary>By room: how many of the jobs are no larger.</summary>
        private readonly NativeArray<int> fitting = arena.Array<int>(MostCells + 1);
        private bool merges;

        public long Reserved { get; set; }

        /// <summary>Once it is, diagrams are built without jobs.</summary>
        public bool IsExhausted => Reserved > MostReserved;

        public static int Key(int layer, int room) => (layer * (MostCells + 1)) + room;

        public static int LayerOf(int key) => key / (MostCells + 1);

        [MethodImpl(Jit.Hot)]
        public void Prepare(ReadOnlySpan<LoadItem> sorted, int top, bool mergesRooms)
        {
            merges = mergesRooms;
            Reached.AsSpan(sorted.Length + 1).Clear();
            loads[0] = default;
            loads[0].Add(0);
            for (var i = 0; i < sorted.Length; i++) loads[i + 1] = loads[i].WithShifted(sorted[i].Cells);
            for (int room = 0, count = 0; room <= top; room++)
            {
                while (count < sorted.Length && sorted[count].Cells <= room) count++;
                fitting[room] = count;
            }
        }

        /// <summary>
        /// Notes that this room can be left for the jobs of a layer, and returns the key of the node that stands for it.
        /// </summary>
        [MethodImpl(Jit.Inline)]
        public int Reach(int layer, int room)
        {
            if (merges) room = loads[layer].AtMost(room);
            layer = Math.Min(layer, fitting[room]);
            Reached[layer].Add(room);
            return Key(layer, room);
        }
    }
}
