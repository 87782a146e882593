namespace Kiln.Dispatching;

/// <summary>
/// The machines as a rule fills them from left to right. The batches so far, with the pins, are always a valid plan.
/// </summary>
internal sealed class PartialSchedule
{
    private readonly Instance x;
    private readonly MachineState[] states;
    private readonly PlannedBatch[][] pins;
    private readonly long[][] pinStarts;
    private readonly List<PlannedBatch> batches;

    public PartialSchedule(Instance instance)
    {
        x = instance;
        states = new MachineState[x.MachineCount];
        batches = [.. x.Pins];
        pins = new PlannedBatch[x.MachineCount][];
        pinStarts = new long[x.MachineCount][];
        for (int machine = 0, next = 0; machine < x.MachineCount; machine++)
        {
            states[machine] = Placement.Initial(x, machine);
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
        var pinned = new bool[x.OperationCount];
        foreach (var pin in x.Pins)
        {
            foreach (var job in pin.Jobs) pinned[job] = true;
        }

        return pinned;
    }

    /// <summary>When the last batch added to the machine ends.</summary>
    public long Free(int machine) => states[machine].Free;

    /// <summary>
    /// When a batch of the family that is ready at this time can start without waiting for another window or for the next pin,
    /// and how long it may then last; zero or less where there is no room.
    /// </summary>
    public (long Start, long Room) Opening(int machine, int batchFamily, long time)
    {
        var calendar = x.Calendar[machine];
        var window = CountUpTo(calendar.From, time) - 1;
        if (window < 0) return (time, 0);
        var before = states[machine];
        var own = pins[machine];
        var passed = CountUpTo(pinStarts[machine], time);
        if (passed > 0 && own[passed - 1].End > before.Free) before = Placement.After(x, own[passed - 1]);
        var start = Math.Max(time,
            Math.Max(before.Free, calendar.From[window]) + x.SetupTime(machine, before.Family, batchFamily));
        if (start > calendar.LastStart[window]) return (start, 0);

        // A batch that waits to be unloaded must end before the last working time does.
        var end = calendar.WaitsForUnloading ? Math.Min(calendar.To[window], calendar.LastStart[^1]) : calendar.To[window];
        if (passed < own.Length)
        {
            var pin = own[passed];
            var setupBegins = pin.Start - x.SetupTime(machine, batchFamily, x.Family[pin.Jobs[0]]);
            if (!Placement.CanFollow(x, new(setupBegins, batchFamily), pin)) return (start, 0);
            end = Math.Min(end, setupBegins);
        }

        return (start, end - start);
    }

    /// <summary>The first later time at which a window opens or a pin ends, or <see cref="Instance.Never"/>.</summary>
    public long NextChance(int machine, long time)
    {
        var opens = x.Calendar[machine].From;
        var own = pins[machine];
        var window = CountUpTo(opens, time);
        var pin = CountUpTo(pinStarts[machine], time);
        if (pin > 0 && own[pin - 1].End > time) pin--;
        return Math.Min(window < opens.Length ? opens[window] : Instance.Never, pin < own.Length ? own[pin].End : Instance.Never);
    }

    /// <summary>The start of the first opening that is long enough, or <see cref="Instance.Never"/>.</summary>
    public long EarliestStart(int machine, int batchFamily, long release, long length)
    {
        for (var time = Math.Max(release, Free(machine)); time < Instance.Never; time = NextChance(machine, time))
            if (Opening(machine, batchFamily, time) is var (start, room) && room >= length) return start;
        return Instance.Never;
    }

    public void Add(PlannedBatch batch)
    {
        batches.Add(batch);
        states[batch.Machine] = Placement.After(x, batch);
    }

    public Plan ToPlan() => new(x, batches);

    private static int CountUpTo(long[] ascending, long value)
    {
        var low = 0;
        var high = ascending.Length;
        while (low < high)
        {
            var middle = (low + high) >> 1;
            if (ascending[middle] <= value) low = middle + 1;
            else high = middle;
        }

        return low;
    }
}
