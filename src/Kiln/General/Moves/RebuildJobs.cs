using System.Runtime.InteropServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// Takes out a few jobs that are near each other, and inserts them again together with some that were left out. Some may stay out
/// in their stead. It is the one move that changes which jobs are placed.
/// </summary>
internal sealed class RebuildJobs(Neighbourhood around) : GraphMove(around)
{
    private const int MostJobs = 8;
    private const int StayOutPercent = 40;
    private const int TopUpTries = 8;

    /// <summary>From careful to nearly blind, since hard limits and minimum loads may need a place that looks poor.</summary>
    private static readonly double[] Noises = [0.3, 0.3, 2, 30];

    private readonly StepInserter inserter = new(around);
    private readonly PlanState state = around.State;
    private readonly List<int> jobs = new(2 * MostJobs);
    private readonly List<int> leftOut = new(MostJobs);

    public override double Share(ShopTraits traits) =>
        !state.Retimer.KeepsWaits ? 0 : traits.HasUnscheduled ? 3 : X.JobCount <= MostJobs ? 2 : 0.2;

    public override bool Propose()
    {
        jobs.Clear();
        leftOut.Clear();
        var admitted = state.Unscheduled.Count > 0 ? ChooseUnscheduled() : 0;
        if (admitted == 0 && Around.Operation() is not None and var chosen) jobs.Add(X.JobOf[chosen]);
        if (jobs.Count == 0) return false;
        ChooseNeighbours(Math.Min(MostJobs, Around.Rng.Geometric() + (admitted > 0 ? 0 : 1)));
        foreach (var job in jobs) TakeOut(job);
        while (jobs.Count > admitted && leftOut.Count < admitted && HasGap(jobs[^1]) && Around.Rng.Chance(StayOutPercent))
        {
            leftOut.Add(jobs[^1]);
            state.SetPlaced(jobs[^1], false);
            jobs.RemoveAt(jobs.Count - 1);
        }

        if (!InsertAll() || (X.Has(Rules.After) && !KeepsAfter())) return false;
        for (var i = 0; X.Has(Rules.MinLoad) && i < Graph.Changed.Length; i++) MendLoad(Graph.Changed[i]);
        return true;
    }

    /// <summary>
    /// Chooses a job that is left out, and perhaps others, which a minimum load may need. Returns their number.
    /// </summary>
    private int ChooseUnscheduled()
    {
        var unscheduled = state.Unscheduled;
        var wanted = Around.Rng.Chance(10) ? 0 : Math.Min(MostJobs, 1 + Around.Rng.Geometric());
        for (var tries = 0; tries < 4 * wanted && jobs.Count < wanted; tries++)
        {
            var job = unscheduled[Around.Rng.Next(unscheduled.Count)];
            if (jobs.Count > 0 && X.Has(Rules.MinLoad) && Around.Rng.Chance(75))
            {
                var relatives = X.OperationsOfFamily[X.Family[StepOf(jobs[0])]];
                job = X.JobOf[relatives[Around.Rng.Next(relatives.Length)]];
            }

            if (!state.IsPlaced(job) && !jobs.Contains(job)) jobs.Add(job);
        }

        return jobs.Count;
    }

    /// <summary>Adds placed jobs that use the machines of those chosen, at about their time.</summary>
    private void ChooseNeighbours(int count)
    {
        for (; count > 0; count--)
        {
            var operation = StepOf(jobs[Around.Rng.Next(jobs.Count)]);
            if (Around.Links.Machines[operation].Length == 0) continue;
            var time = Operations[operation].Batch != None ? Around.TimeFor(operation) : TimeOfUnscheduled(operation);
            var node = Around.NodeNear(Around.MachineFor(operation), time);
            var job = Graph.IsHead(node) || Around.Rng.Chance(20) ? Around.Rng.Next(X.JobCount) : X.JobOf[Around.Member(node)];
            if (state.IsPlaced(job) && !jobs.Contains(job)) jobs.Add(job);
        }
    }

    private long TimeOfUnscheduled(int operation)
    {
        var deadline = X.Deadline[X.FirstOperation[X.JobOf[operation] + 1] - 1];
        return Around.Between(X.Release[operation],
            Math.Min(Math.Min(X.LatestStart[operation], deadline), state.Pricer.Makespan));
    }

    private int StepOf(int job) => Around.Rng.Between(X.FirstOperation[job], X.FirstOperation[job + 1] - 1);

    private void TakeOut(int job)
    {
        for (var operation = X.FirstOperation[job]; operation < X.FirstOperation[job + 1]; operation++)
            if (Around.CanMove(operation)) Graph.Detach(operation);
    }

    /// <summary>False for a job that is pinned in all its steps, and so is never left out.</summary>
    private bool HasGap(int job)
    {
        for (var operation = X.FirstOperation[job]; operation < X.FirstOperation[job + 1]; operation++)
            if (Operations[operation].Batch == None) return true;
        return false;
    }

    private bool InsertAll()
    {
        inserter.Noise = Noises[Around.Rng.Next(Noises.Length)];
        Around.Rng.Shuffle(CollectionsMarshal.AsSpan(jobs));
        foreach (var job in jobs)
        {
            var first = X.FirstOperation[job];
            var from = Around.Rng.Chance(25) ? TimeOfUnscheduled(first) : 0;
            if (!inserter.Insert(first, X.FirstOperation[job + 1] - 1, from)) return false;
            state.SetPlaced(job, true);
        }

        return true;
    }

    /// <summary>Whether no job has a batch that comes after one that is not finished.</summary>
    private bool KeepsAfter()
    {
        foreach (var job in jobs)
        {
            for (var operation = X.FirstOperation[job]; operation < X.FirstOperation[job + 1]; operation++)
            {
                foreach (var earlier in Around.Links.Awaited[operation])
                    if (!state.IsPlaced(X.JobOf[earlier])) return false;
            }
        }

        foreach (var job in leftOut)
        {
            for (var operation = X.FirstOperation[job]; operation < X.FirstOperation[job + 1]; operation++)
            {
                foreach (var later in Around.Links.Followers[operation])
                    if (Operations[later].Batch != None) return false;
            }
        }

        return true;
    }

    /// <summary>Fills a batch that is below its minimum load from nearby batches that can spare an operation.</summary>
    private void MendLoad(int node)
    {
        for (var tries =
            0; tries < TopUpTries && !Graph.IsHead(node) && Batches[node].Machine != None && Spare(node) < 0; tries++)
        {
            var own = Batches[node].First;
            var donor = Around.FamilyBatchNear(own, Around.MachineFor(own), Batches[node].Start, room: 0);
            if (donor == None || Around.Member(donor) is var operation && !Around.CanMove(operation)) continue;
            if (Spare(donor) < X.Size[operation] && Spare(donor) >= 0) continue;
            Graph.Detach(operation);
            Graph.Attach(operation, node);
        }
    }

    private long Spare(int node) => Batches[node].Load - X.MinLoad[X.Pair(Batches[node].Family, Batches[node].Machine)];
}
