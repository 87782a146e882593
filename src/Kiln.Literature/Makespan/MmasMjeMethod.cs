namespace Kiln.Literature.Makespan;

/// <summary>Li and Wang's max-min ant system with MJE.</summary>
internal sealed class MmasMjeMethod : MakespanMethod
{
    public override string Name => "mmas-mje";

    public override string Summary =>
        "A max-min ant system that fills batches by size and like duration, with job exchanges; 80 cycles.";

    public override IReadOnlyList<MethodParameter> Parameters =>
    [
        .. BatchingAnt.Parameters,
        new("rho", "0.6", "The share of a trail that persists after a cycle."),
        new("mje", "iteration-best", "Whose batches MJE improves: iteration-best, all or none."),
        new("deposit", "iteration-best", "Whose batches lay the trail: iteration-best or global-best."),
    ];

    internal override void Solve(SolveContext context)
    {
        var settings = context.Settings;
        var jobs = new SizedJobs(context.Instance);
        var rng = new Rng(context.Seed);
        var ants = settings.Whole("ants", 30, 1, 10_000);
        var rho = (float)settings.Number("rho", 0.6, 0.01, 1);
        var mje = settings.Choice("mje", "iteration-best", "all", "none");
        var global = settings.Choice("deposit", "iteration-best", "global-best") == "global-best";
        var ant = new BatchingAnt(context.Instance, jobs, settings);
        var batching = new Batching(jobs);
        var best = new Solution([], long.MaxValue);

        // Only the ratios of trails count, so the first cycle needs no makespan to set them by.
        ant.Scale(1, 1, 1);
        for (var cycle = 0L; cycle < IterationLimit.Of(context.Budget, 80); cycle++)
        {
            var iterationBest = new Solution([], long.MaxValue);
            for (var i = 0; i < ants && (i == 0 || !context.ShouldStop); i++)
            {
                ant.Build(batching, ref rng);
                if (mje != "all" && batching.Total >= iterationBest.Makespan) continue;
                var built = mje == "all" ? Exchanged(batching.Groups()) : new(batching.Groups(), batching.Total);
                if (built.Makespan < iterationBest.Makespan) iterationBest = built;
            }

            if (mje == "iteration-best") iterationBest = Exchanged(iterationBest.Groups);
            if (iterationBest.Makespan < best.Makespan)
                context.Offer(Batching.InLine(context.Instance, (best = iterationBest).Groups));
            context.Count(1);
            if (context.ShouldStop) return;

            var most = 1 / (rho * best.Makespan);
            var depositor = global ? best : iterationBest;
            ant.Scale(cycle == 0 ? rho * most : rho, 0, float.MaxValue);
            ant.Deposit(depositor.Groups, 1f / depositor.Makespan);
            ant.Scale(1, most / (2 * jobs.Count), most);
        }

        Solution Exchanged(int[][] groups)
        {
            groups = JobExchange.Apply(jobs, groups);
            return new(groups, JobExchange.Makespan(jobs, groups));
        }
    }

    private readonly record struct Solution(int[][] Groups, long Makespan);
}
