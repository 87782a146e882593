using Kiln.Annealing;
using Kiln.Bounds;
using Kiln.Dispatching;
using Kiln.Fronts;
using Kiln.General;
using Kiln.SingleStage;

namespace Kiln;

/// <summary>The methods <c>search</c> and, where no native solver is at hand, <c>auto</c>.</summary>
internal sealed class SearchMethod(string name, string summary, bool bounds) : Method
{
    private const long ExhaustionNodes = 3_000_000;
    private const double BoundShare = 0.1;

    public static IReadOnlyList<Method> All { get; } =
    [
        new SearchMethod("auto", "All that helps: the search, with bounds on how far it can be from the best.", bounds: true),
        new SearchMethod("search", "Kiln's engine: annealing on every core, from a dispatching rule. No native code.",
            bounds: false),
    ];

    public override string Name => name;

    public override string Summary => summary;

    public override IReadOnlyList<MethodParameter> Parameters { get; } =
    [
        new(SearchEngine.Assert, "false",
            "Price the whole plan afresh after every accepted move, and fail on a difference. Slow."),
    ];

    public override bool FindsFronts => true;

    internal override Rules Honours => GeneralEngine.Scope.Rules | Rules.Splitting;

    internal override IReadOnlyList<Measure> Measures => GeneralEngine.Scope.Measures;

    internal override Method WithoutBounds => All[^1];

    internal override TimeSpan? DefaultTime => TimeSpan.FromSeconds(10);

    internal override void Solve(SolveContext context)
    {
        var budget = context.Budget;
        Dispatcher.Start(context);
        if (!budget.IsSpent) context.Bound(LowerBounds.Quick(context.Instance));
        if (!SearchEngine.Scope.Takes(context.Instance))
        {
            GeneralEngine.Search(context, bounds);
            GeneralEngine.SettleTies(context);
            return;
        }

        if (ExhaustiveSearch.TryProve(context, ExhaustionNodes)) return;
        if (bounds) LowerBounds.Improve(context, new(budget.Remaining * BoundShare, null, budget.Cancellation));
        SearchEngine.Run(context, context.Threads, TiePhase.Before(context, budget.Cancellation));
        TieSearch.Run(context);
    }

    internal override void FindFront(FrontContext context) => FrontAnnealing.Run(context);
}
