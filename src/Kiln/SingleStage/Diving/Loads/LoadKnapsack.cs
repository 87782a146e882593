using System.Numerics;
using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// The batches of a <see cref="LoadKnapsack"/> at one capacity: by start, what each earns and how much it is used.
/// </summary>
internal sealed class LoadSlots(LoadKnapsack knapsack, int cells, NativeArray<float> profit, NativeArray<float> use)
{
    public readonly NativeArray<float> Profit = profit;
    public readonly NativeArray<float> Use = use;

    public LoadKnapsack Knapsack => knapsack;

    public int Cells => cells;

    public int Family => knapsack.Family;

    public int Length => knapsack.Length;
}

/// <summary>
/// The most that a batch of some jobs can earn from each step, at each capacity. Each vector of steps has a
/// <see cref="LoadDiagram"/> of the jobs that earn enough there to matter. Gains are in softnesses.
/// </summary>
internal sealed unsafe class LoadKnapsack
{
    private const float Barred = -1e9f;

    /// <summary>Slots that are used less than this run no job.</summary>
    private const float LeastUse = 1e-3f;

    /// <summary>A diagram's jobs are reviewed once in so many rounds, since prices move slowly.</summary>
    private const int ReviewInterval = 6;

    /// <summary>
    /// A job matters unless it earns less than its room is worth, by more than some softnesses and the worth of a part of a mean
    /// job's room. A new diagram also takes the jobs that come within a further margin, so that it lasts.
    /// </summary>
    private const float Margin = 1;
    private const float GapShare = 0.3f;
    private const float FurtherMargin = 1;

    /// <summary>The halvings that find what room is worth.</summary>
    private const int Bisections = 8;

    /// <summary>Work is counted in nodes that are evaluated. Building one takes this long, and so does reviewing a job.</summary>
    private const int WorkPerNewNode = 8;
    private const int WorkPerReview = 6;

    private readonly Arena arena;
    private readonly NativeArray<Bid> bids;

    /// <summary>By ascending size.</summary>
    private readonly LoadItem[] items;
    private readonly LoadDiagram[] diagrams;
    private readonly NativeArray<Vector<float>> gains;
    private readonly LoadItem[] candidates;
    private readonly int steps;
    private readonly int slack;
    private readonly float meanCells;
    private LoadSlots[] kinds = [];
    private int[] capacities = [];
    private Vector<float>[] uses = [];
    private int top;
    private int round;
    private long work;

    /// <param name="arena">Its memory.</param>
    /// <param name="scratch">Working memory.</param>
    /// <param name="bids">By job.</param>
    /// <param name="jobs">The jobs that may take part.</param>
    /// <param name="family">Their family.</param>
    /// <param name="length">The steps that a batch takes.</param>
    /// <param name="steps">The length of the grid.</param>
    /// <param name="slack">The most cells that a batch may leave empty.</param>
    public LoadKnapsack(
        Arena arena, LoadDiagram.Scratch scratch, NativeArray<Bid> bids, IEnumerable<LoadItem> jobs, int family, int length,
        int steps, int slack)
    {
        this.arena = arena;
        this.bids = bids;
        Family = family;
        Length = length;
        this.steps = steps;
        this.slack = slack;
        items = [.. jobs.OrderBy(item => item.Cells)];
        candidates = new LoadItem[items.Length];
        gains = arena.Array<Vector<float>>(items.Length);
        meanCells = (float)items.Average(item => item.Cells);
        diagrams = [.. Enumerable.Range(0, steps / Vector<float>.Count).Select(_ => new LoadDiagram(arena, scratch))];
    }

    public int Family { get; }

    public int Length { get; }

    /// <summary>The work that it has done since the last call.</summary>
    public long TakeWork()
    {
        var done = work;
        work = 0;
        return done;
    }

    /// <summary>Call it before the first pricing.</summary>
    public LoadSlots SlotsOf(int capacity)
    {
        if (Array.Find(kinds, kind => kind.Cells == capacity) is { } known) return known;
        kinds = [.. kinds, new(this, capacity, arena.Array<float>(steps), arena.Array<float>(steps))];
        capacities = [.. capacities, capacity];
        uses = new Vector<float>[kinds.Length];
        top = capacities.Max();
        return kinds[^1];
    }

    /// <summary>Has every diagram reviewed in the next round, as is needed after the bids have jumped.</summary>
    public void Forget() => round = 0;

    /// <summary>Sets the slots' profits from this step on.</summary>
    [MethodImpl(Jit.Hot)]
    public void Price(float softness, int first)
    {
        var sharpness = 1 / softness;
        for (var d = first / Vector<float>.Count; d < diagrams.Length; d++)
        {
            var step = d * Vector<float>.Count;
            var diagram = diagrams[d];
            if (round == 0 || (round + d) % ReviewInterval == 0) Review(diagram, step, sharpness);
            var members = diagram.Items;
            for (var i = 0; i < members.Length; i++) gains[i] = GainOf(bids.At(members[i].Job), step, sharpness);
            diagram.Evaluate(gains);
            for (var k = 0; k < kinds.Length; k++) kinds[k].Profit.Store(step, diagram.ValueOf(k) * softness);
            work += diagram.NodeCount + members.Length;
        }

        round++;
    }

