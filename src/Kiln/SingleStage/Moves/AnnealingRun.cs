using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// One worker's annealing of one region, and the phases that searches are made of. Each phase ends after its number of moves,
/// or when the worker has used a given share of its budget.
/// </summary>
internal sealed unsafe class AnnealingRun : IDisposable
{
    /// <summary>Under a tariff, the part of the time spent at the mean price, and the hottest start at the true prices.</summary>
    private const double MeanPriceShare = 0.4;
    private const double TruePriceFrom = 0.2;

    /// <summary>The cost of moving a job, in units of the smallest typical change: so low that it only breaks ties.</summary>
    private const double MovedJobCost = 1e-7;

    /// <summary>The temperature of a descent, in units of the cost of moving a job.</summary>
    private const double DescentTemperature = 0.125;

    /// <summary>The moves spent on looking for free places: some at least, and more for each unscheduled job.</summary>
    private const long FreePlaceMoves = 2_000;
    private const long FreePlaceMovesPerJob = 200;

    /// <summary>
    /// While jobs displace each other, in units of a job's first penalty: the cost of a mean duration, and the heat.
    /// </summary>
    private const double BusyTimeCost = 0.15;
    private const double DisplacingTemperature = 0.12;
    private const int DisplacingRunLength = 8_192;

    /// <summary>
    /// After each stride, an unscheduled job's penalty grows by this, and a placed job keeps this part of its growth.
    /// </summary>
    private const double PenaltyStep = 0.02;
    private const double PenaltyDecay = 0.995;

    private readonly WorkerBudget budget;
    private readonly Cooling cooling;

    public AnnealingRun(SearchState state, WorkerBudget budget, Rng rng)
    {
        State = state;
        this.budget = budget;
        Annealer = new(state, rng);
        cooling = new(Annealer, budget);
    }

    /// <summary>The run owns its state, and disposes of it.</summary>
    public SearchState State { get; }

    public Annealer Annealer { get; }

    /// <inheritdoc cref="Cooling.Paused"/>
    public Action? Paused
    {
        get => cooling.Paused;
        init => cooling.Paused = value;
    }

    public void Dispose() => State.Dispose();

    /// <summary>From now on, checks the state against a fresh evaluation after every accepted move.</summary>
    public void Audit() => Annealer.Accepted += () => StateAudit.Verify(State);

    public void Load(IEnumerable<PlannedBatch> batches, SearchCosts costs)
    {
        State.Load(batches, costs);
        Annealer.Prepare();
    }

    /// <inheritdoc cref="Cooling.Cool"/>
    public void Cool(double from, long moves, double untilShare) => cooling.Cool(from, moves, untilShare);

    /// <summary>Under a tariff: cools at its mean price to find good batches, and then at the true prices to time them.</summary>
    public void CoolInTwoSteps(double from, long moves, double untilShare)
    {
        var costs = State.Costs;
        var batches = State.Best();
        if (costs.HasTariff && batches.Count > 0)
        {
            Load(batches, costs.AtMeanPrice(State.Instance, batches.Max(batch => batch.End)));
            Cool(from, moves / 2, budget.PartWayTo(untilShare, MeanPriceShare));
            Load(State.Best(), costs);
            from = Math.Max(from, TruePriceFrom);
        }

        Cool(from, moves, untilShare);
    }

    /// <summary>
    /// Improves these batches without heat, and returns jobs to their previous places wherever that costs nothing.
    /// </summary>
    public void MoveBack(IEnumerable<PlannedBatch> batches, SearchCosts costs, long moves, double untilShare)
    {
        Load(batches, costs with { Moved = Annealer.Typical.Smallest * MovedJobCost });
        Descend(moves, untilShare);
    }

    /// <summary>
    /// Tries to place more jobs, until no more than the least are left. Leaves the best plan that it finds loaded.
    /// </summary>
    public void PlaceUnscheduled(int least, long moves, double untilShare)
    {
        State.KeepBest();
        if (State.BestUnscheduled <= least) return;
        var costs = State.Costs;

        // First the places that are simply free, which keeps the plan's quality.
        Annealer.Prepare();
        Descend(Math.Min(moves / 4, FreePlaceMoves + (FreePlaceMovesPerJob * State.BestUnscheduled)), untilShare);
        var before = State.Best();
        var missing = State.BestUnscheduled;
        if (missing > least) Displace(before, least, moves, untilShare);
        Load(State.BestUnscheduled < missing ? State.Best() : before, costs);
    }

    private void Descend(long moves, double untilShare) =>
        cooling.Hold(State.Costs.Moved * DescentTemperature, moves, untilShare);

    /// <summary>
    /// Sets the objective aside, and keeps the machines' busy time short. The penalty of a job that stays out grows, until it
    /// displaces jobs that are easier to place.
    /// </summary>
    private void Displace(List<PlannedBatch> batches, int least, long moves, double untilShare)
    {
        var tickCost = BusyTimeCost / Annealer.Typical.Duration;
        var rates = new CostRates { MachineTime = tickCost, SetupTime = tickCost };
        Load(batches, new() { Rates = rates, PricesUnscheduled = true, EndLimit = State.Costs.EndLimit });
        var lastMove = budget.Moves + moves;
        while (State.BestUnscheduled > least && cooling.MayGoOn(lastMove, untilShare))
        {
            cooling.RunStride(DisplacingRunLength, DisplacingTemperature);
            for (var j = 0; j < State.JobCount; j++)
            {
                var job = State.Job(j);
                job->Penalty = job->Batch == null ? job->Penalty + PenaltyStep : 1 + ((job->Penalty - 1) * PenaltyDecay);
            }
        }
    }
}
