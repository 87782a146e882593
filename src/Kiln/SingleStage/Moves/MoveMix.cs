namespace Kiln.SingleStage;

internal enum Move : byte
{
    TradeJobs,
    PassOn,
    Repack,
    Split,
    Dissolve,
    Relocate,
    Swap,
    Exchange,
    Requeue,
    Rewait,
    AddSlot,
    DropSlot,
    Admit,
    Shift,
    Reschedule,
    Retime,
    GoHome,
}

/// <summary>Which moves apply to a layout, and how often each is tried.</summary>
internal static class MoveMix
{
    public const int DeckSize = 512;

    private const Rules Timed = Rules.Releases | Rules.Setups | Rules.Availability | Rules.Downtime | Rules.Deadline
        | Rules.LatestStart | Rules.Pins;

    /// <summary>Whether a batch is a slot that any of its family's jobs could fill, and it matters which do.</summary>
    public static bool JobsFollow(Layout layout) =>
        layout.MostJobs is > 1 and <= 40 && !layout.LengthsVary && layout.Costs is { Energy: 0, Moved: 0, MakingRoom: false }
        && (layout.Costs.Tardiness > 0 || layout.Costs.Completion > 0 || layout.Costs.LateJob > 0);

    /// <summary>In temperatures, the pull towards full batches: for jobs of different sizes, where fewer batches count most.</summary>
    public static double PackingPull(Layout layout)
    {
        if (layout.MostJobs == 1 || !layout.Instance.Has(Rules.Sizes) || layout.Instance.Has(Rules.Releases)) return 0;
        if (OrdersByDue(layout)) return 20;
        return layout.Costs is { Tardiness: 0, Completion: 0, LateJob: 0, Lateness: 0, Energy: 0, Moved: 0, MakingRoom: false }
            ? 30 : 0;
    }

    /// <summary>Whether the order of due dates is the best for any batches, so that only their contents need searching.</summary>
    public static bool OrdersByDue(Layout layout) =>
        layout.LineCount == 1 && layout.Costs.Lateness > 0
        && layout.Costs with { Lateness = 0, Makespan = 0, MachineTime = 0, EndLimit = 0 } == default
        && !layout.Instance.Has(Timed);

    public static void Deal(Layout layout, Span<Move> deck)
    {
        var (batches, follows) = (layout.MostJobs > 1, JobsFollow(layout));
        var costs = layout.Costs;
        var order = !OrdersByDue(layout) && (layout.LineCount > 1 || layout.Instance.Has(Timed)
            || costs with { Makespan = 0, MachineTime = 0, EndLimit = 0 } != default);
        (Move Move, double Share)[] shares =
        [
            (Move.TradeJobs, !batches ? 0 : 40),
            (Move.PassOn, !batches || follows ? 0 : 10),
            (Move.Repack, !batches ? 0 : follows ? 2 : 12),
            (Move.Split, !batches ? 0 : follows ? 3 : 10),
            (Move.Dissolve, !batches || follows ? 0 : 3),
            (Move.Relocate, order ? 7 : 0),
            (Move.Swap, !order ? 1 : batches ? 6 : 12),
            (Move.Exchange, layout.LineCount > 1 ? 25 : 0),
            (Move.Requeue, layout.IsPlain && layout.LineCount > 1
                && !layout.Instance.Has(Rules.UnequalCapacities | Rules.Dedication) ? 20 : 0),
            (Move.Rewait, follows && layout.Instance.Has(Rules.Releases) ? 4 : 0),
            (Move.AddSlot, follows ? 4 : 0),
            (Move.DropSlot, follows ? 3 : 0),
            (Move.Admit, costs.MakingRoom ? 40 : layout.UnscheduledCount > 0 ? 8 : 0),
            (Move.Shift, costs.Energy > 0 ? 15 : 0),
            (Move.Reschedule, costs.Energy > 0 ? 70 : 0),
            (Move.Retime, costs.Energy > 0 ? 1.2 : 0),
            (Move.GoHome, costs.Moved > 0 ? 10 : 0),
        ];
        var (total, sum, dealt) = (shares.Sum(entry => entry.Share), 0.0, 0);
        foreach (var (move, share) in shares)
        {
            sum += share;
            while (dealt < Math.Round(deck.Length * sum / total)) deck[dealt++] = move;
        }
    }
}
