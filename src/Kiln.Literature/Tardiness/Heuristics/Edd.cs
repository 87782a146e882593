namespace Kiln.Literature.Tardiness;

/// <summary>Earliest due date first, for forming batches and for ordering them.</summary>
internal sealed class Edd(FamilyProblem problem)
{
    private readonly (double, int)[] keys = new (double, int)[problem.Jobs.Length];

    /// <summary>Every job, family by family, by ascending due date.</summary>
    public int[] Jobs { get; } = [.. problem.JobsOf.SelectMany(jobs => jobs.OrderBy(job => problem.Due[job]))];

    /// <summary>Orders batches cut from <see cref="Jobs"/> by their earliest due date, which is their first job's.</summary>
    public void Sequence(BatchSequences sequences, Span<int> sequence)
    {
        for (var i = 0; i < sequence.Length; i++) keys[i] = (problem.Due[sequences.Jobs(sequence[i])[0]], sequence[i]);
        keys.AsSpan(0, sequence.Length).Sort(sequence);
    }
}
