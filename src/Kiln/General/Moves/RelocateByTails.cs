using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// For the makespan: moves a batch of the critical path to the place, on any machine, where the longest chain through it is about
/// shortest. Heads and tails estimate that for every place at once, so few moves need to be timed.
/// </summary>
internal sealed class RelocateByTails(Neighbourhood around) : GraphMove(around)
{
    /// <summary>How many places are looked at on each side of the batch, and on each other machine.</summary>
    private const int MostPlaces = 16;

    /// <summary>The most that chance adds to a place's estimate, in temperatures.</summary>
    private const double Noise = 2;

    private Tails tails = null!;
    private int moved;
    private long ready;
    private long jobTail;
    private double noise;
    private (double Score, long Chain, int Next) best;

    public override double Share(ShopTraits traits) => traits.WeighsOnlyMakespan ? 50 : 0;

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        moved = Around.CriticalBatch();
        if (!Around.CanMoveBatch(moved)) return false;
        tails = Around.State.Tails!;
        ready = Ready(moved);
        jobTail = tails.OfJobs(moved);
        var rate = Around.State.Pricer.Rates.Makespan;
        noise = Noise * Around.Temperature / rate;
        best = (double.PositiveInfinity, 0, None);
        ref readonly var batch = ref Batches[moved];
        foreach (var machine in Around.Links.Machines[batch.First])
        {
            if (machine == batch.Machine) ScanOwnMachine();
            else if (batch.Count == 1 || Around.MayTake(machine, moved)) Scan(machine);
        }

        if (best.Next == None || rate * (best.Chain - batch.Start - tails[moved]) > Around.Threshold) return false;
        Graph.Unlink(moved);
        Graph.Link(moved, Batches[best.Next].Machine, best.Next);
        return true;
    }

    [MethodImpl(Jit.Inline)]
    private long Ready(int node)
    {
        var time = 0L;
        for (var operation = Batches[node].First; operation != None; operation = Operations[operation].Next)
            time = Math.Max(time, Graph.Ready(operation));
        return time;
    }

    [MethodImpl(Jit.Inline)]
    private void Scan(int machine)
    {
        var length = X.Duration(Batches[moved].First, machine);
        var next = Around.State.Positions.At(machine, ready);
        for (var places = 0; places < MostPlaces; places++, next = Batches[next].Next)
        {
            Consider(next, Batches[Batches[next].Previous].End, length, tails[next], 0);
            if (tails[next] <= jobTail) break;
        }
    }

    /// <summary>On its own machine, the heads or tails of the batches that it passes are worked out without it.</summary>
    [MethodImpl(Jit.Inline)]
    private void ScanOwnMachine()
    {
        ref readonly var batch = ref Batches[moved];
        var tail = tails[batch.Next];
        var passed = 0L;
        for (int places = 0, next =
            batch.Previous; places < MostPlaces && !Graph.IsHead(next) && Batches[next].End > ready; places++)
        {
            tail = Batches[next].Length + Math.Max(tails.OfJobs(next), tail);
            passed = Math.Max(passed, Ready(next) + tail);
            Consider(next, Batches[Batches[next].Previous].End, batch.Length, tail, passed);
            next = Batches[next].Previous;
        }

        var end = Batches[batch.Previous].End;
        passed = 0;
        for (int places = 0, previous = batch.Next; places < MostPlaces && tails[previous] > jobTail; places++)
        {
            end = Batches[previous].Length + Math.Max(Ready(previous), end);
            passed = Math.Max(passed, end + tails.OfJobs(previous));
            previous = Batches[previous].Next;
            Consider(previous, end, batch.Length, tails[previous], passed);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Consider(int next, long free, long length, long tail, long passed)
    {
        ref readonly var after = ref Batches[next];
        var family = Batches[moved].Family;
        var start = Math.Max(ready, free + Graph.SetupTime(after.Machine, Batches[after.Previous].Family, family));
        if (tail > 0) tail += Graph.SetupTime(after.Machine, family, after.Family);
        var chain = Math.Max(passed, start + length + Math.Max(jobTail, tail));
        var score = chain + length + (noise * Around.Rng.NextDouble());
        if (score < best.Score) best = (score, chain, next);
    }
}
