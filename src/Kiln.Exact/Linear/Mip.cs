using Kiln.Exact.Native;

namespace Kiln.Exact.Linear;

/// <summary>What a solver spends its time on, once it has a start.</summary>
internal enum MipEffort
{
    /// <summary>The solver's own choice.</summary>
    Balanced,

    /// <summary>On nodes, and none on heuristics or strong branching, since the start is already near the best.</summary>
    ProofOnly,
}

/// <summary>One solve of a mixed-integer programme. The callbacks run on the caller's thread.</summary>
internal sealed class Mip(ScaledModel scaled)
{
    private const double LeastGap = 1e-7;

    /// <summary>A value for every column, of which only the integer ones are read.</summary>
    public double[]? Start { get; init; }

    /// <summary>It stops once its bound is this near its solution, in the problem's units.</summary>
    public double Gap { get; init; }

    public MipEffort Effort { get; init; }

    public required Action<double[]> Improved { get; init; }

    /// <summary>Told of each higher bound, but of none where the model's numbers cannot support one.</summary>
    public Action<SolverBound>? Bounded { get; init; }

    /// <summary>The branch-and-bound nodes that it took.</summary>
    public long Nodes { get; private set; }

    /// <summary>Says whether it reached the optimum.</summary>
    public bool Solve(SolverLimits limits)
    {
        var optimal = false;
        NativeRun.Run(limits, run =>
        {
            var bound = double.NegativeInfinity;
            using var highs = new Highs(scaled, relaxed: false)
            {
                ShouldStop = () => run.IsStopped,
                Improved = values => run.Post(() => Improved(values)),
                Bounded = Raise,
            };
            Configure(highs, limits);
            var reached = highs.Run();
            var nodes = highs.Nodes;
            if (highs.HasSolution)
            {
                highs.Improved(highs.Solution().Values);
                Raise(highs.Bound);
            }

            run.Post(() =>
            {
                optimal = reached;
                Nodes = nodes;
            });

            void Raise(double value)
            {
                if (!scaled.SupportsBounds || !(value > bound) || !double.IsFinite(value)) return;
                bound = value;
                run.Post(() => Bounded?.Invoke(scaled.Bound(value)));
            }
        });
        return optimal;
    }

    private void Configure(Highs highs, SolverLimits limits)
    {
        highs.Set("random_seed", limits.NativeSeed);
        highs.Set("mip_rel_gap", 0.0);
        highs.Set("mip_abs_gap", Math.Max(LeastGap, Gap / scaled.CostUnit));
        if (limits.Budget.Remaining is { } time) highs.Set("time_limit", time.TotalSeconds);
        if (limits.Budget.Iterations is { } nodes) highs.Set("mip_max_nodes", (int)Math.Clamp(nodes, 1, int.MaxValue));
        if (Start is null) return;

        // With any integer column left open, HiGHS would report the bounds of the restricted model as its own.
        int[] whole = [.. Enumerable.Range(0, Start.Length).Where(column => scaled.Model.Columns[column].IsInteger)];
        highs.StartFrom(whole, Array.ConvertAll(whole, column => Start[column]));
        highs.Set("mip_heuristic_run_feasibility_jump", false);
        if (Effort == MipEffort.Balanced) return;
        highs.Set("mip_heuristic_effort", 0.0);
        highs.Set("mip_heuristic_run_rins", false);
        highs.Set("mip_heuristic_run_rens", false);
        highs.Set("mip_heuristic_run_root_reduced_cost", false);
        highs.Set("mip_pscost_minreliable", 0);
    }
}
