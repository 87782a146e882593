using System.Numerics;
using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// Swaps jobs of one size and duration between batches at any distance, while all batches stay where they are. A region sees only
/// a few batches of each family, so in a large plan this is what brings an urgent job forward from far away.
/// </summary>
internal sealed class FarTrades(Instance x, CostRates rates)
{
    private const int TriesPerJob = 200;

    /// <summary>This many tries take about as long as one move of the annealer.</summary>
    private const int TriesPerMove = 16;

    /// <summary>A partner is sought within this many places, or twice, four times and so on as many.</summary>
    private const int LeastRange = 4;
    private const double LeastGain = 1e-9;

    private readonly CostRates weightedRates = rates with { LateJob = 0 };

    public static bool AreUseful(SearchCosts costs) => costs.Rates.Lateness == 0 && costs.CountsJobEnds;

    public Plan Improve(Plan plan, WorkerBudget[] budgets, long seed)
    {
        var batches = Array.ConvertAll(plan.Batches, batch => batch with { Jobs = [.. batch.Jobs] });
        var families = batches.Where(batch => x.Earliest.PinnedEnd[batch.Jobs[0]] == 0)
            .GroupBy(batch => x.Family[batch.Jobs[0]]).ToArray();
        Workers.Run(budgets.Length, worker =>
        {
            for (var family = worker; family < families.Length; family += budgets.Length)
                Improve([.. families[family].OrderBy(batch => batch.End)], budgets[worker], new(seed, family));
        });
        return new(x, batches);
    }

    /// <summary>Changes the jobs of one family's batches in place.</summary>
    private void Improve(PlannedBatch[] batches, WorkerBudget budget, Rng rng)
    {
        var places = new Place[batches.Sum(batch => batch.Jobs.Length)];
        var next = 0;
        foreach (var (index, batch) in batches.Index())
        {
            var end = Placement.Completion(x, batch.Machine, batch.End);
            foreach (var (lane, job) in batch.Jobs.Index())
                places[next++] = new(index, lane, batch.Start, end, new(x.Release[job], x.Due[job], x.Weight[job]));
        }

        const int stride = TriesPerMove * WorkerBudget.Stride;
        for (var left = (long)TriesPerJob * places.Length; left > 0 && !budget.IsOver; left -= stride)
        {
            var tries = (int)Math.Min(left, stride);
            Trade(batches, places, tries, ref rng);
            budget.Spend(tries / TriesPerMove);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Trade(PlannedBatch[] batches, Place[] places, int tries, ref Rng rng)
    {
        var doublings = BitOperations.Log2((uint)places.Length) + 1;
        for (; tries > 0; tries--)
        {
            var first = rng.Next(places.Length);
            var second = first + 1 + rng.Next(LeastRange << rng.Next(doublings));
            if (second >= places.Length) continue;
            ref var early = ref places[first];
            ref var late = ref places[second];
            if (late.Job.Release > early.Start) continue;

            // Where it costs nothing, the earlier due date goes first, which leaves slack for later swaps.
            var change = CostOf(early.Job, late.End) + CostOf(late.Job, early.End)
                - CostOf(early.Job, early.End) - CostOf(late.Job, late.End);
            if ((change < -LeastGain || (change <= 0 && late.Job.Due < early.Job.Due))
                && TrySwap(batches[early.Batch], early.Lane, batches[late.Batch], late.Lane))
                (early.Job, late.Job) = (late.Job, early.Job);
        }
    }

    /// <summary>The weight is applied last. Another order would round differently, and so break ties differently.</summary>
    [MethodImpl(Jit.Inline)]
    private double CostOf(in JobTerms job, double end) =>
        (job.Weight * weightedRates.OfJob(1, job.Due, end)) + rates.OfJob(0, job.Due, end);

    [MethodImpl(Jit.Hot)]
    private bool TrySwap(in PlannedBatch one, int lane, in PlannedBatch other, int otherLane)
    {
        ref var job = ref one.Jobs[lane];
        ref var partner = ref other.Jobs[otherLane];
        if (x.Size[job] != x.Size[partner] || x.Duration(job, one.Machine) != x.Duration(partner, one.Machine)
            || x.Duration(job, other.Machine) != x.Duration(partner, other.Machine)) return false;
        (job, partner) = (partner, job);
        if (one.Jobs == other.Jobs || (IsValid(one) && IsValid(other))) return true;
        (job, partner) = (partner, job);
        return false;
    }

    [MethodImpl(Jit.Hot)]
    private bool IsValid(in PlannedBatch batch) =>
        BatchContents.Of(x, batch.Machine, batch.Jobs) is { } contents
        && contents.Release <= batch.Start && Placement.IsInTime(x, contents, batch.Start);

    /// <summary>One job's place in a batch, with a copy of what a try reads, so that most tries stay in the cache.</summary>
    private record struct Place(int Batch, int Lane, double Start, double End, JobTerms Job);

    private readonly record struct JobTerms(double Release, double Due, double Weight);
}
