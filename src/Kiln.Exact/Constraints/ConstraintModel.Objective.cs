using Google.OrTools.Sat;

namespace Kiln.Exact.Constraints;

/// <summary>Converts the solver's objective to the problem's: so much for each of its units, and a constant.</summary>
internal readonly record struct ObjectiveScale(double Unit, double Offset)
{
    /// <summary>The solver reckons in whole numbers, so its bound has no tolerance.</summary>
    public SolverBound Bound(double reported) => new(Offset + (reported * Unit), 0);
}

// One method for each measure. Their terms are in the problem's units until they are scaled to whole numbers.
internal sealed partial class ConstraintModel
{
    // Up to these, a quotient of doubles rounds to the right whole factor, and the solver's bound fits in a double.
    private const double LargestExactFactor = 1L << 50;
    private const double LargestExactObjective = 1L << 53;

    private readonly List<(IntVar Variable, double Factor)> terms = [];
    private double offset;
    private bool hasRoundedPrices;

    private double StepLength => step * x.TickLength;

    private IEnumerable<int> JobsWithDue => Enumerable.Range(0, x.JobCount).Where(job => DueOf(job) != Instance.Never);

    /// <summary>
    /// Sets the objective, in multiples of the granularity. Null where that was too fine, so that costs were rounded and the
    /// solver's bound says nothing.
    /// </summary>
    public ObjectiveScale? Minimise(double granularity)
    {
        AddWeightedTardiness();
        AddLateJobs();
        AddMaxLateness();
        AddEnergyCost(AddMakespan());
        AddWeightedCompletion();
        AddMachineTime();
        AddSetupTimeAndCost();
        AddRunningCost();
        AddMoveCost();
        var largestFactor = terms.Select(term => Math.Abs(term.Factor)).DefaultIfEmpty().Max();
        var largestSum = terms.Sum(term => Math.Abs(term.Factor) * term.Variable.Proto.Domain.Max(Math.Abs));
        var unit = Math.Max(granularity, Math.Max(largestFactor / LargestExactFactor, largestSum / LargestExactObjective));
        Model.Minimize(LinearExpr.WeightedSum(terms.Select(term => (LinearExpr)term.Variable),
            terms.Select(term => (long)Math.Round(term.Factor / unit))));
        return !hasRoundedPrices && unit == granularity ? new(unit, offset) : null;
    }

    private long DueOf(int job) => x.Due[x.FirstOperation[job + 1] - 1];

    private double WeightOf(int job) => x.Weight[x.FirstOperation[job + 1] - 1];

    private bool Weighs(Measure measure) => x.WeightOf(measure) > 0;

    private void Weigh(Measure measure, IntVar variable, double factor)
    {
        if (x.WeightOf(measure) * factor != 0) terms.Add((variable, x.WeightOf(measure) * factor));
    }

    /// <summary>Adds what a job has already cost at the origin, if it is placed.</summary>
    private void WeighBeforeOrigin(Measure measure, int job, double value)
    {
        if (placesAll) offset += x.WeightOf(measure) * value;
        else Weigh(measure, Placed[job], value);
    }

    /// <summary>In ticks, by how much the job ends after this tick.</summary>
    private LinearExpr EndAfter(int job, long tick) => (jobEnds[job] * step) - (tick - origin);

    private void AddWeightedTardiness()
    {
        if (!Weighs(Measure.WeightedTardiness)) return;
        foreach (var job in JobsWithDue)
        {
            var due = Math.Max(DueOf(job), origin);
            var tardiness = Model.NewIntVar(0, Math.Max(0, TickOf(horizon) - due), "");
            Model.Add(tardiness >= EndAfter(job, due)).OnlyEnforceIf(Placed[job]);
            Weigh(Measure.WeightedTardiness, tardiness, WeightOf(job) * x.TickLength);
            WeighBeforeOrigin(Measure.WeightedTardiness, job, WeightOf(job) * x.TickLength * (due - DueOf(job)));
        }
    }

    private void AddLateJobs()
    {
        if (!Weighs(Measure.LateJobs)) return;
        foreach (var job in JobsWithDue)
        {
            var late = Model.NewBoolVar("");
            Model.Add(EndAfter(job, DueOf(job)) <= 0).OnlyEnforceIf([Placed[job], late.Not()]);
            Weigh(Measure.LateJobs, late, 1);
        }
    }

    private void AddMaxLateness()
    {
        int[] dated = [.. JobsWithDue];
        var hasPast = x.PastLateness > long.MinValue;
        if (!Weighs(Measure.MaxLateness) || (dated.Length == 0 && !hasPast)) return;
        var least = hasPast ? x.PastLateness : Math.Min(0, origin - dated.Max(DueOf));
        var most = dated.Select(job => TickOf(horizon) - DueOf(job)).Append(hasPast ? least : 0).Max();
        var lateness = Model.NewIntVar(least, most, "");
        foreach (var job in dated) Model.Add(lateness >= EndAfter(job, DueOf(job))).OnlyEnforceIf(Placed[job]);
        if (!hasPast) Model.Add(lateness >= 0).OnlyEnforceIf([.. dated.Select(job => Placed[job].Not())]);
        Weigh(Measure.MaxLateness, lateness, x.TickLength);
    }

    /// <summary>Returns the makespan, which energy needs too; null where neither is weighed.</summary>
    private IntVar? AddMakespan()
    {
        if (!Weighs(Measure.Makespan) && !Weighs(Measure.EnergyCost)) return null;
        var makespan = Model.NewIntVar(0, horizon, "");
        Model.AddMaxEquality(makespan, [.. ends, LinearExpr.Constant(Math.Max(0, At(x.PastMakespan)))]);
        Weigh(Measure.Makespan, makespan, StepLength);
        offset += x.WeightOf(Measure.Makespan) * origin * x.TickLength;

        // The intervals imply this, but it gives the linear relaxation its bound.
        foreach (var group in Batches.GroupBy(batch => batch.Group))
            Model.Add(Sum(group, batch => batch.Length) <= makespan * representatives.Groups.Members[group.Key].Length);
        return makespan;
    }

    private void AddWeightedCompletion()
    {
        foreach (var (job, end) in jobEnds.Index())
        {
            Weigh(Measure.WeightedCompletion, end, WeightOf(job) * StepLength);
            WeighBeforeOrigin(Measure.WeightedCompletion, job, WeightOf(job) * origin * x.TickLength);
        }
    }

    private void AddMachineTime()
    {
        foreach (var batch in Batches) Weigh(Measure.MachineTime, batch.Runs, batch.Length * StepLength);
    }

    private void AddSetupTimeAndCost()
    {
        foreach (var setup in setups)
        {
            Weigh(Measure.SetupTime, setup.Happens, setup.Time * StepLength);
            Weigh(Measure.SetupCost, setup.Happens, setup.Cost);
        }
    }

    private void AddRunningCost()
    {
        foreach (var batch in Batches)
            Weigh(Measure.RunningCost, batch.Runs,
                x.BatchCost[batch.Machine] + (x.TickCost[batch.Machine] * batch.Length * step));
    }
}
