using System.Numerics;

namespace Kiln.Literature.Tardiness;

/// <summary>The pheromone on putting each job at each position of the sequence.</summary>
internal sealed class Trails
{
    private readonly double[] levels;
    private readonly int width;
    private readonly double initial;

    public Trails(int jobs, double initial)
    {
        width = (jobs + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        this.initial = initial;
        levels = GC.AllocateUninitializedArray<double>(jobs * width);
        Array.Fill(levels, initial);
    }

    public double this[int position, int job] => levels[(position * width) + job];

    /// <summary>MMAS's limits for the tardiness of the iteration's best ant.</summary>
    public static (double Least, double Most) Limits(double tardiness, double rho, double pBest, int jobs, int batchSize)
    {
        var most = 1 / ((1 - rho) * tardiness);
        var root = Math.Pow(pBest, 1.0 / jobs);
        var choices = jobs / (2.0 * batchSize);
        return (choices <= 1 ? most : Math.Min(most, most * (1 - root) / ((choices - 1) * root)), most);
    }

    /// <summary>Room for a sum for each job; see <see cref="AddTo"/>.</summary>
    public double[] NewSums() => new double[width];

    /// <summary>Adds a position's pheromone to each job's sum.</summary>
    public void AddTo(double[] sums, int position)
    {
        for (var job = 0; job < width; job += Vector<double>.Count)
            (new Vector<double>(sums, job) + new Vector<double>(levels, (position * width) + job)).CopyTo(sums, job);
    }

    /// <summary>The local update: a choice that an ant has just made moves back towards the initial level.</summary>
    public void UpdateLocally(int position, int job, double theta)
    {
        ref var level = ref levels[(position * width) + job];
        level = ((1 - theta) * level) + (theta * initial);
    }

    /// <summary>The colony system's global update, which touches only the choices of the given sequence.</summary>
    public void Reinforce(ReadOnlySpan<int> sequence, double tardiness, double rho)
    {
        for (var position = 0; position < sequence.Length; position++)
        {
            ref var level = ref levels[(position * width) + sequence[position]];
            level = ((1 - rho) * level) + (rho / tardiness);
        }
    }

    /// <summary>MMAS's update: every trail evaporates, those of the sequence gain, and all stay within the limits.</summary>
    public void Evaporate(ReadOnlySpan<int> sequence, double tardiness, double rho, (double Least, double Most) limits)
    {
        var least = new Vector<double>(limits.Least);
        var most = new Vector<double>(limits.Most);
        for (var position = 0; position < sequence.Length; position++)
        {
            var gained = ((1 - rho) * this[position, sequence[position]]) + (rho / tardiness);
            for (var at = position * width; at < (position + 1) * width; at += Vector<double>.Count)
                Vector.ClampNative(new Vector<double>(levels, at) * (1 - rho), least, most).CopyTo(levels, at);
            levels[(position * width) + sequence[position]] = Math.Clamp(gained, limits.Least, limits.Most);
        }
    }

    /// <summary>Trail smoothing: every trail closes a share of its distance to the upper limit.</summary>
    public void Smooth(double share, double most)
    {
        foreach (ref var level in levels.AsSpan()) level += share * (most - level);
    }
}
