namespace Kiln.Splitting;

/// <summary>
/// Chooses how jobs are divided. Methods plan a fixed division, so this runs one in rounds and revises the division between
/// them. Where there are few divisions, it tries each.
/// </summary>
internal sealed class DivisionSearch
{
    private const int MostDivisions = 300;
    private const int MostDivisionsOfAFront = 12;
    private const double ShareOfChoosing = 0.3;
    private const int MostOperationsToTryAll = 10;
    private const long MovesForEachDivision = 20_000;
    private const int MostReloadingPasses = 8;
    private const double ShareOfBound = 0.04;
    private const double ShareOfFirstRound = 0.5;

    /// <summary>A round gets this share of the run, or less where the problem is so small that it settles sooner.</summary>
    private const double ShareOfRound = 0.11;
    private const double SecondsPerOperation = 0.004;

    /// <summary>Once the objective is proven, so many rounds without a gain end the search for a better tie-break.</summary>
    private const int IdleRoundsAfterProof = 4;
    private const int CountedRounds = 6;

    /// <summary>The share of the parts that a round cuts, in turn. A round that cuts none settles the last division.</summary>
    private static readonly double[] CutShares = [0.5, 0.25, 0];

    private readonly SolveContext context;
    private readonly Method method;
    private readonly Divisions divisions;
    private readonly Instance x;
    private Rng rng;

    private DivisionSearch(SolveContext context, Method method)
    {
        this.context = context;
        context.BreaksTies = true;
        this.method = method;
        x = context.Instance;
        divisions = new(x);
        rng = new(context.Seed, stream: -1);
    }

    /// <summary>
    /// Whether the objective or the tie-break adds up over jobs, so that parts must not count as jobs of their own.
    /// </summary>
    private bool CountsJobs =>
        x.Objective.Measures.Concat(x.Problem.TieBreak.Measures)
            .Any(measure => measure.Definition().Kind == MeasureKind.SumOverJobs);

    /// <summary>
    /// Finds a front, also where the instance leaves the division open. The method then searches under the first division, and
    /// under the one that is best for the sum of the two measures.
    /// </summary>
    public static void FindFront(FrontContext context, Method method)
    {
        var x = context.Instance;
        if (!x.Has(Rules.Splitting))
        {
            method.FindFront(context);
            return;
        }

        var budget = context.Budget;
        var sum = new SolveContext(x, Part(budget, ShareOfChoosing), context.Settings, context.Seed, context.Threads)
        { Previous = context.Previous };
        var search = new DivisionSearch(sum, method);
        search.Run();
        context.Offer(sum.Best!);
        var first = search.divisions.SizesIn(x);
        var chosen = search.divisions.SizesIn(sum.Best!.Instance);
        var all = DivisionProposals.All(search.divisions, MostDivisionsOfAFront, MostOperationsToTryAll)
            ?? (first.Zip(chosen).All(pair => pair.First.SequenceEqual(pair.Second)) ? [first] : [first, chosen]);
        foreach (var (index, sizes) in all.Index().TakeWhile(_ => !context.ShouldStop))
        {
            var instance =
                new Instance(x.Problem, search.divisions.Work(sizes) with { PartsAs = search.Treatment(search.CountsJobs) });
            var share = new Budget(budget.Remaining / (all.Count - index), (budget.Iterations / all.Count) + 1,
                budget.Cancellation);
            var inner = context.For(instance, share);
            method.FindFront(inner);
            context.Count(inner.Iterations);
            foreach (var plan in inner.Archive.Plans)
                if (search.Settle(new(search.divisions, plan), mayAdvance: false) is { } settled) context.Offer(settled);
        }
    }

    /// <summary>Runs the method, choosing the division too where the instance leaves that open.</summary>
    public static void Solve(SolveContext context, Method method)
    {
        if (!context.Instance.Has(Rules.Splitting)) method.Solve(context);
        else new DivisionSearch(context, method).Run();
    }

    private static Budget Part(Budget whole, double share) =>
        new(whole.Remaining * share, (long?)(whole.Iterations * share) + 1, whole.Cancellation);

    private void Run()
    {
        if (DivisionProposals.All(divisions, MostDivisions, MostOperationsToTryAll) is { } all)
        {
            TryEach(all);
            return;
        }

        Round(divisions.Work(divisions.SizesIn(x)), null, Share(ShareOfFirstRound));
        if (!context.Budget.IsSpent) context.Bound(DivisionBound.Of(divisions, context, Share(ShareOfBound)));
        var idle = 0;
        for (var round = 0; !context.Budget.IsSpent && (context.Budget.Time is not null || round < CountedRounds); round++)
        {
            var best = context.Best!;
            var plan = new DividedPlan(divisions, best);
            var share = context.Budget.Remaining < context.Budget.Time * ShareOfRound ? 0 : CutShares[round % CutShares.Length];
            if (share > 0) DivisionProposals.Cut(plan, share, ref rng);
            Round(plan.Work(), plan, Share(ShareOfRound), isExact: share == 0 && CountsJobs && round % 2 == 1);
            idle = context.Best == best ? idle + 1 : 0;
            if (context.Best!.IsProvenBy(context.BoundOfBest) && idle >= IdleRoundsAfterProof) return;
        }
    }

