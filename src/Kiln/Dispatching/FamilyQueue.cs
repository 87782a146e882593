using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Kiln.Dispatching;

/// <summary>One family during a pass: forms the batch that it would put on a free machine.</summary>
internal sealed class FamilyQueue
{
    private const int WidestSearch = 512;
    private const int MostLeadersTried = 8;
    private const int MostNamedMachines = 16;

    /// <summary>Under these rules alone, any waiting jobs make a batch, up to its count.</summary>
    private const Rules PlainRules = Rules.SeveralMachines | Rules.SeveralFamilies | Rules.JobDurations | Rules.Releases
        | Rules.UnequalCapacities | Rules.Dedication | Rules.MachineDurations | Rules.Setups | Rules.AvailableFrom | Rules.MinLoad
        | Rules.MaxLoad;

    private readonly Instance x;
    private readonly List<int> ranks = [];
    private readonly int depth;
    private readonly long leastLoad = Instance.Never;
    private readonly long mostLoad;
    private readonly bool isPlain;
    private readonly bool canWait;
    private readonly int[] placeOf;
    private readonly bool[] isGone;
    private readonly AtcQueue?[]? byMachine;
    private readonly List<(int Machine, int Place)>[]? entries;
    private AtcQueue queue;
    private long sizeLeft;
    private int toCome;

    public FamilyQueue(Priorities priorities, int family, int[] placeOf, bool[] isGone)
    {
        x = priorities.Instance;
        Family = family;
        this.placeOf = placeOf;
        this.isGone = isGone;
        var jobs = priorities.ByFamily[family];
        Machines = new ulong[(x.MachineCount + 63) / 64];
        var timed = true;
        for (var machine = 0; machine < x.MachineCount; machine++)
        {
            var pair = x.Pair(family, machine);
            if (x.MaxLoad[pair] < Math.Max(1, x.MinLoad[pair])) continue;
            Machines[machine >> 6] |= 1UL << machine;
            leastLoad = Math.Min(leastLoad, x.MinLoad[pair]);
            mostLoad = Math.Max(mostLoad, x.MaxLoad[pair]);
            timed &= x.FamilyDuration[pair] > 0;
        }

        var own = true;
        foreach (var job in jobs)
        {
            sizeLeft += x.Size[job];
            own = own && x.OwnDuration[job] > 0;
        }

        isPlain = (timed || own) && !x.Has(~PlainRules);
        toCome = jobs.Length;
        canWait = !x.Has(Rules.JobMachines | Rules.LatestStart | Rules.Deadline | Rules.Availability);
        for (var place = 0; place < jobs.Length; place++) placeOf[jobs[place]] = place;
        if (x.Has(Rules.JobMachines) && NamesFewMachines(jobs)) (byMachine, entries) = Split(priorities, jobs);
        queue = new(priorities, byMachine is null ? jobs : [], isGone, Expired, screens: !isPlain);

        // Where jobs can be passed over, look further down the ranking for some that fill the batch.
        var full = mostLoad * (double)jobs.Length / sizeLeft;
        var passesOver = x.Has(Rules.Sizes | Rules.MaxDuration | Rules.Deadline | BatchContents.FurtherRules);
        depth = (int)Math.Clamp(passesOver ? (2 * full) + 8 : mostLoad, 1, jobs.Length);
    }

    public int Family { get; }

    /// <summary>A bit for each machine that can run the family.</summary>
    public ulong[] Machines { get; }

    /// <summary>How many jobs wait.</summary>
    public int Count { get; private set; }

    /// <summary>Jobs that were dropped because a hard limit has passed, until <see cref="Forget"/>.</summary>
    public List<int> Expired { get; } = [];

    public void Add(int job)
    {
        Count++;
        toCome--;
        if (entries is null)
        {
            queue.Add(placeOf[job]);
            return;
        }

        foreach (var (machine, place) in entries[placeOf[job]]) byMachine![machine]!.Add(place);
    }

    public bool Runs(int machine) => (Machines[machine >> 6] & (1UL << machine)) != 0;

