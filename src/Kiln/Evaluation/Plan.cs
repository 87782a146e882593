namespace Kiln.Evaluation;

/// <summary>A schedule as methods pass it around, priced in doubles. Immutable. Jobs in no batch are unscheduled.</summary>
internal sealed class Plan
{
    private readonly double[] measures = new double[MeasureNames.Count];
    private readonly double tolerance;

    public Plan(Instance instance, IEnumerable<PlannedBatch> batches)
    {
        Instance = instance;
        Batches = [.. batches];
        Array.Sort(Batches, static (a, b) => a.Machine != b.Machine ? a.Machine - b.Machine : a.Start.CompareTo(b.Start));
        var totals = new MeasureTotals(instance);
        foreach (var batch in Batches) totals.Add(batch);
        totals.Close();
        Missing = instance.JobCount - totals.FinishedJobs;
        LacksFrozen = instance.Frozen.Length > 0
            && Batches.Sum(batch =>
            batch.Jobs.Count(job => instance.Pending![job].FrozenOn is not null)) < instance.Frozen.Length;
        for (var i = 0; i < measures.Length; i++)
        {
            measures[i] = totals[(Measure)i];
            Cost += instance.ObjectiveWeights[i] * measures[i];
        }

        tolerance = ObjectiveGranularity.Of(instance).Tolerance(Cost);
    }

    /// <summary>The instance that its indices belong to. Where jobs may be divided, a run has one for each division.</summary>
    public Instance Instance { get; }

    /// <summary>By machine, then by start.</summary>
    public PlannedBatch[] Batches { get; }

    /// <summary>How many jobs it does not finish.</summary>
    public int Missing { get; }

    /// <summary>Whether it leaves out a frozen operation, which makes it no plan of the instance.</summary>
    public bool LacksFrozen { get; }

    /// <summary>The objective, in the problem's units.</summary>
    public double Cost { get; }

    /// <summary>A measure, in the problem's units.</summary>
    public double this[Measure measure] => measures[(int)measure];

    /// <summary>
    /// Differences below this are rounding, not cost. A proof needs <see cref="ObjectiveGranularity.Tolerance"/>.
    /// </summary>
    public static double Tolerance(double cost) => Decimals.Tolerance(cost);

    /// <summary>Whether this places more jobs, or as many for less.</summary>
    public bool Beats(Plan? other) =>
        other is null
        || (LacksFrozen != other.LacksFrozen ? other.LacksFrozen
            : Missing != other.Missing ? Missing < other.Missing
            : Cost < other.Cost - other.tolerance);

    /// <summary>Whether a lower bound proves this cost: it is no lower, but for the rounding of doubles.</summary>
    public bool IsProvenBy(double bound) => Cost - bound <= tolerance;
}
