using System.Numerics;
using System.Runtime.InteropServices;
using Kiln.Literature.Makespan;

namespace Kiln.Literature.Energy;

/// <summary>Builds batches on machines job by job, and keeps the trails: Jia's equations 16 to 25.</summary>
internal sealed class PacoAnt
{
    private readonly Instance instance;
    private readonly Candidates candidates;
    private readonly GapHeuristic likeDuration;
    private readonly GapHeuristic shortWait;
    private readonly double alpha;
    private readonly float localRate;
    private readonly float globalRate;
    private readonly double[] sums;
    private readonly double[] machineCost;
    private readonly double lowestRate;
    private readonly List<int> members = [];

    // For each pair of jobs, X is the trail for the makespan and Y the trail for the cost.
    private readonly Vector2[][] trails;
    private readonly Vector2 initial;

    public PacoAnt(Instance instance, SizedJobs jobs, Settings settings)
    {
        var beta = settings.Number("beta", 2, 0, 20);
        this.instance = instance;
        candidates = new(jobs);
        alpha = settings.Number("alpha", 1, 0, 10);
        localRate = (float)settings.Number("rho-local", 0.1, 0, 1);
        globalRate = (float)settings.Number("rho-global", 0.1, 0, 1);
        likeDuration = new(1, beta, instance.TickLength, jobs.Duration.Max());
        shortWait = new(0, beta, instance.TickLength, instance.Release.Max());
        sums = new double[jobs.Count];
        machineCost = new double[instance.MachineCount];
        Batching = new(jobs);
        Schedule = new(instance);
        lowestRate = Math.Min(0, instance.Prices!.PerTick.Min()) / instance.TickLength
            * instance.Power.Zip(instance.IdlePower, Math.Max).Sum();
        var rule = new FixedBatches(instance);
        rule.Schedule([.. Enumerable.Range(0, rule.Count)], Schedule);
        initial = settings.Has("tau0")
            ? new((float)settings.Number("tau0", 0, 1e-20, 1e6))
            : Reciprocals(Schedule.Evaluate()) / jobs.Count;
        trails = new Vector2[jobs.Count][];
        foreach (ref var row in trails.AsSpan()) Array.Fill(row = GC.AllocateUninitializedArray<Vector2>(jobs.Count), initial);
    }

    public Batching Batching { get; }

    public EnergySchedule Schedule { get; }

    public void Build(ref Rng rng)
    {
        var makespanWeight = (float)rng.NextDouble();
        var timeWeight = 0.8 + (0.2 * rng.NextDouble());
        var preference = new Vector2(makespanWeight, 1 - makespanWeight);
        Batching.Clear();
        Schedule.Clear();
        candidates.Reset();
        Array.Clear(machineCost);
        while (candidates.Waiting > 0)
        {
            var machine = ChooseMachine(timeWeight);
            var batch = Batching.Open();
            var job = candidates.TakeFirst(ref rng);
            var free = Schedule.FreeFrom(machine);
            var release = 0L;
            members.Clear();
            while (true)
            {
                Join(job, batch);
                release = Math.Max(release, instance.Release[job]);
                if (candidates.Fitting.IsEmpty) break;
                var chosen = ChooseJob(trails[job], preference, Math.Max(free, release), Batching.Length(batch), ref rng);
                job = candidates.Take(chosen, Batching.Room(batch));
            }

            Schedule.Append(batch, machine, release, Batching.Length(batch));
            var start = Math.Max(free, release);
            machineCost[machine] += (instance.IdlePower[machine] * instance.Prices!.Between(free, start))
                + (instance.Power[machine] * instance.Prices.Between(start, start + Batching.Length(batch)));
        }
    }

    /// <summary>
    /// The global update: every trail fades, and each plan of the front adds to the pairs that share a batch in it.
    /// </summary>
    public void Reinforce(IEnumerable<Plan> front)
    {
        foreach (var row in trails) TrailRow.Scale(MemoryMarshal.Cast<Vector2, float>(row.AsSpan()), 1 - globalRate);
        foreach (var plan in front)
        {
            var amount = globalRate * Reciprocals(new(plan[Measure.Makespan], plan[Measure.EnergyCost]));
            foreach (var batch in plan.Batches)
            {
                foreach (var job in batch.Jobs)
                {
                    var row = trails[job];
                    foreach (var other in batch.Jobs) row[other] += amount;
                }
            }
        }
    }

    // One over a cost makes sense only above zero, so where prices are negative the cost counts from the least that it could be.
    private Vector2 Reciprocals(FrontPoint point) =>
        new((float)(1 / point.First), (float)(1 / Math.Max(1e-9, point.Second - (lowestRate * point.First))));

    private int ChooseMachine(double timeWeight)
    {
        var best = 0;
        var least = double.PositiveInfinity;
        for (var machine = 0; machine < machineCost.Length; machine++)
        {
            var score = (timeWeight * Schedule.FreeFrom(machine) * instance.TickLength)
                + ((1 - timeWeight) * machineCost[machine]);
            if (score < least)
            {
                best = machine;
                least = score;
            }
        }

        return best;
    }

    /// <summary>Draws from the jobs that would not delay the batch; where there is none, from those that would.</summary>
    private int ChooseJob(Vector2[] row, Vector2 preference, long start, long length, ref Rng rng)
    {
        var fitting = candidates.Fitting;
        var release = instance.Release;
        var sum = 0.0;
        var ready = 0;
        for (var i = 0; i < fitting.Length; i++)
        {
            ref var candidate = ref fitting[i];
            var trail = row[candidate.Job];
            candidate.Trail += (trail.X * preference.X) + (trail.Y * preference.Y);
            var inTime = release[candidate.Job] <= start ? 1 : 0;
            ready += inTime;
            sums[i] = sum += inTime * Attractiveness(candidate, length);
        }

        for (var i = 0; ready == 0 && i < fitting.Length; i++)
            sums[i] = sum += Attractiveness(fitting[i], length) * shortWait.Of(release[fitting[i].Job] - start);
        return Candidates.Draw(sums.AsSpan(0, fitting.Length), ref rng);
    }

    private double Attractiveness(in Candidate candidate, long length) =>
        (alpha == 1 ? candidate.Trail : Math.Pow(candidate.Trail, alpha)) * likeDuration.Of(length - candidate.Duration);

    /// <summary>Adds a job to the batch, with the local update of its trails to the jobs already there.</summary>
    private void Join(int job, int batch)
    {
        var row = trails[job];
        foreach (var other in members) trails[other][job] = row[other] = ((1 - localRate) * row[other]) + (localRate * initial);
        members.Add(job);
        Batching.Add(job, batch);
    }
}
