using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.Dispatching;

/// <summary>A machine that is free, and what it could start.</summary>
/// <param name="Machine">The machine.</param>
/// <param name="Time">The time of the decision.</param>
/// <param name="Decay">One over (look-ahead × mean duration).</param>
/// <param name="Start">When the batch would start.</param>
/// <param name="Room">How long it may last.</param>
internal readonly record struct Decision(int Machine, long Time, double Decay, long Start, long Room);

/// <summary>
/// The waiting jobs of one family, giving those of highest ATC index. The best of the last ranking are kept on a shortlist. The
/// others lie in a tree, ordered by when their slack runs out, whose nodes bound the indices below them: most rankings visit few
/// nodes.
/// </summary>
internal sealed class AtcQueue
{
    private const long HurriedVisits = 500;
    private const long HurriedVisitsPerJob = 32;
    private const double Absent = double.NegativeInfinity;
    private readonly Instance x;
    private readonly int[] jobs;
    private readonly double[] worth;
    private readonly int leaves;
    private readonly Node[] tree;
    private readonly bool[] isGone;
    private readonly List<int> expired;
    private readonly bool screens;
    private int[] shortlist = new int[8];
    private double[] negated = new double[8];
    private int listed;
    private int wanted;
    private double threshold;
    private bool hurried;
    private long giveUpAt;
    private Decision decision;

    /// <param name="priorities">The jobs' indices.</param>
    /// <param name="jobs">The jobs that may be added, by when their slack runs out.</param>
    /// <param name="isGone">For each job of the instance, whether it is placed or has expired.</param>
    /// <param name="expired">Receives the jobs that are dropped because a hard limit has passed.</param>
    /// <param name="screens">Whether a waiting job might be unable to start.</param>
    public AtcQueue(Priorities priorities, int[] jobs, bool[] isGone, List<int> expired, bool screens)
    {
        x = priorities.Instance;
        this.jobs = jobs;
        this.isGone = isGone;
        this.expired = expired;
        this.screens = screens;
        leaves = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, jobs.Length));
        tree = new Node[2 * leaves];
        worth = new double[jobs.Length];
        for (var place = 0; place < leaves; place++) tree[leaves + place].Worth = Absent;
        for (var place = 0; place < jobs.Length; place++)
        {
            worth[place] = priorities.Worth[jobs[place]];
            tree[leaves + place].Critical = priorities.Critical[jobs[place]];
        }

        for (var node = leaves - 1; node > 0; node--) tree[node] = tree[2 * node];
    }

    /// <summary>The nodes visited so far.</summary>
    public long Work { get; private set; }

    public int Job(int rank) => jobs[shortlist[rank]];

    public double LogIndex(int rank) => -negated[rank];

    public void Add(int place) => Restore(place);

    /// <summary>
    /// Ranks the best jobs that the machine could start, and returns how many. In a hurry, any good ones will do.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Rank(in Decision at, int want, bool hurry)
    {
        decision = at;
        wanted = want;
        hurried = hurry;
        threshold = Absent;

        // Giving up is safe where the machine's room ends, as it then has another chance or little to lose.
        giveUpAt = hurry && at.Room < Instance.Never / 2 ? Work + HurriedVisits + (HurriedVisitsPerJob * want) : long.MaxValue;
        if (shortlist.Length < 2 * want)
        {
            Array.Resize(ref shortlist, 2 * want);
            Array.Resize(ref negated, 2 * want);
        }

        var kept = 0;
        for (var i = 0; i < listed; i++)
        {
            var place = shortlist[i];
            if (screens && !CanStart(jobs[place])) Reject(place);
            else (shortlist[kept], negated[kept++]) = (place, -Index(worth[place], tree[leaves + place].Critical));
        }

        Work += 1 + listed;
        listed = kept;
        Trim();
        if (Bound(1) > threshold)
        {
            Visit(1);
            Trim();
        }

        return listed;
    }

    /// <summary>Takes out the jobs at these ascending ranks of the last ranking.</summary>
    public void Remove(ReadOnlySpan<int> ranks)
    {
        var kept = 0;
        var next = 0;
        for (var i = 0; i < listed; i++)
        {
            if (next < ranks.Length && ranks[next] == i) next++;
            else shortlist[kept++] = shortlist[i];
        }

        listed = kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Index(double value, double critical) =>
        value - (double.MaxNative(critical - decision.Time, 0) * decision.Decay);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Bound(int node) => Index(tree[node].Worth, tree[node].Critical);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int node)
    {
        if (++Work > giveUpAt) return;
        if (node >= leaves)
        {
            Enlist(node);
            return;
        }

        var first = 2 * node;
        var second = (2 * node) + 1;
        var high = Bound(first);
        var low = Bound(second);
        if (low > high) (first, second, high, low) = (second, first, low, high);
        if (high > threshold) Visit(first);
        if (low > threshold) Visit(second);
        tree[node].Worth = double.MaxNative(tree[first].Worth, tree[second].Worth);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enlist(int leaf)
    {
        var place = leaf - leaves;
        if (screens && !CanStart(jobs[place]))
        {
            if (Expire(jobs[place])) tree[leaf].Worth = Absent;
            return;
        }

        (shortlist[listed], negated[listed++]) = (place, -Bound(leaf));
        tree[leaf].Worth = Absent;
        if (listed == wanted || listed == 2 * wanted || (listed > wanted && wanted <= 32)) Trim();
    }

    /// <summary>Sorts the shortlist, and returns its surplus to the tree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Trim()
    {
        var keys = negated;
        var places = shortlist;
        if (listed > 64) Array.Sort(keys, places, 0, listed);
        for (var i = 1; i < listed; i++)
        {
            var key = keys[i];
            var place = places[i];
            var at = i;
            if (keys[i - 1] <= key) continue;
            for (; at > 0 && keys[at - 1] > key; at--)
            {
                keys[at] = keys[at - 1];
                places[at] = places[at - 1];
            }

            keys[at] = key;
            places[at] = place;
        }

        while (listed > wanted) Restore(places[--listed]);
        if (listed == wanted) threshold = hurried ? double.PositiveInfinity : -keys[listed - 1];
    }

    // Restoring during a visit is safe: the job ranks below the threshold, so it is not enlisted again.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restore(int place)
    {
        var value = worth[place];
        for (var node = leaves + place; node > 0 && tree[node].Worth < value; node >>= 1) tree[node].Worth = value;
    }

    private void Reject(int place)
    {
        if (!Expire(jobs[place])) Restore(place);
    }

    private bool Expire(int job)
    {
        if (isGone[job]) return true;
        if (decision.Time <= x.LatestStart[job] && decision.Time + Math.Max(1, x.OwnDuration[job]) <= x.Deadline[job])
            return false;
        expired.Add(job);
        return isGone[job] = true;
    }

    private bool CanStart(int job) =>
        !isGone[job] && x.Fits(job, decision.Machine) && decision.Start <= x.LatestStart[job]
        && x.Duration(job, decision.Machine) <= Math.Min(decision.Room, x.Deadline[job] - decision.Start);

    /// <summary>The greatest worth of the jobs below, and the earliest time at which any of them could be critical.</summary>
    private record struct Node(double Worth, double Critical);
}
