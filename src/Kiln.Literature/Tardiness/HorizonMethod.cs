using System.Globalization;

namespace Kiln.Literature.Tardiness;

/// <summary>Runs another method under a forecast horizon.</summary>
internal sealed class HorizonMethod(MethodCatalog catalog) : Method
{
    private const string OwnName = "horizon";

    private static readonly MethodParameter[] Own =
    [
        new("method", "vns", "The method that plans what is known; it must take releases and availableFrom."),
        new("forecast", "half the mean duration", "Δt: how long before its release a job is known, in the time unit."),
        new("step-time", "0.1, or a share of the time", "The most seconds for each plan; iterations also count for each plan."),
    ];

    public override string Name => OwnName;

    public override string Summary =>
        "Runs another method again at each arrival, showing it only the jobs that arrive within a horizon.";

    public override string Source => $"Proposed by {Papers.Klemmt}";

    public override string Takes => $"what its method takes, within: {base.Takes}";

    public override IReadOnlyList<MethodParameter> Parameters =>
    [
        .. Own,
        .. Candidates.Where(Replans).SelectMany(method => method.Parameters, (method, parameter) => (method, parameter.Name))
            .GroupBy(each => each.Name, each => each.method.Name)
            .Where(named => Own.All(parameter => parameter.Name != named.Key))
            .Select(named => new MethodParameter(
                named.Key, "the method's", $"Passed on to {string.Join(", ", named)}.")),
    ];

    internal override Rules Honours => Rules.Basic & ~Rules.Pins;

    internal override IReadOnlyList<Measure> Measures => Scope.BasicMeasures;

    private IEnumerable<Method> Candidates => catalog.Methods.Where(method => method.FindsSchedules && method.Name != OwnName);

    internal override void Solve(SolveContext context)
    {
        var x = context.Instance;
        var settings = context.Settings;
        var budget = context.Budget;
        var inner = catalog.Find(settings.Choice("method", ["vns", .. Candidates.Select(method => method.Name).Except(["vns"])]));
        if ((inner.Refusal(x) ?? (x.Has(Rules.Releases) && !Replans(inner) ? "availableFrom" : null)) is { } refusal)
            throw new InputException(
                "set method", $"Method {inner.Name} cannot honour {refusal}. Use search, which takes every problem.");

        var durations = Dispatching.Priorities.Tardiness(x).Duration.Where(duration => duration > 0);
        var forecast = settings.Number("forecast", durations.DefaultIfEmpty().Average() * x.TickLength / 2, 0, 1e10);
        var horizon = new RollingHorizon(x, (long)((decimal)forecast / x.Tick));
        var stepTime =
            settings.Has("step-time") || !budget.IsLimited ? settings.Number("step-time", 0.1, 0.001, 1e6) : (double?)null;
        var options = new SolveOptions
        {
            Catalog = catalog,
            Method = inner.Name,
            Iterations = budget.Iterations,
            Seed = context.Seed,
            Threads = context.Threads,
            Parameters = Parameters.Except(Own).Where(parameter => settings.Has(parameter.Name))
                .ToDictionary(parameter => parameter.Name, parameter => PassOn(settings, inner, parameter.Name)),
        };

        // Kept back for planning the rest in one go, should the steps not reach the end.
        var reserve = TimeSpan.FromMicroseconds(15L * x.OperationCount);
        bool more;
        do
        {
            var isLate = (budget.IsSpent || budget.Remaining < reserve) && horizon.Unseen > 0;
            if (isLate)
                context.Warn(
                    $"Time ran out with {horizon.Unseen} jobs still to come, so atc-batc planned the rest with no horizon.");
            more = horizon.Advance(known => Step(known, isLate), seesAll: isLate);
        }
        while (more);
        context.Offer(horizon.Plan);

        IEnumerable<Batch> Step(Problem known, bool isLate)
        {
            var seconds = new[] { stepTime, (budget.Remaining - reserve)?.TotalSeconds / (horizon.Unseen + 2) }.Min();
            var step = options with { TimeLimit = seconds is { } limit ? TimeSpan.FromSeconds(Math.Max(limit, 0.001)) : null };
            if (isLate) step = step with { Method = "atc-batc", Parameters = new Dictionary<string, string> { ["k"] = "2" } };
            context.Count(1);
            return Scheduler.Solve(known, step, budget.Cancellation).Schedule.Batches;
        }
    }

    private static string PassOn(Settings settings, Method inner, string name) =>
        inner.Parameters.Any(parameter => parameter.Name == name && parameter.Default is "true" or "false")
            ? settings.Choice(name, "true", "false")
            : settings.Number(name, 0, -1e15, 1e15).ToString(CultureInfo.InvariantCulture);

    private static bool Replans(Method method) => method.Honours.HasFlag(Rules.Releases | Rules.AvailableFrom);
}
