using System.Globalization;

namespace Kiln.Files;

/// <summary>
/// Flexible job shops as Brandimarte wrote them: each step has a choice of machines, which take one step at a time.
/// </summary>
internal static class FlexibleJobShopFile
{
    /// <summary>A step takes at least its number of machines, a machine and a duration.</summary>
    private const int ShortestStep = 3;

    /// <summary>
    /// Whether the first line has two or three numbers, and the second is long enough for the steps that it counts.
    /// </summary>
    public static bool Recognises(string text)
    {
        var lines = new NumberLines("", text);
        return lines.NextWords() is { Length: 2 or 3 } head && Array.TrueForAll(head, IsNumber)
            && lines.NextWords() is { } job && Array.TrueForAll(job, IsNumber)
            && int.TryParse(job[0], CultureInfo.InvariantCulture, out var steps) && steps > 0
            && job.Length > (long)ShortestStep * steps;

        static bool IsNumber(string word) => word.All(letter => char.IsAsciiDigit(letter) || letter == '.');
    }

    public static ProblemDraft Read(NumberLines lines)
    {
        var head = lines.Read(lines.Peek(), "the numbers of jobs and machines");
        var machineLine = lines.Line;
        var jobCount = lines.Count(head[0], Limits.Jobs, "jobs");
        var machineCount = lines.Count(head[1], Limits.Machines, "machines");
        var used = new HashSet<int>();
        var jobs = new List<Job>();
        while (jobs.Count < jobCount)
        {
            jobs.Add(new() { Id = $"J{jobs.Count + 1}", Steps = ReadSteps(lines, machineCount, used) });
            if (used.Contains(0) && used.Contains(machineCount))
                throw lines.Stop($"Of {machineCount} machines, both 0 and {machineCount} occur. Count from 0 or from 1.");
        }

        // Some collections count machines from 0, and others from 1.
        var machines = Enumerable.Range(used.Contains(0) ? 0 : 1, machineCount)
            .Select(number => new Machine { Id = $"M{number}", Capacity = Machine.NoLimit, MaxJobs = 1 });
        return lines.Finish(
            new()
            {
                Jobs = jobs,
                Machines = [.. machines],
                Objective =
                Objective.Of(Measure.Makespan)
            }, machineLine, machineLine);
    }

    private static Step[] ReadSteps(NumberLines lines, int machineCount, HashSet<int> used)
    {
        var values = lines.ReadJob(Math.Max(1, lines.Peek()), "a job's steps");
        var steps = new Step[lines.Count(values[0], Limits.StepsOfAJob, "steps")];
        var at = 1;
        for (var step = 0; step < steps.Length; step++)
        {
            var durations = new Dictionary<string, decimal>();
            for (var left = lines.Count(Next(), machineCount, "a step's machines"); left > 0; left--)
            {
                var machine = lines.Index(Next(), machineCount, "machine");
                if (!durations.TryAdd($"M{machine}", Next()))
                    throw lines.Stop($"A step has machine {machine} twice. Give it once.");
                used.Add(machine);
            }

            steps[step] = new() { Durations = durations };
        }

        return at == values.Length ? steps
            : throw lines.Stop($"The line goes on after its {steps.Length} steps. Correct the count, or remove the rest.");

        decimal Next() => at < values.Length ? values[at++]
            : throw lines.Stop($"The line ends within its {steps.Length} steps. Give each step's machines with their durations.");
    }
}
