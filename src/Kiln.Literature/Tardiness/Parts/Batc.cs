using System.Numerics;

namespace Kiln.Literature.Tardiness;

/// <summary>ATC batching and BATC sequencing on one machine. Once the budget is spent, what is left keeps its order.</summary>
internal sealed class Batc(Shop shop, AtcStart start)
{
    private readonly Backlog backlog = new(shop, start.Priorities);
    private readonly Leaders leaders = new(shop.Jobs.Length);
    private readonly int[] chosen = new int[shop.LargestBatch];
    private readonly double[] indices = new double[shop.Jobs.Length + Vector<double>.Count];
    private Pace pace = new(shop.Budget);

    /// <summary>
    /// Adds the machine's batches as they are at time 0: each family's jobs by descending ATC index, cut into full batches.
    /// The jobs are listed family by family.
    /// </summary>
    public void BatchAtTimeZero(ReadOnlySpan<int> jobs, int machine, Layout layout)
    {
        backlog.Reset(jobs);
        var decay = backlog.Decay(start.LookAhead);
        for (var family = 0; family < shop.FamilyCount; family++)
        {
            var waiting = backlog.Jobs(family);
            if (waiting.IsEmpty) continue;
            var ranked = leaders.Of(backlog.LogIndices(family, 0, decay), waiting.Length);
            foreach (ref var place in ranked) place = waiting[place];
            layout.AddFull(ranked, machine);
        }
    }

    /// <summary>
    /// Adds the machine's batches in BATC order: each family offers its jobs of highest ATC index, and the highest sum goes next.
    /// The jobs are listed family by family.
    /// </summary>
    public void BatchAndSequence(ReadOnlySpan<int> jobs, int machine, Layout layout)
    {
        backlog.Reset(jobs);
        for (var time = 0.0; backlog.Count > 0 && !pace.IsOut(backlog.Count + shop.FamilyCount);)
        {
            var (decay, best, highest, size) = (backlog.Decay(start.LookAhead), -1, 0.0, 0);
            for (var family = 0; family < shop.FamilyCount; family++)
            {
                var logs = backlog.LogIndices(family, time, decay);
                if (logs.IsEmpty) continue;
                var places = leaders.Of(logs, shop.Capacity(family, machine));
                var index = Leaders.LogSum(logs, places);
                if (best >= 0 && index <= highest) continue;
                (best, highest, size) = (family, index, places.Length);
                places.CopyTo(chosen);
            }

            backlog.Take(best, chosen.AsSpan(0, size));
            layout.Add(chosen.AsSpan(0, size), machine);
            time += shop.Duration[best];
        }

        for (var family = 0; family < shop.FamilyCount && backlog.Count > 0; family++) layout.AddFull(backlog.Jobs(family), machine);
    }

    /// <summary>Orders given batches: at each moment, the one with the highest sum of its jobs' ATC indices goes next.</summary>
    public void Sequence(Layout layout, Span<int> row)
    {
        var (worth, critical) = (start.Priorities.Worth, start.Priorities.Critical);
        var (time, jobs, work) = (0.0, 0, 0.0);
        foreach (var batch in row)
            (jobs, work) = (jobs + layout.Jobs(batch).Length, work + (layout.Jobs(batch).Length * layout.Duration(batch)));

        for (; row.Length > 1 && !pace.IsOut(jobs); row = row[1..])
        {
            var (decay, at) = (jobs / (start.LookAhead * work), 0);
            foreach (var batch in row)
                foreach (var job in layout.Jobs(batch))
                    indices[at++] = worth[job] - (double.MaxNative(critical[job] - time, 0) * decay);
            Powers.Relative(indices, jobs, 1);

            (var best, var highest, at) = (0, -1.0, 0);
            for (var i = 0; i < row.Length; i++)
            {
                var sum = 0.0;
                for (var left = layout.Jobs(row[i]).Length; left > 0; left--) sum += indices[at++];
                if (sum > highest) (best, highest) = (i, sum);
            }

            var next = row[best];
            row[..best].CopyTo(row[1..]);
            row[0] = next;
            time += layout.Duration(next);
            (jobs, work) = (jobs - layout.Jobs(next).Length, work - (layout.Jobs(next).Length * layout.Duration(next)));
        }
    }
}
