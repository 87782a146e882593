using System.Numerics;

namespace Kiln;

/// <summary>
/// The positions of ids in a list. Among a million, each lookup waits for memory several times. Unlike a dictionary, this looks
/// up many ids a stage at a time, so that those waits overlap.
/// </summary>
internal sealed class IdIndex
{
    /// <summary>So many lookups keep the processor's queue of reads full, and their data in its nearest cache.</summary>
    private const int LookupsAtOnce = 128;

    private readonly string?[] ids;

    /// <summary>An open table that is at most half full.</summary>
    private readonly Slot[] slots;

    /// <summary>Of equal ids the first counts. The array is kept.</summary>
    public IdIndex(string?[] ids)
    {
        this.ids = ids;
        slots = new Slot[BitOperations.RoundUpToPowerOf2((uint)(2 * ids.Length) + 1)];
        var hashes = new int[ids.Length];
        Chunks.Run(ids.Length, (from, until) =>
        {
            for (var position = from; position < until; position++) hashes[position] = Hash(ids[position]);
        });
        for (var position = 0; position < ids.Length; position++)
        {
            if (ids[position] is not { } id) continue;
            ref var slot = ref Find(id, hashes[position]);
            if (slot.Number == 0) slot = new(hashes[position], position + 1);
            else HasRepeats = true;
        }
    }

    public bool HasRepeats { get; }

    /// <summary>The id's position, or -1.</summary>
    public int this[string id] => Find(id, Hash(id)).Number - 1;

    public string IdAt(int position) => ids[position]!;

    /// <summary>The position of each id, or -1.</summary>
    public int[] PositionsOf(ReadOnlySpan<string> wanted)
    {
        var positions = new int[wanted.Length];
        Span<int> hashes = stackalloc int[LookupsAtOnce];
        Span<bool> isSame = stackalloc bool[LookupsAtOnce];
        for (var first = 0; first < wanted.Length; first += LookupsAtOnce)
        {
            var some = wanted.Slice(first, Math.Min(LookupsAtOnce, wanted.Length - first));
            var found = positions.AsSpan(first, some.Length);

            // Reading the lengths fetches the texts.
            for (var i = 0; i < some.Length; i++) hashes[i] = some[i].Length;
            for (var i = 0; i < some.Length; i++) hashes[i] = Hash(some[i]);
            for (var i = 0; i < some.Length; i++) found[i] = slots[hashes[i] & (slots.Length - 1)].Number - 1;
            for (var i = 0; i < some.Length; i++) isSame[i] = found[i] >= 0 && ReferenceEquals(ids[found[i]], some[i]);
            for (var i = 0; i < some.Length; i++)
                if (!isSame[i]) found[i] = Find(some[i], hashes[i]).Number - 1;
        }

        return positions;
    }

    // The framework's hash differs in each process, so no file can be made to collide.
    private static int Hash(string? id) => id?.GetHashCode(StringComparison.Ordinal) ?? 0;

    private ref Slot Find(string id, int hash)
    {
        for (var at = hash; ; at++)
        {
            ref var slot = ref slots[at & (slots.Length - 1)];
            if (slot.Number == 0 || (slot.Hash == hash && ids[slot.Number - 1] == id)) return ref slot;
        }
    }

    /// <summary>An id's hash, and its position counted from 1; 0 where the slot is empty.</summary>
    private readonly record struct Slot(int Hash, int Number);
}
