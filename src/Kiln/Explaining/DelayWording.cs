using static Kiln.Wording;

namespace Kiln.Explaining;

/// <summary>Tells what happened to one job, in lines that are safe for a terminal.</summary>
internal sealed class DelayWording(Problem problem)
{
    private const int NamedBatches = 8;
    private const int NamedJobs = 4;

    public IEnumerable<string> Describe(JobAccount account)
    {
        var (job, visits, end, delay, reason) = account;
        var name = $"Job {Quote(job.Id)}";
        var isPlain = visits is [{ Item: { Part: 0, Operation.Step: null } }];
        var table = isPlain ? [] : visits.SelectMany(Describe).ToList();
        if (end is null) return [$"{name} is unscheduled. {Printable(reason!)}", .. table];
        var runs = isPlain ? $"It runs {Place(visits[0].Batch)}" : $"It ends at {At(end.Value)}";
        if (job.Due is not { } due) return [$"{name} has no due date, so it is never late. {runs}.", .. table];
        var times = $"{runs}, and is due at {At(due)}.";
        if (delay is null) return [$"{name} is on time, with {Span(due - end.Value)} to spare. {times}", .. table];
        var steps = delay.Steps.Where(step => step.Lost > 0).ToList();
        return
        [
            $"{name} is {Span(delay.Lateness)} late. {times}",
            .. table,
            "",
            .. isPlain || steps.Count == 0
                ? [] : (string[])[$"{Name(delay.Worst.Item)} loses the most: {Span(delay.Worst.Lost)}."],
            $"No plan could avoid: {Span(delay.Unavoidable)}",
            "  " + Unavoidable(delay),
            .. delay is { Running: { } running, Unavoidable: > 0 }
                ? (string[])[$"  {Quote(running.Machine.Id)} was already running a batch, until {At(running.Completion)}."] : [],
            $"Waiting for {(isPlain && job.After is null ? "the batch's " : "")}other jobs: {Span(delay.ForJobs)}",
            .. steps.Where(step => step.ForJobs > 0).SelectMany(step => Section(step, step.ForJobs, Partners(step))),
            $"Waiting for the machine: {Span(delay.ForMachine)}",
            .. steps.Where(step => step.ForMachine > 0).SelectMany(step => Section(step, step.ForMachine, Occupants(step))),
        ];

        IEnumerable<string> Section(StepDelay step, decimal lost, IEnumerable<string> lines) => isPlain
            ? lines.Select(line => "  " + line)
            : lines.Select(line => "    " + line).Prepend($"  {Name(step.Item)}: {Span(lost)}");
    }

    private static string Name(ResolvedItem item)
    {
        var part = $"art {Number(item.Part)} (size {Number(item.Size)})";
        return item.Operation.Step is not { } step ? (item.Part == 0 ? "The whole job" : $"P{part}")
            : $"Step {Quote(step.Id!)}{(item.Part == 0 ? "" : $" of p{part}")}";
    }

    private string Place(ResolvedBatch run) => $"on {Quote(run.Machine.Id)} from {At(run.Batch.Start)} to {At(run.Batch.End)}"
        + (run.Completion > run.Batch.End ? $" (unloaded at {At(run.Completion)})" : "");

    private IEnumerable<string> Describe(VisitAccount visit)
    {
        yield return $"  {Name(visit.Item)} {(visit.Batch.IsHistory ? "has started" : "runs")} {Place(visit.Batch)}.";
        foreach (var (after, length, least, most) in visit.Waits.Where(wait => wait is not { Length: 0, Most: null }))
        {
            var limits =
                (least > 0 ? $", at least {Number(least)}" : "") + (most is { } limit ? $", at most {Number(limit)}" : "");
            yield return $"    It waits {Span(length)} after {Quote(after)}{limits}.";
        }
    }

