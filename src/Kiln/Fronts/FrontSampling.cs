namespace Kiln.Fronts;

/// <summary>What both engines' searches of a front share: where a run aims, and which plans on its way are offered.</summary>
/// <param name="front">The front.</param>
/// <param name="tinyInterval">On a tiny problem, a plan is offered after this many accepted moves.</param>
internal sealed class FrontSampling(FrontContext front, int tinyInterval)
{
    /// <summary>A problem of up to this many operations is tiny.</summary>
    public const int TinyProblem = 12;

    /// <summary>On any other, a plan is offered after this many accepted moves for each operation.</summary>
    private const int MovesPerOperation = 4;

    /// <summary>The front's slope is taken over up to this many points on each side, and tilted by up to this factor.</summary>
    private const int SlopePoints = 3;
    private const double MostTilt = 4;

    private readonly int interval =
        front.Instance.OperationCount <= TinyProblem ? tinyInterval : MovesPerOperation * front.Instance.OperationCount;
    private int accepted;

    /// <summary>Counts an accepted move, and says whether it is time to <see cref="Offer"/> the present plan.</summary>
    public bool IsDue() => ++accepted >= interval;

    /// <summary>Offers a plan on the way. Such plans reach the points that no weighted sum favours.</summary>
    public void Offer(Plan plan)
    {
        accepted = 0;
        if (front.Accepts(plan[front.First], plan[front.Second], plan.Missing)) front.Offer(plan);
    }

    /// <summary>A random plan of the front, and weights whose sum is about level with the front there.</summary>
    public (Plan Plan, double[] Weights) Draw(ref Rng rng)
    {
        var plans = front.Archive.Plans;
        var at = rng.Next(plans.Count);
        var span = 1 + rng.Next(SlopePoints);
        var tilt = Math.Pow(MostTilt, (2 * rng.NextDouble()) - 1);
        return (plans[at], Along(plans[Math.Max(0, at - span)], plans[Math.Min(plans.Count - 1, at + span)], tilt));
    }

    /// <summary>Weights under which two plans cost the same, with that of the first measure then multiplied.</summary>
    public double[] Along(Plan one, Plan other, double tilt)
    {
        var left = front.PointOf(one);
        var right = front.PointOf(other);
        var across = one != other ? right.First - left.First : 1 + Math.Abs(left.First);
        var down = one != other ? left.Second - right.Second : 1 + Math.Abs(left.Second);
        return FrontAnnealing.Weights(front, tilt * down / across, 1);
    }
}
