namespace Kiln.Files;

/// <summary>The Oven Scheduling Problem of Lackner and others, as MiniZinc data.</summary>
internal static class OvenFile
{
    private static readonly (string Key, Measure Measure)[] Weights =
    [
        ("mult_factor_total_runtime", Measure.MachineTime),
        ("mult_factor_finished_toolate", Measure.LateJobs),
        ("mult_factor_total_setupcosts", Measure.SetupCost),
        ("mult_factor_total_setuptimes", Measure.SetupTime),
    ];

    /// <summary>Whether a text assigns to a name that only these files have.</summary>
    public static bool Recognises(string head) => Assigns(head, "setup_costs") || Assigns(head, "eligible_machine");

    public static ProblemDraft Read(string name, string text)
    {
        var data = new MiniZincData(name, text);
        var (n, m) = (data.Count("n", 0, Limits.Jobs), data.Count("m", 1, Limits.Machines));
        var (a, s) = (data.Count("a", 1, Limits.FamiliesWithSetups), data.Count("s", 0, Limits.Jobs));

        // The setup tables end in a row of padding.
        var (times, costs) = (data.Numbers("setup_times", (a + 1) * a, a * a), data.Numbers("setup_costs", (a + 1) * a, a * a));
        var (capacity, minLoad) = (data.Numbers("max_cap", m), data.Has("min_cap") ? data.Numbers("min_cap", m) : null);
        var initial = data.Has("initState") ? data.Numbers("initState", m) : null;
        var (opens, closes) = (data.Numbers("m_a_s", (long)m * s), data.Numbers("m_a_e", (long)m * s));
        var (family, size, eligible) = (data.Numbers("attribute", n), data.Numbers("size", n), data.Sets("eligible_machine", n));
        var (release, due) = (data.Numbers("earliest_start", n), data.Numbers("latest_end", n));
        var (duration, maxDuration) = (data.Numbers("min_time", n), data.Numbers("max_time", n));
        var objective = ReadObjective(data);
        data.ThrowIfFailed();

        var problem = new ProblemData
        {
            Objective = objective,
            Families = [.. Enumerable.Range(1, a).Select(f => new Family { Id = FamilyId(f) })],
            Setups =
            [
                .. Enumerable.Range(0, a * a).Where(i => times[i] != 0 || costs[i] != 0)
                    .Select(i =>
                        new Setup { From = FamilyId((i / a) + 1), To = FamilyId((i % a) + 1), Duration = times[i], Cost =
                            costs[i] }),
            ],
            Machines =
            [
                .. Enumerable.Range(0, m).Select(k => new Machine
                {
                    Id = MachineId(k + 1),
                    Capacity = capacity[k],
                    MinLoad = minLoad?[k] ?? 0,
                    InitialFamily = initial is null ? null : FamilyId(initial[k]),
                    Availability = [.. Enumerable.Range(k * s, s).Where(i => opens[i] != closes[i])
                        .Select(i => new Interval(opens[i], closes[i]))],
                }),
            ],
            Jobs =
            [
                .. Enumerable.Range(0, n).Select(j => new Job
                {
                    Id = $"J{j + 1}",
                    Family = FamilyId(family[j]),
                    Size = size[j],
                    Duration = duration[j],
                    MaxDuration = maxDuration[j],
                    Release = release[j],
                    Due = due[j],
                    Machines = [.. eligible[j].Order().Select(MachineId)],
                }),
            ],
        };
        return new(problem, invalid => [.. invalid.Select(error => error with { Place = Locate(error.Place) })]);

        string Locate(string path) => $"{data.Place(KeyOf(path))}, {path}".TrimEnd(',', ' ');
    }

    private static Objective? ReadObjective(MiniZincData data)
    {
        var weights = Weights.ToDictionary(weight => weight.Measure, weight => data.Numbers(weight.Key, 1).FirstOrDefault(1));
        try
        {
            return new(weights);
        }
        catch (InputException invalid)
        {
            foreach (var error in invalid.Errors)
                data.Fail(Weights.FirstOrDefault(weight => error.Place == $"objective.{weight.Measure.Name()}", Weights[0]).Key,
                    error.Message);
            return null;
        }
    }

    private static bool Assigns(string text, string key) =>
        text.IndexOf(key, StringComparison.Ordinal) is >= 0 and var at
            && text.AsSpan(at + key.Length).TrimStart().StartsWith('=');

    private static string FamilyId(decimal number) => $"A{Wording.Number(number)}";

    private static string MachineId(decimal number) => $"M{Wording.Number(number)}";

    private static string KeyOf(string path) => (path.Split('[')[0], path.Split('.')[^1]) switch
    {
        ("setups", "cost") => "setup_costs",
        ("setups", _) => "setup_times",
        (_, "capacity") => "max_cap",
        (_, "minLoad") => "min_cap",
        (_, "initialFamily") => "initState",
        (_, "from") => "m_a_s",
        (_, "to") => "m_a_e",
        (_, "family") => "attribute",
        (_, "duration") => "min_time",
        (_, "maxDuration") => "max_time",
        (_, "release") => "earliest_start",
        (_, "due") => "latest_end",
        (_, "machines") => "eligible_machine",
        (_, var field) => field,
    };
}
