using static Kiln.Wording;

namespace Kiln;

// Jobs, their steps and their order.
internal sealed partial class Validation
{
    private void Check(Job job)
    {
        var hasSteps = job.Route is not null || job.Steps is not null;
        if (!hasSteps) Check("", new Operation(job, null));
        Positive("size", job.Size);
        Earliest("release", job.Release);
        InRange("due", job.Due);
        NotNegative("weight", job.Weight);
        Earliest("latestStart", job.LatestStart);
        Earliest("deadline", job.Deadline);
        Positive("splitBy", job.SplitBy);
        if (job.Uses is not null)
        {
            foreach (var (name, amount) in job.Uses) NotNegative($"uses.{Printable(name)}", amount);
        }

        if (hasSteps) CheckRoute(job);
        else if (job.FromStep is not null) Fail("fromStep", "The job has no steps. Give it a route, or leave fromStep out.");
    }

    private void Check(string prefix, Operation operation)
    {
        var familyIsKnown = Known(prefix + "family", operation.Family, families, "family");
        Positive(prefix + "duration", operation.Duration);
        Positive(prefix + "maxDuration", operation.MaxDuration);
        foreach (var machine in operation.Machines ?? []) Known(prefix + "machines", machine, machines, "machine");
        if (operation.Range is var (from, to))
        {
            InRange(prefix + "range.from", from);
            InRange(prefix + "range.to", to);
            if (to < from) Fail(prefix + "range", $"It runs from {Number(from)} down to {Number(to)}. Are the two swapped?");
        }

        if (operation.Durations is { } durations)
        {
            if (durations.Count == 0) Fail(prefix + "durations", "It names no machine. Name one, or leave it out.");
            if (operation.Duration is not null) Fail(prefix + "durations", "There is a duration too. Keep one of the two.");
            foreach (var (machine, duration) in durations)
            {
                Known(prefix + "durations", machine, machines, "machine");
                Positive($"{prefix}durations.{Printable(machine)}", duration);
            }
        }
        else if (familyIsKnown && ShortestDuration(operation) is null)
        {
            Fail(prefix + "duration", operation.Step is { } step
                ? $"Step {Quote(step.Id!)} has no duration. Give one to the step or to its family."
                : $"Job {Quote(operation.Job.Id ?? "")} has no duration. Give one to the job or to its family.");
        }
    }

    private decimal? ShortestDuration(Operation operation) =>
        operation.Duration ?? (operation.Durations is { Count: > 0 } own ? own.Values.Min()
            : operation.Family is { } family && shortestOfFamily.TryGetValue(family, out var shortest) ? shortest : null);

    private void CheckRoute(Job job)
    {
        (string Field, object? Value)[] ofSteps =
        [
            ("family", job.Family), ("duration", job.Duration), ("durations", job.Durations), ("maxDuration", job.MaxDuration),
            ("machines", job.Machines), ("range", job.Range),
        ];
        foreach (var (field, _) in ofSteps.Where(entry => entry.Value is not null))
            Fail(field, $"A job with steps has no {field} of its own. Give it to the steps.");
        if (job.Steps is not null && job.Route is not null) Fail("steps", "The job has a route too. Keep one of the two.");
        else if (job.Steps is not null) Check(job.Steps, job);
        if (!Known("route", job.Route, routes, "route")) return;
        var steps = job.Steps ?? data.Routes[routes[job.Route!]].Steps;
        if (job.FromStep is { } first && !steps.Any(step => step.Id == first))
            Fail("fromStep", $"The job has no step {Quote(first)}.{Suggest(first, steps.Select(step => step.Id!))}");
    }

    private void Check(IReadOnlyList<Step> steps, Job job)
    {
        if (steps.Count == 0) Fail("steps", "There is no step. Add at least one.");

        // For each step so far, the least time from the start of the first to its end.
        var ends = new Dictionary<string, decimal>();
        var time = 0m;
        foreach (var (i, step) in steps.Index())
        {
            var prefix = $"steps[{i}].";
            var before = errors.Count;
            Check(prefix, new Operation(job, step));
            NotNegative(prefix + "minWait", step.MinWait);
            NotNegative(prefix + "maxWait", step.MaxWait);
            if (i == 0 && (step.MinWait > 0 || step.MaxWait is not null))
                Fail(prefix + (step.MinWait > 0 ? "minWait" : "maxWait"),
                    "The first step has no step before it. A wait belongs to the step that follows the wait.");
            else if (step.MinWait > step.MaxWait)
                Fail(prefix + "minWait", $"Step {Quote(step.Id!)} must wait at least {Number(step.MinWait)} "
                    + $"and at most {Number(step.MaxWait.Value)}. Are the two swapped?");
            var isSound = errors.Count == before;
            if (isSound) time += step.MinWait;
            foreach (var (earlier, limit) in Entries(step.MaxWaitAfter)) CheckWait(prefix, step, earlier, limit, time, ends);
            if (isSound) time += ShortestDuration(new(job, step)) ?? 0;
            if (step.Id!.Length is 0 or > Limits.IdLength)
                Fail(prefix + "id", $"Give an id of 1 to {Limits.IdLength} characters.");
            if (!ends.TryAdd(step.Id, time)) Fail(prefix + "id", $"Two steps have the id {Quote(step.Id)}. Rename one of them.");
        }
    }

    private void CheckWait(string prefix, Step step, string earlier, decimal limit, decimal start, Dictionary<string,
        decimal> ends)
    {
        var field = $"{prefix}maxWaitAfter.{Printable(earlier)}";
        NotNegative(field, limit);
        if (!ends.TryGetValue(earlier, out var end))
            Fail(field, $"There is no step {Quote(earlier)} before step {Quote(step.Id!)}.{Suggest(earlier, ends.Keys)}");
        else if (limit >= 0 && data.Clock.Sum(start, -end) > limit)
            Fail(field, $"Step {Quote(step.Id!)} must start within {Number(limit)} of the end of step {Quote(earlier)}, "
                + $"but the steps and waits between them take at least {Number(start - end)}. Extend the limit.");
    }

    /// <summary>
    /// Takes away the jobs that wait for none, again and again. Each job that is left waits for another that is.
    /// </summary>
    private void CheckOrder()
    {
        if (!data.Jobs.Any(job => job.After is { Count: > 0 })) return;
        var before = data.Jobs.Select(job => (job.After ?? []).Select(id => jobs[id]).Where(other => other >= 0).ToArray())
            .ToArray();
        var waiting = Array.ConvertAll(before, others => others.Length);
        var later = before.Index().SelectMany(entry => entry.Item.Select(other => (other, entry.Index)))
            .ToLookup(pair => pair.other, pair => pair.Index);
        var free = new Queue<int>(Enumerable.Range(0, waiting.Length).Where(job => waiting[job] == 0));
        while (free.TryDequeue(out var done))
        {
            foreach (var job in later[done])
                if (--waiting[job] == 0) free.Enqueue(job);
        }

        var path = new List<int>();
        var seen = new HashSet<int>();
        var next = Array.FindIndex(waiting, count => count > 0);
        if (next < 0) return;
        for (; seen.Add(next); next = Array.Find(before[next], other => waiting[other] > 0)) path.Add(next);
        var cycle = path[path.IndexOf(next)..].ConvertAll(job => Quote(data.Jobs[job].Id));
        var chain = string.Join(" after ", cycle.Count > MostNamed ? [.. cycle[..MostNamed], "..."] : cycle);
        errors.Add(new($"jobs[{next}].after",
            $"These jobs wait for each other: {chain} after {cycle[0]}. Remove one of the links."));
    }
}
