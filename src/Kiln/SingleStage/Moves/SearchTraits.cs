namespace Kiln.SingleStage;

/// <summary>
/// The features of a problem and its present costs by which moves are chosen. They steer the search, and bar nothing.
/// </summary>
internal readonly struct SearchTraits
{
    /// <summary>Rules under which a batch takes the same time wherever it stands in its machine's order.</summary>
    private const Rules OrderFreeRules = Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Sizes | Rules.JobDurations
        | Rules.UnequalCapacities | Rules.Dedication | Rules.JobMachines | Rules.MachineDurations | Rules.AvailableFrom
        | Rules.MinLoad | Rules.MaxLoad | Rules.MaxDuration | Rules.PastMaxima | BatchContents.FurtherRules;

    /// <summary>Refilling slots that hold more jobs than this takes too long.</summary>
    private const int LargestSlot = 40;
    private const double PackingPullByDue = 20;
    private const double PackingPullByCount = 30;
    private const double PackingPullForTies = 10;

    public SearchTraits(SearchState state)
    {
        var x = state.Instance;
        var costs = state.Costs;
        var orderCosts = costs with { Rates = costs.Rates with { Makespan = 0, MachineTime = 0, Running = 0 }, EndLimit = 0 };
        var isOrderFree = state.MachineCount == 1 && !x.Has(~OrderFreeRules);
        SharesBatches = state.MostJobs > 1;
        ChoosesStarts = costs.HasTariff || costs.Moved > 0;
        RefillsSlots = SharesBatches && state.MostJobs <= LargestSlot && !state.DurationsVary && costs.CountsJobEnds
            && !ChoosesStarts && !costs.PricesUnscheduled;
        OrdersByDue = isOrderFree && costs.Rates.Lateness > 0
            && orderCosts == new SearchCosts { Rates = new() { Lateness = costs.Rates.Lateness } };
        OrderMatters = !OrdersByDue && !(isOrderFree && orderCosts == default);
        if (!SharesBatches) return;
        var wantsFewBatches = !costs.CountsJobEnds && costs.Aim.Lateness == 0 && !costs.PricesUnscheduled;
        if (costs.TieRates is { } tie)
        {
            PackingPull = wantsFewBatches && tie.MachineTime + tie.Running > 0 ? PackingPullForTies : 0;
        }
        else if (x.Has(Rules.Sizes) && !x.Has(Rules.Releases))
        {
            PackingPull = OrdersByDue ? PackingPullByDue : wantsFewBatches && !ChoosesStarts ? PackingPullByCount : 0;
        }
    }

    /// <summary>Whether a batch can hold more than one job.</summary>
    public bool SharesBatches { get; }

    /// <summary>Whether a batch may gain by starting later than it could: for a cheaper price, or to stay where it was.</summary>
    public bool ChoosesStarts { get; }

    /// <summary>
    /// Whether any of a family's jobs could fill its batches, and it matters which do. See <see cref="SlotRefill"/>.
    /// </summary>
    public bool RefillsSlots { get; }

    /// <summary>Whether the order of due dates is the best for any batches, so that only their contents need searching.</summary>
    public bool OrdersByDue { get; }

    /// <summary>Whether the order of the batches needs searching.</summary>
    public bool OrderMatters { get; }

    /// <summary>
    /// In units of the temperature, how far acceptance leans towards full and nearly empty batches. Where jobs differ in size and
    /// few batches are best, a batch can only be saved once the spare room has gathered in one place.
    /// </summary>
    public double PackingPull { get; }
}
