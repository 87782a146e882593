using Kiln.Dispatching;
using static Kiln.Wording;

namespace Kiln;

/// <summary>What a run is compared with: a rule's plan or the plant's log, and the saving against it.</summary>
internal sealed class BaselineRun
{
    private const string LogName = "log";
    private const decimal SecondsPerHour = 3_600;

    private static readonly Measure[] Costs = [Measure.EnergyCost, Measure.RunningCost, Measure.SetupCost];

    /// <summary>What says nothing of how a batch was loaded: its length, and jobs that were run twice or have left.</summary>
    private static readonly string[] Unjudged = ["duration", "duplicate", "unknown", "staffed", "fromStep", "splitBy"];
    private static readonly string[] OfSizes = ["capacity", "maxLoad", "maxLoads", "limits"];

    private readonly Problem problem;
    private readonly string? rule;
    private readonly Schedule baseline;
    private readonly List<string> warnings = [];

    private BaselineRun(Preparation run, SolveOptions options)
    {
        problem = run.Instance.Problem;
        rule = options.BaselineRule is null ? null : Find(options.BaselineRule).Name;
        baseline = rule is null ? new PlantLog(problem, warnings).Resolve(options.BaselineLog!) : Dispatch(run, Find(rule));
    }

    /// <summary>The rules that a plan can be compared with.</summary>
    public static IReadOnlyList<Method> Rules { get; } = [.. ShopRuleMethod.All, .. DispatchMethods.All];

    /// <summary>Null where the options ask for no baseline.</summary>
    /// <exception cref="InputException">
    /// The rule is unknown or refuses the problem, or the log is not of this problem.
    /// </exception>
    public static BaselineRun? For(Preparation run, SolveOptions options) => options switch
    {
        { BaselineRule: null, BaselineLog: null } => null,
        { BaselineRule: not null, BaselineLog: not null } =>
            throw InputException.InOption(OptionNames.Baseline, "Give a rule or a log, not both."),
        _ => new(run, options),
    };

