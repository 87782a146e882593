using System.Runtime.InteropServices;

namespace Kiln.Literature.Tardiness;

/// <summary>Klemmt's five kinds of neighbourhood, in the order in which they are used.</summary>
internal enum Neighbourhood
{
    SplitBatch,
    MoveBatch,
    MoveSeq,
    SwapBatch,
    SwapSeq,
}

/// <summary>A position in a machine's order of batches.</summary>
internal readonly record struct Slot(int Machine, int Position);

/// <summary>The moves of the shaking step. One that would break a capacity or a dedication is refused and changes nothing.</summary>
internal sealed class Shaking(Shop shop, Timetable table, int seed)
{
    private const int Draws = 50;
    private readonly List<Load> first = [];
    private readonly List<Load> second = [];
    private Rng rng = new(seed);

    /// <summary>Moves to a random member of the neighbourhood. Refused moves are drawn again, a limited number of times.</summary>
    public void Shake(Neighbourhood kind, int size)
    {
        var steps = kind is Neighbourhood.MoveSeq or Neighbourhood.SwapSeq ? 1 : size;
        for (var step = 0; step < steps; step++)
        {
            for (var draw = 0; draw < Draws; draw++)
                if (Try(kind, size)) break;
        }

        table.TimeAll();
    }

    /// <summary>Makes a new batch of a batch's last jobs.</summary>
    public bool Split(Slot from, int jobs, Slot to)
    {
        var load = table.Rows[from.Machine][from.Position];
        if (jobs >= load.Count || jobs > shop.Capacity(load.Family, to.Machine)) return false;
        table.Rows[to.Machine].Insert(to.Position, table.NewLoad(load.Jobs[^jobs..]));
        load.Fill(load.Jobs[..^jobs]);
        load.Changed = table.Round;
        return true;
    }

    /// <summary>Moves a run of batches. The new position counts with the run taken out.</summary>
    public bool Move(Slot from, int length, Slot to, bool reverse)
    {
        if (!Collect(from, length, to.Machine, first)) return false;
        table.Rows[from.Machine].RemoveRange(from.Position, first.Count);
        if (reverse) first.Reverse();
        table.Rows[to.Machine].InsertRange(to.Position, first);
        return true;
    }

    /// <summary>Exchanges two runs of batches on different machines.</summary>
    public bool Exchange(Slot one, Slot other, int length)
    {
        if (one.Machine == other.Machine) return false;
        if (!Collect(one, length, other.Machine, first) || !Collect(other, length, one.Machine, second)) return false;
        table.Rows[one.Machine].RemoveRange(one.Position, first.Count);
        table.Rows[one.Machine].InsertRange(one.Position, second);
        table.Rows[other.Machine].RemoveRange(other.Position, second.Count);
        table.Rows[other.Machine].InsertRange(other.Position, first);
        return true;
    }

    private bool Try(Neighbourhood kind, int size)
    {
        var from = AnyBatch();
        switch (kind)
        {
            case Neighbourhood.SplitBatch:
                var jobs = table.Rows[from.Machine][from.Position].Count;
                return Split(from, 1 + rng.Next(jobs - 1), AnyGap(OtherMachine(from.Machine), from, 0));
            case Neighbourhood.MoveBatch:
                return Move(from, 1, AnyGap(rng.Next(shop.MachineCount), from, 1), reverse: false);
            case Neighbourhood.MoveSeq:
                return Move(from, size, AnyGap(OtherMachine(from.Machine), from, size), reverse: rng.Next(2) == 1);
            default:
                return Exchange(from, AnyBatch(), kind == Neighbourhood.SwapBatch ? 1 : size);
        }
    }

    private bool Collect(Slot from, int length, int target, List<Load> run)
    {
        var rest = CollectionsMarshal.AsSpan(table.Rows[from.Machine])[from.Position..];
        run.Clear();
        foreach (var load in rest[..Math.Min(length, rest.Length)])
        {
            if (!table.Fits(load, target)) return false;
            run.Add(load);
        }

        return true;
    }

    private Slot AnyBatch()
    {
        var (count, machine) = (0, 0);
        foreach (var row in table.Rows) count += row.Count;
        var index = rng.Next(count);
        while (index >= table.Rows[machine].Count) index -= table.Rows[machine++].Count;
        return new(machine, index);
    }

    private Slot AnyGap(int machine, Slot from, int leaving)
    {
        var count = table.Rows[machine].Count;
        return new(machine, rng.Next(count + 1 - (machine == from.Machine ? Math.Min(leaving, count - from.Position) : 0)));
    }

    // With one machine, this is that machine.
    private int OtherMachine(int machine) => (machine + 1 + rng.Next(shop.MachineCount - 1)) % shop.MachineCount;
}
