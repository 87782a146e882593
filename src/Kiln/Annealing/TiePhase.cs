using Kiln.Bounds;

namespace Kiln.Annealing;

/// <summary>An engine's search from a plan, for one with the same objective and a lower tie-break.</summary>
/// <param name="start">The run's best plan.</param>
/// <param name="budget">The time, and the moves for each thread.</param>
/// <param name="round">Counts from 0, for the engine to vary its search and its seeds.</param>
/// <returns>What it found, in an order that does not depend on timing. Worse plans do no harm.</returns>
internal delegate IEnumerable<Plan> TieRound(Plan start, Budget budget, int round);

/// <summary>
/// The last phase of a run, which lowers the tie-break. It works in rounds, until the tie-break meets its bound or stalls.
/// After a proof it may have most of the budget; otherwise it has what <see cref="Before"/> has kept back.
/// </summary>
internal static class TiePhase
{
    private const double ReservedShare = 0.03;

    /// <summary>
    /// About what a round takes that makes no move, since it cuts and joins a plan. With less time, none begins.
    /// </summary>
    private const double MicrosecondsPerOperation = 3;

    /// <summary>A round has this many moves for each operation and thread, but no fewer than the least.</summary>
    private const long MovesPerOperation = 1_000;
    private const long LeastMoves = 5_000;

    /// <summary>
    /// The phase has stalled after so many rounds in a row that lower the tie-break by less than the least share. A large
    /// problem gets only the rounds that fit into the most moves.
    /// </summary>
    private const int MostIdleRounds = 10;
    private const long MostIdleMoves = 3_000_000;
    private const double LeastGainShare = 1e-3;

    /// <summary>What is left of the run's budget, less the part that this phase needs.</summary>
    public static Budget Before(SolveContext context, CancellationToken cancellation)
    {
        var whole = context.Budget;
        var share = context.Order.HasTieBreak && IsEnough(context, whole.Time * ReservedShare) ? ReservedShare : 0;
        var time = whole.Remaining - (whole.Time * share);
        var moves = whole.Iterations - (long?)(whole.Iterations * share);
        return new(time < TimeSpan.Zero ? TimeSpan.Zero : time, moves, cancellation);
    }

    /// <summary>Runs the phase. The engine counts its moves in the context.</summary>
    public static void Run(SolveContext context, TieRound search)
    {
        var whole = context.Budget;
        var order = context.Order;
        if (!order.HasTieBreak || !HasTime(context)) return;
        context.BreaksTies = true;
        var bound = LowerBound(context);
        var roundMoves = Math.Max(LeastMoves, MovesPerOperation * context.Instance.OperationCount);
        var patience = Math.Clamp(MostIdleMoves / roundMoves, 1, MostIdleRounds);
        var movesLeft = whole.Iterations is { } limit
            ? Math.Max((long)(limit * ReservedShare), limit - (context.Iterations / context.Threads)) : long.MaxValue;
        for (int round = 0, idle = 0; idle < patience && movesLeft > 0 && HasTime(context) && !IsSettled(context, bound); round++)
        {
            var start = context.Best!;
            var moves = Math.Min(roundMoves, movesLeft);
            foreach (var plan in search(start, new(whole.Remaining, moves, whole.Cancellation), round)) context.Offer(plan);
            movesLeft -= moves;
            var gain = order.TieOf(start) - order.TieOf(context.Best!);
            idle = gain > LeastGainShare * Math.Abs(order.TieOf(start)) ? 0 : idle + 1;
        }
    }

    private static bool HasTime(SolveContext context) => !context.Budget.IsSpent && IsEnough(context, context.Budget.Remaining);

    private static bool IsEnough(SolveContext context, TimeSpan? time) =>
        !(time?.TotalMicroseconds < MicrosecondsPerOperation * context.Instance.OperationCount);

    /// <summary>No plan that places every job has a lower tie-break.</summary>
    private static double LowerBound(SolveContext context)
    {
        var x = context.Instance;
        if (!MeasureBounds.Scope.Takes(x) || !x.Problem.TieBreak.Measures.All(MeasureBounds.Scope.Measures.Contains))
            return double.NegativeInfinity;
        var bounds = new MeasureBounds(x);
        return x.Problem.TieBreak.Measures.Sum(measure => context.Order.TieWeights[(int)measure] * bounds[measure]);
    }

    private static bool IsSettled(SolveContext context, double bound)
    {
        var best = context.Best!;
        var tie = context.Order.TieOf(best);
        if (best.Missing == 0 && tie - bound <= Plan.Tolerance(tie)) return true;

        // Where nothing is new and nothing has moved, every other plan moves more.
        return context.Previous is { } previous && !previous.Start.Contains(-1) && previous.Moved(best) == 0;
    }
}
