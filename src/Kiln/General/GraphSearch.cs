using Kiln.Annealing;
using Kiln.Dispatching;

namespace Kiln.General;

/// <summary>
/// One worker's search: runs of cooling, each but the first from the best plan so far and at another temperature. A last part
/// of a replan keeps the cost, and moves fewer jobs.
/// </summary>
internal sealed class GraphSearch
{
    /// <summary>A run has these moves, and more for each pair of operations, unless the budget ends sooner.</summary>
    private const long BaseMoves = 1_000;
    private const long MovesPerPair = 100;

    /// <summary>
    /// Up to so many operations, the search ends after a few runs for each operation that found nothing better.
    /// </summary>
    public const int TinyProblem = 12;
    private const int IdleRunsPerOperation = 4;

    /// <summary>Later runs start between these points of the <see cref="TemperatureScale"/>.</summary>
    private const double HottestRestart = -0.3;
    private const double ColdestRestart = 0.4;
    private const double HottestTinyRestart = -1.5;

    /// <summary>With fewer moves left for each operation, a run is that much colder, but no colder than the least heat.</summary>
    private const double MovesForFullHeat = 2_000;
    private const double LeastHeat = 0.02;

    /// <summary>Between these shares of the budget from its start, a run corrects its heat by its own speed.</summary>
    private const double ShareToMeasure = 0.02;
    private const double LastShareToMeasure = 0.3;

    /// <summary>A move that is guided by <see cref="DelayCosts"/> takes and achieves about as much as this many others.</summary>
    private const double GuidedMoveWorth = 4;

    /// <summary>A <see cref="RelaxedRun"/> needs so many moves for each operation to come back to a valid plan.</summary>
    private const double MovesToRelax = 200;

    /// <summary>After relaxed runs, this last share of the budget refines the best plan.</summary>
    private const double RefiningShare = 0.08;

    /// <summary>A run that refines a good plan starts at this point of the scale.</summary>
    private const double RefiningStart = 0.75;

    /// <summary>The first run has at most this share of the budget, and these moves for each operation.</summary>
    private const double FirstShare = 0.05;
    private const long FirstMovesPerOperation = 50;

    /// <summary>Where moves cost something, the first run starts here, so as not to lose the previous plan.</summary>
    private const double ReplanStart = 0.5;

    /// <summary>The share of a replan's budget that is kept for moving fewer jobs.</summary>
    private const double RestoringShare = 0.15;

    /// <summary>A run for that has at most these moves for each operation. So many that find nothing better end it.</summary>
    private const long RestoringMovesPerOperation = 2_000;
    private const int IdleRestoringRuns = 6;

    /// <summary>Beside the tie-break, a job that moves costs this many of a move's typical changes.</summary>
    private const double MoveCostInTies = 1e4;

    /// <summary>The least time between two offers of the best plan during a run, in seconds and for each operation.</summary>
    private const double OfferSeconds = 0.1;
    private const double OfferSecondsPerOperation = 1e-4;

    private readonly SolveContext context;
    private readonly Instance x;
    private readonly WorkerBudget budget;
    private readonly SearchSpeed speed;
    private readonly bool isShared;
    private readonly PreviousPlan? previous;
    private readonly GraphAnnealer annealer;
    private readonly Cooling cooling;
    private readonly Goal goal;
    private Rng rng;
    private double nextOffer;
    private bool stopsAtProof;

    /// <summary>The share of the budget whose moves decide the present run's heat; 0 where that is fixed.</summary>
    private double sharesForHeat;

    public GraphSearch(SolveContext context, Plan start, Budget budget, Rng rng)
    {
        this.context = context;
        this.budget = new(budget, () => context.Budget.IsSpent || (stopsAtProof && IsProven()));
        speed = new(this.budget);

        // Under a count of moves, workers keep to themselves until the end, so that timing cannot change the result.
        isShared = budget.Time is not null;
        Best = start;
        x = context.Instance;
        previous = context.Previous;
        goal = new(CostRates.Of(x), context.Order.MoveCost);
        annealer = new(x, previous, new((long)rng.NextBits()));
        if (context.Settings.Flag(GeneralEngine.Assert, false)) annealer.Accepted = () => GraphAudit.Verify(annealer, previous);
        cooling = new(annealer, this.budget) { Paused = Pause };
        this.rng = rng;
    }

    public Plan Best { get; private set; }

    public long Moves => budget.Moves;

    private double MoveWorth => annealer.HasDelayCosts ? GuidedMoveWorth : 1;

    private bool IsTiny => x.OperationCount <= TinyProblem;

    public static long RunMoves(Instance x) => BaseMoves + (MovesPerPair * x.OperationCount * x.OperationCount);

