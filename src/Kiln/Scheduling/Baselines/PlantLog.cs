using static Kiln.Wording;

namespace Kiln;

/// <summary>Matches the loads that a plant recorded to a problem's machines, jobs and steps. No rule judges them.</summary>
internal sealed class PlantLog(Problem problem, List<string> warnings)
{
    /// <summary>By job and part, the step that the log has shown last.</summary>
    private readonly Dictionary<(int Job, int? Part), int> lastStep = [];

    /// <summary>
    /// The log in the problem's clock, on the problem's machines, and with a step for each item that needs one.
    /// </summary>
    /// <exception cref="InputException">It is not a log of this problem.</exception>
    public Schedule Resolve(Schedule log)
    {
        var all = log.InClock(problem.Clock).Batches;
        var own = all.Where(batch => batch.Jobs.Any(id => problem.IndexOfJob(id) >= 0)).ToList();
        if (own.Count == 0)
        {
            var example = all.SelectMany(batch => batch.Jobs).FirstOrDefault();
            throw Refuse("The log has none of the problem's jobs. " + (example is null ? "None of its loads names any."
                : $"It names jobs such as {Quote(example)}.{Suggest(example, problem.Jobs.Select(job => job.Id))}"));
        }

        if (own.Find(batch => problem.FindMachine(batch.Machine) is null) is { } stray)
            throw Refuse($"The log has {List(stray.Jobs)} on {Quote(stray.Machine)}, which is not a machine of the problem."
                + Suggest(stray.Machine, problem.Machines.Select(machine => machine.Id)));
        if (own.Find(batch => batch.End < batch.Start || Math.Max(batch.End, -batch.Start) > Limits.Number) is { } wrong)
            throw Refuse($"The load of {List(wrong.Jobs)} on {Quote(wrong.Machine)} runs from "
                + $"{problem.Clock.Describe(wrong.Start)} to {problem.Clock.Describe(wrong.End)}. Mend its times.");
        Warn(all, own);
        return new()
        {
            Batches = [.. all.Where(batch => problem.FindMachine(batch.Machine) is not null).OrderBy(batch => batch.Start)
                .Select(WithSteps)],
        };
    }

    private static InputException Refuse(string message) => InputException.InOption(OptionNames.Baseline, message);

    private void Warn(IReadOnlyList<Batch> all, List<Batch> own)
    {
        var foreign = all.Except(own).Count(batch => problem.FindMachine(batch.Machine) is not null);
        if (foreign > 0)
            warnings.Add($"{foreign} of the log's loads hold no job of the problem, and count nothing. The plan did not have to "
                + "make room for them.");
        var early = own.Count(batch => batch.Start < 0);
        if (early > 0)
            warnings.Add($"{early} of the log's loads began before the problem's time 0, {problem.Clock.Describe(0)}. The plan "
                + "could not, and energy before then is not priced.");
    }

    private Batch WithSteps(Batch batch)
    {
        var items = batch.Jobs.Select((id, place) => batch.Items?.ElementAtOrDefault(place) ?? new() { Job = id })
            .Select(item => WithStep(item, batch)).ToList();
        var named = batch with { Items = items, Started = false };

        // The jobs tell the family where they can, since a log may call it otherwise.
        var usual = problem.Complete(problem.ItemsOf(named).Any() ? named with { Family = null } : named);
        return batch.End > batch.Start ? usual with { End = batch.End } : usual;
    }

    /// <summary>An item that names none of its job's steps is the next one that suits the load's family and machine.</summary>
    private BatchItem WithStep(BatchItem item, Batch batch)
    {
        if (problem.FindJob(item.Job) is not { } job) return item;
        if (problem.StepsOf(job) is not { } steps) return item with { Step = null };
        var key = (problem.IndexOfJob(job.Id), item.Part);
        var step = item.Step is null ? -1 : problem.IndexOfStep(job, item.Step);
        if (step < 0)
        {
            var machine = problem.FindMachine(batch.Machine)!;
            var next = lastStep.TryGetValue(key, out var last) ? last + 1 : problem.FirstStepOf(job);
            var hasKnownFamily = problem.FindFamily(batch.Family) is not null;
            step = Enumerable.Range(0, steps.Count)
                .OrderByDescending(each => hasKnownFamily && steps[each].Family == batch.Family)
                .ThenByDescending(each => MayRun(new(job, steps[each]), machine))
                .ThenBy(each => each < next).ThenBy(each => Math.Abs(each - next)).First();
        }

        lastStep[key] = step;
        return item with { Step = steps[step].Id };
    }

    private bool MayRun(Operation operation, Machine machine) => problem.DurationOf(operation, machine) is not null
        && machine.Families?.Contains(operation.Family) != false && operation.Machines?.Contains(machine.Id) != false;
}
