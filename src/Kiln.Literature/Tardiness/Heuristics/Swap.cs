namespace Kiln.Literature.Tardiness;

/// <summary>
/// Swap: with the batches fixed in place, takes each in order of start and trades its jobs with those of its family's later
/// batches. It makes the first trade that pays, then begins again at the batch's first job.
/// </summary>
internal sealed class Swap(FamilyProblem problem)
{
    private readonly int[] byStart = new int[problem.Jobs.Length];
    private readonly (double, int)[] keys = new (double, int)[problem.Jobs.Length];
    private readonly int[] next = new int[problem.Jobs.Length];
    private readonly int[] head = new int[problem.FamilyCount];

    // For each later batch, the most that one of its jobs would save in the batch at hand. It spares looking inside most of them.
    private readonly double[] saving = new double[problem.Jobs.Length];
    private BudgetPoller poller = new(problem.Budget);

    public void Improve(BatchSequences sequences)
    {
        var batches = sequences.ByStart(byStart, keys);
        Array.Fill(head, -1);
        for (var i = batches.Length - 1; i >= 0; i--)
        {
            var family = sequences.Family[batches[i]];
            next[batches[i]] = head[family];
            head[family] = batches[i];
        }

        foreach (var batch in batches)
        {
            var work = problem.JobsOf[sequences.Family[batch]].Length;
            if (poller.IsSpent(work)) return;
            for (var later = next[batch]; later >= 0; later = next[later])
                saving[later] = BestSaving(sequences, later, sequences.End[batch]);
            while (Trade(sequences, batch))
                if (poller.IsSpent(work)) return;
        }
    }

    private bool Trade(BatchSequences sequences, int batch)
    {
        var early = sequences.End[batch];
        foreach (ref var job in sequences.Jobs(batch))
        {
            var present = problem.Cost(job, early);
            for (var later = next[batch]; later >= 0; later = next[later])
            {
                var late = sequences.End[later];
                var loss = problem.Cost(job, late) - present;
                if (loss >= saving[later]) continue;
                foreach (ref var other in sequences.Jobs(later))
                {
                    if (!FamilyProblem.IsBelow(loss, problem.Cost(other, late) - problem.Cost(other, early))) continue;
                    (job, other) = (other, job);
                    saving[later] = BestSaving(sequences, later, early);
                    return true;
                }
            }
        }

        return false;
    }

    private double BestSaving(BatchSequences sequences, int batch, double early)
    {
        var best = 0.0;
        var late = sequences.End[batch];
        foreach (var job in sequences.Jobs(batch))
            best = double.MaxNative(best, problem.Cost(job, late) - problem.Cost(job, early));
        return best;
    }
}
