using Kiln.Annealing;
using Kiln.Dispatching;

namespace Kiln.General;

/// <summary>What the search is tuned by: a shop's traits, and what a move typically changes in its cost.</summary>
internal static class ShopScales
{
    /// <summary>A move's typical change of each kind of cost, as a multiple of what one mean operation adds to it.</summary>
    private const double OfTardiness = 1.2;
    private const double OfCompletion = 2;
    private const double OfJobsWithWaits = 2.5;
    private const double OfMaxima = 0.26;
    private const double OfMakespanWithBatches = 0.1;
    private const double OfEnergy = 0.2;
    private const double OfOthers = 0.3;

    /// <summary>Cooling ends this many times as warm as for a single stage, since routes mostly freeze sooner.</summary>
    private const double WarmEnd = 4.3;
    private const double WarmEndForCompletion = 0.9;

    /// <summary>A maximum changes in whole steps of time, so where durations are a few steps long, it freezes sooner.</summary>
    private const double LeastStepsOfMaxima = 1;

    public static ShopTraits Traits(Instance x)
    {
        var links = OperationLinks.Of(x);
        var all = Enumerable.Range(0, x.OperationCount);
        var smallest = Array.ConvertAll(x.OperationsOfFamily, members =>
            members.Length < 2 ? Instance.Never : members.Min(each => x.Size[each]));
        return new()
        {
            Batches = all.Average(operation =>
                Array.Exists(links.Machines[operation], machine => Shares(operation, machine)) ? 1 : 0),
            Choice = all.Average(operation => links.Machines[operation].Length > 1 ? 1 : 0),
            HasRoutes = x.Has(Rules.Steps),
        };

        bool Shares(int operation, int machine) => x.LoadLimits.MaxJobs[machine] > 1
            && x.Size[operation] + smallest[x.Family[operation]] <= x.MaxLoad[x.Pair(x.Family[operation], machine)];
    }

    public static TemperatureScale Temperatures(Instance x, Goal goal, ShopTraits traits)
    {
        var rates = goal.Rates;
        var duration = OperationLinks.Of(x).MeanDuration;
        var weight = MeanWeight(x);
        var machines = Enumerable.Range(0, x.MachineCount);
        var prices = x.Prices?.PerTick ?? [0];
        var ofSetup = (rates.SetupTime * MeanAboveZero(x.Setups.Times.Select(time => (double)time)))
            + (rates.SetupCost * MeanAboveZero(x.Setups.Costs));
        var ofJobs = x.Has(Rules.WaitLimits) ? OfJobsWithWaits : rates.Completion > 0 ? OfCompletion : OfTardiness;
        var ofMaxima = traits is { WeighsOnlyMakespan: true, HasDelayCosts: true } ? OfMakespanWithBatches : OfMaxima;
        double[] changes =
        [
            (rates.Tardiness + rates.Completion) * weight * duration * ofJobs,
            (rates.Makespan + rates.Lateness) * Math.Max(LeastStepsOfMaxima * x.Step, duration * ofMaxima),
            rates.LateJob * OfOthers,
            machines.Average(machine => rates.OfBatch(x, machine) + (rates.OfTick(x, machine) * duration)) * OfOthers,
            ofSetup * OfOthers,
            rates.Energy * Math.Max(x.Power.Average(), x.IdlePower.Average()) * prices.Average(Math.Abs) * duration * OfEnergy,
        ];
        var felt = changes.Where(change => change > 0).DefaultIfEmpty(goal.MoveCost > 0 ? goal.MoveCost * OfOthers : 1).ToList();
        return new(felt.Max(), felt.Min() * (rates.Energy > 0 ? 1 : rates.Completion > 0 ? WarmEndForCompletion : WarmEnd));
    }

    public static double MeanWeight(Instance x) => x.FirstOperation.Skip(1).Average(next => x.Weight[next - 1]);

    private static double MeanAboveZero(IEnumerable<double> values) =>
        values.Where(value => value > 0).DefaultIfEmpty().Average();
}
