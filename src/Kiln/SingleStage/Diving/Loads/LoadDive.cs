using Kiln.Annealing;
using Kiln.Dispatching;

namespace Kiln.SingleStage;

/// <summary>
/// Builds plans from a <see cref="LoadRelaxation"/>. It fixes a machine's likeliest next batch with its jobs, lets the bids
/// settle, and repeats. Each batch is formed and timed under the true rules, so what the relaxation rounds or leaves out can make
/// a plan poor, but never invalid. Shares are of the worker's budget.
/// </summary>
internal sealed class LoadDive : IDisposable
{
    /// <summary>
    /// The softness falls from the first value, in half of the first rounds, to a part of the mean bid within limits.
    /// </summary>
    private const float FirstSoftness = 0.5f;
    private const float SoftnessPerBid = 0.03f;
    private const float LeastSoftness = 0.015f;
    private const float MostSoftness = 0.045f;

    /// <summary>The rounds before any batch is fixed, and the most of the time for the first dive that they take.</summary>
    private const int LeastFirstRounds = 80;
    private const int MostFirstRounds = 240;
    private const double SettlingShare = 0.3;

    /// <summary>The first rounds compile code and build diagrams, and are not timed. The next show what a round takes.</summary>
    private const int UntimedRounds = 2;
    private const int TimedRounds = 4;

    /// <summary>Rounds after batches are kept, and after a batch that was in complete doubt.</summary>
    private const int KeptRounds = 30;
    private const int DoubtRounds = 20;

    /// <summary>So many more rounds follow while some job's runs fall short of 1 by more than this.</summary>
    private const int MostFurtherRounds = 30;
    private const float MostShortfall = 0.2f;

    /// <summary>With fewer rounds for each batch, a dive is not worth its time.</summary>
    private const double LeastRoundsPerBatch = 2;

    /// <summary>A slot that is less likely than this is never fixed.</summary>
    private const double LeastChance = 0.03;

    /// <summary>A job is taken where its share is a half, give or take this many times half the noise.</summary>
    private const double ShareNoise = 1.5;

    /// <summary>
    /// A machine that comes free this many mean durations after the first needs a certain batch to go before it.
    /// </summary>
    private const double MostLead = 10;

    /// <summary>A move takes as long as this many nodes of a <see cref="LoadDiagram"/>.</summary>
    private const int WorkPerMove = 80;

    private readonly Instance x;
    private readonly DiveGrid grid;
    private readonly LoadRelaxation relaxation;
    private readonly WorkerBudget budget;
    private readonly double jobsPerBatch;
    private readonly double leadSteps;
    private readonly List<int> chosen = [];
    private bool[] isPlaced = [];
    private int jobsLeft;
    private PartialSchedule schedule;
    private float softness = FirstSoftness;

    /// <summary>The share that a round over the whole grid takes.</summary>
    private double roundShare;
    private Rng rng;

    public LoadDive(Instance instance, Plan plan, DiveGrid grid, WorkerBudget budget, Rng rng)
    {
        x = instance;
        this.grid = grid;
        this.budget = budget;
        this.rng = rng;
        jobsPerBatch = (double)(x.OperationCount - plan.Missing) / plan.Batches.Length;
        leadSteps = MostLead * plan.Batches.Average(batch => batch.End - batch.Start) / grid.Unit;
        relaxation = new(x, plan, grid);
        schedule = new(x);
    }

    /// <summary>
    /// The relaxation leaves out <see cref="BatchContents.FurtherRules"/>, waits for unloading, late jobs and the costs of
    /// setups. The annealing that follows a dive makes up for that where they matter little.
    /// </summary>
    public static Scope Scope { get; } = new(
        Rules.Basic | BatchContents.FurtherRules | Placement.FurtherRules | Rules.PastMaxima, Scope.ShopMeasures);

    /// <summary>The moves that its rounds so far are worth.</summary>
    public long Moves { get; private set; }

    private bool MayGoOn => !budget.IsOver && !relaxation.IsTooLarge;

