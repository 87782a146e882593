using Kiln.Exact.Linear;

namespace Kiln.Exact.Papers;

/// <summary>
/// What three of the papers' models share: each machine has a row of numbered batches, its slots, and a binary puts a job in one.
/// </summary>
internal abstract class SlotModel : IFormulation
{
    // A binary may be off by 10⁻⁶, which moves a time by that share of the span. That must stay well below any duration.
    private const double MostSpanPerDuration = 1e5;

    private readonly Dictionary<(int Job, int Machine, int Slot), int> places = [];

    /// <param name="instance">The whole problem.</param>
    /// <param name="jobs">The jobs to plan.</param>
    /// <param name="slots">For each machine, its number of batches; zero leaves the machine out.</param>
    /// <param name="ready">For each machine, when it is free.</param>
    protected SlotModel(Instance instance, int[] jobs, int[] slots, long[] ready)
    {
        Instance = instance;
        Jobs = jobs;
        Slots = slots;
        Ready = ready;
        foreach (var job in jobs)
        {
            foreach (var (machine, slot) in BatchesFor(job))
                places[(job, machine, slot)] = Model.Binary(new("x", instance.Source[job], slot, machine));
            Model.Exactly(new("once", instance.Source[job]), 1,
                LinearModel.Sum(BatchesFor(job).Select(batch => Place(job, batch.Machine, batch.Slot))));
        }

        foreach (var (machine, slot) in Batches)
        {
            Model.AtMost(new("capacity", slot, machine), instance.Capacity[machine],
                JobsOf(machine).Select(job => (Place(job, machine, slot), (double)instance.Size[job])));
        }
    }

    public LinearModel Model { get; } = new();

    protected Instance Instance { get; }

    protected int[] Jobs { get; }

    protected int[] Slots { get; }

    protected long[] Ready { get; }

    /// <summary>The machines that have slots.</summary>
    protected IEnumerable<int> Machines => Enumerable.Range(0, Slots.Length).Where(machine => Slots[machine] > 0);

    protected IEnumerable<(int Machine, int Slot)> Batches =>
        Slots.SelectMany((count, machine) => Enumerable.Range(0, count).Select(slot => (machine, slot)));

    /// <summary>For the models that give each batch a family: the binary that does so.</summary>
    protected Dictionary<(int Family, int Machine, int Slot), int> Families { get; } = [];

    public double[]? Encode(IReadOnlyList<PlannedBatch> batches)
    {
        var values = new double[Model.Columns.Count];
        var sequences = batches.OrderBy(batch => batch.Start).ToLookup(batch => batch.Machine);
        if (sequences.Any(sequence => sequence.Count() > Slots[sequence.Key])) return null;
        foreach (var (machine, slot) in Batches)
        {
            var jobs = sequences[machine].ElementAtOrDefault(slot).Jobs ?? [];
            foreach (var job in jobs) values[Place(job, machine, slot)] = 1;

            // An empty batch needs a family too, and any will do.
            if (Families.Count > 0)
                values[Families[(Instance.Family[jobs.Length > 0 ? jobs[0] : JobsOf(machine).First()], machine, slot)]] = 1;
        }

        return values;
    }

    public IReadOnlyList<PlannedBatch>? Decode(double[] values)
    {
        var batches = new List<PlannedBatch>();
        var free = Ready.ToArray();
        foreach (var (machine, slot) in Batches)
        {
            int[] jobs = [.. JobsOf(machine).Where(job => values[Place(job, machine, slot)] > 0.5)];
            if (jobs.Length == 0) continue;
            if (BatchContents.Of(Instance, machine, jobs) is not { } contents) return null;
            batches.Add(Instance.Batch(machine, Math.Max(free[machine], contents.Release), jobs));
            free[machine] = batches[^1].End;
        }

        return batches;
    }

    protected int Place(int job, int machine, int slot) => places[(job, machine, slot)];

    protected IEnumerable<int> JobsOf(int machine) => Jobs.Where(job => Instance.Fits(job, machine));

    protected IEnumerable<(int Machine, int Slot)> BatchesFor(int job) =>
        Batches.Where(batch => Instance.Fits(job, batch.Machine));

    /// <summary>The durations of the machine's jobs.</summary>
    protected IEnumerable<long> Durations(int machine) => JobsOf(machine).Select(job => Instance.Duration(job, machine));

    /// <summary>The times of a model in which every batch lies between these two ticks.</summary>
    protected ModelTime TimeBetween(long first, long last, ModelUnit unit)
    {
        Model.TimeOrigin = Instance.ToTime(first);
        Model.HasWideTimes = last - first > MostSpanPerDuration * Machines.SelectMany(Durations).Min();
        return new(Instance, unit, first, last);
    }

    /// <summary>
    /// The job's due date, moved to within the model's times. Tardiness that the job has before the first of them is the same in
    /// every plan, and goes into the objective's constant at this cost for each unit of the problem's time.
    /// </summary>
    protected long DueWithin(int job, long first, long last, double cost)
    {
        Model.Offset += cost * Math.Max(0, first - Instance.Due[job]) * Instance.TickLength;
        return Math.Clamp(Instance.Due[job], first, last);
    }

    /// <summary>Gives each batch exactly one family, which its jobs must have.</summary>
    protected void AddFamilies()
    {
        foreach (var (machine, slot) in Batches)
        {
            int[] families = [.. JobsOf(machine).Select(job => Instance.Family[job]).Distinct()];
            foreach (var family in families) Families[(family, machine, slot)] = Model.Binary(new("y", slot, machine, family));
            Model.Exactly(new("family", slot, machine), 1,
                LinearModel.Sum(families.Select(family => Families[(family, machine, slot)])));
            foreach (var job in JobsOf(machine))
            {
                Model.AtMost(new("match", Instance.Source[job], slot, machine), 0,
                    (Place(job, machine, slot), 1), (Families[(Instance.Family[job], machine, slot)], -1));
            }
        }
    }
}
