namespace Kiln.Solving;

/// <summary>
/// How long work may wait for cheap prices before the plan is of no use. Prices that repeat need no limit, but in a year of
/// market prices there is nearly always a cheaper day, months away.
/// </summary>
internal static class WaitingLimit
{
    /// <summary>Long enough to reach a weekend from the middle of the week.</summary>
    private const int Days = 4;

    /// <summary>Prices that end within so many days of the work were chosen for it, and are their own limit.</summary>
    private const int DaysOfChosenPrices = 28;

    public static Remedy Remedy { get; } =
        new(OptionNames.FinishBy) { Example = "2026-03-06T18:00", Purpose = "To choose when all work must have ended" };

    /// <summary>
    /// In ticks: some days after a plan that does not wait, or as long again as that plan takes. It is
    /// <see cref="Instance.Never"/> where prices do not count or end within weeks, or where every job has a deadline.
    /// </summary>
    /// <param name="x">What is planned.</param>
    /// <param name="prompt">A plan that does not wait for prices, such as a dispatching rule's.</param>
    public static long Of(Instance x, Plan prompt)
    {
        if (x.WeightOf(Measure.EnergyCost) == 0 || x.Prices is not { Period: 0 } prices || prompt.Batches.Length == 0
            || prompt.Missing > x.LeastMissing || x.FirstOperation.Skip(1).All(next => x.Deadline[next - 1] < Instance.Never))
        {
            return Instance.Never;
        }

        var end = EndOf(prompt);
        var length = end - prompt.Batches.Min(batch => batch.Start);
        if (x.WeighsDueDates()) end = Math.Max(end, x.Due.Where(due => due < Instance.Never).DefaultIfEmpty().Max());
        var limit = end + Math.Max(length, Ticks(Days));
        return Math.Max(limit, end + Ticks(DaysOfChosenPrices)) < prices.From[^1] ? limit : Instance.Never;

        long Ticks(decimal days) => x.ToTicks(days * TimeSpan.SecondsPerDay / x.Problem.Clock.SecondsPerUnit);
    }

    /// <summary>The plan's makespan, in ticks.</summary>
    public static long EndOf(Plan plan) => (long)Math.Round(plan[Measure.Makespan] / plan.Instance.TickLength);

    /// <summary>For a plan that waits past the limit; else null.</summary>
    public static string? Warning(Plan plan, Plan? prompt)
    {
        if (prompt is null || plan.Missing < prompt.Missing || plan[Measure.Makespan] <= prompt[Measure.Makespan]) return null;
        var limit = Of(prompt.Instance, prompt);
        return plan[Measure.Makespan] <= limit * prompt.Instance.TickLength ? null
            : $"The plan waits for cheap prices until {Describe(plan)}, although the work could end by {Describe(prompt)}. "
            + "Give a time to finish by.";
    }

    private static string Describe(Plan plan) => plan.Instance.Problem.Clock.Describe(plan.Instance.ToTime(EndOf(plan)));
}
