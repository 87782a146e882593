using Kiln.Annealing;
using Kiln.General;

namespace Kiln.Fronts;

/// <summary>
/// One worker's search of a front with the general engine: its two ends, then short runs from plans of the archive, each on a
/// weighted sum that is about level with the front there.
/// </summary>
internal sealed class GeneralFront
{
    /// <summary>The shares of the budget for each end, and for each later run.</summary>
    private const double EndShare = 0.15;
    private const double RunShare = 0.02;

    /// <summary>Towards an end, the other measure weighs this little, so that it is not wasted.</summary>
    private const double EndTilt = 1e-3;
    private const int LaterEndPercent = 15;

    /// <summary>A later run starts at up to this point of the <see cref="TemperatureScale"/>.</summary>
    private const double ColdestStart = 0.7;

    private readonly FrontContext front;
    private readonly Instance x;
    private readonly WorkerBudget budget;
    private readonly GraphAnnealer annealer;
    private readonly Cooling cooling;
    private readonly FrontSampling sampling;
    private Rng rng;

    public GeneralFront(FrontContext front, WorkerBudget budget, Rng rng)
    {
        this.front = front;
        this.budget = budget;
        x = front.Instance;
        annealer = new(x, front.Previous, new((long)rng.NextBits())) { Accepted = Sample };
        sampling = new(front, tinyInterval: 1);
        cooling = new(annealer, budget);
        this.rng = rng;
    }

    public void Run(int worker)
    {
        for (var run = 0; !budget.IsOver; run++)
        {
            var plans = front.Archive.Plans;
            var isTiny = x.OperationCount <= FrontSampling.TinyProblem;
            var from = run < 2 ? 0 : (ColdestStart * rng.NextDouble()) - (isTiny ? rng.Next(2) : 0);
            if (run < 2 || rng.Chance(LaterEndPercent))
            {
                var ofFirst = (run + worker) % 2 == 0;
                var weights = sampling.Along(plans[0], plans[^1], ofFirst ? 1 / EndTilt : EndTilt);
                Anneal(plans[ofFirst ? 0 : ^1], weights, from, run < 2 ? EndShare : RunShare);
                continue;
            }

            var (plan, level) = sampling.Draw(ref rng);
            Anneal(plan, level, from, RunShare);
        }
    }

    private void Anneal(Plan plan, double[] weights, double from, double share)
    {
        annealer.Load(plan, new(CostRates.Of(x, weights)));
        cooling.Cool(from, GraphSearch.RunMoves(x), Math.Min(1, budget.Share + share));
        front.Offer(annealer.BestPlan());
    }

    private void Sample()
    {
        if (sampling.IsDue()) sampling.Offer(annealer.PresentPlan());
    }
}
