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
        var run = Prepare(problem, options, cancellation);
        var baseline = BaselineRun.For(run, options);
        var margin = options.Margin > 0 && run.HasWork ? new MarginRun(run, options.Margin) : null;
        Action<SolveContext>? improved = options.Progress is null ? null : Report;
        var context = margin?.Solve(improved) ?? Search(run, improved, options.KeepsPrevious);
        var best = context.Best ?? new(run.Instance, run.Instance.Pins);
        var schedule = run.Build(best, context.BoundOfBest, run.Info(), best.Missing <= context.LeastMissing);
        string[] waiting = WaitingLimit.Warning(best, context.Baseline?.Plan) is { } warning ? [warning] : [];
        var result = new SolveResult
        {
            Schedule = schedule,
            Baseline = context.Baseline is var (rule, plan) ? Describe(rule, plan, best, schedule, run) : null,
            Warnings = run.Warnings([.. context.Warnings, .. waiting], [schedule]),
            Remedies = [.. IdleFields.Remedies(problem), .. waiting.Select(_ => WaitingLimit.Remedy)],
            Iterations = context.Iterations,
            FewestUnscheduled = run.IsBridged ? 0 : context.LeastMissing + run.Excluded,
        };
        return baseline?.AddTo(result) ?? result;

        void Report(SolveContext state)
        {
            var plan = state.Best!;
            var bound = margin is null ? run.TrueBound(state.BoundOfBest) : double.NegativeInfinity;
            var info = run.Info();
            options.Progress(new(
                run.Elapsed, plan.Cost + run.CostOfPast, double.IsFinite(bound) ? Math.Min(bound, plan.Cost) + run.CostOfPast
                    : null,
                plan.Missing + run.Excluded, () => run.Build(margin?.Restore(plan) ?? plan, bound, info)));
        }
    }

    /// <summary>Finds the method, and prepares its run.</summary>
    /// <exception cref="InputException">An option is wrong, or the method cannot honour something in the problem.</exception>
    internal static Preparation Prepare(Problem problem, SolveOptions options, CancellationToken cancellation)
    {
        var method = options.Catalog.Find(options.Method ?? "");
        if (!method.FindsSchedules)
            throw InputException.InOption(OptionNames.Method,
                $"Method {method.Name} finds fronts, not one schedule. Ask it for a front.");
        _ = new Settings(method, options.Parameters);
        var run = new Preparation(problem, method, options, cancellation);
        run.Refuse(method.Refusal(run.Instance));
        return run;
    }

    private static SolveContext Search(Preparation run, Action<SolveContext>? improved, bool keepsPrevious)
    {
        var context = run.Context(run.Instance, run.Budget, run.Previous, improved);
        if (run.Start is { } repaired) context.Offer(repaired);
        if (keepsPrevious && context.Best is not null) return context;
        run.Search(context);
        if (TinyRun.After(context, run.Method) is not { } counted) return context;
        var again = run.Context(run.Instance, counted, run.Previous, improved);
        if (context.Best is { } best) again.Offer(best);
        DivisionSearch.Solve(again, run.Method.WithoutBounds);
        return again;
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