    /// <summary>Adds to each job how often these slots run it, and clears their use.</summary>
    [MethodImpl(Jit.Hot)]
    public void Count(int first)
    {
        for (var d = first / Vector<float>.Count; d < diagrams.Length; d++)
        {
            var total = Vector<float>.Zero;
            for (var k = 0; k < kinds.Length; k++)
            {
                total += uses[k] = kinds[k].Use.Load(d * Vector<float>.Count);
                kinds[k].Use.Store(d * Vector<float>.Count, default);
            }

            if (Vector.LessThanAll(total, new Vector<float>(LeastUse))) continue;
            diagrams[d].Count(uses, bids);
            work += diagrams[d].NodeCount;
        }
    }

    /// <summary>Adds the likeliest jobs of a slot to the list.</summary>
    public void Choose(LoadSlots kind, int start, float leastShare, List<int> jobs) =>
        diagrams[start / Vector<float>.Count].Choose(Array.IndexOf(kinds, kind), start % Vector<float>.Count, leastShare, jobs);

    [MethodImpl(Jit.Inline)]
    private Vector<float> GainOf(Bid* bid, int step, float sharpness)
    {
        var starts = Vector<float>.Indices + new Vector<float>(step);
        var late = Vector.MaxNative(starts - new Vector<float>(bid->Due - Length), default);
        var isInTime = Vector.GreaterThanOrEqual<float>(starts, new(bid->Release))
            & Vector.LessThanOrEqual<float>(starts, new(bid->LastStart));
        var gain = new Vector<float>(bid->Price) - (late * bid->Weight);
        return Vector.ConditionalSelect(isInTime, gain * sharpness, new(Barred));
    }

    /// <summary>Builds the diagram anew if it lacks a job that matters, or has several that no longer do.</summary>
    [MethodImpl(Jit.Hot)]
    private void Review(LoadDiagram diagram, int step, float sharpness)
    {
        // Under a minimum load, a batch may need jobs that it loses by.
        var floor = new Vector<float>(slack < top ? Barred / 2 : 0);
        var further = new Vector<float>(FurtherMargin);
        var count = 0;
        foreach (var item in items)
        {
            var bid = bids.At(item.Job);
            if (bid->Release >= step + Vector<float>.Count || bid->LastStart < step || item.Cells > top) continue;
            gains[count] = GainOf(bid, step, sharpness);
            candidates[count] = item;
            count += Vector.GreaterThanAny(gains[count], floor - further) ? 1 : 0;
        }

        var worth = WorthOfCell(count);
        var margin = (Vector.Abs(worth) * (GapShare * (meanCells - 1))) + new Vector<float>(Margin);
        var members = diagram.Items;
        var isLacking = diagram.NodeCount == 0;
        var kept = 0;
        for (var i = 0; i < count && kept < LoadDiagram.MostItems; i++)
        {
            var least = Vector.MaxNative((worth * candidates[i].Cells) - margin, floor);
            if (!Vector.GreaterThanAny(gains[i], least - further)) continue;
            isLacking = isLacking || (Vector.GreaterThanAny(gains[i], least) && !Holds(members, candidates[i].Job));
            candidates[kept++] = candidates[i];
        }

        work += items.Length + (WorkPerReview * count);
        if (!isLacking && members.Length <= kept + 1 + (kept / 8)) return;
        diagram.Build(candidates.AsSpan(0, kept), capacities, slack);
        work += WorkPerNewNode * diagram.NodeCount;
    }

    [MethodImpl(Jit.Inline)]
    private static bool Holds(ReadOnlySpan<LoadItem> members, int job)
    {
        foreach (var member in members)
            if (member.Job == job) return true;
        return false;
    }

    /// <summary>
    /// A gain for each cell at which the candidates that earn more would overfill the largest batch, if any does.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private Vector<float> WorthOfCell(int count)
    {
        var low = Vector<float>.Zero;
        var high = Vector<float>.Zero;
        for (var i = 0; i < count; i++)
        {
            var ratio = (gains[i] & Vector.GreaterThan<float>(gains[i], new(Barred / 2))) * (1f / candidates[i].Cells);
            high = Vector.MaxNative(high, ratio);
            if (slack < top) low = Vector.MinNative(low, ratio);
        }

        for (var halving = 0; halving < Bisections; halving++)
        {
            var middle = (low + high) * 0.5f;
            var load = Vector<float>.Zero;
            for (var i = 0; i < count; i++)
            {
                var cells = new Vector<float>(candidates[i].Cells);
                load += cells & Vector.GreaterThan<float>(gains[i], middle * cells);
            }

            var isOverfull = Vector.GreaterThan<float>(load, new(top));
            low = Vector.ConditionalSelect(isOverfull, middle, low);
            high = Vector.ConditionalSelect(isOverfull, high, middle);
        }

        return low;
    }
}
