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
internal readonly record struct BatchPosition(int Machine, int Position);

/// <summary>
/// The moves of the shaking step. One that would break a capacity or a dedication is refused and changes nothing.
/// </summary>
internal sealed class Shaking(FamilyProblem problem, VnsSchedule schedule, int seed)
{
    private const int Draws = 50;
    private readonly List<VnsBatch> first = [];
    private readonly List<VnsBatch> second = [];
    private Rng rng = new(seed);

    /// <summary>
    /// Moves to a random member of the neighbourhood. Refused moves are drawn again, a limited number of times.
    /// </summary>
    public void Shake(Neighbourhood kind, int size)
    {
        var steps = kind is Neighbourhood.MoveSeq or Neighbourhood.SwapSeq ? 1 : size;
        for (var step = 0; step < steps; step++)
        {
            for (var draw = 0; draw < Draws; draw++)
                if (Try(kind, size)) break;
        }

        schedule.TimeAll();
    }

    /// <summary>Makes a new batch of a batch's last jobs.</summary>
    public bool Split(BatchPosition from, int jobs, BatchPosition to)
    {
        var batch = schedule.Sequences[from.Machine][from.Position];
        if (jobs >= batch.Count || jobs > problem.Capacity(batch.Family, to.Machine)) return false;
        schedule.Sequences[to.Machine].Insert(to.Position, schedule.NewBatch(batch.Jobs[^jobs..]));
        batch.Fill(batch.Jobs[..^jobs]);
        batch.Changed = schedule.Round;
        return true;
    }

    /// <summary>Moves a run of batches. The new position counts with the run taken out.</summary>
    public bool Move(BatchPosition from, int length, BatchPosition to, bool reverse)
    {
        if (!Collect(from, length, to.Machine, first)) return false;
        schedule.Sequences[from.Machine].RemoveRange(from.Position, first.Count);
        if (reverse) first.Reverse();
        schedule.Sequences[to.Machine].InsertRange(to.Position, first);
        return true;
    }

    /// <summary>Exchanges two runs of batches on different machines.</summary>
    public bool Exchange(BatchPosition one, BatchPosition other, int length)
    {
        if (one.Machine == other.Machine) return false;
        if (!Collect(one, length, other.Machine, first) || !Collect(other, length, one.Machine, second)) return false;
        schedule.Sequences[one.Machine].RemoveRange(one.Position, first.Count);
        schedule.Sequences[one.Machine].InsertRange(one.Position, second);
        schedule.Sequences[other.Machine].RemoveRange(other.Position, second.Count);
        schedule.Sequences[other.Machine].InsertRange(other.Position, first);
        return true;
    }

    private bool Try(Neighbourhood kind, int size)
    {
        var from = AnyBatch();
        switch (kind)
        {
            case Neighbourhood.SplitBatch:
                var jobs = schedule.Sequences[from.Machine][from.Position].Count;
                return Split(from, 1 + rng.Next(jobs - 1), AnyGap(OtherMachine(from.Machine), from, 0));
            case Neighbourhood.MoveBatch:
                return Move(from, 1, AnyGap(rng.Next(problem.MachineCount), from, 1), reverse: false);
            case Neighbourhood.MoveSeq:
                return Move(from, size, AnyGap(OtherMachine(from.Machine), from, size), reverse: rng.Next(2) == 1);
            default:
                return Exchange(from, AnyBatch(), kind == Neighbourhood.SwapBatch ? 1 : size);
        }
    }

    private bool Collect(BatchPosition from, int length, int target, List<VnsBatch> run)
    {
        var rest = CollectionsMarshal.AsSpan(schedule.Sequences[from.Machine])[from.Position..];
        run.Clear();
        foreach (var batch in rest[..Math.Min(length, rest.Length)])
        {
            if (!schedule.Fits(batch, target)) return false;
            run.Add(batch);
        }

        return true;
    }

    private BatchPosition AnyBatch()
    {
        var count = 0;
        var machine = 0;
        foreach (var sequence in schedule.Sequences) count += sequence.Count;
        var index = rng.Next(count);
        while (index >= schedule.Sequences[machine].Count) index -= schedule.Sequences[machine++].Count;
        return new(machine, index);
    }

    private BatchPosition AnyGap(int machine, BatchPosition from, int leaving)
    {
        var count = schedule.Sequences[machine].Count;
        return new(machine, rng.Next(count + 1 - (machine == from.Machine ? Math.Min(leaving, count - from.Position) : 0)));
    }

    // With one machine, this is that machine.
    private int OtherMachine(int machine) => (machine + 1 + rng.Next(problem.MachineCount - 1)) % problem.MachineCount;
}
