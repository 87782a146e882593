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

    private IEnumerable<int> JobsWithDue => Enumerable.Range(0, x.OperationCount).Where(job => x.Due[job] != Instance.Never);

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
        var largestFactor = terms.Select(term => Math.Abs(term.Factor)).DefaultIfEmpty().Max();
        var largestSum = terms.Sum(term => Math.Abs(term.Factor) * term.Variable.Proto.Domain.Max(Math.Abs));
        var unit = Math.Max(granularity, Math.Max(largestFactor / LargestExactFactor, largestSum / LargestExactObjective));
        Model.Minimize(LinearExpr.WeightedSum(terms.Select(term => (LinearExpr)term.Variable),
            terms.Select(term => (long)Math.Round(term.Factor / unit))));
        return !hasRoundedPrices && unit == granularity ? new(unit, offset) : null;
    }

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
    private LinearExpr EndAfter(int job, long tick) => (ends[job] * step) - (tick - origin);

    private void AddWeightedTardiness()
    {
        if (!Weighs(Measure.WeightedTardiness)) return;
        foreach (var job in JobsWithDue)
        {
            var due = Math.Max(x.Due[job], origin);
            var tardiness = Model.NewIntVar(0, Math.Max(0, TickOf(horizon) - due), "");
            Model.Add(tardiness >= EndAfter(job, due)).OnlyEnforceIf(Placed[job]);
            Weigh(Measure.WeightedTardiness, tardiness, x.Weight[job] * x.TickLength);
            WeighBeforeOrigin(Measure.WeightedTardiness, job, x.Weight[job] * x.TickLength * (due - x.Due[job]));
        }
    }

    private void AddLateJobs()
    {
        if (!Weighs(Measure.LateJobs)) return;
        foreach (var job in JobsWithDue)
        {
            var late = Model.NewBoolVar("");
            Model.Add(EndAfter(job, x.Due[job]) <= 0).OnlyEnforceIf([Placed[job], late.Not()]);
            Weigh(Measure.LateJobs, late, 1);
        }
    }

    private void AddMaxLateness()
    {
        int[] dated = [.. JobsWithDue];
        if (!Weighs(Measure.MaxLateness) || dated.Length == 0) return;
        var lateness = Model.NewIntVar(Math.Min(0, origin - dated.Max(job => x.Due[job])),
            Math.Max(0, TickOf(horizon) - dated.Min(job => x.Due[job])), "");
        foreach (var job in dated) Model.Add(lateness >= EndAfter(job, x.Due[job])).OnlyEnforceIf(Placed[job]);
        Model.Add(lateness >= 0).OnlyEnforceIf([.. dated.Select(job => Placed[job].Not())]);
        Weigh(Measure.MaxLateness, lateness, x.TickLength);
    }

    /// <summary>Returns the makespan, which energy needs too; null where neither is weighed.</summary>
    private IntVar? AddMakespan()
    {
        if (!Weighs(Measure.Makespan) && !Weighs(Measure.EnergyCost)) return null;
        var makespan = Model.NewIntVar(0, horizon, "");
        Model.AddMaxEquality(makespan, ends);
        Weigh(Measure.Makespan, makespan, StepLength);
        offset += x.WeightOf(Measure.Makespan) * origin * x.TickLength;

        // The intervals imply this, but it gives the linear relaxation its bound.
        foreach (var group in Batches.GroupBy(batch => batch.Group))
            Model.Add(Sum(group, batch => batch.Length) <= makespan * representatives.Groups.Members[group.Key].Length);
        return makespan;
    }

    private void AddWeightedCompletion()
    {
        foreach (var (job, end) in ends.Index())
        {
            Weigh(Measure.WeightedCompletion, end, x.Weight[job] * StepLength);
            WeighBeforeOrigin(Measure.WeightedCompletion, job, x.Weight[job] * origin * x.TickLength);
        }
    }

    private void AddMachineTime()
    {
        foreach (var batch in Batches) Weigh(Measure.MachineTime, batch.Runs, batch.Length * StepLength);
    }

    private void AddSetupTimeAndCost()
    {
        foreach (var ((from, to), arc) in arcs)
        {
            var (time, cost) = SetupOf(from, to);
            Weigh(Measure.SetupTime, arc, time * x.TickLength);
            Weigh(Measure.SetupCost, arc, cost);
        }
    }
}
