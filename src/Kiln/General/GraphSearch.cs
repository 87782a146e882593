using Kiln.Annealing;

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
    private readonly bool isShared;
    private readonly PreviousPlan? previous;
    private readonly GraphAnnealer annealer;
    private readonly Cooling cooling;
    private readonly Goal goal;
    private Rng rng;
    private double nextOffer;
    private bool stopsAtProof;
    private double movesPerShare = double.MaxValue;

    public GraphSearch(SolveContext context, Plan start, Budget budget, Rng rng)
    {
        this.context = context;
        this.budget = new(budget, () => context.Budget.IsSpent || (stopsAtProof && IsProven()));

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

    private bool IsTiny => x.OperationCount <= TinyProblem;

    public static long RunMoves(Instance x) => BaseMoves + (MovesPerPair * x.OperationCount * x.OperationCount);

    public void Minimise()
    {
        var untilShare = previous is null ? 1 : 1 - RestoringShare;
        var mostIdleRuns = IsTiny ? IdleRunsPerOperation * x.OperationCount : int.MaxValue;
        var hottest = IsTiny ? HottestTinyRestart : HottestRestart;
        stopsAtProof = true;
        if (!IsTiny && !budget.IsOver) MeasureSpeed();
        for (int runs = 0, idle = 0; idle < mostIdleRuns && cooling.MayGoOn(long.MaxValue, untilShare); runs++)
        {
            var from = runs > 0 ? hottest + ((ColdestRestart - hottest) * rng.NextDouble()) : goal.MoveCost > 0 ? ReplanStart : 0;
            annealer.Heat = IsTiny ? 1 : Math.Clamp(MovesUntil(untilShare) / x.OperationCount / MovesForFullHeat, LeastHeat, 1);
            idle = Anneal(null, from, RunMoves(x), untilShare) ? 0 : idle + 1;
        }

        stopsAtProof = false;
        annealer.Heat = 1;
        var moves = Math.Min(RunMoves(x), RestoringMovesPerOperation * x.OperationCount);
        for (var idle = 0; idle < IdleRestoringRuns && !budget.IsOver && context.Order.Moved(Best) > 0;)
            idle = Anneal(new Goal(default, MoveCost: 1), IsTiny ? -idle : 0, moves, 1) ? 0 : idle + 1;
    }

    /// <summary>One round of the <see cref="TiePhase"/>.</summary>
    public void LowerTieBreak(int round)
    {
        var rates = CostRates.Of(x, context.Order.TieWeights);
        var moveCost = previous is null ? 0 : MoveCostInTies * ShopScales.Temperatures(x, new(rates)).LargestChange;
        Anneal(new Goal(rates, moveCost), IsTiny && round % 2 == 1 ? HottestTinyRestart : 0, long.MaxValue, 1);
    }

    /// <summary>A short, cold run, which improves the first plan at once and shows how many moves the budget holds.</summary>
    private void MeasureSpeed()
    {
        annealer.Heat = LeastHeat;
        Anneal(null, 0, FirstMovesPerOperation * x.OperationCount, budget.PartWayTo(1, FirstShare));
    }

    private double MovesUntil(double share) => movesPerShare * (share - budget.Share);

    /// <summary>Makes one run from the best plan. True where it found a better one.</summary>
    private bool Anneal(Goal? tie, double from, long moves, double untilShare)
    {
        if (isShared && context.Prefers(context.Best!, Best)) Best = context.Best!;
        annealer.Load(Best, goal, tie);
        var before = annealer.Best;
        var firstMove = budget.Moves;
        var firstShare = budget.Share;
        cooling.Cool(from, moves, untilShare);
        if (budget.Share > firstShare) movesPerShare = (budget.Moves - firstMove) / (budget.Share - firstShare);
        Keep();

        // A run that ends as well as the best plan began makes a new place to start from.
        if (!annealer.Best.Beats(annealer.Present) && annealer.PresentPlan() is var last && !context.Prefers(Best, last))
            Best = last;
        return annealer.Best.Beats(before);
    }

    private void Keep()
    {
        var found = annealer.BestPlan();
        if (isShared) context.Offer(found);
        if (context.Prefers(found, Best)) Best = found;
    }

    // With a cost for moving, a plan whose objective is proven may still be bettered.
    private bool IsProven() => ((isShared && context.IsProven) || (Best.Missing == 0 && Best.IsProvenBy(context.LowerBound)))
        && (goal.MoveCost == 0 || (Best.IsProvenBy(context.BoundOfBest) && context.Order.Moved(Best) == 0));

    private void Pause()
    {
        var seconds = context.Budget.Elapsed.TotalSeconds;
        var meetsBound =
            stopsAtProof && annealer.Best.Unscheduled == 0 && SolveContext.Meets(context.LowerBound, annealer.Best.Cost);
        if (!meetsBound && (!isShared || seconds < nextOffer)) return;
        nextOffer = seconds + Math.Max(OfferSeconds, OfferSecondsPerOperation * x.OperationCount);
        Keep();
    }
}
