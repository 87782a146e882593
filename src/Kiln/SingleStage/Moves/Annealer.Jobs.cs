using System.Runtime.CompilerServices;
using static Kiln.SingleStage.Layout;

namespace Kiln.SingleStage;

// Moves that change which jobs share a batch.
internal sealed unsafe partial class Annealer
{
    private bool tradesInPlace;

    /// <summary>Moves a job to another batch of its family, or swaps it with a job there.</summary>
    [MethodImpl(Hot)]
    private void TradeJobs()
    {
        var job = layout.Jobs + rng.Next(layout.JobCount);
        var one = job->Batch;
        if (one == null || one->Pinned) return;
        var other = PartnerOf(job, one);
        if (other == null) return;
        var lane = rng.Next(other->Count + (job->Size <= Room(other) ? 2 : 0));
        var partner = lane < other->Count ? layout.JobsOf(other)[lane] : null;
        if (!Takes(other, partner, job) || (partner != null && !Takes(one, job, partner))) return;

        if (tradesInPlace && !Decides(job, one) && (partner == null ? one->Count > 1 : !Decides(partner, other)))
        {
            // Nothing can end earlier, so the jobs' own change is the least that the move costs.
            var change = layout.CostOf(job, other->Now.End) - layout.CostOf(job, one->Now.End);
            if (partner != null) change += layout.CostOf(partner, one->Now.End) - layout.CostOf(partner, other->Now.End);
            var (gain, room) = (job->Size - (partner == null ? 0 : partner->Size), other->Now.Line->MaxLoad[job->Family]);
            var limit = packing == 0 ? allowance
                : allowance + (packing * 2 * gain * (gain + other->Load - one->Load) / (room * room));
            if (change > limit && !usesHolds) return;
            if (Slips(job, other) && (partner == null ? one->Load - job->Size >= one->Now.Line->MinLoad[job->Family]
                : Slips(partner, one) && KeepsMinLoads(one, other, -gain)))
            {
                if (change > limit) return;
                layout.Trade(one, job, other, partner, change);
                Accepted?.Invoke();
                return;
            }

            if (layout.IsPlain && change + Delay(other, partner, job) + (partner == null ? 0 : Delay(one, job, partner)) > limit)
                return;
        }

        layout.Redraft(one, job, partner);
        layout.Redraft(other, partner, job);
        Decide();
    }

    /// <summary>Moves a job to a second batch, and one of that batch's jobs to a third.</summary>
    [MethodImpl(Hot)]
    private void PassOn()
    {
        var job = layout.Jobs + rng.Next(layout.JobCount);
        var first = job->Batch;
        if (first == null || first->Pinned) return;
        var second = PartnerOf(job, first);
        if (second == null) return;
        var displaced = AnyJobOf(second);
        if (!Takes(second, displaced, job)) return;
        var third = PartnerOf(displaced, second);
        if (third == null || third == first || !Takes(third, null, displaced)) return;
        layout.Redraft(first, job, null);
        layout.Redraft(second, displaced, job);
        layout.Redraft(third, null, displaced);
        Decide();
    }

    /// <summary>
    /// Deals the jobs of two batches anew: in order of length, release or due date, into the first while they fit.
    /// </summary>
    [MethodImpl(Hot)]
    private void Repack(BatchState* one)
    {
        var other = one->Pinned ? null : PartnerOf(AnyJobOf(one), one);
        if (other == null || one->Count + other->Count > PoolLimit) return;
        poolCount = 0;
        Gather(one);
        Gather(other);
        var order = rng.Next(layout.LengthsVary ? 6 : 3);
        if (order < 2 ? one->Now.Start > other->Now.Start : order > 2 && one->Length < other->Length)
        {
            var earlier = other;
            other = one;
            one = earlier;
        }

        for (var i = 0; i < poolCount; i++)
        {
            var job = pool[i];
            SetKey(i, order switch
            {
                0 => Scale.Length / (Scale.Length + job->Release),
                1 => Scale.Length / (Scale.Length + double.MaxNative(0, job->Due - one->Now.Start + (4 * Scale.Length))),
                2 => rng.NextDouble(),
                _ => job->Length + rng.NextDouble(),
            });
        }

        OrderPool();
        var first = layout.Redraft(one);
        var second = layout.Redraft(other);
        for (var i = 0; i < poolCount; i++)
        {
            var job = ordered[i];
            if (Joins(job, first, one->Now.Line)) layout.Add(first, job);
            else if (Joins(job, second, other->Now.Line)) layout.Add(second, job);
            else
            {
                layout.Discard();
                return;
            }
        }

        Decide();
    }

    /// <summary>Gives one job of a batch, or all that are like it, a batch of their own.</summary>
    [MethodImpl(Hot)]
    private void Split(BatchState* batch)
    {
        if (batch->Pinned || batch->Count < 2 || !layout.CanCreate) return;
        var seed = AnyJobOf(batch);
        var line = LineFor(seed);
        var time = rng.Next(4) switch
        {
            0 => seed->Release + (rng.NextDouble() * Scale.Length),
            1 => seed->Release + (rng.NextDouble() * (double.MinNative(seed->Due, batch->Now.End) - seed->Release)),
            _ => batch->Now.Start + (rng.NextDouble() * 2 * batch->Length),
        };
        var added = InsertAt(line, PositionAt(line, time), batch->Family);
        var rest = layout.Redraft(batch);
        var split = layout.Redraft(added);
        var likeness = rng.Next(5);
        for (var i = 0; i < batch->Count; i++)
        {
            var job = layout.JobsOf(batch)[i];
            var isLike = job == seed || likeness switch
            {
                0 => job->Release > seed->Release,
                1 => job->Release < seed->Release,
                2 => job->Due < seed->Due,
                3 => job->Length > seed->Length,
                _ => false,
            };
            layout.Add(isLike && Joins(job, split, line) ? split : rest, job);
        }

        Decide();
    }

