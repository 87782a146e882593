namespace Kiln;

/// <summary>Answers a manager's questions about plans. Safe to call from several threads at once.</summary>
/// <remarks>For what a plan saves, and for a margin, see <see cref="SolveOptions"/>.</remarks>
public static class Questions
{
    /// <summary>
    /// When these jobs can end: without harm to any other, and at the soonest. Without a limit in the options, it takes two
    /// seconds.
    /// </summary>
    /// <param name="problem">The problem, with the jobs in it.</param>
    /// <param name="jobs">The ids of the jobs.</param>
    /// <param name="options">As for a replan. <see cref="SolveOptions.Previous"/> is the plan that others rely on.</param>
    /// <param name="cancellation">Ends the search, which returns its best so far.</param>
    /// <exception cref="InputException">A job is unknown, or the previous plan is absent or of another problem.</exception>
    public static PromiseResult Promise(
        Problem problem, IReadOnlyList<string> jobs, SolveOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(jobs);
        ArgumentNullException.ThrowIfNull(options);
        return new PromiseRun(problem, jobs, options, cancellation).Run();
    }

    /// <summary>Replays a plan many times, with batches that run long and jobs that come late.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="plan">A plan of it.</param>
    /// <param name="options">The noise, and the number of replays.</param>
    /// <param name="cancellation">Ends the simulation, which reports on the replays so far.</param>
    /// <exception cref="InputException">An option is out of range, or the plan breaks the problem's rules.</exception>
    public static SimulationResult Simulate(
        Problem problem, Schedule plan, SimulationOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(plan);
        ArgumentNullException.ThrowIfNull(options);
        return new SimulationRun(problem, plan, options).Run(cancellation);
    }

    /// <summary>Plans several scenarios, and judges each against the first.</summary>
    /// <param name="scenarios">Two or more, with one objective.</param>
    /// <param name="options">
    /// As for one problem. The time limit is for all scenarios together, and times are those of the first.
    /// </param>
    /// <param name="cancellation">Ends the search, which returns its best so far.</param>
    /// <exception cref="InputException">An option is wrong, or the scenarios' objectives cannot be compared.</exception>
    public static ComparisonResult Compare(
        IReadOnlyList<Scenario> scenarios, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        return new ComparisonRun(scenarios, options ?? new(), cancellation).Run();
    }
}
