using System.Runtime.CompilerServices;

namespace Kiln.Literature.Tardiness;

/// <summary>
/// An instance as these papers see it: jobs of one size, and one duration for each family. Times are ticks held in doubles,
/// where they are exact. Only families that some machine can run are numbered.
/// </summary>
internal sealed class FamilyProblem
{
    private readonly int[] capacity;

    public FamilyProblem(Instance instance, Budget budget)
    {
        Instance = instance;
        Budget = budget;
        MachineCount = instance.MachineCount;
        var machines = Enumerable.Range(0, MachineCount).ToArray();
        JobsOf =
            [.. instance.OperationsOfFamily.Where(
                jobs => jobs.Length > 0 && machines.Any(machine => instance.Fits(jobs[0], machine)))];
        Jobs = [.. JobsOf.SelectMany(jobs => jobs)];
        Duration = Array.ConvertAll(JobsOf, jobs =>
            (double)instance.Duration(jobs[0], machines.First(machine => instance.Fits(jobs[0], machine))));
        capacity =
        [
            .. from jobs in JobsOf
               from machine in machines
               let room = instance.Fits(jobs[0], machine) ? instance.MaxLoad[instance.Pair(instance.Family[jobs[0]], machine)] : 0
               select (int)Math.Min(jobs.Length, room),
        ];
        LargestBatch = capacity.DefaultIfEmpty(1).Max();
        Family = new int[instance.OperationCount];
        foreach (var (family, jobs) in JobsOf.Index())
            foreach (var job in jobs) Family[job] = family;
        Release = Array.ConvertAll(instance.Release, time => (double)time);
        Due = Array.ConvertAll(instance.Due, time => (double)time);
        Weight = instance.Weight;
        MeanDuration = Jobs.Length == 0 ? 1 : Jobs.Average(job => Duration[Family[job]]);
        AvailableFrom =
            [.. instance.Problem.Machines.Select(machine => (double)Math.Max(0, instance.ToTicks(machine.AvailableFrom)))];
    }

    public Instance Instance { get; }

    public Budget Budget { get; }

    public int MachineCount { get; }

    public int FamilyCount => JobsOf.Length;

    /// <summary>The jobs that can be placed, family by family.</summary>
    public int[] Jobs { get; }

    public int[][] JobsOf { get; }

    /// <summary>By family.</summary>
    public double[] Duration { get; }

    public double MeanDuration { get; }

    public int LargestBatch { get; }

    public int[] Family { get; }

    public double[] Release { get; }

    public double[] Due { get; }

    public double[] Weight { get; }

    /// <summary>For each machine, when it first becomes free.</summary>
    public double[] AvailableFrom { get; }

    /// <summary>The most jobs of the family that a batch on the machine can hold; 0 where it is not qualified.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Capacity(int family, int machine) => capacity[(family * MachineCount) + machine];

    /// <summary>The job's weighted tardiness if it ends then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(int job, double end) => Weight[job] * double.MaxNative(end - Due[job], 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(ReadOnlySpan<int> jobs, double end)
    {
        var cost = 0.0;
        foreach (var job in jobs) cost += Cost(job, end);
        return cost;
    }

    /// <summary>Whether a cost is below another by more than rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsBelow(double cost, double other) => cost < other - 1e-7 - (1e-11 * Math.Abs(other));
}
