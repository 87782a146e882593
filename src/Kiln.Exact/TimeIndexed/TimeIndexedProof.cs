using Kiln.Exact.Linear;
using Kiln.Exact.Native;

namespace Kiln.Exact.TimeIndexed;

/// <summary>Bounds and solves the time-indexed model, given a complete plan.</summary>
internal static class TimeIndexedProof
{
    /// <summary>
    /// The relaxation's bound; then, with <paramref name="branch"/>, the search over the columns that it leaves.
    /// </summary>
    public static void Run(Proof proof, TimeGrid first, bool branch)
    {
        for (var grid = first; grid is not null; grid = grid.Longer())
        {
            if (NativeRun.Get(proof.Limits, () => new TimeIndexedModel(grid, proof.Limits)) is not { } formulation) return;
            var relaxation = LinearRelaxation.Solve(formulation.Model, proof.Rounding.Step, proof.Limits, proof.Bound);
            if (relaxation is null || !branch) return;
            relaxation.Narrow(formulation.Model, proof.Context.Best!.Cost, proof.Rounding.Error(relaxation.Bound));
            if (!proof.Solve(() => formulation) || !grid.IsExact) return;
        }
    }
}
