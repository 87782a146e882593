using System.Text.RegularExpressions;

namespace Kiln.Files;

/// <summary>The instances of Knopp, Dauzère-Pérès and Yugma: routes through batch machines, with setups.</summary>
internal static partial class KnoppFile
{
    private const int BeforeSteps = 4;

    public static bool Recognises(string text) => Head().IsMatch(text);

    public static ProblemDraft Read(NumberLines lines)
    {
        var head = lines.Read(3, "the numbers of jobs, machines and families");
        var jobCount = lines.Count(head[0], Limits.Jobs, "jobs");
        var machineCount = lines.Count(head[1], Limits.Machines, "machines");
        var familyCount = lines.Count(head[2], Limits.FamiliesWithSetups, "families");
        var isDated = lines.ReadWord().Equals("TWT", StringComparison.OrdinalIgnoreCase);
        var jobs = Enumerable.Range(1, jobCount).Select(number => ReadJob(lines, number, familyCount, isDated)).ToList();

        var machineLine = lines.Line + 1;
        var sizes = Enumerable.Range(0, machineCount)
            .Select(_ => lines.Count(lines.Read(1, "a machine's batch size")[0], Limits.Jobs, "jobs in a batch")).ToList();
        var familyLine = lines.Line + 1;
        var durations = sizes.ConvertAll(_ => new Dictionary<string, decimal>());
        for (var family = 0; family < familyCount; family++) ReadFamily(lines, family, durations);

        var setups = new List<Setup>();
        for (var from = 0; from < familyCount; from++)
        {
            setups.AddRange(lines.Read(familyCount, "setup times").Index().Where(cell => cell.Item != 0)
                .Select(cell => new Setup { From = FamilyId(from), To = FamilyId(cell.Index), Duration = cell.Item }));
        }

        var data = new ProblemData
        {
            Jobs = jobs,
            Machines = [.. sizes.Select((size, index) => new Machine
            {
                Id = $"M{index + 1}",
                Capacity = Machine.NoLimit,
                MaxJobs = size,
                Durations = durations[index],
                Families = [.. durations[index].Keys],
            })],
            Families = [.. Enumerable.Range(0, familyCount).Select(family => new Family { Id = FamilyId(family) })],
            Setups = setups,
            Objective = Objective.Of(isDated ? Measure.WeightedTardiness : Measure.WeightedCompletion),
        };
        return lines.Finish(data, machineLine, familyLine);
    }

    private static string FamilyId(int index) => $"F{index + 1}";

    private static Job ReadJob(NumberLines lines, int number, int familyCount, bool isDated)
    {
        var values = lines.ReadJob(Math.Max(BeforeSteps + 1, lines.Peek()),
            "release, due date, weight, the number of steps and their families");
        var count = lines.Count(values[BeforeSteps - 1], Limits.StepsOfAJob, "steps");
        if (values.Length != BeforeSteps + count)
            throw lines.Stop($"The job has {count} steps, but {values.Length - BeforeSteps} families. Give one for each.");
        return new()
        {
            Id = $"J{number}",
            Release = values[0],
            Due = isDated ? values[1] : null,
            Weight = values[2],
            Steps = [.. values[BeforeSteps..].Select(value =>
                new Step { Family = FamilyId(lines.Index(value, familyCount - 1, "family")) })],
        };
    }

    private static void ReadFamily(NumberLines lines, int family, List<Dictionary<string, decimal>> durations)
    {
        var values = lines.Read(Math.Max(1, lines.Peek()), "a family's number of machines, then each with its duration");
        if (values[0] != (values.Length - 1) / 2m)
            throw lines.Stop($"The family has {Wording.Number(values[0])} machines. Give each with its duration.");
        for (var at = 1; at < values.Length; at += 2)
        {
            // Some published files name a machine twice. Those are two ways to run there, and the quicker serves.
            var own = durations[lines.Index(values[at], durations.Count - 1, "machine")];
            own[FamilyId(family)] = Math.Min(values[at + 1], own.GetValueOrDefault(FamilyId(family), decimal.MaxValue));
        }
    }

    [GeneratedRegex(@"\A\d+[ \t]+\d+[ \t]+\d+[ \t]*[\r\n]\s*TW[TC]\s", RegexOptions.IgnoreCase)]
    private static partial Regex Head();
}
