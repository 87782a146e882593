namespace Kiln.Exact.Constraints;

/// <summary>
/// Which operation may stand for a batch, and which may join it. A batch's representative is its longest, and of those the last
/// to be released. So each way to form batches has one solution, and the representative alone gives the batch's length.
/// </summary>
internal sealed class Representatives
{
    private readonly Instance x;
    private readonly int[] pinOf;

    public Representatives(Instance x, bool apart)
    {
        this.x = x;
        Groups = new(x, apart);
        pinOf = new int[x.OperationCount];
        Array.Fill(pinOf, -1);
        foreach (var (index, pin) in x.Pins.Index())
            foreach (var operation in pin.Jobs) pinOf[operation] = index;
    }

    public MachineGroups Groups { get; }

    public PlannedBatch? PinOf(int operation) => pinOf[operation] < 0 ? null : x.Pins[pinOf[operation]];

    public int Of(PlannedBatch batch) => batch.Jobs.MaxBy(operation => Rank(operation, batch.Machine));

    public bool MayRepresent(int operation, int group) =>
        PinOf(operation) is { } pin ? Groups.GroupOf[pin.Machine] == group && Of(pin) == operation
            : x.Fits(operation, Groups.First(group));

    /// <summary>Whether the two can share a batch on this group at some time, with the second as its representative.</summary>
    public bool MayJoin(int operation, int representative, int group)
    {
        if (IsOfSamePart(operation, representative) || pinOf[operation] != pinOf[representative]) return false;
        var machine = Groups.First(group);
        return Rank(operation, machine).CompareTo(Rank(representative, machine)) < 0
            && BatchContents.Of(x, machine, [representative, operation]) is { } pair && pair.Release <= pair.LastStart;
    }

    private bool IsOfSamePart(int operation, int other) =>
        x.JobOf[operation] == x.JobOf[other] && x.Pending?[operation].Part == x.Pending?[other].Part;

    private (long, long, long, int) Rank(int operation, int machine) =>
        (x.Duration(operation, machine), x.Release[operation], -x.Due[operation], operation);
}