    /// <summary>Forms a batch from the top of the ranking; false where none reaches the minimum load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Form(in Decision at, bool hurry, ref long work)
    {
        if ((byMachine is null ? queue : byMachine[at.Machine]) is not { } own) return false;
        queue = own;
        var pair = x.Pair(Family, at.Machine);
        for (var want = depth; ; want *= 4)
        {
            work -= queue.Work;
            var ranked = queue.Rank(at, want, hurry);
            work += queue.Work;
            for (var leader = 0; leader < Math.Min(ranked, MostLeadersTried); leader++)
                if (Fill(at, leader, ranked, pair)) return true;
            if (ranked < want || want >= WidestSearch || hurry) return false;
        }
    }

    /// <summary>The logarithm of the sum of the batch's indices; or a bound on it, where that is below the rival's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogIndex(double rival)
    {
        var top = queue.LogIndex(ranks[0]);
        var sum = 1.0;
        var bound = top + (0.7 * (int.Log2(ranks.Count) + 1));
        if (bound < rival) return bound;
        for (var i = 1; i < ranks.Count; i++) sum += Math.Exp(queue.LogIndex(ranks[i]) - top);
        return top + Math.Log(sum);
    }

    /// <summary>Takes the batch last formed out of the queue.</summary>
    public int[] Take()
    {
        var jobs = new int[ranks.Count];
        for (var i = 0; i < jobs.Length; i++) sizeLeft -= x.Size[jobs[i] = queue.Job(ranks[i])];
        foreach (var job in jobs) isGone[job] = true;
        queue.Remove(CollectionsMarshal.AsSpan(ranks));
        Count -= jobs.Length;
        return jobs;
    }

    public void Forget()
    {
        foreach (var job in Expired) sizeLeft -= x.Size[job];
        Count -= Expired.Count;
        Expired.Clear();
    }

    private bool NamesFewMachines(int[] jobs)
    {
        var named = 0L;
        foreach (var job in jobs) named += x.JobMachines[job]?.Sum(BitOperations.PopCount) ?? x.MachineCount;
        return named <= jobs.Length * Math.Min(MostNamedMachines, x.MachineCount / 2.0);
    }

    /// <summary>Gives each machine a queue of its own jobs, so that it need not skip the others.</summary>
    private (AtcQueue?[], List<(int, int)>[]) Split(Priorities priorities, int[] jobs)
    {
        var members = new List<int>?[x.MachineCount];
        var places = new List<(int, int)>[jobs.Length];
        for (var place = 0; place < jobs.Length; place++)
        {
            places[place] = [];
            for (var word = 0; word < Machines.Length; word++)
            {
                for (var bits =
                    Machines[word] & (x.JobMachines[jobs[place]]?[word] ?? ulong.MaxValue); bits != 0; bits &= bits - 1)
                {
                    var machine = (word << 6) + BitOperations.TrailingZeroCount(bits);
                    places[place].Add((machine, (members[machine] ??= []).Count));
                    members[machine]!.Add(jobs[place]);
                }
            }
        }

        return (Array.ConvertAll(members, own => own is null ? null : new AtcQueue(priorities, [.. own], isGone, Expired, true)),
            places);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Fill(in Decision at, int leader, int ranked, int pair)
    {
        ranks.Clear();
        var contents = new BatchContents(x, at.Machine, Family);
        var most = x.MaxLoad[pair];
        var load = 0L;
        for (var rank = leader; rank < ranked && load < most; rank++)
        {
            if (!isPlain && !contents.TryAddAt(queue.Job(rank), at.Start)) continue;
            load = isPlain ? load + 1 : contents.Load;
            ranks.Add(rank);
        }

        if (load < Math.Max(1, x.MinLoad[pair])) return false;
        return leastLoad <= 1 || AvoidRemainder(load, x.MinLoad[pair]) || !(toCome > 0 && canWait);
    }

    /// <summary>
    /// Shortens the batch where it would leave a remainder below the minimum load; false where only a fuller one would not.
    /// </summary>
    private bool AvoidRemainder(long load, long least)
    {
        var keep = ranks.Count;
        var best = -1.0;
        for (var count = ranks.Count; count > 0 && load >= least; load -= x.Size[queue.Job(ranks[--count])])
        {
            var placed = load + Placeable(sizeLeft - load);
            if (placed > best)
            {
                keep = count;
                best = placed;
            }
        }

        ranks.RemoveRange(keep, ranks.Count - keep);
        return best >= Placeable(sizeLeft);
    }

    private double Placeable(long size) => Math.Min(size, (double)(size / leastLoad) * mostLoad);
}
