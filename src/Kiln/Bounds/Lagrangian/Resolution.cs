namespace Kiln.Bounds;

/// <summary>How closely the relaxation follows the problem. Every resolution gives a true bound.</summary>
internal sealed record Resolution
{
    /// <summary>The instance's steps of time in a slot.</summary>
    public long StepsPerSlot { get; init; } = 1;

    /// <summary>The slots in a cell. See <see cref="SlotGrid"/>.</summary>
    public int Stride { get; init; } = 1;

    /// <summary>The most units of size in a knapsack.</summary>
    public int LoadUnits { get; init; } = 256;

    /// <summary>The most knapsacks of one family on one machine.</summary>
    public int Lengths { get; init; } = 256;

    /// <summary>Whether a path knows the family that ran last.</summary>
    public bool WithSetups { get; init; } = true;
}