    /// <summary>Removes a batch by spreading its jobs over others that have room.</summary>
    [MethodImpl(Hot)]
    private void Dissolve(BatchState* batch)
    {
        if (batch->Pinned || batch->Count > 12) return;
        for (var i = 0; i < batch->Count; i++)
        {
            var job = layout.JobsOf(batch)[i];
            BatchState* best = null;
            var least = Infeasible;
            for (var tries = 0; tries < 6; tries++)
            {
                var other = PartnerOf(job, batch);
                if (other == null || !Joins(job, other->Draft, other->Now.Line)) continue;
                var strain = double.MaxNative(0, job->Release - other->Now.Start)
                    + double.MaxNative(0, job->Length - other->Length);
                var cost = layout.CostOf(job, other->Now.End + strain) + (strain * Scale.Largest / Scale.Length);
                if (cost >= least) continue;
                least = cost;
                best = other;
            }

            if (best == null)
            {
                layout.Discard();
                return;
            }

            if (best->Draft == best) layout.Redraft(best, null, job);
            else layout.Add(best->Draft, job);
        }

        layout.Redraft(batch);
        Decide();
    }

    /// <summary>A new, empty batch at this position of an untouched line.</summary>
    [MethodImpl(Inline)]
    private BatchState* InsertAt(Line* line, int position, int family)
    {
        var batch = layout.Create(family);
        layout.Open(line, position, position);
        Append(line, batch);
        return batch;
    }

    /// <summary>
    /// Another batch of the family that is not pinned: one near in time, or the batch of a similar job. Or null.
    /// </summary>
    [MethodImpl(Inline)]
    private BatchState* PartnerOf(JobState* job, BatchState* batch)
    {
        var family = layout.Families + job->Family;
        if (family->Count < 2) return null;
        BatchState* other;
        if (layout.LengthsVary && Chance(50))
        {
            var index = (int)(job - layout.Jobs) - family->FirstJob;
            var span = 2 << rng.Next(6);
            index += rng.Next((2 * span) + 1) - span;
            other = (uint)index < (uint)family->JobCount ? layout.Jobs[family->FirstJob + index].Batch : null;
            if (other == batch || other == null) return null;
        }
        else
        {
            other = family->Batches[Near(batch->Rank, family->Count, 15)];
        }

        return other->Pinned ? null : other;
    }

    /// <summary>Whether the batch, where it is, has room for a job in place of another or of none.</summary>
    [MethodImpl(Inline)]
    private static bool Takes(BatchState* batch, JobState* leaving, JobState* joining) =>
        joining->Size - (leaving == null ? 0 : leaving->Size) <= Room(batch)
            && ((joining->Machines >> batch->Now.Line->Index) & 1) != 0;

    /// <summary>Whether a job may join these contents on this line.</summary>
    [MethodImpl(Inline)]
    private bool Joins(JobState* job, BatchState* contents, Line* line) =>
        contents->Load + job->Size <= line->MaxLoad[job->Family]
        && (layout.IsPlain || (((job->Machines >> line->Index) & 1) != 0 && job->Length <= contents->MaxLength
        && contents->Length <= job->MaxLength));

    /// <summary>Whether the batch might end earlier without this job.</summary>
    [MethodImpl(Inline)]
    private bool Decides(JobState* job, BatchState* batch) =>
        (job->Release == batch->Release && job->Release > batch->Now.Line->Batches[batch->Position - 1]->Now.End)
        || (layout.LengthsVary && job->Length == batch->Length);

    /// <summary>Whether the job fits the batch's times as they are.</summary>
    [MethodImpl(Inline)]
    private bool Slips(JobState* job, BatchState* batch) =>
        job->Release <= batch->Now.Start && job->Length <= batch->Length
        && (layout.IsPlain
        || (batch->Now.Start <= job->LatestStart && batch->Now.End <= job->Deadline && batch->Length <= job->MaxLength));

    [MethodImpl(Inline)]
    private static bool KeepsMinLoads(BatchState* one, BatchState* other, double gain) =>
        one->Load + gain >= one->Now.Line->MinLoad[one->Family] && other->Load - gain >= other->Now.Line->MinLoad[one->Family];

    /// <summary>What the batch's own jobs lose when it waits, or lasts longer, for one that joins.</summary>
    [MethodImpl(Inline)]
    private double Delay(BatchState* batch, JobState* leaving, JobState* joining)
    {
        var end = double.MaxNative(batch->Now.Start, joining->Release) + double.MaxNative(batch->Length, joining->Length);
        var delay = (layout.Costs.Tardiness * layout.Tardiness(batch, end)) - batch->Now.Cost
            + layout.CostOf(joining, end) - layout.CostOf(joining, batch->Now.End);
        return leaving == null ? delay : delay - layout.CostOf(leaving, end) + layout.CostOf(leaving, batch->Now.End);
    }
}
