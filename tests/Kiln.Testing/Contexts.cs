using Kiln.Dispatching;
using Xunit;

namespace Kiln.Testing;

/// <summary>Runs parts of a method outside the scheduler.</summary>
internal static class Contexts
{
    public static SolveContext For(Problem problem, Budget? budget = null) => Of(new Instance(problem), budget);

    public static SolveContext Of(Instance x, Budget? budget = null) => new(
        x, budget ?? new(null, null, default), new(DispatchMethods.All[0], new Dictionary<string, string>()), 1, 1);

    /// <summary>The checker's report on a plan, which must break no rule.</summary>
    public static CheckReport Check(Instance x, Plan plan)
    {
        Batch[] batches =
        [
            .. plan.Batches.Select(batch =>
            new Batch(x.Problem.Machines[batch.Machine].Id, x.ToTime(batch.Start), x.ToTime(batch.End), null,
                [.. batch.Jobs.Select(job => x.JobAt(job).Id)])
            {
                Items = x.Problem.HasItems ? [.. batch.Jobs.Select(x.ItemOf)] : null,
            }),
        ];
        var placed = plan.Batches.SelectMany(batch => batch.Jobs).ToHashSet();
        var finished = Enumerable.Range(0, x.OperationCount).GroupBy(operation => x.JobAt(operation).Id)
            .Where(job => job.All(placed.Contains)).Select(job => job.Key);
        var left = x.Problem.Jobs.Select(job => job.Id).Except(finished);
        var report = Checker.Check(x.Problem, new()
        {
            Batches = batches,
            Unscheduled =
            [.. left.Select(id => new UnscheduledJob(id, ""))]
        });
        Assert.Empty(report.Violations);
        return report;
    }
}
