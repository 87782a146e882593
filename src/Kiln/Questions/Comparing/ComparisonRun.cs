using static Kiln.Wording;

namespace Kiln;

/// <summary>
/// One comparison. Each scenario is searched from several seeds, and then from the best of all scenarios' plans. Last, the plans
/// are passed round until none gains, so that a scenario which allows another's plan is never worse than that.
/// </summary>
internal sealed class ComparisonRun
{
    public const int MostScenarios = 20;

    private const int Seeds = 3;
    private const int MostJobsToWarmUp = 2_000;

    /// <summary>The last search of a scenario takes as long as so many searches from one seed.</summary>
    private const int WeightOfLastSearch = 3;

    /// <summary>The part of the time that is kept back for passing the plans round.</summary>
    private const double ShareOfExchange = 0.04;

    private static readonly Measure[] CountedFromZero = [Measure.Makespan, Measure.WeightedCompletion];

    private readonly Budget budget;
    private readonly bool warmsUp;
    private readonly List<ScenarioSearch> searches;
    private readonly List<string> warnings = [];

    /// <exception cref="InputException">An option is wrong, or the scenarios' objectives cannot be compared.</exception>
    public ComparisonRun(IReadOnlyList<Scenario> scenarios, SolveOptions options, CancellationToken cancellation)
    {
        var method = options.Catalog.Find(options.Method ?? "");
        var limit = options.TimeLimit ?? (options.Iterations is null ? method.DefaultTime : null);
        budget = new(limit * (1 - ShareOfExchange), null, cancellation);
        if (scenarios.Count is < 2 or > MostScenarios)
            throw new InputException("scenarios", $"Give from 2 to {MostScenarios} scenarios, not {scenarios.Count}.");
        if (options is not { BaselineRule: null, BaselineLog: null })
            throw InputException.InOption(
                OptionNames.Baseline, "The first scenario is the baseline. Give a rule or a log to solve.");
        var first = scenarios[0];
        foreach (var other in scenarios.Skip(1)) RequireComparable(first, other);
        if (options.Previous is { } previous) PlanOrigin.Require(first.Problem, previous, new HashSet<int>());
        warmsUp = limit is not null && method.WithoutBounds.Name == "search" && first.Problem.Jobs.Count <= MostJobsToWarmUp;
        var clock = first.Problem.Clock;
        var shared = options with
        {
            Method = method.Name,
            Progress = null,
            Previous = options.Previous is { Clock: null } plan ? plan with { Clock = clock } : options.Previous,
        };
        searches = [.. scenarios.Select(scenario => new ScenarioSearch(
            scenario, Require(scenario, shared with { Now = InClock(options.Now, clock, scenario.Problem.Clock) }),
                cancellation))];
    }

    public ComparisonResult Run()
    {
        if (warmsUp) searches[0].WarmUp();
        for (var seed = 0; seed < Seeds; seed++)
        {
            foreach (var (index, search) in searches.Index())
            {
                var turnsLeft = Open(index) + ((Seeds - seed - 1 + WeightOfLastSearch) * Open(0));
                search.TrySeed(seed + 1, budget.Remaining / Math.Max(1, turnsLeft));
            }
        }

        Exchange();
        foreach (var (index, search) in searches.Index()) search.Improve(budget.Remaining / Math.Max(1, Open(index)));

        // A plan may be of use to a third scenario only once a second has repaired it.
        for (var round = 0; Exchange() && round < searches.Count * searches.Count; round++) continue;
        var common = searches.Select(search => search.Warnings.AsEnumerable()).Aggregate(Enumerable.Intersect).ToList();
        return new(
            [.. searches.Select(Describe)],
            [
                .. warnings, .. common,
                .. searches.SelectMany(search =>
                search.Warnings.Except(common).Select(text => $"{search.Scenario.Name}: {text}")),
            ]);

        int Open(int from) => searches.Skip(from).Count(search => !search.IsProven);
    }

    private static decimal? InClock(decimal? time, Clock from, Clock to) =>
        new Schedule { Batches = [], Clock = from, Run = new("", 0, 0, 0) { Now = time } }.InClock(to).Run!.Now;

    /// <summary>Finds what is wrong with any scenario before time is spent on the first.</summary>
    private static SolveOptions Require(Scenario scenario, SolveOptions options)
    {
        try
        {
            Scheduler.Prepare(scenario.Problem, options, CancellationToken.None);
            return options;
        }
        catch (InputException bad)
        {
            throw new InputException(
                [.. bad.Errors.Select(error => error with { Message = $"In {scenario.Name}: {error.Message}" })]);
        }
    }

