namespace Kiln;

/// <summary>The measures of a replay, in the problem's units.</summary>
internal sealed class ReplayMeasures
{
    private const double SecondsPerHour = 3_600;

    private readonly ReplayPlan plan;
    private readonly Replay replay;
    private readonly double hoursPerStep;
    private readonly PriceCurve? prices;
    private readonly double idlePower;

    /// <summary>The batches that count, which are those with a job of the problem, and their machines' rates.</summary>
    private readonly (int At, double Power, double BatchCost, double HourlyCost, double SetupCost)[] counted;

    public ReplayMeasures(ReplayPlan plan, Replay replay)
    {
        this.plan = plan;
        this.replay = replay;
        hoursPerStep = plan.Problem.Clock.SecondsPerUnit / SecondsPerHour / plan.StepsPerUnit;
        prices = plan.Problem.Tariff is { } tariff ? new(tariff, time => plan.Steps(time), hoursPerStep) : null;
        idlePower = (double)plan.Problem.Machines.Sum(machine => machine.IdlePower);
        counted =
        [
            .. from batch in plan.Batches.Index()
               where batch.Item.Source.Items.Length > 0
               let machine = batch.Item.Source.Machine
               select (batch.Index, (double)(machine.Power - machine.IdlePower), (double)machine.BatchCost,
                   (double)machine.HourlyCost, (double)(batch.Item.Source.Setup?.Cost ?? 0)),
        ];
    }

    public double Of(Measure measure) => measure switch
    {
        Measure.WeightedTardiness => OverJobs((job, end) => job.Weight * Math.Max(0, end - job.Due)) / plan.StepsPerUnit,
        Measure.Makespan => Makespan() / plan.StepsPerUnit,
        Measure.EnergyCost => EnergyCost(),
        Measure.LateJobs => OverJobs((job, end) => end > job.Due ? 1 : 0),
        Measure.MaxLateness => MaxLateness() / plan.StepsPerUnit,
        Measure.WeightedCompletion => OverJobs((job, end) => job.Weight * end) / plan.StepsPerUnit,
        Measure.MachineTime => counted.Sum(batch => (double)Length(batch.At)) / plan.StepsPerUnit,
        Measure.SetupTime => counted.Sum(batch => (double)plan.Batches[batch.At].Setup) / plan.StepsPerUnit,
        Measure.SetupCost => counted.Sum(batch => batch.SetupCost),
        Measure.RunningCost => counted.Sum(batch => batch.BatchCost + (batch.HourlyCost * hoursPerStep * Length(batch.At))),
    };

    private double OverJobs(Func<ReplayJob, long, double> cost)
    {
        var sum = 0.0;
        for (var job = 0; job < plan.Jobs.Length; job++) sum += cost(plan.Jobs[job], replay.JobEnd[job]);
        return sum;
    }

    private long Length(int batch) => replay.End[batch] - replay.Start[batch];

    private long Makespan()
    {
        var last = 0L;
        foreach (var batch in counted) last = Math.Max(last, replay.Completion[batch.At]);
        return last;
    }

    private long MaxLateness()
    {
        var most = long.MinValue;
        for (var job = 0; job < plan.Jobs.Length; job++)
            if (plan.Jobs[job].Due < Instance.Never) most = Math.Max(most, replay.JobEnd[job] - plan.Jobs[job].Due);
        return most == long.MinValue ? 0 : most;
    }

    private double EnergyCost() => prices is null ? 0 : (idlePower * prices.Between(0, Makespan()))
        + counted.Sum(batch =>
        batch.Power * prices.Between(Math.Max(0, replay.Start[batch.At]), Math.Max(0, replay.End[batch.At])));
}
