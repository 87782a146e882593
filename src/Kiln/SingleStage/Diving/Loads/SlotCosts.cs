namespace Kiln.SingleStage;

/// <summary>
/// The objective as a <see cref="LoadRelaxation"/> sees it: what a slot costs and what a job first bids, in units of the cost of
/// a mean job that is late by a mean duration.
/// </summary>
internal sealed class SlotCosts
{
    /// <summary>In steps, a time beyond any grid; and a bid without limit.</summary>
    public const float Far = 1e6f;

    /// <summary>How far a bid may exceed what the job would cost in a batch of its own after the horizon.</summary>
    private const float CeilingMargin = 2;

    /// <summary>
    /// A machine cannot know whether it ends last. So from this part of a mean duration before the plan's end, every slot pays
    /// for the makespan, as if this many of the machines shared that cost.
    /// </summary>
    private const double ClosingDurations = 0.7;
    private const double ClosingMachines = 2;

    /// <summary>
    /// The part of the delay to late jobs that a batch first answers for, and what is left of that a batch earlier.
    /// </summary>
    private const double DelayShare = 0.5;
    private const double DelayDecay = 0.9;

    private readonly Instance x;
    private readonly Plan plan;
    private readonly DiveGrid grid;
    private readonly CostRates rates;
    private readonly double scale;
    private readonly double idlePower;
    private readonly long closingFrom;

    public SlotCosts(Instance instance, Plan plan, DiveGrid grid)
    {
        x = instance;
        this.plan = plan;
        this.grid = grid;
        rates = CostRates.Of(x);
        idlePower = rates.IdlePower(x);
        var duration = plan.Batches.SelectMany(batch => batch.Jobs, (batch, _) => batch.End - batch.Start).Average();
        scale = Math.Max(1e-12, rates.Tardiness * x.Weight.Average() * duration);
        closingFrom = plan.Batches.Max(batch => batch.End) - (long)(ClosingDurations * duration);
    }

    /// <summary>Equal for machines whose slots cost the same.</summary>
    public string KeyOf(int machine)
    {
        var calendar = x.Earliest.Calendar[machine];
        var windows = Enumerable.Range(0, calendar.From.Length).TakeWhile(i => calendar.From[i] <= grid.Steps * grid.Unit)
            .Select(i => (calendar.From[i], calendar.LastStart[i], calendar.To[i]));
        return $"{rates.OfBatch(x, machine)} {rates.OfTick(x, machine)} {rates.ProcessingPower(x, machine)} "
            + string.Concat(windows);
    }

    /// <summary>A slot is open where some time that rounds to its step is.</summary>
    public float OfSlot(int machine, int length, int step)
    {
        var half = (grid.Unit - 1) / 2;
        var start = step * grid.Unit;
        var duration = length * grid.Unit;
        if (grid.StepOf(x.Earliest.Calendar[machine].EarliestStart(0, 0, Math.Max(0, start - half), duration - half)) > step)
            return SetupFlow.Prohibitive;
        var from = Math.Max(start, closingFrom);
        var end = Math.Max(from, start + duration);
        var closing = (rates.Makespan * (end - from)) + (idlePower * (x.Prices?.Between(from, end) ?? 0));
        return (float)((OfBatch(machine, start, duration) + (closing * Math.Min(1, ClosingMachines / x.MachineCount))) / scale);
    }

    /// <summary>
    /// A job first bids its own avoidable tardiness in the plan, and its share of what its batch costs and delays. A job that is
    /// pinned, or that the plan leaves out, makes no bid.
    /// </summary>
    public void SetFirstBids(Span<Bid> bids)
    {
        bids.Fill(new() { LastStart = -1 });
        var lateBehind = 0.0;
        var dearest = plan.Batches.Max(batch => OfBatch(batch.Machine, batch.Start, batch.End - batch.Start));
        var movable = plan.Batches.Where(batch => x.Earliest.PinnedEnd[batch.Jobs[0]] == 0);
        foreach (var batch in movable.OrderByDescending(batch => batch.Start))
        {
            var length = batch.End - batch.Start;
            var cost = (DelayShare * lateBehind * length / x.MachineCount) + OfBatch(batch.Machine, batch.Start, length);
            var load = batch.Jobs.Sum(job => x.Size[job]);
            var room = Math.Min(x.MaxLoad[x.Pair(x.Family[batch.Jobs[0]], batch.Machine)], 2 * load);
            foreach (var job in batch.Jobs)
            {
                var weight = rates.Tardiness * x.Weight[job];
                var due = Math.Max(x.Due[job], x.Release[job] + length);
                var release = grid.StepOf(x.Release[job]);
                var lastStart = Math.Min(x.LatestStart[job], x.Deadline[job] - length) / grid.Unit;
                var unplaced = (weight * Math.Max(0, (grid.Steps * grid.Unit) + length - due)) + Math.Max(0, dearest);
                if (batch.End > due) lateBehind += weight;
                bids[job] = new()
                {
                    Release = release,
                    LastStart = lastStart < grid.Steps ? Math.Max(release, lastStart) : Far,
                    Due = Math.Min(Far, (float)due / grid.Unit),
                    Weight = (float)(weight * grid.Unit / scale),
                    Price = (float)(((weight * Math.Max(0, batch.End - due)) + (cost * x.Size[job] / room)) / scale),
                    Ceiling = lastStart < grid.Steps ? Far : (float)(unplaced / scale) + CeilingMargin,
                };
            }

            lateBehind *= DelayDecay;
        }
    }

    private double OfBatch(int machine, long start, long duration) =>
        rates.OfBatch(x, machine) + (rates.OfTick(x, machine) * duration)
        + (rates.ProcessingPower(x, machine) * (x.Prices?.Between(start, start + duration) ?? 0));
}