    private string Unavoidable(Delay delay) => delay.Steps.All(step => step.Batch.IsHistory)
        ? "It had started when this plan was made."
        : (delay.FollowsPast ? "Given the present and what had started" : $"Released at {At(delay.Job.Release)}")
            + $", it could end at {At(delay.EarliestEnd)} at the earliest.";

    private IEnumerable<string> Partners(StepDelay step)
    {
        var ready = At(step.Wait.From);
        if (step.Predecessor is { } earlier) yield return $"It comes after job {Quote(earlier)}, which ends at {ready}.";
        if (step.LastToArrive is { } last)
            yield return $"Job {Quote(last.Id)} is {(last.Release == step.Wait.From ? "released" : "ready")} last, at {ready}.";
        if (step.Longest is { } longest)
            yield return $"Job {Quote(longest.Id)} makes the batch last {Span(step.Batch.Batch.End - step.Batch.Batch.Start)}.";
    }

    private IEnumerable<string> Occupants(StepDelay step)
    {
        var wait = step.Wait;
        var batch = step.Batch.Batch;
        if (step.FasterMachine is { } faster) yield return $"The job takes less time on {Quote(faster.Id)}.";
        if (step.Batch.Completion - batch.End is > 0 and var stay)
            yield return $"The batch ends outside working time, and waits {Span(stay)} to be unloaded.";
        if (wait.From == batch.Start) yield break;
        yield return $"The batch is ready at {At(wait.From)}. Until it starts, {Quote(batch.Machine)}";
        if (wait.Setup > 0) yield return $"  is being set up for {Span(wait.Setup)}";
        var closed = step.Batch.Machine.Shifts is null ? "unavailable" : "outside its shifts";
        if (wait.Stopped > 0) yield return $"  is down or {closed} for {Span(wait.Stopped)}";
        if (wait.Idle > 0) yield return $"  stands idle for {Span(wait.Idle)}{IdleCause(problem, step.Batch)}";
        if (wait.Batches.Count == 0) yield break;
        yield return $"  runs {Counted(wait.Batches.Count, "other batch", "other batches")} for {Span(wait.Busy)}:";
        if (wait.Batches.Count > NamedBatches) yield return $"    {Number(wait.Batches.Count - NamedBatches)} earlier, then";
        foreach (var run in wait.Batches.TakeLast(NamedBatches))
        {
            var jobs = string.Join(", ", run.Batch.Jobs.Take(NamedJobs).Select(Quote));
            var more = run.Batch.Jobs.Count > NamedJobs ? $" and {Number(run.Batch.Jobs.Count - NamedJobs)} more" : "";
            var family = run.Family is null ? "" : $", family {Quote(run.Family)}";
            yield return $"    {At(run.Batch.Start)} to {At(run.Batch.End)}{family}: {jobs}{more}"
                + (run.IsHistory ? " (had started)" : "");
        }
    }

    /// <summary>The end of a sentence that names the rules for which a batch may wait although its machine is free.</summary>
    public static string IdleCause(Problem problem, ResolvedBatch batch)
    {
        var needs = batch.Machine.Needs.Concat(problem.FindFamily(batch.Family)?.Needs ?? []).Select(need => need.Resource);
        var hasLimit = batch.Items.Any(item => (problem.StepsOf(item.Job) ?? []).Skip(item.StepIndex + 1)
            .Any(step => step.MaxWait is not null || step.MaxWaitAfter is not null));
        List<string> causes = [.. needs.Distinct().Select(need => $"for {Quote(need)}")];
        if (hasLimit) causes.Add("to keep a later step's limit on waiting");
        return causes.Count == 0 ? "" : $", perhaps {string.Join(" or ", causes)}";
    }

    private static string Counted(decimal count, string one, string many) => $"{Number(count)} {(count == 1 ? one : many)}";

    private string Span(decimal length)
    {
        var unit = problem.Clock.Unit.ToString().ToLowerInvariant();
        return Counted(length, unit, unit + "s");
    }

    private string At(decimal time) => problem.Clock.Describe(time);
}
