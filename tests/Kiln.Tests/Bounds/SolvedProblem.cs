using Kiln.Bounds;
using Kiln.Dispatching;

namespace Kiln.Tests.Bounds;

/// <summary>A small problem, a rule's plan for it, and its optimum.</summary>
/// <param name="Context">A run that has the rule's plan and no bound.</param>
/// <param name="Optimum">The least cost of the plans that leave out no job but those that minimum loads force out.</param>
internal sealed record SolvedProblem(SolveContext Context, double Optimum)
{
    public Instance Instance => Context.Instance;

    public Plan Plan => Context.Best!;

    /// <summary>The greatest bound that is true but for rounding.</summary>
    public double Ceiling => Optimum + 1e-7 + (1e-10 * Math.Abs(Optimum));

    /// <summary>An ascent that aims past the optimum, so that it finds a false bound where there is one.</summary>
    public AscentRun Ascent(double work = 1e9, Action<double>? report = null) =>
        new(new(Context.Budget, work, () => false), () => (Optimum + 1 + (0.2 * Math.Abs(Optimum)), true), report);

    /// <summary>Null where no bound speaks of the optimum, or there is nothing to plan.</summary>
    public static SolvedProblem? Of(Problem problem, Schedule optimum) =>
        Of(new(problem), optimum.Unscheduled.Count, (double)optimum.Objective);

    /// <summary>
    /// The same by Kiln's own enumeration, for what is left once the started batches and hopeless jobs are set aside.
    /// </summary>
    public static SolvedProblem? Of(Problem problem)
    {
        var x = new Preparation(problem, DispatchMethods.All[0], new(), default).Instance;
        if (x.OperationCount == 0) return null;
        var proof = Contexts.Of(x);
        Dispatcher.Start(proof);
        return ExhaustiveSearch.TryProve(proof, 1_000_000) ? Of(x, proof.Best!.Missing, proof.Best.Cost) : null;
    }

    private static SolvedProblem? Of(Instance x, int missing, double cost)
    {
        var context = Contexts.Of(x);
        Dispatcher.Start(context);
        return missing == x.LeastMissing && context.Best!.Batches.Length > 0 ? new(context, cost) : null;
    }
}
