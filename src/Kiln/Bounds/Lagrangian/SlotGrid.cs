using System.Numerics;

namespace Kiln.Bounds;

/// <summary>
/// The relaxation's time. Machines move in slots. Loads are chosen once for each cell, which is one slot or several, and for a
/// block of cells at once. Long cells flatter each job by at most a cell, whereas the errors of long slots add up along a
/// machine.
/// </summary>
/// <param name="Origin">In ticks, where the first slot begins. No batch can start earlier.</param>
/// <param name="Unit">The ticks in a slot.</param>
/// <param name="Slots">The slots in which batches start.</param>
/// <param name="Stride">The slots in a cell.</param>
internal readonly record struct SlotGrid(long Origin, long Unit, int Slots, int Stride)
{
    public static int CellsPerBlock => Vector<float>.Count;

    public long CellLength => Unit * Stride;

    public int SlotsPerBlock => CellsPerBlock * Stride;

    public int Blocks => (Slots + SlotsPerBlock - 1) / SlotsPerBlock;

    /// <summary>The slots of whole blocks.</summary>
    public int PaddedSlots => Blocks * SlotsPerBlock;

    public long Horizon => TimeOf(Slots);

    public long TimeOf(int slot) => Origin + (slot * Unit);

    /// <summary>The whole slots in a length, but no more than there are.</summary>
    public int SlotsIn(long length) => (int)Math.Clamp(length / Unit, 0, Slots);

    /// <summary>The cell that a time lies in: -1 before the first, and the last one for all later times.</summary>
    public int CellOf(long time) => time < Origin ? -1 : (int)Math.Min((time - Origin) / CellLength, (Slots - 1) / Stride);
}
