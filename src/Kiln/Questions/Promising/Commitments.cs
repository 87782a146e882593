namespace Kiln;

/// <summary>What a promise owes the other jobs: which must keep a place, and by when each must end.</summary>
internal sealed class Commitments(Problem problem, IReadOnlySet<int> asked, decimal?[] limits, IReadOnlySet<int> required)
{
    /// <summary>A job of no weight is harmed too.</summary>
    private const decimal LeastWeight = 0.01m;

    private static readonly Objective Tardiness = Objective.Of(Measure.WeightedTardiness);

    /// <summary>The jobs that every plan must finish, by their index in the problem.</summary>
    public IReadOnlySet<int> Required => required;

    /// <summary>By job, the latest end that does it no harm; null for one that is never late.</summary>
    public decimal?[] Limits => limits;

    /// <summary>
    /// The ends that jobs may have without harm: the later of the due date and the planned end. A job without a due date is never
    /// late. But where no job has one, the planned ends are all that was promised.
    /// </summary>
    public static decimal?[] LimitsOf(Problem problem, IReadOnlySet<int> asked, decimal?[] planned)
    {
        var isUndated = problem.Jobs.Index().All(job => job.Item.Due is null || asked.Contains(job.Index));
        return
        [
            .. problem.Jobs.Select((job, index) => asked.Contains(index) || planned[index] is not { } end ? null
                : job.Due is { } due ? Math.Max(due, end) : isUndated ? end : (decimal?)null),
        ];
    }

    /// <summary>The plan's worth as a promise; null where it leaves out a job that it must not.</summary>
    public Offer? Judge(Plan plan)
    {
        var ends = Variants.Ends(plan);
        if (plan.LacksFrozen || required.Any(job => ends[job] is null)) return null;
        return new(plan, asked.Max(job => ends[job]) ?? 0, Harm(ends), ends.Count(end => end is not null));
    }

    /// <summary>The weighted time by which jobs end past their limits.</summary>
    public decimal Harm(decimal?[] ends) =>
        ends.Index().Sum(job => job.Item - limits[job.Index] is > 0 and var excess ? excess * WeightOf(job.Index) : 0);

    /// <summary>The problem of ending the jobs as early as can be, with or without the others' limits as deadlines.</summary>
    public Problem ForEnd(bool isHarmless) => With(Objective.Of(Measure.MaxLateness), (job, index) => job with
    {
        Due = asked.Contains(index) ? 0 : null,
        Deadline = Earlier(job.Deadline, isHarmless ? limits[index] : null),
    });

    /// <summary>The problem of doing least harm, while the jobs end by a given time.</summary>
    public Problem ForHarm(decimal? end) => With(Tardiness, (job, index) => asked.Contains(index)
        ? job with { Due = null, Deadline = Earlier(job.Deadline, end) }
        : job with { Due = limits[index], Weight = WeightOf(index) });

    /// <summary>
    /// The problem in which the jobs are due at a given time, and the others at their limits, with these weights.
    /// </summary>
    public Problem ForTrial(decimal? end, decimal[] weights) =>
        With(Tardiness, (job, index) => job with { Due = asked.Contains(index) ? end : limits[index], Weight = weights[index] });

    /// <summary>By job: this weight for those that are asked for, and 1 for the others.</summary>
    public decimal[] WeightsFavouringAsked(decimal weight) => [.. limits.Select((_, job) => asked.Contains(job) ? weight : 1)];

    /// <summary>The user's own problem, in which the offer's end must be kept and no job may be harmed more than in it.</summary>
    public Problem ForObjective(Offer offer)
    {
        var ends = Variants.Ends(offer.Plan);
        return problem.Variant(problem.Data with
        {
            Objective = problem.Objective,
            Jobs = [.. problem.Jobs.Select((job, index) => job with
            {
                Deadline = Earlier(job.Deadline,
                    asked.Contains(index) ? offer.End : ends[index] > limits[index] ? ends[index] : limits[index]),
            })],
        });
    }

    private static decimal? Earlier(decimal? one, decimal? other) => one is null || other < one ? other : one;

    private decimal WeightOf(int job) => Math.Max(LeastWeight, problem.Jobs[job].Weight);

    private Problem With(Objective objective, Func<Job, int, Job> change) =>
        problem.Variant(
            problem.Data with { Objective = objective, TieBreak = Objective.None, Jobs = [.. problem.Jobs.Select(change)] });

    /// <summary>A plan that finishes every job that it must.</summary>
    /// <param name="Plan">The plan, in any variant of the problem.</param>
    /// <param name="End">The last end of the jobs that are asked for.</param>
    /// <param name="Harm">The weighted time by which the others end past their limits.</param>
    /// <param name="Placed">How many jobs it finishes.</param>
    internal sealed record Offer(Plan Plan, decimal End, decimal Harm, int Placed)
    {
        public bool Beats(Offer? other) =>
            other is null || (End, Harm, -Placed).CompareTo((other.End, other.Harm, -other.Placed)) < 0;
    }
}
