using Kiln.Splitting;

namespace Kiln;

/// <summary>Plans problems. Safe to call from several threads at once.</summary>
public static class Scheduler
{
    /// <summary>
    /// Finds the best schedule that the method can within the limits. Cancelling ends the run and returns its best so far.
    /// </summary>
    /// <exception cref="InputException">An option is wrong, or the method cannot honour something in the problem.</exception>
    public static SolveResult Solve(Problem problem, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new();
        var method = options.Catalog.Find(options.Method ?? "");
        if (!method.FindsSchedules)
            throw InputException.InOption(OptionNames.Method,
                $"Method {method.Name} finds fronts, not one schedule. Ask it for a front.");
        var settings = new Settings(method, options.Parameters);
        var run = new Preparation(problem, method, options, cancellation);
        run.Refuse(method.Refusal(run.Instance));
        var context = new SolveContext(run.Instance, run.Budget, settings, options.Seed, options.Threads)
        {
            Previous = run.Previous,
            Improved = options.Progress is null ? null : Report,
        };
        if (run.Start is { } repaired) context.Offer(repaired);
        if (run.HasWork) DivisionSearch.Solve(context, method);
        else context.Prove(new(run.Instance, run.Instance.Pins));

        var best = context.Best ?? new(run.Instance, run.Instance.Pins);
        var schedule = run.Build(best, context.BoundOfBest, run.Info(), best.Missing <= context.LeastMissing);
        string[] waiting = WaitingLimit.Warning(best, context.Baseline?.Plan) is { } warning ? [warning] : [];
        return new()
        {
            Schedule = schedule,
            Baseline = context.Baseline is var (rule, plan) ? Describe(rule, plan, best, schedule, run) : null,
            Warnings = run.Warnings([.. context.Warnings, .. waiting], [schedule]),
            Remedies = [.. IdleFields.Remedies(problem), .. waiting.Select(_ => WaitingLimit.Remedy)],
            Iterations = context.Iterations,
        };

        void Report(SolveContext state)
        {
            var plan = state.Best!;
            var bound = run.TrueBound(state.BoundOfBest);
            var info = run.Info();
            options.Progress(new(
                run.Elapsed, plan.Cost + run.CostOfPast, double.IsFinite(bound) ? Math.Min(bound, plan.Cost) + run.CostOfPast
                    : null,
                plan.Missing + run.Excluded, () => run.Build(plan, bound, info)));
        }
    }

    private static Baseline Describe(string rule, Plan plan, Plan best, Schedule schedule, Preparation run)
    {
        if (plan == best) return new(rule, schedule.Objective, schedule.Unscheduled.Count, schedule.Measures);
        var measures = new Dictionary<Measure, decimal>();
        foreach (var measure in schedule.Measures.Keys)
            measures[measure] = Decimals.Tidy((decimal)(plan[measure] + run.OfPast(measure)));
        return new(rule, Decimals.Tidy((decimal)(plan.Cost + run.CostOfPast)),
            schedule.Unscheduled.Count - best.Missing + plan.Missing, measures);
    }
}
