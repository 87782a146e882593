using Kiln.Bounds;
using Offer = Kiln.Commitments.Offer;

namespace Kiln;

/// <summary>
/// Looks for the soonest end and the earliest harmless one, by running the method on variants of the problem. Every plan that any
/// of them finds is judged against the commitments, so none is trusted to have kept them.
/// </summary>
internal sealed class PromiseSearch(Preparation run, Commitments owed)
{
    // Each stage takes this share of the time that is left.
    private const double ShareOfSoonest = 0.12;
    private const double ShareOfPushing = 0.15;
    private const double ShareOfLeastHarm = 0.25;
    private const double ShareOfHarmless = 0.08;
    private const double ShareOfFirstPolish = 0.5;
    private const int Trials = 5;

    /// <summary>The time of so many trials is kept back for polishing.</summary>
    private const int TrialsKeptBack = 1;

    /// <summary>Each trial goes one of so many parts of the way from the last end that failed to the harmless one.</summary>
    private const int StepsToHarmless = 3;
    private const decimal WeightGrowth = 3;

    /// <summary>Jobs that push their way in weigh so many times as much as all the others together.</summary>
    private const decimal PushingWeight = 2;

    private readonly Instance x = run.Instance;

    public Offer? Soonest { get; private set; }

    public Offer? Harmless { get; private set; }

    public bool IsSoonestProven { get; private set; }

    public bool IsHarmlessProven { get; private set; }

    /// <param name="start">The previous plan, repaired.</param>
    public void Run(Plan start)
    {
        Consider(start);
        Consider(run.Start!);

        // Methods place as many jobs as they can, whichever they are, so those that had no place must not compete.
        var kept = owed.Required.Union(Variants.FixedJobs(x)).ToHashSet();
        var hasOptional = !kept.IsSupersetOf(x.Source);
        Find(start, kept.Contains, mayProve: !hasOptional && !run.IsBridged);

        // Yet they may be what fills a minimum load.
        if (hasOptional && (x.Has(Rules.MinLoad) || Harmless is null)) Find(start, null, mayProve: false);
        if (Soonest is null) return;
        var isOne = Harmless?.End == Soonest.End;
        Soonest = Polish(Soonest, isOne || Harmless is null ? 1 : ShareOfFirstPolish);
        Harmless = isOne ? Soonest : Harmless is null ? null : Polish(Harmless, 1);
    }

    private void Find(Plan start, Predicate<int>? keeps, bool mayProve)
    {
        var soonest = Stage(owed.ForEnd(isHarmless: false), Soonest?.Plan ?? start, keeps, ShareOfSoonest);
        IsSoonestProven = mayProve && soonest is { IsProven: true, Best.Missing: 0 };
        if (Soonest is null) return;
        var isPushedIn = Soonest.Harm > 0 && x.Has(Rules.Steps) && TryPushIn(start, keeps);
        if (Soonest.Harm > 0)
            Stage(owed.ForHarm(Soonest.End), Soonest.Plan, keeps, ShareOfLeastHarm, isSteady: true, refines: isPushedIn);
        IsHarmlessProven = IsSoonestProven;
        if (Soonest.Harm == 0) return;

        var harmless = Stage(owed.ForEnd(isHarmless: true), Harmless?.Plan ?? start, keeps, ShareOfHarmless);
        IsHarmlessProven = mayProve && harmless is { IsProven: true, Best.Missing: 0 };
        if (harmless?.IsProven != true) TryEnds(keeps);
    }

    /// <summary>
    /// The search for the soonest end has taken no care of the other jobs, and routes take long to plan anew. So this goes back
    /// to the previous plan, and lets the jobs push their way in. True where that reaches the same end with less harm.
    /// </summary>
    private bool TryPushIn(Plan start, Predicate<int>? keeps)
    {
        var before = Soonest!;
        var weights = owed.WeightsFavouringAsked(PushingWeight * x.JobCount);
        Stage(owed.ForTrial(before.End, weights), start, keeps, ShareOfPushing, refines: true);
        return Soonest != before;
    }

    /// <summary>
    /// Deadlines on all jobs leave the search few moves. So it also tries ends between the two that it has, with the limits as
    /// due dates. Each trial goes on from the last one's plan, and the jobs that were late in that weigh more.
    /// </summary>
    private void TryEnds(Predicate<int>? keeps)
    {
        var weights = Array.ConvertAll(owed.Limits, _ => 1m);
        var plan = Soonest!.Plan;
        decimal? end = Soonest.End;
        for (var trial = 0; trial < Trials && !(Harmless?.End <= Soonest.End); trial++)
        {
            // Without a harmless plan, any end that the jobs' own limits allow will do.
            end = Harmless is null ? null : Between(end < Harmless.End ? end.Value : Soonest.End, Harmless.End);
            var share = 1.0 / (Trials - trial + TrialsKeptBack);
            if (Stage(owed.ForTrial(end, weights), plan, keeps, share, refines: trial % 2 == 1)?.Best is not { } best) return;
            plan = best;
            foreach (var job in Variants.Ends(plan).Index().Where(job => job.Item > owed.Limits[job.Index]))
                weights[job.Index] *= WeightGrowth;
        }

        decimal Between(decimal early, decimal late) =>
            x.ToTime(x.ToTicks(early) + ((x.ToTicks(late) - x.ToTicks(early)) / StepsToHarmless));
    }

    /// <summary>Keeps the end, and improves the user's own objective, with few moves.</summary>
    private Offer Polish(Offer offer, double share)
    {
        var instance = Variants.Recast(x, owed.ForObjective(offer), offer.Plan);
        var best = offer;
        var context = run.Context(instance, run.Share(share), run.Previous!.For(instance), Keep, refines: true);
        context.Offer(Variants.Carry(offer.Plan, instance));
        context.Offer(WarmStart.From(instance, context.Previous!));
        if (!run.Budget.IsSpent) run.Search(context);
        return best;

        void Keep(SolveContext state)
        {
            if (owed.Judge(state.Best!) is { } found && found.End <= offer.End && found.Harm <= offer.Harm) best = found;
        }
    }

    /// <summary>Null where the time is up, and there is an answer already.</summary>
    private SolveContext? Stage(
        Problem variant, Plan start, Predicate<int>? keeps, double share, bool isSteady = false, bool refines = false)
    {
        if (run.Budget.IsSpent && Harmless is not null) return null;
        var instance = Variants.Recast(x, variant, start, keeps);

        // Each division of the jobs gets its first plan that holds a freeze from the previous one.
        var previous = isSteady || (instance.Has(Rules.Frozen) && instance.Has(Rules.Splitting))
            ? run.PreviousWithoutCost(instance) : null;
        var context = run.Context(instance, run.Share(share), previous, state => Consider(state.Best!), refines);
        context.Offer(Variants.Carry(start, instance));

        // A method skips its bounds when it is short of time, but this one often proves the end at once.
        if (instance.Minimises(Measure.MaxLateness) && !instance.Has(Rules.Splitting)) context.Bound(LowerBounds.Quick(instance));
        run.Search(context);
        return context;
    }

    private void Consider(Plan plan)
    {
        if (owed.Judge(plan) is not { } offer) return;
        if (!Soonest?.Beats(offer) ?? true) Soonest = offer;
        if (offer.Harm == 0 && (!Harmless?.Beats(offer) ?? true)) Harmless = offer;
    }
}
