using Kiln.Dispatching;
using Xunit;

namespace Kiln.Testing;

/// <summary>Runs parts of a method outside the scheduler.</summary>
internal static class Contexts
{
    public static SolveContext For(Problem problem, Budget? budget = null) => new(
        new(problem), budget ?? new(null, null, default), new(DispatchMethods.All[0], new Dictionary<string, string>()), 1, 1);

    /// <summary>The checker's report on a plan, which must break no rule.</summary>
    public static CheckReport Check(Instance x, Plan plan)
    {
        var ids = Array.ConvertAll(x.Source, job => x.Problem.Jobs[job].Id);
        Batch[] batches =
        [
            .. plan.Batches.Select(batch => new Batch(
                x.Problem.Machines[batch.Machine].Id, x.ToTime(batch.Start), x.ToTime(batch.End), null,
                    [.. batch.Jobs.Select(job => ids[job])])),
        ];
        var left = x.Problem.Jobs.Select(job => job.Id).Except(batches.SelectMany(batch => batch.Jobs));
        var report = Checker.Check(x.Problem,
            new() { Batches = batches, Unscheduled = [.. left.Select(id => new UnscheduledJob(id, ""))] });
        Assert.Empty(report.Violations);
        return report;
    }
}
