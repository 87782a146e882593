namespace Kiln.Fronts;

/// <summary>
/// Spreads a plan over more and more time, in cheaper hours and on thriftier machines. It keeps the batches, so it reaches the
/// cheap end of a front in milliseconds where annealing would have to move every batch in turn.
/// </summary>
internal sealed class Stretching(FrontContext front, Func<bool> isOver)
{
    /// <summary>The first slack, as a share of the plan's length, and its growth from one limit to the next.</summary>
    private const double FirstSlack = 0.06;
    private const double SlackGrowth = 1.6;

    /// <summary>Stretching ends when so many cycles of the prices, and a growth of the slack, have gained nothing.</summary>
    private const int CyclesWithoutGain = 2;
    private const int MostLimits = 24;
    private const double LeastGain = 1e-4;

    /// <summary>For a reassignment, in lengths of the plan. The longest fills the thriftiest machine.</summary>
    private static readonly double[] Leads = [1e4, 1, 4, 0.3, 0];

    private readonly Instance x = front.Instance;

    public static bool IsUseful(FrontContext front) => front.First == Measure.EnergyCost || front.Second == Measure.EnergyCost;

    /// <summary>Offers the plan's batches under growing limits, where they are and on other machines.</summary>
    public void OfferAll(Plan plan, int threads)
    {
        if (plan.Batches.Length == 0) return;
        var length = WaitingLimit.EndOf(plan) - plan.Batches.Min(batch => batch.Start);
        double?[] leads = [null, .. Reassignment.IsUseful(x) ? Leads : []];
        var found = leads.Select(_ => new List<Plan>()).ToArray();
        var claimed = -1;
        Workers.Run(Math.Min(threads, leads.Length), _ =>
        {
            for (int index; (index = Interlocked.Increment(ref claimed)) < leads.Length && !isOver();)
            {
                if ((leads[index] is { } lead ? Reassignment.Of(plan, lead * length) : [.. plan.Batches]) is { } batches)
                    found[index].AddRange(Stretch(batches));
            }
        });

        // In a fixed order, so that timing cannot change the front.
        foreach (var stretched in found.SelectMany(plans => plans)) front.Offer(stretched);
    }

    /// <summary>Offers the plan's batches, each on its machine, at their cheapest starts under each of these limits.</summary>
    public void Offer(Plan plan, IEnumerable<long> limits)
    {
        if (Retiming.Of(x, plan.Batches) is not { } retiming) return;
        foreach (var limit in limits.TakeWhile(_ => !isOver()))
            if (limit >= retiming.EarliestEnd && limit <= LastLimit) front.Offer(retiming.EndingBy(limit));
    }

    private long LastLimit => Math.Min(front.EndLimit, (long)(Limits.Horizon / x.TickLength));

    private IEnumerable<Plan> Stretch(List<PlannedBatch> batches)
    {
        if (Retiming.Of(x, batches) is not { } retiming || retiming.EarliestEnd > LastLimit) yield break;
        var firstSlack = Math.Max(x.Step, FirstSlack * (retiming.EarliestEnd - batches.Min(batch => batch.Start)));
        var least = double.PositiveInfinity;
        var gainedAt = 0.0;
        var slack = 0.0;
        for (var count = 0; count < MostLimits && !isOver(); count++)
        {
            var limit = Math.Min(retiming.EarliestEnd + ((long)Math.Min(slack, LastLimit) / x.Step * x.Step), LastLimit);
            var plan = retiming.EndingBy(limit);
            var cost = plan[Measure.EnergyCost];
            if (cost + (LeastGain * Math.Abs(cost)) < least)
            {
                least = cost;
                gainedAt = slack;
                yield return plan;
            }
            else if (slack > gainedAt + (CyclesWithoutGain * Retiming.CycleOf(x)))
            {
                yield break;
            }

            if (limit == LastLimit) yield break;
            slack = Math.Max(firstSlack, slack * SlackGrowth);
        }
    }
}
