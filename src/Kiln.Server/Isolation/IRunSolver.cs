using Kiln.Server.Store;

namespace Kiln.Server.Isolation;

/// <summary>Solves a stored run, in this process or in another.</summary>
internal interface IRunSolver
{
    /// <summary>Blocks until the run ends, and returns its result.</summary>
    /// <param name="request">The run.</param>
    /// <param name="improved">Called on this thread with each better plan.</param>
    /// <param name="stop">Asks the method to end with its best plan.</param>
    /// <param name="abort">Ends a method that does not obey <paramref name="stop"/>, where that is possible.</param>
    /// <exception cref="InputException">The method refuses the run.</exception>
    /// <exception cref="SolverLostException">The solver ended without a result.</exception>
    Snapshot Solve(SolveRequest request, Action<Snapshot> improved, CancellationToken stop, CancellationToken abort);
}

/// <summary>A run exactly as the store has it, so that a new field of a problem or a new option needs no change here.</summary>
/// <param name="Run">The claimed run.</param>
/// <param name="Input">Its problem and settings.</param>
/// <param name="Plan">What an earlier attempt left.</param>
/// <param name="Cores">The cores that it may use.</param>
internal sealed record SolveRequest(Run Run, RunInput Input, RunPlan? Plan, int Cores);

/// <summary>A solver ended without a result. The message is for the run's owner, and the details are for the log.</summary>
internal sealed class SolverLostException(string message, string details = "") : Exception(message)
{
    public const string Unexpected = "An unexpected fault ended the run. The worker's log has the details.";

    public string Details => details;

    /// <summary>Whether the cause may lie outside the run, so that another attempt could succeed.</summary>
    public bool MayRetry { get; init; }

    public static SolverLostException OutOfMemory(string cause, string details = "") => new(
        $"The run ran out of memory: {cause}. Use the method auto or search, which need the least, or give it more memory.",
        details);
}
