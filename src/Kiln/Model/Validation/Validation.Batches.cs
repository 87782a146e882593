using static Kiln.Wording;

namespace Kiln;

// The batches that a problem gives: pinned and started ones.
internal sealed partial class Validation
{
    private void Check(Pin pin)
    {
        Known("machine", pin.Machine ?? "", machines, "machine");
        Earliest("start", pin.Start);
        if (pin.Jobs.Count == 0) Fail("jobs", "The pinned batch has no jobs. Name some, or give the machine downtime instead.");
        foreach (var job in pin.Jobs) KnownJob(job ?? "");
        CheckItems(pin.Jobs, pin.Items);
    }

    private void Check(StartedBatch batch)
    {
        Known("machine", batch.Machine ?? "", machines, "machine");
        InRange("start", batch.Start);
        InRange("end", batch.End);
        if (batch.End <= batch.Start)
            Fail("end", $"It ends at {data.Clock.Describe(batch.End.Value)}, but starts at {data.Clock.Describe(batch.Start)}. "
                + "Give a later end, or none for the usual length.");
        CheckItems(batch.Jobs, batch.Items);

        // Only setups depend on the family that a machine last ran.
        if (data.Setups.Count > 0) Known("family", batch.Family, families, "family");
        if (batch.Jobs.Any(id => id is not null && jobs[id] >= 0)) return;
        if (batch.End is null && (batch.Family is null || !shortestOfFamily.ContainsKey(batch.Family)))
            Fail("end", "None of its jobs is in the problem, so its length is unknown. Give its end.");
        if (batch.Family is null && data.Setups.Count > 0)
            Fail("family", "None of its jobs is in the problem, so the setup after it is unknown. Give its family.");
    }

    private void CheckItems(IReadOnlyList<string> ids, IReadOnlyList<BatchItem>? items)
    {
        if (items is not null && !items.Select(item => item.Job).SequenceEqual(ids))
        {
            Fail("items", "The items differ from the jobs. Give one item for each entry of jobs, in that order.");
            return;
        }

        foreach (var (i, id) in ids.Index())
        {
            if (id is null || jobs[id] is not (>= 0 and var index)) continue;
            var item = items?[i] ?? new() { Job = id };
            var job = data.Jobs[index];
            var steps = job.Steps
                ?? (job.Route is { } route && routes.TryGetValue(route, out var at) ? data.Routes[at].Steps : null);
            var field = items is null ? "jobs" : $"items[{i}]";
            if (item.Step is { } name && steps?.Any(step => step.Id == name) != true)
                Fail(field + ".step",
                    $"Job {Quote(id)} has no step {Quote(name)}.{Suggest(name, steps?.Select(step => step.Id!) ?? [])}");
            if (item.Step is null && steps is { Count: > 1 })
                Fail(field, $"Job {Quote(id)} has several steps. Add an item that names the step.");
            if (item.Part is null != item.Size is null)
                Fail(field, "A part has both a number and a size. Give both, or neither.");
            if (item.Part < 1) Fail(field + ".part", "Parts are numbered from 1.");
            Positive(field + ".size", item.Size);
        }
    }

    private void KnownJob(string? id)
    {
        if (id is not null && jobs[id] < 0)
            Fail("jobs", $"There is no job {Quote(id)}.{Suggest(id, data.Jobs.Select(job => job.Id).OfType<string>())}");
    }
}
