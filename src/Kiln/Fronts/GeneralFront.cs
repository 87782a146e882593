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

    /// <summary>The front's slope is taken over up to this many points on each side, and tilted by up to this factor.</summary>
    private const int SlopePoints = 3;
    private const double MostTilt = 4;

    /// <summary>A later run starts at up to this point of the <see cref="TemperatureScale"/>.</summary>
    private const double ColdestStart = 0.7;

    /// <summary>
    /// A plan on the way is offered after this many accepted moves for each operation; on a tiny problem, each.
    /// </summary>
    private const int SampleMovesPerOperation = 4;
    private const int TinyProblem = 12;

    private readonly FrontContext front;
    private readonly Instance x;
    private readonly WorkerBudget budget;
    private readonly GraphAnnealer annealer;
    private readonly Cooling cooling;
    private Rng rng;
    private int accepted;

    public GeneralFront(FrontContext front, WorkerBudget budget, Rng rng)
    {
        this.front = front;
        this.budget = budget;
        x = front.Instance;
        annealer = new(x, front.Previous, new((long)rng.NextBits())) { Accepted = Sample };
        cooling = new(annealer, budget);
        this.rng = rng;
    }

    public void Run(int worker)
    {
        for (var run = 0; !budget.IsOver; run++)
        {
            var plans = front.Archive.Plans;
            var from = run < 2 ? 0 : (ColdestStart * rng.NextDouble()) - (x.OperationCount <= TinyProblem ? rng.Next(2) : 0);
            if (run < 2 || rng.Chance(LaterEndPercent))
            {
                var ofFirst = (run + worker) % 2 == 0;
                var weights = Weights(plans[0], plans[^1], ofFirst ? 1 / EndTilt : EndTilt);
                Anneal(plans[ofFirst ? 0 : ^1], weights, from, run < 2 ? EndShare : RunShare);
                continue;
            }

            var at = rng.Next(plans.Count);
            var span = 1 + rng.Next(SlopePoints);
            var tilt = Math.Pow(MostTilt, (2 * rng.NextDouble()) - 1);
            Anneal(plans[at], Weights(plans[Math.Max(0, at - span)], plans[Math.Min(plans.Count - 1, at + span)], tilt), from,
                RunShare);
        }
    }

    private double[] Weights(Plan one, Plan other, double tilt)
    {
        var left = front.PointOf(one);
        var right = front.PointOf(other);
        var across = one != other ? right.First - left.First : 1 + Math.Abs(left.First);
        var down = one != other ? left.Second - right.Second : 1 + Math.Abs(left.Second);
        return FrontAnnealing.Weights(front, tilt * down / across, 1);
    }

    private void Anneal(Plan plan, double[] weights, double from, double share)
    {
        annealer.Load(plan, new(CostRates.Of(x, weights)));
        cooling.Cool(from, GraphSearch.RunMoves(x), Math.Min(1, budget.Share + share));
        front.Offer(annealer.BestPlan());
    }

    /// <summary>Offers some of the plans on the way, which reach the points that no weighted sum favours.</summary>
    private void Sample()
    {
        if (++accepted < (x.OperationCount <= TinyProblem ? 1 : SampleMovesPerOperation * x.OperationCount)) return;
        accepted = 0;
        var plan = annealer.PresentPlan();
        if (front.Accepts(plan[front.First], plan[front.Second], plan.Missing)) front.Offer(plan);
    }
}
