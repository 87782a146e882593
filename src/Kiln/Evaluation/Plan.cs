namespace Kiln.Evaluation;

/// <summary>A schedule as methods pass it around, priced in doubles. Immutable. Jobs in no batch are unscheduled.</summary>
internal sealed class Plan
{
    private readonly double[] measures = new double[MeasureNames.Count];

    public Plan(Instance instance, IEnumerable<PlannedBatch> batches)
    {
        Batches = [.. batches];
        Array.Sort(Batches, static (a, b) => a.Machine != b.Machine ? a.Machine - b.Machine : a.Start.CompareTo(b.Start));
        Missing = instance.JobCount - Batches.Sum(batch => batch.Jobs.Length);
        Price(instance);
        for (var i = 0; i < measures.Length; i++) Cost += instance.ObjectiveWeights[i] * measures[i];
    }

    /// <summary>By machine, then by start.</summary>
    public PlannedBatch[] Batches { get; }

    public int Missing { get; }

    /// <summary>The objective, in the problem's units.</summary>
    public double Cost { get; }

    /// <summary>A measure, in the problem's units.</summary>
    public double this[Measure measure] => measures[(int)measure];

    /// <summary>Differences below this are rounding, not cost.</summary>
    public static double Tolerance(double cost) => Decimals.Tolerance(cost);

    /// <summary>Whether this places more jobs, or as many for less.</summary>
    public bool Beats(Plan? other) =>
        other is null || (Missing != other.Missing ? Missing < other.Missing : Cost < other.Cost - Tolerance(other.Cost));

    private void Price(Instance x)
    {
        var (tardiness, completion, energy, setupCost) = (0.0, 0.0, 0.0, 0.0);
        var (makespan, lateness, late, busy, setupTime) = (0L, long.MinValue, 0, 0L, 0L);
        var (machine, before) = (-1, 0);
        foreach (var batch in Batches)
        {
            if (batch.Machine != machine) (machine, before) = (batch.Machine, x.InitialFamily[batch.Machine]);
            var family = x.Family[batch.Jobs[0]];
            setupTime += x.SetupTime(before, family);
            setupCost += x.SetupCost(before, family);
            before = family;
            makespan = Math.Max(makespan, batch.End);
            busy += batch.End - batch.Start;
            energy += (x.Power[machine] - x.IdlePower[machine]) * (x.Prices?.Between(batch.Start, batch.End) ?? 0);
            foreach (var job in batch.Jobs)
            {
                completion += x.Weight[job] * batch.End;
                if (x.Due[job] == Instance.Never) continue;
                var over = batch.End - x.Due[job];
                lateness = Math.Max(lateness, over);
                if (over > 0) (tardiness, late) = (tardiness + (x.Weight[job] * over), late + 1);
            }
        }

        measures[(int)Measure.WeightedTardiness] = tardiness * x.TickLength;
        measures[(int)Measure.Makespan] = makespan * x.TickLength;
        measures[(int)Measure.EnergyCost] = energy + (x.IdlePower.Sum() * (x.Prices?.Until(makespan) ?? 0));
        measures[(int)Measure.LateJobs] = late;
        measures[(int)Measure.MaxLateness] = lateness == long.MinValue ? 0 : lateness * x.TickLength;
        measures[(int)Measure.WeightedCompletion] = completion * x.TickLength;
        measures[(int)Measure.MachineTime] = busy * x.TickLength;
        measures[(int)Measure.SetupTime] = setupTime * x.TickLength;
        measures[(int)Measure.SetupCost] = setupCost;
    }
}
