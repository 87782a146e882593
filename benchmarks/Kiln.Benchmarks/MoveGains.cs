using Kiln.Annealing;
using Kiln.SingleStage;

namespace Kiln.Benchmarks;

/// <summary>How each move fares in one cooling run on a problem, for tuning the moves' shares.</summary>
internal static class MoveGains
{
    private const long Moves = 5_000_000;

    public static void Print(Problem problem)
    {
        var x = new Instance(problem);
        if (Partition.IsNeeded(x))
        {
            Console.Error.WriteLine("Give a problem that is small enough to anneal in one piece.");
            return;
        }

        var first = Scheduler.Solve(problem, new() { Method = "search", Iterations = 1, Threads = 1 }).Schedule;
        var start = WarmStart.From(x, new(x, first));
        var budget = new WorkerBudget(new(null, Moves, default), () => false);
        using var run = new AnnealingRun(new(x, Region.Whole(x, start), SearchCosts.Of(x)), budget, new(1));
        run.Cool(0, Moves, 1);
        Console.WriteLine($"{"move",-20}{"tries",12}{"accepted",12}{"gains",12}");
        foreach (var move in run.Annealer.Moves.Where(move => move.Counts.Tries > 0))
            Console.WriteLine($"{move.GetType().Name,-20}{move.Counts.Tries,12}{move.Counts.Accepted,12}{move.Counts.Gains,12}");
    }
}
