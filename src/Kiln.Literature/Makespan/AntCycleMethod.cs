namespace Kiln.Literature.Makespan;

/// <summary>
/// The ant cycle in its usual form: every ant lays a trail, trails have no bounds, and there is no local search.
/// </summary>
internal sealed class AntCycleMethod : MakespanMethod
{
    public override string Name => "ant-cycle";

    public override string Summary => "The basic ant system, in its usual form, with the ants of mmas-mje; 80 cycles.";

    public override IReadOnlyList<MethodParameter> Parameters =>
        [.. BatchingAnt.Parameters, new("rho", "0.5", "The share of a trail that persists after a cycle.")];

    internal override void Solve(SolveContext context)
    {
        var settings = context.Settings;
        var jobs = new SizedJobs(context.Instance);
        var rng = new Rng(context.Seed);
        var ants = settings.Whole("ants", 30, 1, 10_000);
        var rho = (float)settings.Number("rho", 0.5, 0.01, 1);
        var ant = new BatchingAnt(context.Instance, jobs, settings);
        var batching = new Batching(jobs);
        var tours = new List<(int[][] Groups, long Makespan)>();
        var best = long.MaxValue;
        var initial = (float)ants / batching.Pack(jobs.LongestFirst()).Total;
        ant.Scale(1, initial, initial);
        for (var cycle = 0L; cycle < IterationLimit.Of(context.Budget, 80); cycle++)
        {
            tours.Clear();
            while (tours.Count < ants)
            {
                ant.Build(batching, ref rng);
                tours.Add((batching.Groups(), batching.Total));
                if (batching.Total < best) context.Offer(Batching.InLine(context.Instance, tours[^1].Groups));
                best = Math.Min(best, batching.Total);
                if (context.ShouldStop) return;
            }

            ant.Scale(rho, TrailRow.Smallest, float.MaxValue);
            foreach (var (groups, makespan) in tours.TakeWhile(_ => !context.ShouldStop)) ant.Deposit(groups, 1f / makespan);
            context.Count(1);
        }
    }
}