    /// <param name="relaxesFirst">Whether the first run, or the second, and so every other one, is a relaxed one.</param>
    public void Minimise(bool relaxesFirst)
    {
        var untilShare = previous is null ? 1 : 1 - RestoringShare;
        var mostIdleRuns = IsTiny ? IdleRunsPerOperation * x.OperationCount : int.MaxValue;
        var hottest = IsTiny ? HottestTinyRestart : HottestRestart;
        stopsAtProof = true;
        if (!IsTiny && !budget.IsOver) MeasureSpeed();
        var runMoves = (long)(RunMoves(x) / MoveWorth);
        var refines = context.Refines && !IsTiny;
        var mayRelax = !IsTiny && !refines && annealer.MayRelaxWaits && HasMovesToRelax(untilShare);
        var runsUntil = mayRelax ? untilShare - RefiningShare : untilShare;
        for (int runs = 0, idle = 0; idle < mostIdleRuns && cooling.MayGoOn(long.MaxValue, runsUntil); runs++)
        {
            var from = runs > 0 ? hottest + ((ColdestRestart - hottest) * rng.NextDouble())
                : refines ? RefiningStart : goal.MoveCost > 0 ? ReplanStart : 0;
            sharesForHeat = IsTiny ? 0 : runsUntil - budget.Share;
            annealer.Heat = IsTiny ? 1 : HeatFor(speed.MovesUntil(runsUntil));
            var relaxes = mayRelax && runs % 2 == (relaxesFirst ? 0 : 1) && HasMovesToRelax(runsUntil);
            idle = Anneal(null, from, runMoves, runsUntil, relaxes) ? 0 : idle + 1;
        }

        sharesForHeat = 0;
        annealer.Heat = 1;
        if (mayRelax && !budget.IsOver) Anneal(null, RefiningStart, long.MaxValue, untilShare);
        stopsAtProof = false;
        var moves = Math.Min(RunMoves(x), RestoringMovesPerOperation * x.OperationCount);
        for (var idle = 0; idle < IdleRestoringRuns && !budget.IsOver && context.Order.Moved(Best) > 0;)
            idle = Anneal(new Goal(default, MoveCost: 1), IsTiny ? -idle : 0, moves, 1) ? 0 : idle + 1;
    }

    /// <summary>One round of the <see cref="TiePhase"/>.</summary>
    public void LowerTieBreak(int round)
    {
        var rates = CostRates.Of(x, context.Order.TieWeights);
        var moveCost = previous is null ? 0 : MoveCostInTies * ShopScales.Temperatures(x, new(rates), default).LargestChange;
        Anneal(new Goal(rates, moveCost), IsTiny && round % 2 == 1 ? HottestTinyRestart : 0, long.MaxValue, 1);
    }

    /// <summary>A short, cold run, which improves the first plan at once and shows how many moves the budget holds.</summary>
    private void MeasureSpeed()
    {
        annealer.Heat = LeastHeat;
        Anneal(null, 0, FirstMovesPerOperation * x.OperationCount, budget.PartWayTo(1, FirstShare));
    }

    private bool HasMovesToRelax(double untilShare) => speed.MovesUntil(untilShare) >= MovesToRelax * x.OperationCount;

    private double HeatFor(double moves) => Math.Clamp(MoveWorth * moves / x.OperationCount / MovesForFullHeat, LeastHeat, 1);

    /// <summary>Makes one run from the best plan. True where it found a better one.</summary>
    private bool Anneal(Goal? tie, double from, long moves, double untilShare, bool relaxes = false)
    {
        if (isShared && context.Prefers(context.Best!, Best)) Best = context.Best!;
        annealer.Load(Best, goal, tie);
        var before = annealer.Best;
        speed.Begin();
        if (relaxes) new RelaxedRun(annealer, cooling, budget).Cool(from, moves, untilShare);
        else cooling.Cool(from, moves, untilShare);
        Keep(annealer.BestPlan());
        if (!annealer.State.IsValid)
        {
            if (!budget.IsOver && RouteRepair.From(annealer.PresentPlan()) is { } repaired) Keep(repaired);
            return annealer.Best.Beats(before);
        }

        // A run that ends as well as the best plan began makes a new place to start from.
        if (!annealer.Best.Beats(annealer.Present) && annealer.PresentPlan() is var last && !context.Prefers(Best, last))
            Best = last;
        return annealer.Best.Beats(before);
    }

    private void Keep(Plan found)
    {
        if (isShared) context.Offer(found);
        if (context.Prefers(found, Best)) Best = found;
    }

    // With a cost for moving, a plan whose objective is proven may still be bettered.
    private bool IsProven() => ((isShared && context.IsProven) || (Best.Missing == 0 && Best.IsProvenBy(context.LowerBound)))
        && (goal.MoveCost == 0 || (Best.IsProvenBy(context.BoundOfBest) && context.Order.Moved(Best) == 0));

    private void Pause()
    {
        speed.AfterStride();
        if (sharesForHeat > 0 && speed.MeasuredShare is > ShareToMeasure and < LastShareToMeasure)
            annealer.Heat = HeatFor(speed.MovesFor(sharesForHeat));
        var seconds = context.Budget.Elapsed.TotalSeconds;
        var meetsBound =
            stopsAtProof && annealer.Best.Unscheduled == 0 && SolveContext.Meets(context.LowerBound, annealer.Best.Cost);
        if (!meetsBound && (!isShared || seconds < nextOffer)) return;
        nextOffer = seconds + Math.Max(OfferSeconds, OfferSecondsPerOperation * x.OperationCount);
        Keep(annealer.BestPlan());
    }
}
