using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// A smoothed Lagrangian relaxation in which each batch is a knapsack. Each job bids for a place, each machine takes the most
/// profitable batches through time, and the bids adjust until every job runs once.
/// </summary>
internal sealed class LoadRelaxation : IDisposable
{
    /// <summary>The softness of a machine's choice of path, in softnesses. Less makes the bids oscillate.</summary>
    private const float PathHeat = 4;

    /// <summary>The level of all bids together settles slowly where the machines are full, and needs this much inertia.</summary>
    private const float Inertia = 0.93f;

    /// <summary>
    /// A family's step, in softnesses, shrinks while its errors change sign from round to round, and otherwise slowly grows.
    /// </summary>
    private const float FirstStep = 0.12f;
    private const float LeastStep = 0.02f;
    private const float MostStep = 0.25f;
    private const float StepCut = 0.9f;
    private const float StepGrowth = 1.005f;
    private const float OscillationBelow = -0.2f;

    /// <summary>A job that runs less than half as often as it should takes a double step.</summary>
    private const float StarvedError = 0.5f;

    /// <summary>Flows with more work than this in a round would keep the search from its clock.</summary>
    private const long MostFlowWork = 5_000_000;

    private readonly Arena arena = new();
    private readonly Instance x;
    private readonly int steps;
    private readonly NativeArray<Bid> bids;
    private readonly Bid[] saved;
    private readonly LoadDiagram.Scratch scratch;
    private readonly LoadKnapsack[] knapsacks;
    private readonly SetupFlow[] flows;
    private readonly (SetupFlow Flow, int Lane)[] laneOf;
    private readonly long flowWorkPerStep;

    /// <summary>By family, its step and its shortest slot; and by job, 1 less its runs in the last round.</summary>
    private readonly float[] stepOf;
    private readonly int[] shortest;
    private readonly float[] lastError;

    public LoadRelaxation(Instance instance, Plan plan, DiveGrid grid)
    {
        x = instance;
        steps = grid.Steps;
        bids = arena.Array<Bid>(x.OperationCount);
        saved = new Bid[x.OperationCount];
        scratch = new(arena);
        var costs = new SlotCosts(x, plan, grid);
        costs.SetFirstBids(Bids);
        Save();
        var catalog = new SlotCatalog(x, grid, arena, scratch, bids);
        knapsacks = [.. catalog.Knapsacks];
        flows =
        [
            .. catalog.Bundles(costs).Select(lanes => new SetupFlow(arena, [.. lanes], steps, x.FamilyCount, (from, to) =>
                grid.StepsOf(x.SetupTime(lanes[0].Machines[0], from, to)))),
        ];
        flowWorkPerStep = flows.Sum(flow => (long)flow.WorkPerStep);
        laneOf = new (SetupFlow, int)[x.MachineCount];
        foreach (var flow in flows)
        {
            foreach (var (l, lane) in flow.Lanes.Index())
                foreach (var machine in lane.Machines) laneOf[machine] = (flow, l);
        }

        Free = new int[x.MachineCount];
        LastFamily = new int[x.MachineCount];
        stepOf = [.. Enumerable.Repeat(FirstStep, x.FamilyCount)];
        shortest = [.. Enumerable.Repeat(steps, x.FamilyCount)];
        foreach (var knapsack in knapsacks) shortest[knapsack.Family] = Math.Min(shortest[knapsack.Family], knapsack.Length);
        lastError = new float[x.OperationCount];
    }

    /// <summary>By machine, the step at which it is free, and the family that it ran last.</summary>
    public int[] Free { get; }

    public int[] LastFamily { get; }

    public int FirstFree => Free.Min();

    /// <summary>Whether it needs too much time or memory. It then says nothing of use.</summary>
    public bool IsTooLarge => scratch.IsExhausted || flowWorkPerStep * steps > MostFlowWork;

    /// <summary>Of the last round: the mean bid, and the most that a job which could still run fell short of one run.</summary>
    public float MeanBid { get; private set; }

    public float Shortfall { get; private set; }

    private Span<Bid> Bids => bids.AsSpan(x.OperationCount);

    public void Dispose() => arena.Dispose();

    /// <summary>Keeps the present bids for <see cref="Restore"/>.</summary>
    public void Save() => Bids.CopyTo(saved);

    public void Restore()
    {
        saved.CopyTo(Bids);
        foreach (ref var bid in Bids) bid.Momentum = 0;
        foreach (var knapsack in knapsacks) knapsack.Forget();
    }

    /// <summary>Takes a job out, since it has a batch.</summary>
    public void Remove(int job) => bids[job].LastStart = -1;

    /// <summary>What a job would gain from ending at this step.</summary>
    public float GainOf(int job, int end) => bids[job].Price - (bids[job].Weight * Math.Max(0, end - bids[job].Due));

    /// <summary>Each kind of slot that the machine can run next, with its chance and its likeliest start.</summary>
    public IEnumerable<(LoadSlots Kind, double Chance, int Start)> Next(int machine)
    {
        var (flow, lane) = laneOf[machine];
        foreach (var (k, kind) in flow.Lanes[lane].Kinds.Index())
        {
            var (chance, start) = flow.Next(lane, k, Free[machine], LastFamily[machine]);
            yield return (kind, chance, start);
        }
    }

    /// <summary>
    /// One round: price the slots, send the machines through them, and move each bid towards one run. Returns its work, in nodes
    /// of a <see cref="LoadDiagram"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public long Adjust(float softness)
    {
        var first = FirstFree;
        foreach (var knapsack in knapsacks) knapsack.Price(softness, first);
        foreach (var flow in flows) flow.Send(first, Free, LastFamily, softness * PathHeat);
        foreach (ref var bid in Bids) bid.Runs = 0;
        var work = flowWorkPerStep * (steps - first);
        foreach (var knapsack in knapsacks)
        {
            knapsack.Count(first);
            work += knapsack.TakeWork();
        }

        MeanBid = Shortfall = 0;
        for (var family = 0; family < stepOf.Length; family++) AdjustBids(family, softness);
        return work;
    }

    [MethodImpl(Jit.Hot)]
    private void AdjustBids(int family, float softness)
    {
        var firstStart = steps;
        foreach (var machine in x.Earliest.Machines(family)) firstStart = Math.Min(firstStart, Free[machine]);
        var agreement = 0f;
        var squares = 1e-3f;
        foreach (var job in x.OperationsOfFamily[family])
        {
            ref var bid = ref bids[job];
            if (bid.LastStart < firstStart) continue;
            var error = 1 - bid.Runs;
            agreement += error * lastError[job];
            squares += error * error;
            lastError[job] = error;

            // A job bids at least the tardiness that it cannot avoid; unless a batch may need it to reach its minimum load.
            var least = x.Has(Rules.MinLoad) ? -SlotCosts.Far : bid.Weight * Math.Max(0, firstStart + shortest[family] - bid.Due);
            bid.Adjust(softness * stepOf[family] * (error > StarvedError ? 2 : 1), Inertia, Math.Min(least, bid.Ceiling));
            MeanBid += Math.Abs(bid.Price) / x.OperationCount;
            if (bid.Price < bid.Ceiling) Shortfall = Math.Max(Shortfall, error);
        }

        stepOf[family] = Math.Clamp(
            stepOf[family] * (agreement < OscillationBelow * squares ? StepCut : StepGrowth), LeastStep, MostStep);
    }
}
