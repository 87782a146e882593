namespace Kiln.Literature.Makespan;

/// <summary>MJE on its own: passes over a rule's batches, until several in a row have gained nothing.</summary>
internal sealed class MjeMethod : MakespanMethod
{
    private const int DefaultStagnation = 10;

    public override string Name => "mje";

    public override string Summary => "Trades each batch's longest job for jobs of the next longer batch that are no longer.";

    public override IReadOnlyList<MethodParameter> Parameters =>
    [
        new("start", "bflpt", "The batches to improve: bflpt, fflpt, or listed (first fit, in the order of the jobs)."),
        new("stagnation", $"{DefaultStagnation}", "Stops after this many passes in a row without a shorter makespan."),
    ];

    internal override void Solve(SolveContext context)
    {
        var jobs = new SizedJobs(context.Instance);
        var start = context.Settings.Choice("start", "bflpt", "fflpt", "listed");
        var stagnation = context.Settings.Whole("stagnation", DefaultStagnation, 1, 10_000);
        var order = start == "listed" ? [.. Enumerable.Range(0, jobs.Count)] : jobs.LongestFirst();
        var groups = new Batching(jobs).Pack(order, bestFit: start == "bflpt").Groups();
        context.Offer(Batching.InLine(context.Instance, groups));

        // A pass that only trades equally long jobs gains nothing itself, but can make room for a later trade that does.
        var levelPasses = 0;
        while (levelPasses < stagnation && !context.ShouldStop && context.Iterations != context.Budget.Iterations)
        {
            groups = JobExchange.Apply(jobs, groups);
            levelPasses = context.Offer(Batching.InLine(context.Instance, groups)) ? 0 : levelPasses + 1;
            context.Count(1);
        }
    }
}
