using static Kiln.Wording;

namespace Kiln;

/// <summary>The rules that one batch must obey.</summary>
internal readonly struct BatchRules(Problem problem, ResolvedBatch run, MachineHours hours, List<Violation> violations)
{
    public static void Check(Problem problem, ResolvedBatch run, MachineHours hours, List<Violation> violations)
    {
        var rules = new BatchRules(problem, run, hours, violations);
        rules.CheckLoad();
        rules.CheckLength();
        rules.CheckMachineTime();
        foreach (var job in run.Jobs) rules.CheckJob(job);
    }

    private void CheckLoad()
    {
        var machine = run.Machine;
        var family = problem.FindFamily(run.Family);
        var load = 0m;
        foreach (var job in run.Jobs) load += job.Size;
        if (load > machine.Capacity)
            Fail("capacity", $"its load of {Number(load)} is above the capacity of {Number(machine.Capacity)}");
        if (load < machine.MinLoad)
            Fail("minLoad", $"its load of {Number(load)} is below the machine's minLoad of {Number(machine.MinLoad)}");
        if (load > family?.MaxLoad)
            Fail("maxLoad", $"its load of {Number(load)} is above the family's maxLoad of {Number(family.MaxLoad.Value)}");
        if (load < family?.MinLoad)
            Fail("minLoad", $"its load of {Number(load)} is below the family's minLoad of {Number(family.MinLoad.Value)}");
        if (machine.Families is { } qualified && (run.Family is null || !qualified.Contains(run.Family)))
            Fail("families", $"the machine is not qualified for {Name(run.Family)}");
        if (run.Batch.Family is { } stated && stated != run.Family)
            Fail("family", $"it is marked as family {Quote(stated)}, but job {Quote(run.Jobs[0].Id)} is of {Name(run.Family)}");
    }

    private void CheckLength()
    {
        var longest = 0m;
        foreach (var job in run.Jobs)
        {
            if (problem.DurationOf(job, run.Machine) is { } duration) longest = Math.Max(longest, duration);
            else Fail("duration", $"job {Quote(job.Id)} has no duration on this machine");
        }

        var length = run.Batch.End - run.Batch.Start;
        if (longest > 0 && length != longest)
            Fail("duration", $"it lasts {Number(length)}, but its longest job's duration is {Number(longest)}");
    }

    private void CheckMachineTime()
    {
        var machine = run.Machine;
        var from = run.SetupStart;
        var to = run.Batch.End;
        var subject = from < run.Batch.Start ? $"with its setup of {Number(run.Batch.Start - from)}, it" : "it";
        if (run.Before is { } before && from < before.Batch.End)
        {
            Fail(run.Batch.Start < before.Batch.End ? "overlap" : "setup",
                $"{subject} overlaps the batch of job {Quote(before.Jobs[0].Id)}, "
                + $"which runs from {At(before.Batch.Start)} to {At(before.Batch.End)}",
                before.Index);
        }

        if (from < Math.Max(0, machine.AvailableFrom))
            Fail("availableFrom",
                $"{subject} begins before the machine is available, at {At(Math.Max(0, machine.AvailableFrom))}");
        if (!hours.IsAvailable(from, to))
            Fail("availability", $"{subject} does not lie inside one entry of the machine's availability");
        if (hours.DowntimeIn(from, to) is { } down)
            Fail("downtime", $"{subject} overlaps the downtime from {At(down.From)} to {At(down.To)}");
    }

    private void CheckJob(Job job)
    {
        var start = run.Batch.Start;
        var end = run.Batch.End;
        if (job.Family != run.Family)
            Fail("family",
                $"it mixes job {Quote(job.Id)} of {Name(job.Family)} with job {Quote(run.Jobs[0].Id)} of {Name(run.Family)}");
        if (job.Machines is { } allowed && !allowed.Contains(run.Machine.Id))
            Fail("machines", $"job {Quote(job.Id)} may not run on this machine");
        if (start < job.Release) Fail("release", $"it starts before the release of job {Quote(job.Id)}, at {At(job.Release)}");
        if (start > job.LatestStart)
            Fail("latestStart", $"it starts after the latestStart of job {Quote(job.Id)}, at {At(job.LatestStart.Value)}");
        if (end > job.Deadline)
            Fail("deadline", $"it ends after the deadline of job {Quote(job.Id)}, at {At(job.Deadline.Value)}");
        if (end - start > job.MaxDuration)
            Fail("maxDuration", $"it lasts {Number(end - start)}, longer than the maxDuration of job {Quote(job.Id)}, "
                + $"{Number(job.MaxDuration.Value)}");
    }

    private static string Name(string? family) => family is null ? "no family" : $"family {Quote(family)}";

    private string At(decimal time) => problem.Clock.Describe(time);

    private void Fail(string rule, string what, int? other = null) =>
        violations.Add(new(rule, $"The batch on {Quote(run.Machine.Id)} at {At(run.Batch.Start)}: {what}.", run.Index, other));
}
