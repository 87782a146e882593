namespace Kiln.Literature.Makespan;

/// <summary>MJE on its own: passes over a rule's batches, for as long as they shorten the plan.</summary>
internal sealed class MjeMethod : MakespanMethod
{
    public override string Name => "mje";

    public override string Summary => "Trades each batch's longest job for shorter jobs of the next longer batch.";

    public override IReadOnlyList<MethodParameter> Parameters =>
        [new("start", "bflpt", "The batches to improve: bflpt, fflpt, or listed (first fit, in the order of the jobs).")];

    internal override void Solve(SolveContext context)
    {
        var (jobs, start) = (new SizedJobs(context.Instance), context.Settings.Choice("start", "bflpt", "fflpt", "listed"));
        var order = start == "listed" ? [.. Enumerable.Range(0, jobs.Count)] : jobs.LongestFirst();
        var groups = new Batching(jobs).Pack(order, bestFit: start == "bflpt").Groups();
        while (context.Offer(Batching.InLine(context.Instance, groups))
            && !context.ShouldStop && context.Iterations != context.Budget.Iterations)
        {
            groups = JobExchange.Apply(jobs, groups);
            context.Count(1);
        }
    }
}
