using Kiln.Bounds;
using Kiln.Dispatching;

namespace Kiln.Splitting;

/// <summary>
/// A bound that holds for every division. It cuts each divisible job as finely as it can be, and makes the pieces jobs of their
/// own that share its weight. Any plan of any division is a plan of those pieces, and costs no less.
/// </summary>
internal static class DivisionBound
{
    private const long MostPieces = 200_000;
    private const int MostPiecesToImprove = 2_000;

    /// <summary>No plan that places every job costs less. Negative infinity where there would be too many pieces.</summary>
    public static double Of(Divisions divisions, SolveContext context, Budget budget)
    {
        var x = divisions.Instance;
        if (divisions.Jobs.Sum(job => ((job.Size / job.Unit) + 1.0) * job.Steps) > MostPieces) return double.NegativeInfinity;
        var finest = divisions.Jobs.Select(job =>
            Enumerable.Repeat(job.Unit, (int)(job.Size / job.Unit)).Append(job.Size % job.Unit).Where(size => size > 0)
                .ToArray());
        var pieces = new Instance(WithoutMaxJobs(x.Problem), divisions.Work([.. finest]) with
        {
            PartsAs = x.WeightOf(Measure.LateJobs) > 0 ? PartTreatment.FirstStandsForJob : PartTreatment.SeparateJobs,
        });
        var quick = LowerBounds.Quick(pieces);
        if (pieces.OperationCount > MostPiecesToImprove || !LagrangianRelaxation.Suits(pieces) || budget.IsSpent) return quick;
        var relaxed = new SolveContext(pieces, budget, context.Settings, context.Seed, 1);
        Dispatcher.Start(relaxed);
        relaxed.Bound(quick);
        LowerBounds.Improve(relaxed, budget);
        return relaxed.LowerBound;
    }

    // The pieces of one part would count as several jobs in their batch.
    private static Problem WithoutMaxJobs(Problem problem) => problem.Machines.All(machine => machine.MaxJobs is null)
        ? problem
        : problem.WithMachines([.. problem.Machines.Select(machine =>
            machine with { MaxJobs = null, Capacity = Math.Min(machine.Capacity, problem.Jobs.Sum(job => job.Size)) })]);
}
