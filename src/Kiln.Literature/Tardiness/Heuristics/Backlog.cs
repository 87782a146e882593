using System.Numerics;
using Kiln.Dispatching;

namespace Kiln.Literature.Tardiness;

/// <summary>
/// The unscheduled jobs, by family, with their ATC indices. Indices are handled as logarithms, since a long slack
/// would round the index itself to zero.
/// </summary>
internal sealed class Backlog(FamilyProblem problem, Priorities priorities)
{
    private readonly int[] jobs = new int[problem.Jobs.Length];
    private readonly double[] worth = new double[problem.Jobs.Length];
    private readonly double[] critical = new double[problem.Jobs.Length];
    private readonly double[] logs = new double[problem.Jobs.Length];
    private readonly int[] first = new int[problem.FamilyCount];
    private readonly int[] end = new int[problem.FamilyCount];
    private double work;

    public int Count { get; private set; }

    /// <summary>Starts over with these jobs, which are listed family by family. Each family keeps its order.</summary>
    public void Reset(ReadOnlySpan<int> all)
    {
        Array.Clear(first);
        Array.Clear(end);
        Count = all.Length;
        work = 0;
        for (var i = 0; i < all.Length; i++)
        {
            var job = all[i];
            var family = problem.Family[all[i]];
            jobs[i] = job;
            worth[i] = priorities.Worth[job];
            critical[i] = priorities.Critical[job];
            if (end[family] == 0) first[family] = i;
            end[family] = i + 1;
            work += problem.Duration[family];
        }
    }

    public ReadOnlySpan<int> Jobs(int family) => jobs.AsSpan(first[family], end[family] - first[family]);

    /// <summary>One over the look-ahead times the mean duration of the unscheduled jobs.</summary>
    public double Decay(double lookAhead) => Count / (lookAhead * work);

    /// <summary>The logarithms of the indices of a family's first jobs at a time. Valid until the next call.</summary>
    public Span<double> LogIndices(int family, double time, double decay, int count = int.MaxValue)
    {
        var result = logs.AsSpan(0, Math.Min(count, end[family] - first[family]));
        var from = first[family];
        var i = 0;
        for (; i <= result.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var slack = Vector.MaxNative(new Vector<double>(critical, from + i) - new Vector<double>(time), Vector<double>.Zero);
            (new Vector<double>(worth, from + i) - (slack * decay)).CopyTo(result[i..]);
        }

        for (; i < result.Length; i++) result[i] = worth[from + i] - (double.MaxNative(critical[from + i] - time, 0) * decay);
        return result;
    }

    /// <summary>Takes out the family's jobs at these places, and turns the places into those jobs.</summary>
    public void Take(int family, Span<int> places)
    {
        var from = first[family];
        var furthest = 0;
        foreach (ref var place in places)
        {
            furthest = Math.Max(furthest, place);
            var at = from + place;
            place = jobs[at];
            jobs[at] = -1;
        }

        // Chosen jobs mostly lie near the front, so the front closes up towards the back.
        var to = from + furthest;
        for (var i = to; i >= from; i--)
        {
            if (jobs[i] < 0) continue;
            jobs[to] = jobs[i];
            worth[to] = worth[i];
            critical[to] = critical[i];
            to--;
        }

        first[family] = from + places.Length;
        Count -= places.Length;
        work -= places.Length * problem.Duration[family];
    }
}
