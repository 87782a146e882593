namespace Kiln.Literature.Tardiness;

/// <summary>
/// Plans as a planner must who learns of each job only Δt before it arrives: whenever a job comes into view, what has started
/// stays, and the rest of what is known is planned again.
/// </summary>
/// <param name="x">The whole problem.</param>
/// <param name="forecast">Δt in ticks.</param>
internal sealed class RollingHorizon(Instance x, long forecast)
{
    private readonly int[] byRelease = [.. Enumerable.Range(0, x.OperationCount).OrderBy(job => x.Release[job])];
    private readonly Machine[] machines = [.. x.Problem.Machines];
    private readonly MachineState[] states =
        [.. Enumerable.Range(0, x.MachineCount).Select(machine => Placement.Initial(x, machine))];
    private readonly SortedSet<int> open = [];
    private readonly List<PlannedBatch> started = [];
    private int seen;
    private long now;

    /// <summary>The jobs that are not yet in view.</summary>
    public int Unseen => byRelease.Length - seen;

    public Plan Plan => new(x, started);

    /// <summary>Plans what is known, and keeps the batches that start before the next job comes into view.</summary>
    /// <param name="solve">Plans a problem, and lists each machine's batches by start.</param>
    /// <param name="seesAll">Whether to drop the horizon, and finish in this step.</param>
    /// <returns>Whether there is more to do.</returns>
    public bool Advance(Func<Problem, IEnumerable<Batch>> solve, bool seesAll = false)
    {
        while (Unseen > 0 && (seesAll || x.Release[byRelease[seen]] <= now + forecast)) open.Add(byRelease[seen++]);
        var next = Unseen > 0 ? x.Release[byRelease[seen]] - forecast : Instance.Never;
        if (CanStartBefore(next))
        {
            var known = new Problem(x.Problem.Data with
            {
                Jobs = [.. open.Select(job => x.Problem.Jobs[x.Source[job]])],
                Machines = [.. machines.Select(FromNow)],
                Objective = x.Problem.Objective,
            });
            foreach (var sequence in solve(known).GroupBy(batch => batch.Machine))
            {
                foreach (var batch in sequence)
                    if (!StartIfBefore(batch, next)) break;
            }
        }

        now = next;
        return Unseen > 0;
    }

    private Machine FromNow(Machine machine) => machine with { AvailableFrom = Math.Max(machine.AvailableFrom, x.ToTime(now)) };

    // With setups a machine can start work on a job before it arrives.
    private bool CanStartBefore(long time) =>
        open.Any(job => x.Release[job] < time || x.Has(Rules.Setups))
        && machines.Any(machine => x.ToTicks(machine.AvailableFrom) < time);

    private bool StartIfBefore(Batch batch, long time)
    {
        var index = x.Problem.IndexOfMachine(batch.Machine);
        int[] jobs = [.. batch.Jobs.Select(x.IndexOf)];
        var start = x.ToTicks(batch.Start);
        if (start - x.SetupTime(index, states[index].Family, x.Family[jobs[0]]) >= time) return false;
        started.Add(x.Batch(index, start, jobs));
        states[index] = Placement.After(x, started[^1]);
        open.ExceptWith(jobs);
        machines[index] = machines[index] with { AvailableFrom = batch.End, InitialFamily = batch.Family };
        return true;
    }
}
