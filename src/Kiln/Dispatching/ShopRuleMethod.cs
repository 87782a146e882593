namespace Kiln.Dispatching;

/// <summary>
/// A rule that shops load by, as a method. Where <see cref="ShopRulePass"/> breaks a limit on a wait, the job is held back and
/// the pass is repeated. Jobs whose limits it cannot keep go into the gaps afterwards.
/// </summary>
internal sealed class ShopRuleMethod(string name, string summary, bool waitsForFullLoad) : Method
{
    /// <summary>For so many passes, a job that waits too long is held back. Then it is taken out of the queues.</summary>
    private const int HoldingPasses = 8;

    public static IReadOnlyList<Method> All { get; } =
    [
        new ShopRuleMethod("fcfs",
            "First come, first served: a free machine takes the job that has waited longest, and what fits beside it.", false),
        new ShopRuleMethod(
            "full-load", "The same, but a load starts only when it is full or nothing more can come for it.", true),
    ];

    public override string Name => name;

    public override string Summary => summary;

    public override string Source => "Shop practice";

    internal override Rules Honours => RouteDispatch.Honours | Rules.Splitting;

    // A rule never looks at the objective and claims no bound.
    internal override IReadOnlyList<Measure> Measures => Enum.GetValues<Measure>();

    internal override bool ChoosesParts => false;

    internal override void Solve(SolveContext context)
    {
        var x = context.Instance;
        var heldUntil = new long[x.JobCount];
        var isOut = new bool[x.JobCount];
        RouteSchedule table;
        var passes = 0;
        do
        {
            table = new ShopRulePass(x, waitsForFullLoad, heldUntil, isOut).Run();
            passes++;
        }
        while (Revise(x, table, heldUntil, isOut, mayHold: passes <= HoldingPasses && !context.Budget.IsSpent));

        var missing = table.ToPlan().Missing;
        var orders = new JobOrders(x);
        if (missing > 0) new RouteInsertion(x, table).Run(orders.By(orders.Keys().Last()));
        context.Count(passes);
        if (RouteDispatch.UnfinishedBeforeFixed(x, table) is var (pinned, awaited))
        {
            throw new InputException("pinned", $"The rule {name} does not finish job {Wording.Quote(x.JobAt(awaited).Id)} before "
                + $"job {Wording.Quote(x.JobAt(pinned).Id)}, which is pinned or frozen. Use auto or search.");
        }

        var plan = table.ToPlan();
        if (plan.Missing < missing)
            context.Warn($"The rule {name} found no place for {missing - plan.Missing} of the jobs, so they went into gaps.");
        context.Offer(plan);
    }

    /// <summary>
    /// Holds back or takes out each job that is placed only in part, or out of its limits. Says whether there was one.
    /// </summary>
    private static bool Revise(Instance x, RouteSchedule table, long[] heldUntil, bool[] isOut, bool mayHold)
    {
        var links = OperationLinks.Of(x);
        var isRevised = false;
        for (var job = 0; job < x.JobCount; job++)
        {
            var operations = links.OperationsOf(job).ToList();
            var placed = operations.FindAll(operation => table[operation] is not null && !links.IsFixed[operation]);
            if (placed.Count == 0) continue;
            var isSound = table.IsPlaced(job) && operations.TrueForAll(IsInOrder);
            var excess = !isSound ? 0 : operations.SelectMany(operation => links.LimitsTo[operation])
                .Select(limit => table[limit.To]!.Start - table[limit.From]!.Completion - limit.Most).DefaultIfEmpty().Max();
            if (isSound && excess <= 0) continue;
            isRevised = true;
            if (isSound && mayHold) heldUntil[job] = table[placed[0]]!.Start + excess;
            else isOut[job] = true;
        }

        return isRevised;

        bool IsInOrder(int operation) => table.Ready(operation) <= table[operation]!.Start
            && Array.TrueForAll(links.Awaited[operation], earlier => table.IsPlaced(x.JobOf[earlier]))
            && Array.TrueForAll(links.Followers[operation], later => !(table[later]?.Start < table[operation]!.Completion));
    }
}
