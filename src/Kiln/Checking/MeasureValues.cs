namespace Kiln;

/// <summary>The measures, straight from their definitions.</summary>
internal static class MeasureValues
{
    public static Dictionary<Measure, decimal> Of(Problem problem, List<ResolvedBatch> runs)
    {
        var tardiness = 0m;
        var completion = 0m;
        var late = 0;
        var lateness = (decimal?)null;
        var makespan = 0m;
        var busy = 0m;
        var setupTime = 0m;
        var setupCost = 0m;
        foreach (var run in runs)
        {
            makespan = Math.Max(makespan, run.Batch.End);
            busy += run.Batch.End - run.Batch.Start;
            setupTime += run.Setup?.Duration ?? 0;
            setupCost += run.Setup?.Cost ?? 0;
            foreach (var job in run.Jobs)
            {
                completion += job.Weight * run.Batch.End;
                if (run.Batch.End - job.Due is not { } over) continue;
                lateness = Math.Max(lateness ?? over, over);
                tardiness += job.Weight * Math.Max(0, over);
                if (over > 0) late++;
            }
        }

        var dated = problem.Jobs.Any(job => job.Due is not null);
        var measures = new Dictionary<Measure, decimal>();
        Add(Measure.WeightedTardiness, tardiness, true);
        Add(Measure.Makespan, makespan, true);
        Add(Measure.EnergyCost, EnergyCost(problem, runs, makespan), problem.Tariff is not null);
        Add(Measure.LateJobs, late, true);
        Add(Measure.MaxLateness, lateness ?? 0, dated);
        Add(Measure.WeightedCompletion, completion, true);
        Add(Measure.MachineTime, busy, true);
        Add(Measure.SetupTime, setupTime, problem.Setups.Count > 0);
        Add(Measure.SetupCost, setupCost, problem.Setups.Count > 0);
        return measures;

        void Add(Measure measure, decimal value, bool meaningful)
        {
            if (meaningful || problem.Objective[measure] > 0) measures[measure] = Decimals.Tidy(value);
        }
    }

    private static decimal EnergyCost(Problem problem, List<ResolvedBatch> runs, decimal makespan)
    {
        if (problem.Tariff is not { } tariff) return 0;
        var prices = new PriceIntegral(tariff);
        var idle = problem.Machines.Sum(machine => machine.IdlePower) * prices.Between(0, makespan);
        var processing =
            runs.Sum(run => (run.Machine.Power - run.Machine.IdlePower) * prices.Between(run.Batch.Start, run.Batch.End));
        return (idle + processing) * problem.Clock.SecondsPerUnit / 3_600;
    }
}
