namespace Kiln.Evaluation;

/// <summary>Adds up every measure over the batches of a plan, which it is given by machine and start.</summary>
internal sealed class MeasureTotals(Instance x)
{
    private double tardiness;
    private double completion;
    private double processingEnergy;
    private double setupCost;
    private long makespan;
    private long lateness = long.MinValue;
    private long machineTime;
    private long setupTime;
    private int lateJobs;
    private int machine = -1;
    private MachineState state;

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
        foreach (var operation in batch.Jobs) AddJob(operation, state.Free);
    }

    private void AddJob(int operation, long end)
    {
        completion += x.Weight[operation] * end;
        if (x.Due[operation] == Instance.Never) return;
        var over = end - x.Due[operation];
        lateness = Math.Max(lateness, over);
        if (over <= 0) return;
        tardiness += x.Weight[operation] * over;
        lateJobs++;
    }
}
