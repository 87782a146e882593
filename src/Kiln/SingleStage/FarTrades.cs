using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.SingleStage;

/// <summary>
/// Swaps like jobs between batches at any distance, while all batches stay where they are. Regions only see a few batches of each
/// family, so in a large plan this is what brings an urgent job forward from far away.
/// </summary>
internal sealed class FarTrades(Instance x, Costs costs)
{
    private const int TriesPerJob = 200;

    public static bool Pay(Costs costs) => costs.Lateness == 0 && costs.Tardiness + costs.LateJob + costs.Completion > 0;

    public Plan Improve(Plan plan, Pace[] paces, long seed)
    {
        var batches = Array.ConvertAll(plan.Batches, batch => batch with { Jobs = [.. batch.Jobs] });
        var families = batches.Where(batch => x.Earliest.PinnedEnd[batch.Jobs[0]] == 0).GroupBy(batch =>
            x.Family[batch.Jobs[0]]).ToArray();
        Workers.Run(paces.Length, worker =>
        {
            for (var family = worker; family < families.Length; family += paces.Length)
                Improve([.. families[family].OrderBy(batch => batch.End)], paces[worker], new(seed, family));
        });
        return new(x, batches);
    }

    private void Improve(PlannedBatch[] batches, Pace pace, Rng rng)
    {
        var places = new Place[batches.Sum(batch => batch.Jobs.Length)];
        var next = 0;
        foreach (var batch in batches)
        {
            foreach (var job in batch.Jobs)
                places[next++] = new(batch.Machine, batch.Start, batch.End,
                    new(job, x.Release[job], Math.Min(Layout.Never, x.Due[job]), x.Weight[job]));
        }

        for (var left = (long)TriesPerJob * places.Length; left > 0 && !pace.IsOver; left -= 16 * Pace.Stride)
        {
            var tries = (int)Math.Min(left, 16 * Pace.Stride);
            Trade(places, tries, ref rng);
            pace.Spend(tries / 16);
        }

        next = 0;
        foreach (var batch in batches)
            for (var i = 0; i < batch.Jobs.Length; i++) batch.Jobs[i] = places[next++].Job.Index;
    }

    [MethodImpl(Layout.Hot)]
    private void Trade(Place[] places, int tries, ref Rng rng)
    {
        var octaves = BitOperations.Log2((uint)places.Length) + 1;
        for (; tries > 0; tries--)
        {
            var first = rng.Next(places.Length);
            var second = first + 1 + rng.Next(4 << rng.Next(octaves));
            if (second >= places.Length) continue;
            ref var early = ref places[first];
            ref var late = ref places[second];
            if (late.Job.Release > early.Start) continue;

            // Where it costs nothing, the earlier due date goes first, which leaves slack for later swaps.
            var change = CostOf(early.Job, late.End)
                + CostOf(late.Job, early.End) - CostOf(early.Job, early.End) - CostOf(late.Job, late.End);
            if ((change < -1e-9 || (change <= 0 && late.Job.Due < early.Job.Due)) && Replaces(late.Job.Index, early)
                && Replaces(early.Job.Index, late))
                (early.Job, late.Job) = (late.Job, early.Job);
        }
    }

    [MethodImpl(Layout.Inline)]
    private double CostOf(in Holder job, double end) =>
        (job.Weight * ((costs.Tardiness * double.MaxNative(0, end - job.Due)) + (costs.Completion * end)))
            + (costs.LateJob * (end > job.Due ? 1 : 0));

    private bool Replaces(int job, in Place place) =>
        x.Size[job] == x.Size[place.Job.Index] && x.Duration(job, place.Machine) == x.Duration(place.Job.Index, place.Machine)
        && x.Fits(job, place.Machine) && x.Release[job] <= place.Start && place.Start <= x.LatestStart[job]
        && place.End <= x.Deadline[job] && place.End - place.Start <= x.MaxDuration[job];

    private record struct Place(int Machine, double Start, double End, Holder Job);

    private readonly record struct Holder(int Index, double Release, double Due, double Weight);
}
