namespace Kiln;

/// <summary>Finds the trade-off between two measures. Safe to call from several threads at once.</summary>
public static class FrontFinder
{
    /// <summary>Finds the best front that the method can within the limits. Cancelling returns the best so far.</summary>
    /// <exception cref="InputException">An option is wrong, or the method cannot honour something in the problem.</exception>
    public static FrontResult Find(
        Problem problem, Measure first, Measure second, SolveOptions? options = null, CancellationToken cancellation = default) =>
        Find(problem, first, second, options, null, cancellation);

    /// <summary>
    /// The same, calling <paramref name="progress"/> when the front improves: on a solver's thread, one call at a time.
    /// <see cref="SolveOptions.Progress"/> is not called.
    /// </summary>
    /// <exception cref="InputException">An option is wrong, or the method cannot honour something in the problem.</exception>
    public static FrontResult Find(
        Problem problem, Measure first, Measure second, SolveOptions? options,
        Action<FrontProgress>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return new FrontRun(problem, first, second, options ?? new()) { Progress = progress }.Run(cancellation);
    }
}
