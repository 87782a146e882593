using System.Diagnostics;
using Kiln.Dispatching;
using Kiln.Splitting;
using static Kiln.Wording;

namespace Kiln;

/// <summary>
/// What every run does before and after its method, whether it seeks one schedule or a front: it validates the options, fixes
/// the past, sets aside the jobs that fit nowhere, repairs the previous plan, and turns plans into schedules of the user's own
/// problem.
/// </summary>
internal sealed class Preparation
{
    public const decimal MostMargin = 2;

    private const double TimesToFinish = 3;
    private const int SmallProblem = 60_000;
    private const string OwnSource = "Kiln";
    private readonly long began = Stopwatch.GetTimestamp();
    private readonly Problem problem;
    private readonly Method method;
    private readonly SolveOptions options;
    private readonly List<string> warnings = [];
    private readonly Schedule? previous;
    private readonly ScheduleBuilder builder;

    /// <exception cref="InputException">An option is out of range.</exception>
    public Preparation(Problem problem, Method method, SolveOptions options, CancellationToken cancellation)
    {
        this.problem = problem;
        this.method = method;
        this.options = options;
        Validate(options);
        warnings.AddRange(IdleFields.Warnings(problem));
        WarnOfIdleOptions();
        previous = options.Previous is null ? null : Realignment.Of(problem, options.Previous.InClock(problem.Clock));
        var now = options.Now is { } present ? Math.Round(present, 4, MidpointRounding.ToPositiveInfinity) : (decimal?)null;
        History = new(problem, previous, now, warnings);
        var other = options.StartFrom?.InClock(problem.Clock);
        var divided = options.Freeze > 0 ? previous ?? other : other ?? previous;
        var work = History.Remaining(divided is null ? [] : PreviousPlan.Division(problem, divided, History));
        Instance = new(problem, work with
        {
            Marks = [.. new[] { previous, options.Resumed, other }.OfType<Schedule>().SelectMany(PreviousPlan.Starts)],
            ShiftSpan = new[] { previous, other }.OfType<Schedule>().Select(each => PreviousPlan.ShiftSpan(problem, work, each))
                .MaxBy(span => span?.To),
        });
        IsBridged = PinBridges.AreNeeded(Instance);
        if (IsBridged) Instance = PinBridges.AddTo(Instance, previous is null ? null : PlanOf(previous), History, warnings);
        var screening = new Screening(Instance, now);
        if (screening.Kept is { } kept) Instance = new(problem, kept);
        Excluded = screening.ExcludedJobs;
        var reserve = Reserve();
        if (previous is not null) Previous = PlanOf(previous);
        if (previous is not null && options.Freeze > 0)
        {
            (Instance, var repaired) = new Freeze(Instance, Previous!, now ?? 0, options.Freeze).Apply(warnings);
            Previous = PlanOf(previous);
            Previous.Repaired = repaired;
        }

        if (Searches) Start = ChooseStart(options.Resumed ?? other);
        builder = new(Instance, History, screening);

        var limit = options.TimeLimit ?? (options.Iterations is null ? method.DefaultTime : null);
        var left = limit - Elapsed - reserve;
        Budget = new(left < TimeSpan.Zero ? TimeSpan.Zero : left, options.Iterations, cancellation);
    }

    /// <summary>The work that has not begun, of the jobs that may have a place.</summary>
    public Instance Instance { get; }

    public Method Method => method;

    /// <summary>Whether the method is one of Kiln's own, which improve any plan until a limit.</summary>
    public bool Searches => method is { Source: OwnSource, DefaultTime: not null };

    public History History { get; }

    public PreviousPlan? Previous { get; }

    /// <summary>
    /// The repaired previous plan, which is offered before any other where one of Kiln's own methods searches until a limit.
    /// A published method does what its paper says, and has none.
    /// </summary>
    public Plan? Start { get; }

    /// <summary>
    /// Whether batches were fixed to lead up to a pin. Others might have been better, so no bound or proof of the instance holds
    /// for the problem.
    /// </summary>
    public bool IsBridged { get; }

