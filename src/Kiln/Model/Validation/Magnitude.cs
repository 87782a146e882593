namespace Kiln;

/// <summary>Refuses a problem whose numbers are each in range, but whose sums could overflow.</summary>
internal static class Magnitude
{
    public static void Require(ProblemData data, Objective objective)
    {
        var shared = data.Machines.SelectMany(machine => machine.Durations?.Values ?? [])
            .Concat(data.Families.Select(family => family.Duration ?? 0)).DefaultIfEmpty().Max();
        var setup = (double)data.Setups.Select(entry => entry.Duration).Concat(data.Machines.Select(machine => machine.Setup))
            .Concat(data.Families.Select(family => family.Setup ?? 0)).DefaultIfEmpty().Max();
        var routes = data.Routes.ToDictionary(route => route.Id, route => WorkOf(route.Steps));
        var work = 0.0;
        var weight = 1.0;
        var size = 0.0;
        foreach (var job in data.Jobs)
        {
            work += job.Route is not null ? routes[job.Route]
                : job.Steps is not null ? WorkOf(job.Steps)
                : (double)(job.Duration ?? job.Durations?.Values.Max() ?? shared) + setup;
            weight += (double)job.Weight;
            size += (double)job.Size;
        }

        if (work > Limits.Horizon)
            throw new InputException("jobs",
                $"The durations add up to {work:G3}; the limit is {Limits.Horizon:G3}. Use a larger time unit.");
        if (size > Limits.Horizon)
            throw new InputException("jobs",
                $"The sizes add up to {size:G3}; the limit is {Limits.Horizon:G3}. Use a larger unit.");

        var horizon = work + (2 * (double)Limits.Number);
        var price = (double)(data.Tariff?.Prices.Max(rate => Math.Abs(rate.Price)) ?? 0);
        var power = data.Machines.Sum(machine => (double)(machine.Power + machine.IdlePower));
        var running = data.Machines.Sum(machine => (double)(machine.BatchCost + (24 * machine.HourlyCost)));
        var rate = Math.Max(weight + data.Jobs.Count + running, price * power * data.Clock.SecondsPerUnit);
        if (horizon * rate * Math.Max(1, (double)objective.Measures.Sum(measure => objective[measure])) > Limits.Objective)
            throw new InputException("objective",
                "The weights, prices or powers are so large that the objective could overflow. Scale them down.");

        double WorkOf(IReadOnlyList<Step> steps) =>
            steps.Sum(step => (double)((step.Duration ?? step.Durations?.Values.Max() ?? shared) + step.MinWait) + setup);
    }
}
