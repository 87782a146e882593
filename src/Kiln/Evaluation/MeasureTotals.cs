namespace Kiln.Evaluation;

/// <summary>Adds up every measure over the batches of a plan, which it is given by machine and start.</summary>
/// <remarks>The sums leave the past out, as it adds the same to every plan. The maxima start from the past's.</remarks>
internal sealed class MeasureTotals(Instance x)
{
    private readonly long[]? ends = x.Has(Rules.Steps | Rules.Parts) ? new long[x.OperationCount] : null;
    private double tardiness;
    private double completion;
    private double processingEnergy;
    private double setupCost;
    private double runningCost;
    private long makespan = x.PastMakespan;
    private long lateness = x.PastLateness;
    private long machineTime;
    private long setupTime;
    private int lateJobs;
    private int machine = -1;
    private MachineState state;

    public int FinishedJobs { get; private set; }

    /// <summary>The measure, in the problem's units.</summary>
    public double this[Measure measure] => measure.Unit(x) * measure switch
    {
        Measure.WeightedTardiness => tardiness,
        Measure.Makespan => makespan,
        Measure.EnergyCost => processingEnergy + (x.IdlePower.Sum() * (x.Prices?.Until(makespan) ?? 0)),
        Measure.LateJobs => lateJobs,
        Measure.MaxLateness => lateness == long.MinValue ? 0 : lateness,
        Measure.WeightedCompletion => completion,
        Measure.MachineTime => machineTime,
        Measure.SetupTime => setupTime,
        Measure.SetupCost => setupCost,
        Measure.RunningCost => runningCost,
    };

    public void Add(in PlannedBatch batch)
    {
        var before = batch.Machine == machine ? state : Placement.Initial(x, batch.Machine);
        machine = batch.Machine;
        state = Placement.After(x, batch);
        setupTime += x.SetupTime(machine, before.Family, state.Family);
        setupCost += x.SetupCost(machine, before.Family, state.Family);
        makespan = Math.Max(makespan, state.Free);
        machineTime += batch.End - batch.Start;
        processingEnergy += (x.Power[machine] - x.IdlePower[machine]) * (x.Prices?.Between(batch.Start, batch.End) ?? 0);
        runningCost += x.BatchCost[machine] + (x.TickCost[machine] * (batch.End - batch.Start));
        foreach (var operation in batch.Jobs)
        {
            if (ends is null) AddJob(operation, state.Free);
            else ends[operation] = state.Free;
        }
    }

    /// <summary>Call it after the last batch. A job of several operations counts once, and only where all are placed.</summary>
    public void Close()
    {
        for (var job = 0; ends is not null && job < x.JobCount; job++)
        {
            var own = ends.AsSpan(x.FirstOperation[job]..x.FirstOperation[job + 1]);
            if (own.Contains(0)) continue;
            var last = x.FirstOperation[job + 1] - 1;
            var end = x.Work.PastEnds.TryGetValue(x.Source[last], out var past) ? x.ToTicks(past) : 0;
            foreach (var time in own) end = Math.Max(end, time);
            AddJob(last, end);
        }
    }

    private void AddJob(int operation, long end)
    {
        FinishedJobs++;
        completion += x.Weight[operation] * end;
        if (x.Due[operation] == Instance.Never) return;
        var over = end - x.Due[operation];
        lateness = Math.Max(lateness, over);
        if (over <= 0) return;
        tardiness += x.Weight[operation] * over;
        lateJobs++;
    }
}
