namespace Kiln;

public sealed partial class Problem
{
    private Problem(Problem origin, ProblemData data, Objective objective)
        : this(origin, data)
    {
        Objective = objective;
        routes = data.Routes.ToDictionary(route => route.Id, route => route.Steps);
    }

    /// <summary>
    /// The problem with other times, limits or goals. Its jobs, steps, machines and families must be the same ones in the same
    /// order, and its setups the same. It is not validated again.
    /// </summary>
    internal Problem Variant(ProblemData data) => new(this, data, data.Objective ?? Objective);
}
