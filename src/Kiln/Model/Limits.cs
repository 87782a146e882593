namespace Kiln;

/// <summary>The sizes past which a problem is refused. They keep all arithmetic exact and memory bounded.</summary>
internal static class Limits
{
    public const int Jobs = 1_000_000;
    public const int Machines = 10_000;
    public const int Families = 100_000;
    public const int FamiliesWithSetups = 2_000;
    public const long FamilyMachinePairs = 10_000_000;
    public const int Operations = 1_000_000;
    public const int StepsOfAJob = 10_000;
    public const int PartsOfAJob = 1_000;
    public const int NamedLimits = 16;
    public const int Resources = 1_000;
    public const int Shifts = 100;

    /// <summary>The cells of the tables of setups, and those of the durations that steps have by machine.</summary>
    public const long TableCells = 20_000_000;

    /// <summary>How far apart the times of a problem with shifts may lie.</summary>
    public const int YearsOfShifts = 100;
    public const int IdLength = 1_000;
    public const int Errors = 200;
    public const decimal Number = 10_000_000_000;

    /// <summary>Every number times this is whole.</summary>
    public const decimal Places = 10_000;

    /// <summary>All work end to end, in time units. At four places this stays below 2^53, where doubles are exact.</summary>
    public const double Horizon = 5e11;

    /// <summary>The latest time in a schedule: past the horizon, with room for waiting.</summary>
    public const decimal Time = 1_000_000_000_000;

    public const double Objective = 1e26;

    public static decimal Round(decimal value) => value.Scale <= 4 ? value : Math.Round(value, 4, MidpointRounding.AwayFromZero);

    public static decimal? Round(decimal? value) => value is { } known ? Round(known) : null;
}