    private static Verdict Judge(ScenarioSearch one, ScenarioSearch other)
    {
        var moreLeftOut = one.Best.Unscheduled.Count - other.Best.Unscheduled.Count;
        var isWorse = moreLeftOut > 0 || (moreLeftOut == 0 && one.Best.Objective > other.Best.Objective);
        var worse = isWorse ? one : other;
        var better = isWorse ? other : one;
        if (worse.FewestUnscheduled > better.Best.Unscheduled.Count || (one.IsProven && other.IsProven)) return Verdict.Proven;
        if (moreLeftOut != 0)
            return Exceeds(Math.Abs(moreLeftOut), one.SpreadOfUnscheduled, other.SpreadOfUnscheduled)
                ? Verdict.Likely : Verdict.Noise;
        if (worse.Best.Unscheduled.Count == worse.FewestUnscheduled && worse.Best.LowerBound > better.Best.Objective)
            return Verdict.Proven;
        return Exceeds(worse.Best.Objective - better.Best.Objective, one.Spread, other.Spread) ? Verdict.Likely : Verdict.Noise;

        static bool Exceeds(decimal difference, decimal? spread, decimal? otherSpread) =>
            difference > spread && difference > otherSpread;
    }

    private void RequireComparable(Scenario first, Scenario other)
    {
        var one = first.Problem;
        var two = other.Problem;
        if (one.Objective.ToString() != two.Objective.ToString())
            throw new InputException([new(other.Name,
                $"Its objective is {two.Objective}, but that of {first.Name} is {one.Objective}, so they cannot be compared.")
            {
                Remedies = [new(OptionNames.Objective) { Example = one.Objective.ToString(), Purpose = "To give both the same" }],
            }]);
        if (one.Clock.Unit != two.Clock.Unit)
            throw new InputException(other.Name, $"Its time unit differs from that of {first.Name}. Give both the same.");
        if (one.Clock.Start != two.Clock.Start)
        {
            var cause = $"Its time 0 is {two.Clock.Describe(0)}, and that of {first.Name} is {one.Clock.Describe(0)}.";
            if (one.Objective.Measures.Intersect(CountedFromZero).Any() || one.Clock.Start is null || two.Clock.Start is null)
                throw new InputException(other.Name, $"{cause} Give both the same start, or their figures cannot be compared.");
            warnings.Add($"{other.Name}: {cause} The makespan and the completion times count from there.");
        }

        List<string> added = [.. two.Jobs.Select(job => job.Id).Where(id => one.IndexOfJob(id) < 0)];
        List<string> gone = [.. one.Jobs.Select(job => job.Id).Where(id => two.IndexOfJob(id) < 0)];
        if (added.Count > 0)
            warnings.Add($"{other.Name} has jobs that {first.Name} lacks, and its figures count them: {List(added)}.");
        if (gone.Count > 0) warnings.Add($"{other.Name} lacks jobs that the figures of {first.Name} count: {List(gone)}.");
    }

    /// <summary>Offers each scenario the others' plans. Says whether any gained.</summary>
    private bool Exchange()
    {
        var hasGained = false;
        foreach (var search in searches)
            foreach (var other in searches.Where(other => other != search)) hasGained |= search.Adopt(other.Best);
        return hasGained;
    }

    private ScenarioResult Describe(ScenarioSearch search)
    {
        var first = searches[0];
        var plan = search.Best;
        var result = new ScenarioResult
        {
            Scenario = search.Scenario,
            Schedule = plan,
            Spread = search.Spread,
            Machines = MachineUsage.Of(search.Scenario.Problem, plan),
        };
        if (search == first) return result;
        var leftOut = plan.Unscheduled.Select(entry => entry.Job).ToHashSet();
        var isLikeForLike = leftOut.Count == first.Best.Unscheduled.Count;
        if (isLikeForLike && !leftOut.SetEquals(first.Best.Unscheduled.Select(entry => entry.Job)))
            warnings.Add($"{search.Scenario.Name} leaves out other jobs than {first.Scenario.Name}, "
                + "so their figures count different ones.");
        return result with
        {
            Difference = isLikeForLike
            ? plan.Objective - first.Best.Objective : null,
            Verdict = Judge(search, first)
        };
    }
}
