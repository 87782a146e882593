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

    protected override void Solve(SolveContext context, FamilyProblem problem)
    {
        var smallest = context.Settings.Whole("smallest", 1, 1, 100);
        var neighbourhoods = Kinds.Length
            * (context.Settings.Whole("largest", Math.Max(3, smallest), smallest, 100) - smallest + 1);
        var plan = AtcStart.Of(context).Plan;
        context.Offer(plan);
        if (context.ShouldStop) return;

        var schedule = VnsSchedule.Of(problem, plan);
        var best = new VnsSchedule(problem);
        var shaking = new Shaking(problem, schedule, context.Seed);
        var search = new LocalSearch(problem, schedule);
        var least = double.PositiveInfinity;
        var k = 0;
        for (var iteration = 0L; ; iteration++)
        {
            search.Improve();
            if (schedule.Cost() is var cost && (iteration == 0 || FamilyProblem.IsBelow(cost, least)))
            {
                least = cost;
                k = 0;
                best.CopyFrom(schedule);
                context.Offer(schedule.ToPlan());
            }
            else
            {
                k = (k + 1) % neighbourhoods;
            }

            if (least == 0 || iteration >= context.Budget.Iterations || context.ShouldStop) return;
            schedule.CopyFrom(best);
            shaking.Shake(Kinds[k % Kinds.Length], smallest + (k / Kinds.Length));
            context.Count(1);
        }
    }
}
