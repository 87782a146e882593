namespace Kiln.Literature.Tardiness;

/// <summary>Klemmt's variable neighbourhood search. An iteration is one shake with its local search.</summary>
internal sealed class VnsMethod : PaperMethod
{
    private static readonly Neighbourhood[] Kinds = Enum.GetValues<Neighbourhood>();

    public override string Name => "vns";

    public override string Summary => "Variable neighbourhood search: shakes batches across machines, then moves and swaps jobs.";

    public override string Source => Papers.Klemmt;

    public override IReadOnlyList<MethodParameter> Parameters { get; } =
    [
        new("smallest", "1", "The first size l of the five neighbourhoods."),
        new("largest", "3", "Their last size; all five are used at each size in turn."),
        AtcStart.Parameter,
    ];

    internal override Rules Honours => DedicatedMachines;

    internal override TimeSpan? DefaultTime => TimeSpan.FromSeconds(60);

    protected override void Solve(SolveContext context, Shop shop)
    {
        var smallest = context.Settings.Whole("smallest", 1, 1, 100);
        var neighbourhoods = Kinds.Length * (context.Settings.Whole("largest", Math.Max(3, smallest), smallest, 100) - smallest + 1);
        var plan = AtcStart.Of(context).Plan;
        context.Offer(plan);
        if (context.ShouldStop) return;

        var (table, best) = (Timetable.Of(shop, plan), new Timetable(shop));
        var (shaking, search) = (new Shaking(shop, table, context.Seed), new LocalSearch(shop, table));
        var (least, k) = (double.PositiveInfinity, 0);
        for (var iteration = 0L; ; iteration++)
        {
            search.Improve();
            if (table.Cost() is var cost && (iteration == 0 || Shop.IsBelow(cost, least)))
            {
                (least, k) = (cost, 0);
                best.CopyFrom(table);
                context.Offer(table.ToPlan());
            }
            else
            {
                k = (k + 1) % neighbourhoods;
            }

            if (least == 0 || iteration >= context.Budget.Iterations || context.ShouldStop) return;
            table.CopyFrom(best);
            shaking.Shake(Kinds[k % Kinds.Length], smallest + (k / Kinds.Length));
            context.Count(1);
        }
    }
}
