using static Kiln.Wording;

namespace Kiln;

/// <summary>The rules that one batch must obey.</summary>
internal readonly struct BatchRules(Problem problem, ResolvedBatch run, MachineHours hours, List<Violation> violations)
{
    /// <summary>A part's share of what its job uses need not end after any number of places.</summary>
    private const int PlacesOfAShare = 10;

    public static void Check(Problem problem, ResolvedBatch run, MachineHours hours, List<Violation> violations)
    {
        var rules = new BatchRules(problem, run, hours, violations);
        rules.CheckLoad();
        if (run.Machine.Limits is { } limits) rules.CheckLimits(limits);
        rules.CheckRanges();
        rules.CheckLength();
        rules.CheckSequence();
        rules.CheckWorkingTime();
        foreach (var item in run.Items) rules.CheckItem(item);
    }

    private void CheckLoad()
    {
        var machine = run.Machine;
        var family = problem.FindFamily(run.Family);
        var load = 0m;
        foreach (var item in run.Items) load += item.Size;
        if (load > machine.Capacity)
            Fail("capacity", $"its load of {Number(load)} is above the capacity of {Number(machine.Capacity)}");
        if (load < machine.MinLoad)
            Fail("minLoad", $"its load of {Number(load)} is below the machine's minLoad of {Number(machine.MinLoad)}");
        if (load > family?.MaxLoad)
            Fail("maxLoad", $"its load of {Number(load)} is above the family's maxLoad of {Number(family.MaxLoad.Value)}");
        if (load < family?.MinLoad)
            Fail("minLoad", $"its load of {Number(load)} is below the family's minLoad of {Number(family.MinLoad.Value)}");
        if (family is not null && machine.MaxLoads is { } own && own.TryGetValue(family.Id, out var most) && load > most)
            Fail("maxLoads",
                $"its load of {Number(load)} is above the machine's maxLoads of {Number(most)} for {Name(family.Id)}");
        if (run.Items.Length > machine.MaxJobs)
            Fail("maxJobs", $"it has {run.Items.Length} jobs, more than the machine's maxJobs of {machine.MaxJobs}");
        if (machine.Families is { } qualified && (run.Family is null || !qualified.Contains(run.Family)))
            Fail("families", $"the machine is not qualified for {Name(run.Family)}");
        if (run.Batch.Family is { } stated && stated != run.Family)
            Fail("family", $"it is marked as family {Quote(stated)}, but {run.Items[0]} is of {Name(run.Family)}");
    }

    private void CheckLimits(IReadOnlyDictionary<string, decimal> limits)
    {
        foreach (var (name, limit) in limits)
        {
            var used = 0m;
            foreach (var item in run.Items) used += (item.Job.Uses?.GetValueOrDefault(name) ?? 0) * item.Size / item.Job.Size;
            if (Math.Round(used, PlacesOfAShare) > limit)
                Fail("limits", $"its jobs use {Number(used)} of {Quote(name)}, above the machine's limit of {Number(limit)}");
        }
    }

    private void CheckRanges()
    {
        ResolvedItem? highest = null;
        ResolvedItem? lowest = null;
        foreach (var item in run.Items)
        {
            if (item.Operation.Range is not { } range) continue;
            if (!(range.From <= highest?.Operation.Range?.From)) highest = item;
            if (!(range.To >= lowest?.Operation.Range?.To)) lowest = item;
        }

        if (highest?.Operation.Range is { } high && lowest?.Operation.Range is { } low && high.From > low.To)
            Fail("range", $"its ranges have no point in common: that of {lowest} ends at {Number(low.To)}, "
                + $"and that of {highest} begins at {Number(high.From)}");
    }

    private void CheckLength()
    {
        var longest = 0m;
        var ofFamily = problem.DurationOfFamily(run.Family, run.Machine);
        foreach (var item in run.Items)
        {
            var hasFamilyDuration = item.Operation is { Duration: null, Durations: null } && item.Operation.Family == run.Family;
            if ((hasFamilyDuration ? ofFamily : problem.DurationOf(item.Operation, run.Machine)) is { } duration)
                longest = Math.Max(longest, duration);
            else Fail("duration", $"{item} has no duration on this machine");
        }

        if (longest > 0 && Length != longest)
            Fail("duration", $"it lasts {Number(Length)}, but its longest job's duration is {Number(longest)}");
    }

    private void CheckSequence()
    {
        if (run.Before is { } before && run.SetupStart < before.Completion)
        {
            var other = before.Batch.Jobs.Count > 0 ? $"the batch of job {Quote(before.Batch.Jobs[0])}" : "a started batch";
            var waits = before.Completion > before.Batch.End ? $" and is unloaded at {At(before.Completion)}" : "";
            Fail(run.Batch.Start < before.Completion ? "overlap" : "setup",
                $"{Subject} overlaps {other}, which runs from {At(before.Batch.Start)} to {At(before.Batch.End)}{waits}",
                    before.Index);
        }

        var first = run.MayBeginBeforeZero && run.Machine.AvailableFrom <= 0 ? run.Batch.Start : run.SetupStart;
        if (first < Math.Max(0, run.Machine.AvailableFrom))
            Fail("availableFrom",
                $"{Subject} begins before the machine is available, at {At(Math.Max(0, run.Machine.AvailableFrom))}");
    }

    private void CheckWorkingTime()
    {
        var machine = run.Machine;
        var isAttended = machine.Staffed == Staffing.Throughout;
        if (!hours.IsWorking(run.SetupStart, isAttended ? run.Batch.End : run.Batch.Start))
        {
            var what = $"{Subject} {(isAttended ? "does not lie" : "is not loaded")} inside one";
            if (machine.Shifts is null) Fail("availability", $"{what} entry of the machine's availability");
            else Fail("shifts", $"{what} stretch of the machine's shifts and overtime, less the holidays");
        }

        if (hours.DowntimeIn(run.SetupStart, run.Batch.End) is { } down)
            Fail("downtime", $"{Subject} overlaps the downtime from {At(down.From)} to {At(down.To)}");
        if (run.Unloaded is not { } unloaded) Fail("staffed", "no working time follows its end, so it is never unloaded");
        else if (run.Batch.Unloaded is { } stated && stated != unloaded)
            Fail("staffed", $"it is marked as unloaded at {At(stated)}, but is unloaded at {At(unloaded)}");
    }

    private void CheckItem(ResolvedItem item)
    {
        var job = item.Job;
        var operation = item.Operation;
        if (operation.Family != run.Family)
            Fail("family", $"it mixes {item} of {Name(operation.Family)} with {run.Items[0]} of {Name(run.Family)}");
        if (operation.Machines is { } allowed && !allowed.Contains(run.Machine.Id))
            Fail("machines", $"{item} may not run on this machine");
        if (run.Batch.Start < job.Release)
            Fail("release", $"it starts before the release of job {Quote(job.Id)}, at {At(job.Release)}");
        if (run.Batch.Start > job.LatestStart && item.StepIndex == problem.FirstStepOf(job))
            Fail("latestStart", $"it starts after the latestStart of job {Quote(job.Id)}, at {At(job.LatestStart.Value)}");
        if (run.Completion > job.Deadline && item.StepIndex == problem.StepCountOf(job) - 1)
            Fail("deadline", $"it ends after the deadline of job {Quote(job.Id)}, at {At(job.Deadline.Value)}");
        if (operation.MaxDuration is { } longest && Length > longest)
            Fail("maxDuration", $"it lasts {Number(Length)}, longer than the maxDuration of {item}, {Number(longest)}");
    }

    private decimal Length => problem.Clock.Sum(run.Batch.End, -run.Batch.Start);

    private string Subject => run.Setup is { Duration: > 0 and var setup } ? $"with its setup of {Number(setup)}, it" : "it";

    private static string Name(string? family) => family is null ? "no family" : $"family {Quote(family)}";

    private string At(decimal time) => problem.Clock.Describe(time);

    private void Fail(string rule, string what, int? other = null) =>
        violations.Add(new(rule, $"{run.Describe(problem.Clock)}: {what}.", run.Index, other));
}
