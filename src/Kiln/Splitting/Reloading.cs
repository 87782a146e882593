namespace Kiln.Splitting;

/// <summary>
/// Moves quantities of one-step jobs between batches whose times stay as they are, so that the spare room of some batches lets
/// a late job end sooner or saves another batch. No move makes any job cost more.
/// </summary>
internal sealed class Reloading
{
    /// <summary>How many batches of a family, on each side in time, are tried for a job.</summary>
    private const int Neighbours = 24;

    private readonly DividedPlan plan;
    private readonly Instance x;
    private readonly JobCosts costs;
    private readonly Dictionary<int, OpenBatch[]> byFamily;
    private readonly Stack<Action> undo = [];
    private readonly HashSet<OpenBatch> touched = [];
    private readonly Budget budget;

    public Reloading(DividedPlan plan, Budget budget)
    {
        this.plan = plan;
        this.budget = budget;
        x = plan.Divisions.Instance;
        costs = new(x);
        byFamily = plan.Batches.Where(batch => !batch.IsPinned).GroupBy(batch => batch.Family)
            .ToDictionary(family => family.Key, family => family.OrderBy(batch => batch.Completion).ToArray());
    }

    /// <summary>Places the divisible jobs that have no batch in the spare room of others. Says whether it placed any.</summary>
    public bool PlaceUnscheduled()
    {
        var placed = false;
        foreach (var parts in Array.FindAll(plan.Parts, parts => parts[0].Visits.Length == 0).TakeWhile(_ => !budget.IsSpent))
        {
            var family = byFamily.GetValueOrDefault(x.Family[parts[0].Operation], []);
            placed |= Move(() => parts.ToList().TrueForAll(part => Spread(part, part.Size, family, mayDisplace: false)));
        }

        return placed;
    }

    /// <summary>Ends the jobs that cost most sooner, by spreading their last parts over earlier batches.</summary>
    public bool AdvanceLateJobs()
    {
        var gained = false;
        var late = Enumerable.Range(0, plan.Parts.Length).Where(job => plan.Parts[job][0].Visits.Length > 0);
        foreach (var job in late.OrderByDescending(job => x.Weight[plan.Parts[job][0].Operation] / plan.Divisions.Jobs[job].Size)
            .ToList())
        {
            while (!budget.IsSpent && Move(() => Advance(job))) gained = true;
        }

        return gained;
    }

    /// <summary>Empties batches into the others, the emptiest first.</summary>
    public bool DissolveBatches()
    {
        var gained = false;
        foreach (var batch in plan.Batches.Where(batch => !batch.IsPinned).OrderBy(batch => batch.Load).ToList())
            gained |= !budget.IsSpent && !batch.IsEmpty && Move(() => Dissolve(batch) && batch.IsEmpty);
        return gained;
    }

    /// <summary>Joins a job's parts wherever there is room, so that it is divided no more than helps.</summary>
    public bool JoinParts()
    {
        var joined = false;
        foreach (var parts in plan.Parts.Where(parts => parts[0].Visits.Length > 0))
        {
            while (parts.Count > 1 && (parts.OrderBy(part => part.Size).ToList().Exists(part => Move(() => Join(part)))
                || Move(() => Gather(parts))))
                joined = true;
        }

        return joined;
    }

    private bool Advance(int job)
    {
        var end = EndOf(job);
        var last = plan.Parts[job].FindAll(part => part.Visits[0].Completion == end);
        var operation = last[0].Operation;
        var earlier = Near(last[0].Visits[0])
            .Where(batch => batch.Completion < end && Cost(operation, batch.Completion) < Cost(operation, end)).ToList();
        return earlier.Count > 0 && last.TrueForAll(part => Spread(part, part.Size, earlier, mayDisplace: true));
    }

    private bool Dissolve(OpenBatch batch)
    {
        var others = Near(batch);
        if (others.Sum(other => other.Spare) < batch.Load) return false;
        foreach (var operation in batch.Whole.OrderByDescending(operation => x.Size[operation]).ToList())
        {
            var targets = others.Where(other => Cost(operation, other.Completion) <= Cost(operation, batch.Completion))
                .OrderBy(other => other.Spare).ToList();
            var target = targets.Find(other => other.HasRoom(operation, x.Size[operation]))
                ?? targets.FindLast(other => MakeRoom(other, operation, x.Size[operation], others));
            if (target is null) return false;
            Transfer(operation, batch, target);
        }

        return batch.Parts.ToList().TrueForAll(part => Spread(part, part.Size, Harmless(part, others), mayDisplace: true));
    }

    private bool Join(Part part)
    {
        var siblings = plan.Parts[part.Job].Where(other => other != part).Select(other => other.Visits[0]);
        return Spread(part, part.Size, Harmless(part, siblings), mayDisplace: false);
    }

