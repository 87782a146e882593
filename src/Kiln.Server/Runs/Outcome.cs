namespace Kiln.Server.Runs;

/// <summary>What a run has found: one schedule, or those of a front.</summary>
/// <param name="Schedules">At least one.</param>
/// <param name="Objectives">The measures of a front; null for a single schedule.</param>
internal sealed record Outcome(IReadOnlyList<Schedule> Schedules, IReadOnlyList<Measure>? Objectives = null)
{
    public Baseline? Baseline { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The answer to a question, as JSON. There is then no schedule.</summary>
    public byte[]? Answer { get; init; }

    public Front? Front => Objectives is null ? null : new() { Objectives = Objectives, Schedules = Schedules };

    public SolveResult Result => new() { Schedule = Schedules[0], Baseline = Baseline, Warnings = Warnings };

    private int Unscheduled => Schedules[0].Unscheduled.Count;

    public static Outcome Of(Front front) => new(front.Schedules, front.Objectives);

    /// <summary>One schedule of a front.</summary>
    public Outcome At(int point) =>
        point < Schedules.Count
            ? this with { Schedules = [Schedules[point]], Objectives = null }
            : throw new InputException("point", $"There is no point {point}. Give one from 0 to {Schedules.Count - 1}.");

    /// <summary>
    /// This, with whatever an earlier attempt did better. Not every method starts from the plan that it is given.
    /// </summary>
    /// <param name="earlier">What that attempt left.</param>
    /// <param name="moveCost">The cost of moving a job; null where the run is no replan.</param>
    public Outcome NoWorseThan(Outcome earlier, decimal? moveCost = null) => this with
    {
        Schedules = Unscheduled != earlier.Unscheduled ? (Unscheduled < earlier.Unscheduled ? Schedules : earlier.Schedules)
            : Objectives is [var first, var second] ? Merged(earlier, first, second)
            : [Better(Schedules[0], earlier.Schedules[0], moveCost)],
        Baseline = Baseline ?? earlier.Baseline,
    };

    private static Schedule Better(Schedule fresh, Schedule earlier, decimal? moveCost)
    {
        var best = Rank(earlier, moveCost).CompareTo(Rank(fresh, moveCost)) < 0
            ? earlier with { Run = fresh.Run is { } info ? info with { MovedJobs = earlier.Run?.MovedJobs } : null }
            : fresh;

        // Incomplete schedules may leave out different jobs, and a bound holds for one set of jobs.
        if (best.Unscheduled.Count > 0 || new[] { fresh.LowerBound, earlier.LowerBound }.Max() is not { } bound) return best;
        return bound >= best.Objective
            ? best with { LowerBound = best.Objective, Status = ScheduleStatus.Optimal }
            : best with { LowerBound = bound };
    }

    private static (decimal Cost, int Moves) Rank(Schedule schedule, decimal? moveCost)
    {
        var moves = moveCost is null ? 0 : schedule.Run?.MovedJobs ?? 0;
        return (schedule.Objective + ((moveCost ?? 0) * moves), moves);
    }

    /// <summary>The point that continues the previous plan stays, also where another beats it.</summary>
    private List<Schedule> Merged(Outcome earlier, Measure first, Measure second)
    {
        var kept = Undominated(Schedules.Concat(earlier.Schedules), first, second);
        if (Front!.Continuation is not { } index || kept.Contains(Schedules[index])) return kept;
        var own = Schedules[index].Measures;
        kept.RemoveAll(other => other.Measures[first] == own[first] && other.Measures[second] == own[second]);
        kept.Insert(kept.FindLastIndex(other => other.Measures[first] <= own[first]) + 1, Schedules[index]);
        return kept;
    }

    private static List<Schedule> Undominated(IEnumerable<Schedule> schedules, Measure first, Measure second)
    {
        var kept = new List<Schedule>();
        foreach (var schedule in schedules.OrderBy(schedule => schedule.Measures[first])
            .ThenBy(schedule => schedule.Measures[second]))
            if (kept.Count == 0 || schedule.Measures[second] < kept[^1].Measures[second]) kept.Add(schedule);
        return kept;
    }
}
