using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>
/// Seeks the best multipliers by Shor's r-algorithm: after each line search it shrinks space across the ridge that it has just
/// crossed. A step takes the square of the number of jobs, but it follows the long, narrow ridges on which
/// <see cref="VolumeAscent"/> stalls.
/// </summary>
internal sealed class DilationAscent
{
    private const double Dilation = 3;

    // A line search lengthens its stride at every second step, and shortens it where one step was too far.
    private const double FirstStride = 0.05;
    private const double Lengthening = 1.2;
    private const double Shortening = 0.95;

    // In steps for each job: the first review of its progress, those that follow, and the end.
    private const int FirstReview = 15;
    private const int ReviewEvery = 5;
    private const int MostSteps = 80;

    private readonly IRelaxation relaxation;
    private readonly int jobs;
    private readonly int width;
    private readonly double[] metric;
    private readonly double[] point;
    private readonly double[] allowed;
    private readonly double[] counts;
    private readonly double[] direction;
    private double[] slope;
    private double[] previousSlope;
    private double bound = double.NegativeInfinity;

    public DilationAscent(IRelaxation relaxation, double[] start)
    {
        this.relaxation = relaxation;
        jobs = start.Length;
        width = (jobs + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        metric = new double[jobs * width];
        point = [.. start];
        Multipliers = [.. start];
        allowed = new double[jobs];
        counts = new double[jobs];
        direction = new double[width];
        slope = new double[width];
        previousSlope = new double[width];
    }

    /// <summary>The best multipliers so far.</summary>
    public double[] Multipliers { get; }

    /// <summary>The least work with which an ascent is worth starting.</summary>
    public static double LeastWork(IRelaxation relaxation)
    {
        double jobs = relaxation.Highest.Length;
        return ReviewEvery * jobs * (relaxation.Work + (jobs * jobs));
    }

    /// <summary>Climbs until the bound stalls or the budget is spent, and returns the bound.</summary>
    public double Climb(AscentRun run)
    {
        var typical = Math.Max(point.Average(Math.Abs), run.GapFrom(Evaluate(run)) / jobs);
        for (var job = 0; job < jobs; job++)
        {
            if (relaxation.Highest[job] > relaxation.Lowest[job])
                metric[(job * width) + job] = Math.Pow((typical + Math.Abs(point[job])) / 2, 2);
        }

        var stride = FirstStride * Math.Sqrt(jobs);
        var reviewed = double.NegativeInfinity;
        for (var step = 1; step <= MostSteps * jobs && bound < run.Target && !run.Budget.IsSpent; step++)
        {
            var norm = Math.Sqrt(Transform(slope));
            if (!double.IsNormal(norm)) break;
            (slope, previousSlope) = (previousSlope, slope);
            var strides = 0;
            do
            {
                for (var job = 0; job < jobs; job++) point[job] += stride * direction[job] / norm;
                Evaluate(run);
                if (++strides % 2 == 0) stride *= Lengthening;
            }
            while (Dot(direction, 0, slope) > 0 && bound < run.Target && !run.Budget.IsSpent);

            if (strides == 1) stride *= Shortening;
            run.Budget.Spend((double)jobs * jobs);
            if (!Dilate()) break;
            if (step % jobs == 0) run.Report(bound);
            if (step % (ReviewEvery * jobs) != 0) continue;
            if (step >= FirstReview * jobs && run.HasStalled(reviewed, bound)) break;
            reviewed = bound;
        }

        run.Report(bound);
        return bound;
    }

    /// <summary>Past its highest multiplier a job would also run outside the model, so the slope there points back.</summary>
    private double Evaluate(AscentRun run)
    {
        for (var job = 0; job < jobs; job++) allowed[job] = Math.Min(point[job], relaxation.Highest[job]);
        var value = run.Evaluate(relaxation, allowed, counts);
        for (var job = 0; job < jobs; job++)
            slope[job] = point[job] > allowed[job] ? -Math.Max(0.1, counts[job]) : 1 - counts[job];
        if (value > bound)
        {
            bound = value;
            allowed.CopyTo(Multipliers, 0);
        }

        return value;
    }

    /// <summary>Shrinks space along the difference of the last two slopes; false where the metric has worn out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Dilate()
    {
        for (var job = 0; job < jobs; job++) previousSlope[job] -= slope[job];
        var factor = (1 - (1 / (Dilation * Dilation))) / Transform(previousSlope);
        if (!(factor > 0 && double.IsFinite(factor))) return false;
        for (var job = 0; job < jobs; job++)
        {
            var share = factor * direction[job];
            for (int i = 0, at = job * width; i < width; i += Vector<double>.Count, at += Vector<double>.Count)
                Lanes.Store(metric, at, Lanes.Load(metric, at) - (Lanes.Load(direction, i) * share));
        }

        return true;
    }

    /// <summary>Sets the direction to the metric times a vector, and returns the square of that vector's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Transform(double[] vector)
    {
        for (var job = 0; job < jobs; job++) direction[job] = Dot(metric, job * width, vector);
        return Dot(direction, 0, vector);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Dot(double[] rows, int first, double[] vector)
    {
        var sum = Vector<double>.Zero;
        for (var i = 0; i < width; i += Vector<double>.Count) sum += Lanes.Load(rows, first + i) * Lanes.Load(vector, i);
        return Vector.Sum(sum);
    }
}
