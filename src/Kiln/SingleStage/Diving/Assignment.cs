using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>The cheapest way to put jobs into slots of limited room, by successive shortest paths over the slots.</summary>
internal static class Assignment
{
    public const double Barred = 1e30;

    /// <summary>
    /// For each job its slot, given costs by job × slots + slot. The last slot must have room for all, and be barred to none.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static int[] Solve(double[] costs, int[] room)
    {
        var slots = room.Length;
        var jobs = costs.Length / slots;

        // The assignment so far, with each slot's jobs as a linked list.
        var slotOf = new int[jobs];
        var nextInSlot = new int[jobs];
        var firstInSlot = new int[slots];
        var taken = new int[slots];

        // Dijkstra's search from each new job. The slots' potentials keep every step's cost from being negative.
        var potential = new double[slots];
        var distance = new double[slots];
        var enteredBy = new int[slots];
        var isFinal = new bool[slots];
        Array.Fill(firstInSlot, -1);
        for (var job = 0; job < jobs; job++)
        {
            for (var s = 0; s < slots; s++)
            {
                distance[s] = costs[(job * slots) + s] + potential[s];
                enteredBy[s] = job;
                isFinal[s] = false;
            }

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
                    var leaving = distance[slot] - costs[(other * slots) + slot] - potential[slot];
                    for (var s = 0; s < slots; s++)
                    {
                        var reached = leaving + costs[(other * slots) + s] + potential[s];
                        if (reached >= distance[s] || isFinal[s]) continue;
                        distance[s] = reached;
                        enteredBy[s] = other;
                    }
                }
            }

            for (var s = 0; s < slots; s++)
                if (isFinal[s]) potential[s] += distance[slot] - distance[s];
            taken[slot]++;

            // Back along the path, each job moves into the slot that it entered.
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

                slotOf[mover] = slot;
                nextInSlot[mover] = firstInSlot[slot];
                firstInSlot[slot] = mover;
                slot = left;
            }
        }

        return slotOf;
    }
}
