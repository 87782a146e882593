using Kiln.Dispatching;

namespace Kiln.Literature.Tardiness;

/// <summary>The plan of ATC-BATC that a method builds on, with the look-ahead that it then keeps.</summary>
internal sealed record AtcStart(Priorities Priorities, Plan Plan, double LookAhead)
{
    public static MethodParameter Parameter { get; } =
        new("k", "the best of 0.5, 1, ..., 5", "ATC's look-ahead, in mean durations.");

    public static IReadOnlyList<double> LookAheads(Settings settings) =>
        settings.Has("k") ? [settings.Number("k", 2, 0.001, 1_000)] : AtcBatc.LookAheads;

    public static AtcStart Of(SolveContext context)
    {
        var priorities = Priorities.Tardiness(context.Instance);
        var best = AtcBatc.Best(priorities, LookAheads(context.Settings), context.Budget);
        if (best.Passes == 0)
            context.Warn("Time ran out before ATC-BATC finished a pass, so a rougher rule chose the later batches.");
        return new(priorities, best.Plan, best.LookAhead);
    }

    /// <summary>The problem's jobs, family by family, those whose slack runs out first in front.</summary>
    public int[] Jobs(FamilyProblem problem) =>
        [.. problem.JobsOf.SelectMany(jobs => Priorities.ByFamily[problem.Instance.Family[jobs[0]]])];
}
