using Kiln.SingleStage;

namespace Kiln.Tests.SingleStage;

/// <summary>The engine alone, without the exhaustive search that would settle a tiny problem first.</summary>
internal sealed class Engine(bool settlesTies = false) : Method
{
    private static readonly MethodCatalog Catalog = MethodCatalog.Core.With([new Engine(), new Engine(settlesTies: true)]);

    public override string Name => settlesTies ? "engine-and-ties" : "engine";

    public override string Summary => "The annealer alone.";

    public override IReadOnlyList<MethodParameter> Parameters => SearchMethod.All[0].Parameters;

    public static SolveOptions Options(long moves, bool audit = false) => new()
    {
        Catalog = Catalog,
        Method = "engine",
        Iterations = moves,
        Threads = 1,
        Parameters = new Dictionary<string, string> { [SearchEngine.Assert] = audit ? "true" : "false" },
    };

    internal override Rules Honours => SearchEngine.Scope.Rules;

    internal override IReadOnlyList<Measure> Measures => SearchEngine.Scope.Measures;

    internal override void Solve(SolveContext context)
    {
        SearchEngine.Run(context, context.Threads, context.Budget);

        // These moves come on top of the budget, of which a short run would leave too little.
        if (!settlesTies) return;
        var ties = new SolveContext(context.Instance, context.Budget, context.Settings, context.Seed, context.Threads);
        ties.Offer(context.Best!);
        TieSearch.Run(ties);
        context.BreaksTies = true;
        context.Offer(ties.Best!);
    }
}
