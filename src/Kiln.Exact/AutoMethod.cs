using Kiln.Annealing;
using Kiln.Bounds;
using Kiln.Dispatching;
using Kiln.General;
using Kiln.SingleStage;

namespace Kiln.Exact;

/// <summary>The search on every thread, one of which first works on bounds and a proof for as long as that pays.</summary>
internal sealed class AutoMethod : Method
{
    // ExhaustiveSearch takes about 20 ns a node, so it gets 5 % of a time limit but at most 0.5 s, and 0.1 s without one.
    private const double NodesPerSecond = 2_500_000;
    private const long CountedNodes = 5_000_000;
    private const long MostNodes = 25_000_000;

    // A few milliseconds, so that a tiny problem is solved also where reading it has used up the time.
    private const long FewestNodes = 200_000;

    public override string Name => "auto";

    public override string Summary => "All that helps: the search, with bounds and, where the structure allows, a proof.";

    public override IReadOnlyList<MethodParameter> Parameters => Core.Parameters;

    public override bool FindsFronts => Core.FindsFronts;

    internal override Rules Honours => Core.Honours;

    internal override IReadOnlyList<Measure> Measures => Core.Measures;

    internal override TimeSpan? DefaultTime => Core.DefaultTime;

    internal override Method WithoutBounds => Core.WithoutBounds;

    private static Method Core => MethodCatalog.Core.Find("auto");

    internal override void FindFront(FrontContext context) => Core.FindFront(context);

    internal override void Solve(SolveContext context)
    {
        var budget = context.Budget;
        Dispatcher.Start(context);
        if (!context.Budget.IsSpent) context.Bound(LowerBounds.Quick(context.Instance));
        if (!SearchEngine.Scope.Takes(context.Instance))
        {
            // The search of a small problem ends by itself, and leaves the time for a proof.
            GeneralEngine.Search(context, bounds: true);
            if (GeneralEngine.EndsByItself(context.Instance)) new Prover(context).Run();
            GeneralEngine.SettleTies(context);
            return;
        }

        var nodes = budget.Time is { } time ? (long)Math.Clamp(NodesPerSecond * time.TotalSeconds, FewestNodes, MostNodes)
            : CountedNodes;
        if (ExhaustiveSearch.TryProve(context, nodes)) return;
        if (budget.Time is null) SearchThenProve(context);
        else if (Partition.IsNeeded(context.Instance) || context.Threads == 1) ProveThenRestart(context);
        else ProveThenJoin(context);
        TieSearch.Run(context);
    }

    /// <summary>Under a count of moves nothing runs side by side, so that timing cannot change the result.</summary>
    private static void SearchThenProve(SolveContext context)
    {
        Search(context, context.Threads, context.Budget.Cancellation);
        var searched = context.Best;
        new Prover(context).Run();
        if (context.Previous is not null && context.Best != searched)
            Search(context, context.Threads, context.Budget.Cancellation);
    }

    private static void ProveThenJoin(SolveContext context)
    {
        var engine = new SearchEngine(context, TiePhase.Before(context, context.Budget.Cancellation));
        Workers.Run(context.Threads, worker =>
        {
            if (worker == context.Threads - 1) new Prover(context).Run();
            engine.Work(worker);
        });
    }

    /// <summary>
    /// A search by regions shares out its work at the start, so it starts afresh when the prover's thread comes free.
    /// </summary>
    private static void ProveThenRestart(SolveContext context)
    {
        var prover = new Prover(context);
        if (context.Threads == 1)
        {
            prover.Run();
        }
        else if (!context.ShouldStop && prover.HasWork)
        {
            using var proving = CancellationTokenSource.CreateLinkedTokenSource(context.Budget.Cancellation);
            Workers.Run(2, worker =>
            {
                if (worker == 0)
                {
                    Search(context, context.Threads - 1, proving.Token);
                    return;
                }

                prover.Run();
                proving.Cancel();
            });
        }

        // Sharing out a large problem takes time of its own. A proven replan may still move more jobs than it must.
        if (context.Budget.IsSpent || (context.IsProven && context.Previous is null)) return;
        Search(context, context.Threads, context.Budget.Cancellation);
    }

    private static void Search(SolveContext context, int threads, CancellationToken cancellation) =>
        SearchEngine.Run(context, threads, TiePhase.Before(context, cancellation));
}
