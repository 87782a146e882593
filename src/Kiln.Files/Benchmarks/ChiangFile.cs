namespace Kiln.Files;

/// <summary>The instances of Chiang, Cheng and Fu: equal machines, families, releases and weighted tardiness.</summary>
internal static class ChiangFile
{
    public static ProblemDraft Read(NumberLines lines)
    {
        var head = lines.Read(3, "machines, jobs a family and batch size");
        var machineLine = lines.Line;
        var machines = ProblemDraft.EqualMachines(lines.Count(head[0], Limits.Machines, "machines"), head[2]);
        var jobsPerFamily = lines.Count(head[1], Limits.Jobs, "jobs a family");

        var durations = lines.Read(lines.Peek(), "the number of families and their durations");
        var familyLine = lines.Line;
        var count = lines.Count(durations[0], Math.Min(Limits.Families, Limits.Jobs / jobsPerFamily), "families");
        if (durations.Length != count + 1)
            throw lines.Stop($"There are {count} families, but {durations.Length - 1} durations. Give one for each.");

        var families = new List<Family>();
        var jobs = new List<Job>();
        for (var f = 1; f <= count; f++)
        {
            families.Add(new() { Id = $"F{f}", Duration = durations[f] });
            for (var j = 0; j < jobsPerFamily; j++)
            {
                var job = lines.ReadJob(3, "release, due date and weight");
                jobs.Add(new()
                {
                    Id = $"J{jobs.Count + 1}",
                    Family = families[^1].Id,
                    Release = job[0],
                    Due = job[1],
                    Weight =
                    job[2]
                });
            }
        }

        var objective = Objective.Of(Measure.WeightedTardiness);
        return lines.Finish(
            new() { Jobs = jobs, Machines = machines, Families = families, Objective = objective }, machineLine, familyLine);
    }
}
