namespace Kiln;

/// <summary>The measures, straight from their definitions.</summary>
internal sealed class MeasureValues(Problem problem, List<ResolvedBatch> batches, decimal?[] ends)
{
    private const decimal SecondsPerHour = 3_600;

    /// <summary>The value of each measure that means something in the problem, or that it weighs.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="batches">The batches. One whose jobs have all left the problem counts nothing.</param>
    /// <param name="ends">For each job, its end, where it is finished.</param>
    public static Dictionary<Measure, decimal> Of(Problem problem, List<ResolvedBatch> batches, decimal?[] ends)
    {
        var values = new MeasureValues(problem, batches.FindAll(batch => batch.Items.Length > 0), ends);
        var measures = Array.FindAll(Enum.GetValues<Measure>(),
            measure => problem.Objective[measure] > 0 || problem.TieBreak[measure] > 0 || values.HasMeaning(measure));
        var found = new decimal[measures.Length];
        Chunks.Each(measures.Length, ends.Length, index => found[index] = Decimals.Tidy(values.Value(measures[index])));
        return measures.Zip(found).ToDictionary();
    }

    private bool HasMeaning(Measure measure) => measure switch
    {
        Measure.WeightedTardiness or Measure.Makespan or Measure.LateJobs or Measure.WeightedCompletion or Measure.MachineTime =>
            true,
        Measure.EnergyCost => problem.Tariff is not null,
        Measure.MaxLateness => problem.Jobs.Any(job => job.Due is not null),
        Measure.SetupTime or Measure.SetupCost => problem.Data.HasSetups,
        Measure.RunningCost => problem.Machines.Any(machine => machine.BatchCost > 0 || machine.HourlyCost > 0),
    };

    private decimal Value(Measure measure) => measure switch
    {
        Measure.WeightedTardiness =>
            SumOverJobs((job, end) => end > job.Due ? job.Weight * (Exact(end) - Exact(job.Due.Value)) : 0),
        Measure.Makespan => Makespan(),
        Measure.EnergyCost => EnergyCost(),
        Measure.LateJobs => SumOverJobs((job, end) => end > job.Due ? 1 : 0),
        Measure.MaxLateness =>
            problem.Jobs.Select((job, index) => problem.Clock.Exact(ends[index]) - problem.Clock.Exact(job.Due)).Max() ?? 0,
        Measure.WeightedCompletion => SumOverJobs((job, end) => job.Weight * Exact(end)),
        Measure.MachineTime => batches.Sum(Length),
        Measure.SetupTime => batches.Sum(batch => Exact(batch.Setup?.Duration ?? 0)),
        Measure.SetupCost => batches.Sum(batch => batch.Setup?.Cost ?? 0),
        Measure.RunningCost => batches.Sum(batch => batch.Machine.BatchCost + InHours(batch.Machine.HourlyCost * Length(batch))),
    };

    private decimal SumOverJobs(Func<Job, decimal, decimal> cost)
    {
        var sum = 0m;
        for (var job = 0; job < ends.Length; job++)
            if (ends[job] is { } end) sum += cost(problem.Jobs[job], end);
        return sum;
    }

    private decimal Makespan() => Exact(batches.Aggregate(0m, (last, batch) => Math.Max(last, batch.Completion)));

    private decimal EnergyCost()
    {
        if (problem.Tariff is not { } tariff) return 0;
        var prices = new PriceIntegral(tariff, problem.Clock);
        var idle = problem.Machines.Sum(machine => machine.IdlePower) * prices.Between(0, Makespan());
        var processing = batches.Sum(batch => (batch.Machine.Power - batch.Machine.IdlePower)
            * prices.Between(Exact(Math.Max(0, batch.Batch.Start)), Exact(Math.Max(0, batch.Batch.End))));
        return InHours(idle + processing);
    }

    private decimal Length(ResolvedBatch batch) => Exact(batch.Batch.End) - Exact(batch.Batch.Start);

    private decimal InHours(decimal units) => units * problem.Clock.SecondsPerUnit / SecondsPerHour;

    private decimal Exact(decimal time) => problem.Clock.Exact(time);
}
