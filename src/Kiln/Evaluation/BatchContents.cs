using System.Runtime.CompilerServices;

namespace Kiln.Evaluation;

/// <summary>
/// What a batch may hold. It is filled one operation at a time on a given machine, and refuses one that would break a rule.
/// Every method that forms batches asks it, so a rule about one batch is added here and nowhere else.
/// </summary>
internal struct BatchContents(Instance x, int machine, int family)
{
    /// <summary>
    /// The rules beyond <see cref="Rules.Basic"/> that <see cref="TryAdd"/> holds. Each only forbids some batches, and never
    /// forbids a part of a batch that it allows. So a method that asks <see cref="TryAdd"/> may list them all, and so may a
    /// bound, which stays true without them.
    /// </summary>
    public const Rules FurtherRules = Rules.MaxJobs | Rules.NamedLimits | Rules.Ranges;

    private readonly long maxLoad = x.MaxLoad[x.Pair(family, machine)];
    private long maxLength = Instance.Never;
    private (long From, long To) commonRange = (-Instance.Never, Instance.Never);
    private Uses uses;

    public readonly int Machine => machine;

    public readonly int Family => family;

    public int Count { get; private set; }

    public long Load { get; private set; }

    /// <summary>A batch lasts as long as its longest operation.</summary>
    public long Length { get; private set; }

    /// <summary>The latest release of its operations.</summary>
    public long Release { get; private set; }

    public long LatestStart { get; private set; } = Instance.Never;

    public long Deadline { get; private set; } = Instance.Never;

    /// <summary>The last start that the hard limits allow. It is always below <see cref="Instance.Never"/>.</summary>
    public readonly long LastStart => Math.Min(LatestStart, Deadline - Math.Max(1, Length));

    public readonly bool IsFull => Load >= maxLoad;

    /// <summary>
    /// Whether it reaches the minimum load. This is the one rule that can be judged only once the batch is filled.
    /// </summary>
    public readonly bool IsFullEnough => Load >= x.MinLoad[x.Pair(family, machine)];

    /// <summary>
    /// The batch of all these operations, which may still be below its minimum load; null where they cannot share one.
    /// </summary>
    public static BatchContents? Of(Instance x, int machine, ReadOnlySpan<int> operations)
    {
        var contents = new BatchContents(x, machine, x.Family[operations[0]]);
        foreach (var operation in operations)
            if (!contents.TryAdd(operation)) return null;
        return contents;
    }

    /// <summary>Adds the operation, unless that breaks a rule whenever the batch starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(int operation) => TryAddPart(operation, x.Size[operation]);

    /// <summary>The same for a part of the operation's job that has another size than the operation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAddPart(int operation, long size)
    {
        if (x.Family[operation] != family || Load + size > maxLoad || !x.MayRun(operation, machine)) return false;
        var length = Math.Max(Length, x.Duration(operation, machine));
        var longestAllowed = Math.Min(maxLength, x.MaxDuration[operation]);
        if (length > longestAllowed || (x.Has(FurtherRules) && !TryFurtherRules(operation, (double)size / x.Size[operation])))
            return false;

        Count++;
        Load += size;
        Length = length;
        maxLength = longestAllowed;
        Release = Math.Max(Release, x.Release[operation]);
        LatestStart = Math.Min(LatestStart, x.LatestStart[operation]);
        Deadline = Math.Min(Deadline, x.Deadline[operation]);
        return true;
    }

    /// <summary>Adds the operation only if the batch can then still start at this time, within its hard limits.</summary>
    public bool TryAddAt(int operation, long start)
    {
        var larger = this;
        if (!larger.TryAdd(operation) || start < larger.Release || !Placement.IsInTime(x, larger, start)) return false;
        this = larger;
        return true;
    }

    /// <summary>Takes the operation into account for the further rules, unless it would break one.</summary>
    private bool TryFurtherRules(int operation, double share)
    {
        var limits = x.LoadLimits;
        if (Count >= limits.MaxJobs[machine]) return false;
        var range = limits.Range.Length == 0 ? commonRange : limits.Range[operation];
        if (range.From > commonRange.To || range.To < commonRange.From) return false;
        var names = limits.Names.Length;
        for (var name = 0; name < names; name++)
            if (uses[name] + (share * limits.Uses[(operation * names) + name]) > limits.Limit[(machine * names) + name])
                return false;

        commonRange = (Math.Max(commonRange.From, range.From), Math.Min(commonRange.To, range.To));
        for (var name = 0; name < names; name++) uses[name] += share * limits.Uses[(operation * names) + name];
        return true;
    }

    [InlineArray(Limits.NamedLimits)]
    private struct Uses
    {
        private double first;
    }
}
