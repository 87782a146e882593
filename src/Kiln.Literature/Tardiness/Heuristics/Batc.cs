using System.Numerics;

namespace Kiln.Literature.Tardiness;

/// <summary>ATC batching and BATC sequencing on one machine. Once the budget is spent, what is left keeps its order.</summary>
internal sealed class Batc(FamilyProblem problem, AtcStart start)
{
    private readonly Backlog backlog = new(problem, start.Priorities);
    private readonly TopK topK = new(problem.Jobs.Length);
    private readonly int[] chosen = new int[problem.LargestBatch];
    private readonly double[] indices = new double[problem.Jobs.Length + Vector<double>.Count];
    private BudgetPoller poller = new(problem.Budget);

    /// <summary>
    /// Adds the machine's batches as they are at time 0: each family's jobs by descending ATC index, cut into full batches.
    /// The jobs are listed family by family.
    /// </summary>
    public void BatchAtTimeZero(ReadOnlySpan<int> jobs, int machine, BatchSequences sequences)
    {
        backlog.Reset(jobs);
        var decay = backlog.Decay(start.LookAhead);
        for (var family = 0; family < problem.FamilyCount; family++)
        {
            var waiting = backlog.Jobs(family);
            if (waiting.IsEmpty) continue;
            var ranked = topK.Of(backlog.LogIndices(family, 0, decay), waiting.Length);
            foreach (ref var place in ranked) place = waiting[place];
            sequences.AddFull(ranked, machine);
        }
    }

    /// <summary>
    /// Adds the machine's batches in BATC order: each family offers its jobs of highest ATC index, and the highest sum goes next.
    /// The jobs are listed family by family.
    /// </summary>
    public void BatchAndSequence(ReadOnlySpan<int> jobs, int machine, BatchSequences sequences)
    {
        backlog.Reset(jobs);
        for (var time = 0.0; backlog.Count > 0 && !poller.IsSpent(backlog.Count + problem.FamilyCount);)
        {
            var decay = backlog.Decay(start.LookAhead);
            var best = -1;
            var highest = 0.0;
            var size = 0;
            for (var family = 0; family < problem.FamilyCount; family++)
            {
                var logs = backlog.LogIndices(family, time, decay);
                if (logs.IsEmpty) continue;
                var places = topK.Of(logs, problem.Capacity(family, machine));
                var index = TopK.LogSum(logs, places);
                if (best >= 0 && index <= highest) continue;
                best = family;
                highest = index;
                size = places.Length;
                places.CopyTo(chosen);
            }

            backlog.Take(best, chosen.AsSpan(0, size));
            sequences.Add(chosen.AsSpan(0, size), machine);
            time += problem.Duration[best];
        }

        for (var family = 0; family < problem.FamilyCount && backlog.Count > 0; family++)
            sequences.AddFull(backlog.Jobs(family), machine);
    }

    /// <summary>Orders given batches: at each moment, the one with the highest sum of its jobs' ATC indices goes next.</summary>
    public void Sequence(BatchSequences sequences, Span<int> sequence)
    {
        var worth = start.Priorities.Worth;
        var critical = start.Priorities.Critical;
        var time = 0.0;
        var jobs = 0;
        var work = 0.0;
        foreach (var batch in sequence)
        {
            jobs += sequences.Jobs(batch).Length;
            work += sequences.Jobs(batch).Length * sequences.Duration(batch);
        }

        for (; sequence.Length > 1 && !poller.IsSpent(jobs); sequence = sequence[1..])
        {
            var decay = jobs / (start.LookAhead * work);
            var at = 0;
            foreach (var batch in sequence)
                foreach (var job in sequences.Jobs(batch))
                    indices[at++] = worth[job] - (double.MaxNative(critical[job] - time, 0) * decay);
            IndexPowers.Relative(indices, jobs, 1);

            var best = 0;
            var highest = -1.0;
            at = 0;
            for (var i = 0; i < sequence.Length; i++)
            {
                var sum = 0.0;
                for (var left = sequences.Jobs(sequence[i]).Length; left > 0; left--) sum += indices[at++];
                if (sum > highest)
                {
                    best = i;
                    highest = sum;
                }
            }

            var next = sequence[best];
            sequence[..best].CopyTo(sequence[1..]);
            sequence[0] = next;
            time += sequences.Duration(next);
            jobs -= sequences.Jobs(next).Length;
            work -= sequences.Jobs(next).Length * sequences.Duration(next);
        }
    }
}
