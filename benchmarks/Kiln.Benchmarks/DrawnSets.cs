using Kiln.Files;

namespace Kiln.Benchmarks;

/// <summary>Writes a folder of drawn problems for <c>kiln bench</c>. A best-known value of 0 stands for none.</summary>
internal static class DrawnSets
{
    private const int PackingJobs = 100_000;

    private static readonly int[] HeatShopJobs = [150, 300, 600, 1_000];

    /// <summary>The capacity, the least and the greatest size, the longest duration, and the machines.</summary>
    private static readonly (int, int, int, int, int)[] Packings =
        [(10, 1, 10, 20, 1), (10, 2, 4, 10, 1), (10, 4, 8, 20, 1), (100, 20, 40, 100_000, 4), (1_000, 1, 1_000, 20, 1)];

    /// <summary>False where there is no such kind.</summary>
    public static bool TryWrite(string kind, int seed, string folder)
    {
        var problems = kind switch
        {
            "heat-shop" => HeatShopJobs.SelectMany(jobs => new[]
            {
                ($"n{jobs}-tardiness", HeatShop.Draw(jobs, hasTariff: false, seed + jobs), 0m),
                ($"n{jobs}-tariff", HeatShop.Draw(jobs, hasTariff: true, seed - jobs), 0m),
            }),
            "mixed-rules" =>
                from rule in MixedRules.Kinds.Index()
                let drawn = MixedRules.Draw(rule.Item, (seed * MixedRules.Kinds.Count) + rule.Index)
                select (rule.Item, drawn.Problem, drawn.Reachable),
            "packing" => Packings.Select((shape, i) => ($"packing-{i + 1}", Packing(shape, seed), 0m)),
            "tight-windows" => [("tight-windows", TightWindows(seed), 0m)],
            _ => null,
        };
        if (problems is null) return false;
        Directory.CreateDirectory(folder);
        List<string> rows = ["file,bestKnown"];
        foreach (var (name, problem, best) in problems)
        {
            ProblemFile.Write(problem, Path.Combine(folder, $"{name}.json"));
            rows.Add(FormattableString.Invariant($"{name}.json,{best}"));
        }

        File.WriteAllLines(Path.Combine(folder, "best-known.csv"), rows);
        return true;
    }

    private static Problem Packing((int Capacity, int Least, int Most, int Longest, int Machines) shape, int seed)
    {
        var rng = new Rng(seed);
        var jobs = Enumerable.Range(1, PackingJobs).Select(j =>
            new Job { Id = $"J{j}", Duration = rng.Between(1, shape.Longest), Size = rng.Between(shape.Least, shape.Most) });
        var machines = Enumerable.Range(1, shape.Machines).Select(m => new Machine { Id = $"M{m}", Capacity = shape.Capacity });
        return new(new() { Jobs = [.. jobs], Machines = [.. machines], Objective = Objective.Of(Measure.Makespan) });
    }

    /// <summary>Windows of 7 to 11 hours, and two families that fit the longest only without a setup.</summary>
    private static Problem TightWindows(int seed)
    {
        const int windows = 2_000;
        const int period = 12;
        var rng = new Rng(seed);
        var families = Enumerable.Range(0, 10)
            .Select(f => new Family { Id = $"F{f}", Duration = f < 2 ? 10.75m : rng.Between(4, 8) }).ToList();
        var setups =
            from before in families
            from after in families
            where before != after
            select new Setup { From = before.Id, To = after.Id, Duration = rng.Between(1, 4) / 2m };
        var machines = Enumerable.Range(1, 6).Select(m => new Machine
        {
            Id = $"M{m}",
            Capacity = 20 * rng.Between(4, 6),
            Availability =
                [.. Enumerable.Range(0, windows).Select(w => new Interval(w * period, (w * period) + rng.Between(7, 11)))],
        });
        var jobs =
            from j in Enumerable.Range(1, windows)
            let release = rng.Next(windows * period / 2)
            select new Job
            {
                Id = $"J{j}",
                Family = families[rng.Next(families.Count)].Id,
                Size = rng.Between(5, 45),
                Release = release,
                Due = release + rng.Between(20, 60),
                Weight = rng.Between(1, 9),
            };
        return new(new() { Families = families, Setups = [.. setups], Machines = [.. machines], Jobs = [.. jobs] });
    }
}
