using System.Numerics;
using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>A set of numbers from 0 to 255, as bits.</summary>
[InlineArray(Words)]
internal struct CellSet
{
    private const int Words = 4;

    private ulong first;

    [MethodImpl(Jit.Inline)]
    public void Add(int number) => this[number >> 6] |= 1UL << number;

    /// <summary>The greatest member that is no greater than this number; -1 where there is none.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly int AtMost(int number)
    {
        for (; number >= 0; number = (number & ~63) - 1)
        {
            var bits = this[number >> 6] << (63 - number);
            if (bits != 0) return number - BitOperations.LeadingZeroCount(bits);
        }

        return -1;
    }

    /// <summary>The members, and each of them plus this number.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly CellSet WithShifted(int number)
    {
        var union = this;
        var words = number >> 6;
        for (var word = words; word < Words; word++)
        {
            union[word] |= this[word - words] << number;
            if (word > words && (number & 63) > 0) union[word] |= this[word - words - 1] >> (64 - number);
        }

        return union;
    }
}
