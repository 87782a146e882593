namespace Kiln.Instances;

/// <summary>The limits on a batch beside its size: the number of its operations, named capacities, and a common range.</summary>
internal sealed class LoadLimits
{
    /// <summary>Uses are whole numbers but for a part's share, whose sums may be off by this much.</summary>
    public const double Slack = 1e-8;

    public LoadLimits(Instance x)
    {
        var machines = x.Problem.Machines;
        MaxJobs = [.. machines.Select(machine => machine.MaxJobs ?? int.MaxValue)];
        var names = machines.SelectMany(machine => machine.Limits?.Keys ?? []).Distinct().ToArray();
        if (names.Length > 0)
            Names = Array.FindAll(names, name => x.Problem.Jobs.Any(job => job.Uses?.GetValueOrDefault(name) > 0));
        Limit = [.. machines.SelectMany(machine => Names.Select(name =>
            machine.Limits is { } own && own.TryGetValue(name, out var limit) ? TimeScale.Whole(limit) + Slack
                : double.PositiveInfinity))];
        Uses = new double[x.OperationCount * Names.Length];
        for (var at = 0; at < Uses.Length; at++)
        {
            var (operation, name) = Math.DivRem(at, Names.Length);
            var job = x.JobAt(operation);
            Uses[at] = (double)((job.Uses?.GetValueOrDefault(Names[name]) ?? 0) * Limits.Places * x.SizeOf(operation) / job.Size);
        }
    }

    /// <summary>For each machine, the most operations in a batch.</summary>
    public int[] MaxJobs { get; }

    /// <summary>The named capacities that some job uses.</summary>
    public string[] Names { get; } = [];

    /// <summary>By machine × the number of names + name.</summary>
    public double[] Limit { get; }

    /// <summary>By operation × the number of names + name.</summary>
    public double[] Uses { get; }

    /// <summary>For each operation, the values that it tolerates; empty where none has a range.</summary>
    public (long From, long To)[] Range { get; init; } = [];

    /// <summary>Whether the machine has room for the operation alone.</summary>
    public bool Fits(int operation, int machine)
    {
        for (var name = 0; name < Names.Length; name++)
            if (Uses[(operation * Names.Length) + name] > Limit[(machine * Names.Length) + name]) return false;
        return true;
    }
}
