namespace Kiln.Splitting;

/// <summary>A plan whose parts can be cut, joined and resized, and which then becomes a plan of the fitting instance.</summary>
internal sealed class DividedPlan
{
    private readonly Instance x;

    /// <summary>Takes a plan of any of the instances. Parts of one job that share all their batches become one.</summary>
    public DividedPlan(Divisions divisions, Plan plan)
    {
        Divisions = divisions;
        x = divisions.Instance;
        Parts = [.. divisions.Jobs.Select(_ => new List<Part>())];
        var pins = x.Pins.Select(pin => (pin.Machine, pin.Start)).ToHashSet();
        var other = plan.Instance;
        var batchOf = new OpenBatch?[other.OperationCount];
        foreach (var planned in plan.Batches)
        {
            var batch = new OpenBatch(x, planned, other.Family[planned.Jobs[0]])
            { IsPinned = pins.Contains((planned.Machine, planned.Start)) };
            Batches.Add(batch);
            foreach (var operation in planned.Jobs) batchOf[operation] = batch;
        }

        for (var operation = 0; operation < other.OperationCount; operation++)
        {
            var pending = other.Pending![operation];
            var job = divisions.JobOf(pending);
            if (job < 0)
            {
                batchOf[operation]?.Whole.Add(x.IndexOf(pending.Job, pending.Step, pending.Part));
                continue;
            }

            var steps = divisions.Jobs[job].Steps;
            var size = (long)(pending.Size / x.SizeUnit);
            var visits = batchOf[operation..(operation + steps)];
            Add(job, size, Array.TrueForAll(visits, visit => visit is not null) ? [.. visits.OfType<OpenBatch>()] : []);
            operation += steps - 1;
        }
    }

    public Divisions Divisions { get; }

    /// <summary>By machine, then by start. One that has lost all its work is left out of the result.</summary>
    public List<OpenBatch> Batches { get; } = [];

    /// <summary>For each divisible job, its free parts.</summary>
    public List<Part>[] Parts { get; }

    /// <summary>
    /// Puts so much of a job into these batches, one for each step, as a new part or into the one that is there.
    /// </summary>
    public void Add(int job, long size, OpenBatch[] visits)
    {
        if (visits.Length > 0 && Parts[job].Find(part => part.Visits.SequenceEqual(visits)) is { } same) same.Size += size;
        else AddApart(job, size, visits);
    }

    /// <summary>The same, always as a new part.</summary>
    public void AddApart(int job, long size, OpenBatch[] visits)
    {
        var part = new Part(job, Divisions.Jobs[job].FirstOperation, visits) { Size = size };
        Parts[job].Add(part);
        foreach (var batch in visits) batch.Parts.Add(part);
    }

    /// <summary>Takes so much away from a part, and the part itself where nothing is left.</summary>
    public void Take(Part part, long size)
    {
        if ((part.Size -= size) > 0) return;
        Parts[part.Job].Remove(part);
        foreach (var batch in part.Visits) batch.Parts.Remove(part);
    }

    /// <summary>Undoes <see cref="Take"/>.</summary>
    public void Restore(Part part, long size)
    {
        part.Size += size;
        if (Parts[part.Job].Contains(part)) return;
        Parts[part.Job].Add(part);
        foreach (var batch in part.Visits) batch.Parts.Add(part);
    }

    /// <summary>
    /// Takes out the jobs of which only some is placed, and then those whose batches are left below their minimum loads.
    /// </summary>
    public void RemoveUnfinishedJobs()
    {
        var placed = Batches.SelectMany(batch => batch.Whole).ToHashSet();
        var unfinished = Enumerable.Range(0, x.OperationCount)
            .Where(operation => Divisions.JobOf(x.Pending![operation]) is var job
                && (job < 0 ? !placed.Contains(operation) : Parts[job].Exists(part => part.Visits.Length == 0)))
            .Select(operation => x.JobOf[operation]).ToHashSet();
        for (var known = 0; unfinished.Count > known;)
        {
            known = unfinished.Count;
            foreach (var batch in Batches.Where(batch => !batch.IsPinned))
            {
                batch.Whole.RemoveAll(operation => unfinished.Contains(x.JobOf[operation]));
                foreach (var part in batch.Parts.FindAll(part => unfinished.Contains(x.JobOf[part.Operation])))
                {
                    AddApart(part.Job, part.Size, []);
                    Take(part, part.Size);
                }

                if (batch.IsEmpty || batch.Contents() is { IsFullEnough: true }) continue;
                unfinished.UnionWith(batch.Whole.Concat(batch.Parts.Select(part => part.Operation))
                    .Select(operation => x.JobOf[operation]));
            }
        }
    }

    /// <summary>The work in this plan's division. Parts are numbered in the order in which they start.</summary>
    public RemainingWork Work()
    {
        foreach (var parts in Parts) parts.Sort((a, b) => (a.Start, a.Machine, a.Size).CompareTo((b.Start, b.Machine, b.Size)));
        return Divisions.Work(Array.ConvertAll(Parts, parts => parts.Select(part => part.Size).ToArray()));
    }

    /// <summary>The plan, in an instance of <see cref="Work"/>; null where its batches break a rule there.</summary>
    /// <param name="other">The instance.</param>
    /// <param name="advance">
    /// Whether batches start as early as they can. Only where machines are independent is that valid.
    /// </param>
    public Plan? ToPlan(Instance other, bool advance = false)
    {
        var operations = Batches.ToDictionary(batch => batch, batch => batch.Whole.Select(each => x.Pending![each])
            .Select(pending => other.IndexOf(pending.Job, pending.Step, pending.Part)).ToList());
        foreach (var (job, parts) in Parts.Index())
        {
            var first = x.Pending![Divisions.Jobs[job].FirstOperation];
            foreach (var (part, number) in parts.Zip(Divisions.Numbers(job, parts.Count)))
            {
                foreach (var (step, batch) in part.Visits.Index())
                    operations[batch].Add(other.IndexOf(first.Job, first.Step + step, number));
            }
        }

        var planned = new List<PlannedBatch>();
        foreach (var batch in Batches.Where(batch => !batch.IsEmpty))
        {
            int[] members = [.. operations[batch]];
            var before = planned is [.., var last] && last.Machine == batch.Machine ? Placement.After(other, last)
                : Placement.Initial(other, batch.Machine);
            if (BatchContents.Of(other, batch.Machine, members) is not { IsFullEnough: true } contents) return null;
            var start = Placement.EarliestStart(other, before, contents, advance && !batch.IsPinned ? 0 : batch.Start);
            if (start == Instance.Never || (start != batch.Start && (batch.IsPinned || !Divisions.IsSingleStage))) return null;
            planned.Add(new(batch.Machine, start, start + contents.Length, members));
        }

        return new(other, planned);
    }
}