    public static Method Find(string name) =>
        Rules.FirstOrDefault(rule => rule.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw InputException.InOption(OptionNames.Baseline,
            $"There is no rule {Quote(name)}.{Suggest(name, Rules.Select(rule => rule.Name))}");

    /// <summary>The result with this baseline in place of the dispatching rule's.</summary>
    public SolveResult AddTo(SolveResult result)
    {
        var plan = result.Schedule;
        var planned = StepsIn(plan);
        var ran = StepsIn(baseline);
        var inPlan = planned.Select(job => job.Key).Except(Indices(plan.Unscheduled)).ToHashSet();
        var inBaseline = ran.Select(job => job.Key).Except(Indices(baseline.Unscheduled))
            .Where(job => StepsToDo(job).All(ran[job].Contains)).ToHashSet();
        var common = inPlan.Intersect(inBaseline).ToHashSet();
        var (before, measures) = Price(baseline, IsCompared);
        var saving = new Saving(common.Count, before, Price(plan, IsCompared).Figures)
        {
            Rule = rule,
            OnlyInPlan = inPlan.Count - common.Count,
            OnlyInBaseline = inBaseline.Count - common.Count,
        };
        var name = rule is null ? "log" : $"rule {rule}";
        WarnOf(inPlan.Except(common), $"the {name} does not finish");
        WarnOf(inBaseline.Except(common), "the plan does not finish");
        if (Mixed(baseline) + Mixed(plan) > 0)
        {
            warnings.Add($"{Mixed(baseline)} of the loads of the {name}, and {Mixed(plan)} of the plan's, also hold work that is "
                + "not compared. They count whole, so the saving in loads, hours and money is not exact.");
        }

        return result with
        {
            Baseline = new(
                rule ?? LogName, before.Objective, problem.Jobs.Count - inBaseline.Count, measures)
            { Saving = saving },
            Warnings = [.. result.Warnings, .. warnings],
        };

        int Mixed(Schedule schedule) => schedule.Batches.Count(batch =>
            problem.ItemsOf(batch).Count(IsCompared) is > 0 and var count && count < batch.Jobs.Count);

        bool IsCompared(ResolvedItem item) => common.Contains(item.JobIndex) && planned[item.JobIndex].Contains(item.StepIndex);
    }

    /// <summary>
    /// The rule's plan. A shop that misses a queue time or a deadline still runs the job, so those limits are lifted, and the
    /// loads that break them are counted.
    /// </summary>
    private static Schedule Dispatch(Preparation run, Method method)
    {
        var x = run.Instance;
        var lifted = x.Problem.Variant(x.Problem.Data with
        {
            Jobs = [.. x.Problem.Jobs.Select(job => job with
            {
                LatestStart = null,
                Deadline = null,
                Steps = job.Steps is null ? null : Lift(job.Steps),
            })],
            Routes = [.. x.Problem.Data.Routes.Select(route => route with { Steps = Lift(route.Steps) })],
        });
        var instance = new Instance(lifted, x.Work with
        {
            Operations = x.Pending?.Select(each => each.FrozenOn is null ? each with { LatestStart = null } : each).ToArray(),
            Divisible = new Dictionary<int, IReadOnlySet<int>>(),
        });
        if (method.Refusal(instance) is { } refusal)
            throw InputException.InOption(OptionNames.Baseline,
                $"The rule {method.Name} cannot honour {refusal}. Use fcfs or full-load, which take every problem.");
        var context = new SolveContext(
            instance, new(null, null, CancellationToken.None), new(method, new Dictionary<string, string>()), 1, 1);
        if (run.HasWork) method.Solve(context);
        return run.Build(context.Best ?? new(instance, instance.Pins), double.NegativeInfinity, run.Info());

        static List<Step> Lift(IReadOnlyList<Step> steps) =>
            [.. steps.Select(step => step with { MaxWait = null, MaxWaitAfter = null })];
    }

    private IEnumerable<int> Indices(IEnumerable<UnscheduledJob> jobs) => jobs.Select(entry => problem.IndexOfJob(entry.Job));

    private IEnumerable<int> StepsToDo(int job) =>
        Enumerable.Range(0, problem.StepCountOf(problem.Jobs[job])).Skip(problem.FirstStepOf(problem.Jobs[job]));

    private ILookup<int, int> StepsIn(Schedule schedule) =>
        schedule.Batches.SelectMany(problem.ItemsOf).ToLookup(item => item.JobIndex, item => item.StepIndex);

    private void WarnOf(IEnumerable<int> jobs, string why)
    {
        List<string> ids = [.. jobs.Order().Select(job => problem.Jobs[job].Id)];
        if (ids.Count > 0) warnings.Add($"The saving leaves out {List(ids)}, which {why}.");
    }

    /// <summary>The figures of the batches that hold compared work, with the times that they state.</summary>
    private (PlanFigures Figures, Dictionary<Measure, decimal> Measures) Price(Schedule schedule, Func<ResolvedItem, bool> counts)
    {
        var batches = new BatchResolver(problem.Variant(problem.Data with { Started = null }), decimal.MaxValue, [])
            .Resolve(schedule).FindAll(batch => batch.Items.Any(counts));
        var ends = new decimal?[problem.Jobs.Count];
        foreach (var batch in batches)
        {
            batch.Unloaded = batch.Batch.Unloaded ?? batch.Unloaded;
            foreach (var item in batch.Items.Where(counts))
                if (!(ends[item.JobIndex] > batch.Completion)) ends[item.JobIndex] = batch.Completion;
        }

        var measures = MeasureValues.Of(problem, batches, ends);
        var isPriced = problem.Tariff is not null || problem.Setups.Any(setup => setup.Cost > 0)
            || problem.Machines.Any(machine => machine.BatchCost > 0 || machine.HourlyCost > 0);
        var figures = new PlanFigures(
            Decimals.Tidy(problem.Objective.Measures.Sum(measure => problem.Objective[measure] * measures[measure])),
            (int)measures[Measure.LateJobs],
            batches.Count,
            Decimals.Tidy(Limits.Round(measures[Measure.MachineTime] * problem.Clock.SecondsPerUnit / SecondsPerHour)),
            isPriced ? Decimals.Tidy(Limits.Round(Costs.Sum(measures.GetValueOrDefault))) : null,
            BreakingRules(schedule).Intersect(batches.Select(batch => batch.Index)).Count());
        return (figures, measures);
    }

    private IEnumerable<int?> BreakingRules(Schedule schedule) => Checker.CheckBatches(problem, schedule, schedule.Run?.Now)
        .Where(violation => violation.Batch is { } index && !Unjudged.Contains(violation.Rule)
            && !(OfSizes.Contains(violation.Rule) && HasPartOfUnknownSize(schedule.Batches[index])))
        .Select(violation => violation.Batch);

    private bool HasPartOfUnknownSize(Batch batch) =>
        problem.ItemsOf(batch).Any(item => item is { Part: 0, Job.SplitBy: not null });
}