    /// <summary>The method's part of the time limit.</summary>
    public Budget Budget { get; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(began);

    /// <summary>How many jobs fit nowhere, and are not in <see cref="Instance"/>.</summary>
    public int Excluded { get; }

    /// <summary>Whether any job is left for a method to place.</summary>
    public bool HasWork => Instance.OperationCount > Instance.Pins.Sum(pin => pin.Jobs.Length);

    /// <summary>Throws where the method has named something that it cannot honour.</summary>
    public void Refuse(string? refusal)
    {
        if (refusal is null) return;
        var why = Instance.Work.Outsets is null
            ? "" : " Planning from a present time adds release times, and keeps machines busy with what has started.";
        throw InputException.InOption(OptionNames.Method,
            $"Method {method.Name} cannot honour {refusal}.{why} Use auto or search, which take every problem.");
    }

    /// <summary>A part of the time that is left, with all of a limit in iterations.</summary>
    public Budget Share(double share) => new(Budget.Remaining * share, Budget.Iterations, Budget.Cancellation);

    /// <summary>A search of the run's instance, or of a variant of it, with the run's parameters, seed and threads.</summary>
    public SolveContext Context(
        Instance instance, Budget budget, PreviousPlan? previous, Action<SolveContext>? improved = null, bool refines = false) =>
        new(instance, budget, new(method, options.Parameters), options.Seed, options.Threads)
        {
            Previous = previous,
            Improved = improved,
            Refines = refines,
        };

    /// <summary>
    /// The previous plan as a variant sees it whose objective is in other units, so that moves only settle ties.
    /// </summary>
    public PreviousPlan PreviousWithoutCost(Instance variant) =>
        new(variant, previous!, History) { RepairRoutes = RouteRepair.From };

    /// <summary>Runs the method, where there is anything to place.</summary>
    public void Search(SolveContext context)
    {
        var x = context.Instance;
        if (x.OperationCount == x.Pins.Sum(pin => pin.Jobs.Length)) context.Prove(new(x, x.Pins));
        else if (method.ChoosesParts) DivisionSearch.Solve(context, method);
        else method.Solve(context);
    }

    /// <inheritdoc cref="ScheduleBuilder.OfPast"/>
    public double OfPast(Measure measure) => builder.OfPast(measure);

    /// <inheritdoc cref="ScheduleBuilder.CostOfPast"/>
    public double CostOfPast => builder.CostOfPast;

    public RunInfo Info() => new(method.Name, options.Seed, options.Threads, Math.Round(Elapsed.TotalSeconds, 3));

    /// <summary>The checked schedule of a plan. Thread-safe.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="lowerBound">A bound on plans that place as many jobs, or negative infinity.</param>
    /// <param name="info">The run so far.</param>
    /// <param name="placesMost">Whether it is proven that no plan places more jobs.</param>
    public Schedule Build(Plan plan, double lowerBound, RunInfo info, bool placesMost = false)
    {
        var moves = Previous?.Moves(plan);
        var schedule =
            builder.Build(plan, TrueBound(lowerBound), info with { MovedJobs = moves?.Count }, placesMost && !IsBridged);
        return moves is null ? schedule : schedule with
        {
            Changes = new()
            {
                Moved = moves,
                Repaired = Describe(Start is null || options.Margin > 0 ? null : Previous!.Repaired, plan, schedule),
                FrozenJobs = Instance.Frozen.DistinctBy(operation => Instance.JobOf[operation]).Count(),
            },
        };
    }

    /// <summary>A bound on the instance, as far as it holds for the problem.</summary>
    public double TrueBound(double bound) => IsBridged ? double.NegativeInfinity : bound;

    /// <summary>The warnings of the preparation, of the method, and about the schedules.</summary>
    public IReadOnlyList<string> Warnings(IEnumerable<string> ofMethod, IEnumerable<Schedule> schedules)
    {
        List<string> all = [.. warnings, .. ofMethod];
        if (Previous is not null && Start is null && HasWork)
            all.Add($"Method {method.Name} did not start from the previous plan. To move few jobs, use auto or search.");
        if (Instance.Frozen.Length > 0 && schedules.All(schedule => schedule.Unscheduled.Count > Excluded))
            all.Add("A freeze does not yield to other jobs. A shorter one may leave fewer unscheduled.");
        if (problem.Tariff is { KnownUntil: { } known, RepeatEvery: null }
            && schedules.Max(schedule => (decimal?)schedule.Measures[Measure.Makespan]) is { } end && end > Math.Max(0, known))
        {
            all.Add($"The plan runs until {problem.Clock.Describe(end)}, "
                + $"but prices are known only until {problem.Clock.Describe(known)}. The last price is used from there on.");
        }

        return all;
    }

    private void WarnOfIdleOptions()
    {
        if (options is { Previous: null } and ({ Freeze: > 0 } or { MoveCost: > 0 }))
            warnings.Add("There is no previous plan, so nothing is frozen and no move is counted.");
        else if (options is { Freeze: > 0, Now: null } && problem.Clock.Start is not null)
            warnings.Add($"The present time is not given, so the freeze counts from {problem.Clock.Describe(0)}.");
    }

    private PreviousPlan PlanOf(Schedule schedule) =>
        new(Instance, schedule, History) { MoveCost = (double)options.MoveCost, RepairRoutes = RouteRepair.From };

    private Plan? ChooseStart(Schedule? other)
    {
        var second = other is null ? null : WarmStart.From(Instance, PlanOf(other));
        if (Previous is null) return second;
        var repaired = WarmStart.From(Instance, Previous);
        return second is not null && WarmStart.IsBetter(second, repaired, Previous) ? second : repaired;
    }

    private RepairedPlan? Describe(Plan? repaired, Plan plan, Schedule schedule) => repaired is null ? null : new(
        repaired.Cost == plan.Cost ? schedule.Objective : Decimals.Tidy(Limits.Round((decimal)(repaired.Cost + CostOfPast))),
        Previous!.Moved(repaired) + Previous.Excluded,
        schedule.Unscheduled.Count - plan.Missing + repaired.Missing);

    private static void Validate(SolveOptions options)
    {
        var errors = new List<InputError>();
        if (options.TimeLimit is { Ticks: < 0 } time)
            errors.Add(new("time", $"{Number((decimal)time.TotalSeconds)} seconds is negative. Give a time above zero."));
        if (options.Iterations is < 1 and var steps)
            errors.Add(new("iterations", $"{Number(steps)} is too few. Give 1 or more."));
        if (options.Threads is < 1 or > 256)
            errors.Add(new("threads", $"{Number(options.Threads)} is out of range. Give 1 to 256."));
        if (options.Now is (> Limits.Number or < -Limits.Number) and var now)
            errors.Add(new("now",
                $"{Number(now)} is too large; the limit is {Number(Limits.Number)}. Give it in the problem's time unit."));
        if (options.MoveCost is < 0 or > Limits.Number)
            errors.Add(InputError.InOption(OptionNames.MoveCost,
                $"{Number(options.MoveCost)} is out of range. Give a cost from 0 to {Number(Limits.Number)}."));
        if (options.Freeze is < 0 or > Limits.Number)
            errors.Add(InputError.InOption(OptionNames.Freeze,
                $"{Number(options.Freeze)} is out of range. Give a duration from 0 to {Number(Limits.Number)}."));
        if (options.Margin is < 0 or > MostMargin)
            errors.Add(InputError.InOption(OptionNames.Margin,
                $"{Number(options.Margin)} is out of range. Give a share from 0 to {Number(MostMargin)}, such as 0.1 for 10 %."));
        if (errors.Count > 0) throw new InputException(errors);
    }

    // Building and checking a large schedule takes a few times as long as preparing it did, on any computer.
    // For a small one, that time went on compiling code, and says nothing.
    private TimeSpan Reserve() => Elapsed * (TimesToFinish * Instance.OperationCount / (Instance.OperationCount + SmallProblem));
}
