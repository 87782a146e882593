using Kiln.Literature.Makespan;

namespace Kiln.Literature.Energy;

/// <summary>Jia's Pareto-based ant colony.</summary>
internal sealed class PacoMethod : EnergyMethod
{
    public override string Name => "paco";

    public override string Summary =>
        "An ant colony that forms and places batches at once, with a trail for each measure; 200 cycles.";

    public override IReadOnlyList<MethodParameter> Parameters =>
    [
        Population("ants", "The ants in a cycle."),
        new("alpha", "1", "The exponent of the trails."),
        new("beta", "2", "The exponent of the heuristic: like durations, and a short wait."),
        new("rho-local", "0.1", "How far a trail returns to tau0 when an ant uses it."),
        new("rho-global", "0.1", "The share of a trail that evaporates after a cycle."),
        new("tau0", "1 / (jobs × the measure of BFLPT's plan)", "The first value of every trail."),
    ];

    internal override void FindFront(FrontContext context)
    {
        var jobs = new SizedJobs(context.Instance);
        var rng = new Rng(context.Seed);
        var ants = context.Settings.Whole("ants", PopulationFor(jobs.Count), 1, 10_000);
        var ant = new PacoAnt(context.Instance, jobs, context.Settings);
        var groups = ant.Batching.Groups;
        for (var cycle = 0L; cycle < IterationLimit.Of(context.Budget, PublishedIterations); cycle++)
        {
            for (var i = 0; i < ants; i++)
            {
                ant.Build(ref rng);
                ant.Schedule.OrderByRelease();
                ant.Schedule.DelayToCheapHours();
                ant.Schedule.Offer(context, groups);
                if (context.ShouldStop) return;
            }

            ant.Reinforce(context.Archive.Plans.TakeWhile(_ => !context.ShouldStop));
            context.Count(1);
        }
    }
}