    /// <summary>Every plan is one of some division, so the least of their bounds is a bound.</summary>
    private void TryEach(List<long[][]> all)
    {
        var bounds = new List<(int Missing, double Cost)>();
        foreach (var sizes in all)
        {
            if (context.Best is not null && context.Budget.IsSpent) break;
            var work = divisions.Work(sizes);
            var budget = new Budget(context.Budget.Remaining / (all.Count - bounds.Count), MovesForEachDivision,
                context.Budget.Cancellation);
            var inner = Plan(method, new(x.Problem, work with { PartsAs = Treatment(isExact: CountsJobs) }), null, budget,
                threads: 1);
            if (inner.Best!.Missing > 0 && inner.Instance.Work.PartsAs != PartTreatment.OneJob)
                inner = Plan(method, new(x.Problem, work), null, budget.Again(), threads: 1);
            Offer(inner.Best!);
            bounds.Add((inner.LeastMissing, inner.LeastMissing == inner.Best!.Missing ? inner.BoundOfBest
                : inner.LeastMissing == 0 ? inner.LowerBound : double.NegativeInfinity));
        }

        if (bounds.Count == all.Count && bounds.Min() is var (missing, cost)) context.Bound(cost, missing);
        if (!context.Best!.IsProvenBy(context.BoundOfBest) && !context.Budget.IsSpent)
            context.Bound(DivisionBound.Of(divisions, context, new(null, MovesForEachDivision, context.Budget.Cancellation)));
    }

    // Parts that count as jobs of their own let the fast engine plan them. Its plans are judged by their true cost afterwards.
    private PartTreatment Treatment(bool isExact) =>
        isExact || !divisions.IsSingleStage ? PartTreatment.OneJob : PartTreatment.SeparateJobs;

    private Budget Share(double share)
    {
        var whole = context.Budget;
        var enough = TimeSpan.FromSeconds(SecondsPerOperation * x.OperationCount * share / ShareOfRound);
        var time = whole.Time is null ? null : new[] { whole.Time * share, enough, whole.Remaining }.Min();
        return new(time, (long?)(whole.Iterations * share) + 1, whole.Cancellation);
    }

    private void Round(RemainingWork work, DividedPlan? start, Budget budget, bool isExact = false)
    {
        var instance = new Instance(x.Problem, work with { PartsAs = Treatment(isExact) });
        var inner = Plan(method.WithoutBounds, instance, start?.ToPlan(instance), budget, context.Threads);
        Offer(inner.Best!);
    }

    private SolveContext Plan(Method planner, Instance instance, Plan? start, Budget budget, int threads)
    {
        var inner = new SolveContext(instance, budget, context.Settings, context.Seed + rng.Next(int.MaxValue / 2), threads)
        {
            Previous = context.Previous?.For(instance),
            Refines = start is not null,
        };
        if (start is not null) inner.Offer(start);

        // The dispatcher may find no plan that holds a freeze.
        if (inner.Best is null && instance.Has(Rules.Frozen)) inner.Offer(WarmStart.From(instance, inner.Previous!));
        if (instance.OperationCount > instance.Pins.Sum(pin => pin.Jobs.Length)) planner.Solve(inner);
        else inner.Prove(new(instance, instance.Pins));
        if (inner.Best is null) inner.Offer(new(instance, instance.Pins));
        context.Count(inner.Iterations);
        foreach (var warning in inner.Warnings) context.Warn(warning);
        if (context.Baseline is null && inner.Baseline is var (rule, baseline) && Settle(new(divisions, baseline)) is { } first)
            context.Baseline = (rule, first);
        return inner;
    }

    /// <summary>
    /// Offers a method's plan at its true cost, and then what moving quantities between its batches makes of it.
    /// </summary>
    private void Offer(Plan found)
    {
        var best = Settle(new(divisions, found));
        context.Offer(best ?? new(x, x.Pins));
        if (!divisions.IsSingleStage) return;
        Func<Reloading, bool>[] moves =
        [
            each => each.PlaceUnscheduled(), each => each.AdvanceLateJobs(), each => each.DissolveBatches(), each =>
                each.JoinParts(),
        ];
        for (var pass = 0; best is not null && pass < MostReloadingPasses; pass++)
        {
            var before = best;
            foreach (var move in moves)
            {
                var plan = new DividedPlan(divisions, best);
                if (!move(new(plan, context.Budget)) || Settle(plan) is not { } moved) continue;
                if (context.Prefers(moved, best)) context.Offer(best = moved);
            }

            if (best == before || context.Budget.IsSpent) return;
        }
    }

    /// <summary>
    /// The better of the plan as it stands and with its batches moved up, in which every job is whole or left out.
    /// </summary>
    private Plan? Settle(DividedPlan plan, bool mayAdvance = true)
    {
        if (divisions.IsSingleStage) plan.RemoveUnfinishedJobs();
        var instance = new Instance(x.Problem, plan.Work());
        var standing = plan.ToPlan(instance);
        var advanced = mayAdvance && divisions.IsSingleStage ? plan.ToPlan(instance, advance: true) : null;
        return standing is null || (advanced is not null && !context.Prefers(standing, advanced)) ? advanced : standing;
    }
}
