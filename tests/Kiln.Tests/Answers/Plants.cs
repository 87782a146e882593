using Kiln.Tests.Solving;

namespace Kiln.Tests.Answers;

/// <summary>Random problems with every rule, and what the tests of the questions ask of plans.</summary>
internal static class Plants
{
    public const Rules EveryRule = RandomProblems.ShopRules | RandomProblems.RouteRules | Rules.Splitting;

    public static SolveOptions Quick { get; } = Shop.Brief with { Iterations = 300 };

    /// <summary>Every other one has routes, parts and resources.</summary>
    public static Problem Draw(int seed, int? jobs) =>
        RandomProblems.DrawShop(seed, seed % 2 == 0 ? EveryRule : RandomProblems.ShopRules, jobs);

    /// <summary>By id, when each finished job ends.</summary>
    public static Dictionary<string, decimal> Ends(this Schedule plan) =>
        plan.Batches.SelectMany(batch => batch.Jobs, (batch, job) => (Job: job, End: batch.Unloaded ?? batch.End))
            .Where(entry => plan.Unscheduled.All(left => left.Job != entry.Job))
            .GroupBy(entry => entry.Job).ToDictionary(job => job.Key, job => job.Max(entry => entry.End));

    public static void AssertValid(Problem problem, Schedule plan)
    {
        var report = Checker.CheckReplan(problem, plan, plan.Run?.Now);
        Assert.Empty(report.Violations);
        Assert.Equal(report.Objective, plan.Objective);
    }

    public static Problem Without(this Problem problem, string id) => new(problem.Data with
    {
        Objective = problem.Objective,
        Jobs = [.. problem.Jobs.Where(job => job.Id != id)],
    });

    /// <summary>The problem with the plan's batches before a time as facts.</summary>
    public static Problem WithStarted(this Problem problem, Schedule plan, decimal now) => new(problem.Data with
    {
        Started = [.. plan.Batches.Where(batch => batch.Start < now).Select(batch =>
            new StartedBatch { Machine = batch.Machine, Start = batch.Start, Jobs = batch.Jobs, Items = batch.Items })],
    });

    /// <summary>A job that could be new: it is in no pin, and none comes after it.</summary>
    public static string? NewJob(Problem problem) => problem.Jobs.Select(job => job.Id).LastOrDefault(id =>
        !problem.Pinned.Any(pin => pin.Jobs.Contains(id)) && !problem.Jobs.Any(job => job.After?.Contains(id) == true));
}