    public void Dispose() => relaxation.Dispose();

    /// <summary>Finds the bids from which every dive starts. False where no dive could end by this share.</summary>
    public bool Settle(double untilShare)
    {
        Restart();
        for (var round = 0; round < UntimedRounds && MayGoOn; round++) Adjust();
        var timedFrom = budget.Share;
        for (var round = 0; round < TimedRounds && MayGoOn; round++) Adjust();
        var affordable = (untilShare - budget.Share) * TimedRounds / Math.Max(1e-12, budget.Share - timedFrom);

        // The grid that is left shrinks during a dive, so that its mean round takes half as long.
        if (affordable < LeastFirstRounds + (LeastRoundsPerBatch * jobsLeft / jobsPerBatch / 2)) return false;
        var rounds = (int)Math.Clamp(affordable * SettlingShare, LeastFirstRounds, MostFirstRounds);
        for (var round = 0; round < rounds && budget.Share < untilShare && MayGoOn; round++)
        {
            var last = Math.Clamp(SoftnessPerBid * relaxation.MeanBid, LeastSoftness, MostSoftness);
            softness = last * MathF.Pow(FirstSoftness / last, Math.Max(0, 1 - (2f * round / rounds)));
            Adjust();
        }

        roundShare = (budget.Share - timedFrom) / (TimedRounds + rounds);
        relaxation.Save();
        return MayGoOn;
    }

    /// <summary>
    /// Dives, keeping these batches as the first of their machines. With more noise, it more often takes slots and jobs that are
    /// not the likeliest. It hurries to end by the share, and gives null where the budget ends first. It may leave jobs out.
    /// </summary>
    public Plan? Run(IEnumerable<PlannedBatch> kept, double noise, double untilShare)
    {
        Restart();
        var rounds = 1;
        foreach (var batch in kept.Where(batch => !isPlaced[batch.Jobs[0]]))
        {
            var start = schedule.EarliestStart(batch.Machine, x.Family[batch.Jobs[0]], batch.Start, batch.End - batch.Start);
            if (start != batch.Start) continue;
            Add(batch);
            rounds = KeptRounds;
        }

        while (jobsLeft > 0 && relaxation.FirstFree < grid.Steps)
        {
            var shareOfRounds = roundShare * (1 - ((double)relaxation.FirstFree / grid.Steps)) * jobsLeft / jobsPerBatch / 2;
            var affordable = Math.Max(1, (untilShare - budget.Share) / Math.Max(1e-12, shareOfRounds));
            var mostRounds = Math.Min(affordable, rounds + MostFurtherRounds);
            for (var round = 0; round < mostRounds && MayGoOn; round++)
            {
                if (round >= rounds && relaxation.Shortfall <= MostShortfall) break;
                Adjust();
            }

            if (!MayGoOn) return null;
            var chance = FixNext(NextMachine(), noise);
            rounds = 2 + (int)(DoubtRounds * (1 - chance));
        }

        for (var family = 0; family < x.FamilyCount && jobsLeft > 0; family++) RunLast(family);
        return schedule.ToPlan();
    }

    /// <summary>Runs a family's jobs that have found no slot, most urgent first, wherever they end soonest.</summary>
    private void RunLast(int family)
    {
        while (x.OperationsOfFamily[family].Where(job => !isPlaced[job]).OrderBy(job => x.Due[job]).ToList() is [_, ..] left)
        {
            var batches = x.Earliest.Machines(family).Select(machine => Form(machine, family, left, left.Count, 0));
            if (batches.MinBy(batch => batch?.End ?? Instance.Never) is not { } soonest) return;
            Add(soonest);
        }
    }

    private void Adjust()
    {
        var moves = 1 + (int)(relaxation.Adjust(softness) / WorkPerMove);
        budget.Spend(moves);
        Moves += moves;
    }

