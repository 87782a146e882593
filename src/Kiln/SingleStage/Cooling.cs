namespace Kiln.SingleStage;

/// <summary>Runs an annealer on its layout, within a worker's pace.</summary>
internal sealed class Cooling(Layout layout, Annealer annealer, Pace pace)
{
    /// <summary>Called between strides.</summary>
    public Action? Paused { get; init; }

    /// <summary>Whether to check the incremental state against a full pricing after every accepted move.</summary>
    public static void Audit(Layout layout, Annealer annealer) => annealer.Accepted += layout.Verify;

    /// <summary>
    /// Cools from one point of the temperature scale (0 is hottest) to its end, within this many moves,
    /// or faster where the worker's budget would reach the given share before.
    /// </summary>
    public void Cool(double from, long moves, double untilShare = 1)
    {
        var (firstMove, firstShare) = (pace.Moves, pace.Share);
        for (var strides = 1; !pace.IsOver; strides++)
        {
            var done = Math.Max((double)(pace.Moves - firstMove) / moves,
                (pace.Share - firstShare) / Math.Max(1e-9, untilShare - firstShare));
            if (done >= 1) break;
            annealer.Run(Take(moves), annealer.Scale.Temperature(from + ((1 - from) * done)));
            if (layout.HasPeak) layout.Retarget();
            if (strides % 256 == 0) layout.Reprice();
            Paused?.Invoke();
        }
    }

    /// <summary>Under a tariff: cools at its mean price to find good batches, and then at the true prices to time them.</summary>
    public void CoolInTwoSteps(double from, long moves, double untilShare)
    {
        var (costs, batches) = (layout.Costs, layout.Best());
        if (costs.Energy > 0 && batches.Count > 0)
        {
            layout.Load(batches, costs.AtMeanPrice(layout.Instance, batches.Max(batch => batch.End)));
            annealer.Prepare();
            Cool(from, moves / 2, pace.Share + ((untilShare - pace.Share) * 0.4));
            layout.Load(layout.Best(), costs);
            annealer.Prepare();
            from = Math.Max(from, 0.2);
        }

        Cool(from, moves, untilShare);
    }

    /// <summary>Accepts nothing that costs more than a tie-break.</summary>
    public void Descend(long moves, double untilShare = 1)
    {
        for (var last = pace.Moves + moves; pace.Moves < last && pace.Share < untilShare && !pace.IsOver; Paused?.Invoke())
            annealer.Run(Take(moves), layout.Costs.Moved / 8);
    }

    /// <summary>
    /// Sets the objective aside and tries to place more jobs, until no more than the least are left. Leaves the best found
    /// loaded.
    /// </summary>
    public void MakeRoom(int least, long moves, double untilShare)
    {
        var (costs, before, missing) = (layout.Costs, layout.Best(), layout.BestUnscheduled);
        if (missing <= least) return;

        // First the places that are simply free, which keeps the plan's quality.
        annealer.Prepare();
        Descend(Math.Min(moves / 4, 2_000 + (200L * missing)), untilShare);
        (before, missing) = (layout.Best(), layout.BestUnscheduled);
        if (missing > least)
        {
            var tight = 0.15 / annealer.Scale.Length;
            layout.Load(before, new() { MakingRoom = true, MachineTime = tight, SetupTime = tight, EndLimit = costs.EndLimit });
            annealer.Prepare();
            for (var last = pace.Moves + moves;
                layout.BestUnscheduled > least && pace.Moves < last && pace.Share < untilShare && !pace.IsOver;)
            {
                annealer.Run(Take(8_192), 0.12);
                annealer.Press();
            }
        }

        layout.Load(layout.BestUnscheduled < missing ? layout.Best() : before, costs);
        annealer.Prepare();
    }

    // A move takes time in proportion to its batches, and the clock must be read often even where they are huge.
    private int Take(long moves) => pace.Take(Math.Min(moves, 4_000_000 / layout.MostJobs));
}
