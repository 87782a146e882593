using System.Runtime.CompilerServices;

namespace Kiln.SingleStage;

/// <summary>The cheapest way to put jobs into slots of limited room, by successive shortest paths over the slots.</summary>
internal static class Assignment
{
    public const double Barred = 1e30;

    /// <summary>
    /// For each job its slot, given costs by job × slots + slot. The last slot must have room for all, and be barred to none.
    /// </summary>
    [MethodImpl(Layout.Hot)]
    public static int[] Solve(double[] costs, int[] room)
    {
        var (slots, jobs) = (room.Length, costs.Length / room.Length);
        var (slotOf, nextInSlot, firstInSlot, taken) = (new int[jobs], new int[jobs], new int[slots], new int[slots]);
        var (toll, distance, enteredBy, isFinal) = (new double[slots], new double[slots], new int[slots], new bool[slots]);
        Array.Fill(firstInSlot, -1);
        for (var job = 0; job < jobs; job++)
        {
            for (var s = 0; s < slots; s++)
                (distance[s], enteredBy[s], isFinal[s]) = (costs[(job * slots) + s] + toll[s], job, false);
            int slot;
            while (true)
            {
                slot = -1;
                for (var s = 0; s < slots; s++)
                    if (!isFinal[s] && (slot < 0 || distance[s] < distance[slot])) slot = s;
                if (taken[slot] < room[slot]) break;
                isFinal[slot] = true;
                for (var other = firstInSlot[slot]; other >= 0; other = nextInSlot[other])
                {
                    var leaving = distance[slot] - costs[(other * slots) + slot] - toll[slot];
                    for (var s = 0; s < slots; s++)
                    {
                        var reached = leaving + costs[(other * slots) + s] + toll[s];
                        if (reached < distance[s] && !isFinal[s]) (distance[s], enteredBy[s]) = (reached, other);
                    }
                }
            }

            for (var s = 0; s < slots; s++)
                if (isFinal[s]) toll[s] += distance[slot] - distance[s];
            taken[slot]++;
            for (var mover = -1; mover != job;)
            {
                mover = enteredBy[slot];
                var left = slotOf[mover];
                if (mover != job)
                {
                    ref var link = ref firstInSlot[left];
                    while (link != mover) link = ref nextInSlot[link];
                    link = nextInSlot[mover];
                }

                (slotOf[mover], nextInSlot[mover], firstInSlot[slot]) = (slot, firstInSlot[slot], mover);
                slot = left;
            }
        }

        return slotOf;
    }
}
