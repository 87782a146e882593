using System.Diagnostics.CodeAnalysis;
using BenchmarkDotNet.Attributes;
using Kiln.SingleStage;

namespace Kiln.Benchmarks;

/// <summary>The time and the allocation of one move, at a middle temperature, on 300 jobs.</summary>
[MemoryDiagnoser]
[SuppressMessage("Design", "CA1001", Justification = "BenchmarkDotNet calls Release.")]
public class MoveKernels
{
    private const int Moves = 100_000;
    private SearchState? state;
    private Annealer? annealer;

    [Params("weightedTardiness", "weightedTardiness,lateJobs,makespan")]
    public string Measures { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        var problem = new Problem(Fab.Draw(300, families: 6, machines: 4).Data with { Objective = Objective.Parse(Measures) });
        var instance = new Instance(problem);
        var start = WarmStart.From(instance, new(instance, Scheduler.Solve(problem, new() { Method = "atc-batc" }).Schedule));
        state = new(instance, Region.Whole(instance, start), SearchCosts.Of(instance));
        annealer = new(state, new(1));
    }

    [GlobalCleanup]
    public void Release() => state?.Dispose();

    [Benchmark(OperationsPerInvoke = Moves)]
    public void Move() => annealer!.Run(Moves, annealer.Temperatures.At(0.5));
}