    private void Restart()
    {
        schedule = new(x);
        isPlaced = PartialSchedule.Pinned(x);
        jobsLeft = isPlaced.Count(false);
        relaxation.Restore();
        for (var machine = 0; machine < x.MachineCount; machine++)
        {
            relaxation.Free[machine] = grid.StepOf(x.Earliest.Calendar[machine].From.FirstOrDefault(Instance.Never));
            relaxation.LastFamily[machine] = x.InitialFamily[machine];
        }
    }

    /// <summary>The machine whose next batch is least in doubt, with a leaning to those that are free first.</summary>
    private int NextMachine() => Enumerable.Range(0, x.MachineCount).Where(machine => relaxation.Free[machine] < grid.Steps)
        .MaxBy(machine =>
            relaxation.Next(machine).Select(next => next.Chance).DefaultIfEmpty().Max() - (relaxation.Free[machine] / leadSteps));

    /// <summary>Fixes the machine's next batch, or closes the machine. Returns how likely the choice was.</summary>
    private double FixNext(int machine, double noise)
    {
        (LoadSlots? Kind, double Score, double Chance, int Start) best = (null, 0, 1, 0);
        foreach (var (kind, chance, start) in relaxation.Next(machine))
        {
            var score = chance * Math.Pow(-Math.Log(1 - rng.NextDouble()) + 1e-9, -noise);
            if (chance > LeastChance && score > best.Score) best = (kind, score, chance, start);
        }

        if (best.Kind is null) relaxation.Free[machine] = grid.Steps;
        else if (Fill(machine, best.Kind, best.Start, noise) is { } batch) Add(batch);
        else relaxation.Free[machine] = best.Start + 1;
        return Math.Min(1, best.Chance);
    }

    /// <summary>A batch of the slot's likeliest jobs, filled up with those that gain most there.</summary>
    private PlannedBatch? Fill(int machine, LoadSlots kind, int step, double noise)
    {
        chosen.Clear();
        kind.Knapsack.Choose(kind, step, (float)(0.5 + (Math.Min(1, ShareNoise * noise) * (rng.NextDouble() - 0.5))), chosen);
        chosen.RemoveAll(job => isPlaced[job]);
        var others = x.OperationsOfFamily[kind.Family].Where(job => !isPlaced[job] && !chosen.Contains(job))
            .OrderByDescending(job => relaxation.GainOf(job, step + kind.Length));
        return Form(machine, kind.Family, chosen.Concat(others), chosen.Count, step);
    }

    /// <summary>
    /// The machine's next batch, for a slot at this step. It waits for so many of the first candidates, and takes the others if
    /// they do not delay it. Null where they make no valid batch.
    /// </summary>
    private PlannedBatch? Form(int machine, int family, IEnumerable<int> candidates, int awaited, int step)
    {
        var contents = new BatchContents(x, machine, family);
        var jobs = new List<int>();
        var notBefore = x.WeightOf(Measure.EnergyCost) > 0 ? step * grid.Unit : 0;
        var start = Instance.Never;
        foreach (var (i, job) in candidates.Index())
        {
            var larger = contents;
            if (!larger.TryAdd(job)) continue;
            var delays = larger.Release > start || larger.Length > contents.Length;
            var isNeeded = i < awaited || (!contents.IsFullEnough && grid.StepOf(larger.Release) <= step);
            if (delays && !isNeeded) continue;
            var later = delays ? schedule.EarliestStart(machine, family, Math.Max(notBefore, larger.Release), larger.Length)
                : start;
            if (!Placement.IsInTime(x, larger, later)) continue;
            contents = larger;
            start = later;
            jobs.Add(job);
        }

        return jobs.Count > 0 && contents.IsFullEnough ? x.Batch(machine, start, [.. jobs]) : null;
    }

    private void Add(PlannedBatch batch)
    {
        schedule.Add(batch);
        jobsLeft -= batch.Jobs.Length;
        foreach (var job in batch.Jobs)
        {
            isPlaced[job] = true;
            relaxation.Remove(job);
        }

        relaxation.Free[batch.Machine] = grid.StepsOf(schedule.Free(batch.Machine));
        relaxation.LastFamily[batch.Machine] = x.Family[batch.Jobs[0]];
    }
}
