namespace Kiln;

/// <summary>A figure of a schedule that an objective can weigh. Only scheduled jobs count.</summary>
public enum Measure
{
    /// <summary>The sum of weight × max(0, end − due).</summary>
    WeightedTardiness,

    /// <summary>The last end.</summary>
    Makespan,

    /// <summary>Price × power, integrated over every machine from time 0 to the makespan.</summary>
    EnergyCost,

    /// <summary>The number of jobs that end after they are due.</summary>
    LateJobs,

    /// <summary>The greatest end − due; may be negative, and is 0 where no job has a due date.</summary>
    MaxLateness,

    /// <summary>The sum of weight × end.</summary>
    WeightedCompletion,

    /// <summary>The sum of the batches' lengths.</summary>
    MachineTime,

    /// <summary>The sum of the setups' durations.</summary>
    SetupTime,

    /// <summary>The sum of the setups' costs.</summary>
    SetupCost,

    /// <summary>The machines' costs for each batch and for each hour of processing.</summary>
    RunningCost,
}

/// <summary>The names that measures have in files and on the command line.</summary>
internal static class MeasureNames
{
    public static IReadOnlyList<string> All { get; } =
        Array.ConvertAll(Enum.GetNames<Measure>(), name => char.ToLowerInvariant(name[0]) + name[1..]);

    public static int Count => All.Count;

    public static string Name(this Measure measure) => All[(int)measure];

    public static Measure? Find(string name)
    {
        for (var i = 0; i < Count; i++)
            if (All[i].Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) return (Measure)i;
        return null;
    }

    public static Measure Parse(string name, string place) =>
        Find(name) ?? throw new InputException(place, $"{Wording.Quote(name)} is not a measure.{Wording.Suggest(name, All)}");
}
