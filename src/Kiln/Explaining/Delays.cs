namespace Kiln.Explaining;

/// <summary>
/// Splits lateness by asking when the job would end alone, then with its batch, then as planned.
/// Each step is charged with the lateness that it adds, so slack before the due date absorbs the earlier steps first.
/// </summary>
internal sealed class Delays(Problem problem)
{
    private readonly Lazy<Instance> instance = new(() => new(problem));
    private readonly Dictionary<int, int[]> fastestFirst = [];

    /// <summary>Every late job of the schedule, by machine and start.</summary>
    public static List<Delay> Explain(Problem problem, Schedule schedule) =>
        new Delays(problem).Explain(ResolvedBatch.Of(problem, schedule));

    public List<Delay> Explain(List<ResolvedBatch> runs)
    {
        var delays = new List<Delay>();
        foreach (var group in runs.GroupBy(run => run.Machine.Id))
        {
            var onMachine = group.ToArray();
            MachineTimeline? timeline = null;
            foreach (var (position, run) in onMachine.Index())
            {
                var late = Array.FindAll(run.Jobs, job => run.Batch.End > job.Due);
                if (late.Length == 0) continue;
                timeline ??= new(problem, run.Machine, onMachine);
                var wait = timeline.WaitOf(position);
                var last = run.Jobs.MaxBy(job => job.Release)!;
                var longest = run.Jobs.MaxBy(job => problem.DurationOf(job, run.Machine) ?? 0)!;
                delays.AddRange(late.Select(job => Split(job, run, wait, last, longest)));
            }
        }

        return delays;
    }

    private Delay Split(Job job, ResolvedBatch run, MachineWait wait, Job last, Job longest)
    {
        var batch = run.Batch;
        var due = job.Due!.Value;
        var own = problem.DurationOf(job, run.Machine) ?? batch.End - batch.Start;
        var (machine, start, length) = Alone(job) ?? (run.Machine, batch.Start, own);
        var stretch = Math.Max(0, batch.End - batch.Start - own);

        // An edited schedule may break the rules, and so end sooner than is possible.
        var alone = Math.Min(start + length, batch.End);
        var together = Math.Clamp(Math.Max(start, wait.From) + length + stretch, alone, batch.End);
        var unavoidable = Math.Max(0, alone - due);
        var withJobs = Math.Max(0, together - due);
        return new(job, batch, alone, unavoidable, withJobs - unavoidable, batch.End - due - withJobs,
            last.Release > start ? last : null, stretch > 0 ? longest : null, length < own ? machine : null, wait);
    }

    /// <summary>Where the job ends first with no other job in the way. Setups are left out, so no plan does better.</summary>
    private (Machine Machine, decimal Start, decimal Length)? Alone(Job source)
    {
        var data = instance.Value;
        var job = data.IndexOf(source.Id);
        var family = data.Family[job];
        var release = Math.Max(0, data.Release[job]);
        if (!fastestFirst.TryGetValue(family, out var machines))
        {
            fastestFirst[family] = machines = [.. Enumerable.Range(0, data.MachineCount)
                .Where(machine => data.MaxLoad[data.Pair(family, machine)] > 0)
                .OrderBy(machine => data.FamilyDuration[data.Pair(family, machine)])];
        }

        var best = -1;
        var bestStart = 0L;
        var bestEnd = Instance.Never;
        foreach (var machine in machines)
        {
            var length = data.Duration(job, machine);
            if (release + length >= bestEnd) break;
            if (!data.Fits(job, machine)) continue;
            var start = data.Calendar[machine].EarliestStart(0, 0, release, length);
            if (start + length < bestEnd)
            {
                best = machine;
                bestStart = start;
                bestEnd = start + length;
            }
        }

        return best < 0 ? null : (problem.Machines[best], data.ToTime(bestStart), data.ToTime(bestEnd - bestStart));
    }
}