    /// <summary>Moves two parts to a third batch that has room for both.</summary>
    private bool Gather(List<Part> parts)
    {
        var two = parts.OrderBy(part => part.Size).Take(2).ToList();
        var target = Harmless(two[0], Near(two[0].Visits[0]))
            .Find(batch => batch != two[1].Visits[0] && batch.HasRoom(two[0].Operation, two[0].Size + two[1].Size));
        if (target is null) return false;
        foreach (var part in two) Transfer(part, part.Size, target);
        return true;
    }

    /// <summary>
    /// Moves so much of a part into the targets, in as few pieces as it can. It is the whole part, or a multiple.
    /// </summary>
    private bool Spread(Part part, long size, IReadOnlyList<OpenBatch> targets, bool mayDisplace)
    {
        var unit = plan.Divisions.Jobs[part.Job].Unit;
        var open = targets.Where(batch => !batch.IsEmpty && !part.Visits.Contains(batch)).OrderByDescending(batch => batch.Spare)
            .ToList();
        foreach (var batch in open.ToList())
        {
            if (open.FindLast(other => other.HasRoom(part.Operation, size)) is { } fitting) return Transfer(part, size, fitting);
            if (batch.Room(part.Operation, unit, size) is not (> 0 and var piece)
                || plan.Parts[part.Job].Count >= Limits.PartsOfAJob) continue;
            Transfer(part, piece, batch);
            size -= piece;
        }

        var room = !mayDisplace ? null : open.Find(batch => MakeRoom(batch, part.Operation, size, Near(batch), part));
        return room is not null && Transfer(part, size, room);
    }

    /// <summary>Moves other jobs' quantities out of a batch until it has room. It changes nothing where that fails.</summary>
    private bool MakeRoom(OpenBatch batch, int operation, long size, List<OpenBatch> others, Part? arriving = null) =>
        Attempt(() =>
    {
        if (batch.Spare + batch.Parts.Sum(part => part.Size) < size) return false;

        // What arrives leaves room behind, which what it displaces may take.
        if (arriving is not null) arriving.Size -= size;
        foreach (var part in batch.Parts.Where(part => part.Operation != operation).OrderBy(part => part.Size).ToList())
        {
            if (batch.HasRoom(operation, size)) break;
            var unit = plan.Divisions.Jobs[part.Job].Unit;
            var wanted = Math.Min(part.Size, (Math.Max(1, size - batch.Spare) + unit - 1) / unit * unit);
            Attempt(() => Spread(part, wanted, Harmless(part, others), mayDisplace: false));
        }

        if (arriving is not null) arriving.Size += size;
        return batch.HasRoom(operation, size);
    });

    private List<OpenBatch> Near(OpenBatch batch)
    {
        var family = byFamily[batch.Family];
        var at = Array.IndexOf(family, batch);
        return [.. family[Math.Max(0, at - Neighbours)..Math.Min(family.Length, at + Neighbours + 1)].Where(other =>
            other != batch && !other.IsEmpty)];
    }

    /// <summary>The batches in which a part would not make its job cost more.</summary>
    private List<OpenBatch> Harmless(Part part, IEnumerable<OpenBatch> batches)
    {
        var cost = Cost(part.Operation, EndOf(part.Job));
        return [.. batches.Where(batch => Cost(part.Operation, batch.Completion) <= cost)];
    }

    private long EndOf(int job) => plan.Parts[job].Max(part => part.Visits is [.., var last] ? last.Completion : 0);

    // Any job's lateness may become the greatest, so it counts as if it were.
    private double Cost(int operation, long end) =>
        costs.Of(operation, end) + (x.Due[operation] < Instance.Never ? costs.Rates.Lateness * (end - x.Due[operation]) : 0);

    private bool Transfer(Part part, long size, OpenBatch to)
    {
        touched.UnionWith([to, .. part.Visits]);
        plan.Add(part.Job, size, [to]);
        plan.Take(part, size);
        var target = to.Parts.Find(other => other.Job == part.Job)!;
        undo.Push(() =>
        {
            plan.Restore(part, size);
            plan.Take(target, size);
        });
        return true;
    }

    private void Transfer(int operation, OpenBatch from, OpenBatch to)
    {
        touched.UnionWith([from, to]);
        from.Whole.Remove(operation);
        to.Whole.Add(operation);
        undo.Push(() =>
        {
            to.Whole.Remove(operation);
            from.Whole.Add(operation);
        });
    }

    /// <summary>Keeps a whole move only if it succeeds and leaves every batch valid.</summary>
    private bool Move(Func<bool> move)
    {
        undo.Clear();
        touched.Clear();
        return Attempt(() => move() && touched.All(batch => batch.IsValid));
    }

    /// <summary>Undoes a step of a move where it fails.</summary>
    private bool Attempt(Func<bool> move)
    {
        var mark = undo.Count;
        if (move()) return true;
        while (undo.Count > mark) undo.Pop()();
        return false;
    }
}
