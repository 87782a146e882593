namespace Kiln.Dispatching;

/// <summary>
/// The machines as a rule fills them from left to right. The batches so far, with the pins, are always a valid plan.
/// </summary>
internal sealed class PartialSchedule
{
    private readonly Instance x;
    private readonly long[] free;
    private readonly int[] family;
    private readonly PlannedBatch[][] pins;
    private readonly long[][] pinStarts;
    private readonly List<PlannedBatch> batches;

    public PartialSchedule(Instance instance)
    {
        x = instance;
        (free, family, batches) = (new long[x.MachineCount], [.. x.InitialFamily], [.. x.Pins]);
        (pins, pinStarts) = (new PlannedBatch[x.MachineCount][], new long[x.MachineCount][]);
        for (int machine = 0, next = 0; machine < x.MachineCount; machine++)
        {
            var first = next;
            while (next < x.Pins.Length && x.Pins[next].Machine == machine) next++;
            pins[machine] = x.Pins[first..next];
            pinStarts[machine] = new long[next - first];
            for (var i = first; i < next; i++) pinStarts[machine][i - first] = x.Pins[i].Start;
        }
    }

    /// <summary>For each job, whether a pin holds it.</summary>
    public static bool[] Pinned(Instance x)
    {
        var pinned = new bool[x.JobCount];
        foreach (var pin in x.Pins)
        {
            foreach (var job in pin.Jobs) pinned[job] = true;
        }

        return pinned;
    }

    /// <summary>When the last batch added to the machine ends.</summary>
    public long Free(int machine) => free[machine];

    /// <summary>
    /// When a batch of the family that is ready at this time can start without waiting for another window or for the next pin,
    /// and how long it may then last; zero or less where there is no room.
    /// </summary>
    public (long Start, long Room) Opening(int machine, int batchFamily, long time)
    {
        var calendar = x.Calendar[machine];
        var window = CountUpTo(calendar.From, time) - 1;
        if (window < 0) return (time, 0);
        var (from, before, own) = (free[machine], family[machine], pins[machine]);
        var passed = CountUpTo(pinStarts[machine], time);
        if (passed > 0 && own[passed - 1].End > from) (from, before) = (own[passed - 1].End, x.Family[own[passed - 1].Jobs[0]]);
        var start = Math.Max(time, Math.Max(from, calendar.From[window]) + x.SetupTime(before, batchFamily));
        var end = calendar.To[window];
        if (passed < own.Length)
        {
            var pin = own[passed];
            var setup = x.SetupTime(batchFamily, x.Family[pin.Jobs[0]]);
            if (calendar.EarliestStart(pin.Start - setup, setup, pin.Start, pin.End - pin.Start) != pin.Start) return (start, 0);
            end = Math.Min(end, pin.Start - setup);
        }

        return (start, end - start);
    }

    /// <summary>The first later time at which a window opens or a pin ends, or <see cref="Instance.Never"/>.</summary>
    public long NextChance(int machine, long time)
    {
        var (opens, own) = (x.Calendar[machine].From, pins[machine]);
        var window = CountUpTo(opens, time);
        var pin = CountUpTo(pinStarts[machine], time);
        if (pin > 0 && own[pin - 1].End > time) pin--;
        return Math.Min(window < opens.Length ? opens[window] : Instance.Never, pin < own.Length ? own[pin].End : Instance.Never);
    }

    /// <summary>The start of the first opening that is long enough, or <see cref="Instance.Never"/>.</summary>
    public long EarliestStart(int machine, int batchFamily, long release, long length)
    {
        for (var time = Math.Max(release, free[machine]); time < Instance.Never; time = NextChance(machine, time))
            if (Opening(machine, batchFamily, time) is var (start, room) && room >= length) return start;
        return Instance.Never;
    }

    public void Add(PlannedBatch batch)
    {
        batches.Add(batch);
        (free[batch.Machine], family[batch.Machine]) = (batch.End, x.Family[batch.Jobs[0]]);
    }

    public Plan ToPlan() => new(x, batches);

    private static int CountUpTo(long[] ascending, long value)
    {
        var (low, high) = (0, ascending.Length);
        while (low < high)
        {
            var middle = (low + high) >> 1;
            if (ascending[middle] <= value) low = middle + 1;
            else high = middle;
        }

        return low;
    }
}
