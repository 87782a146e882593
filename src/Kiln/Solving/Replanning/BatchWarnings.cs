using static Kiln.Wording;

namespace Kiln.Solving;

/// <summary>Warnings about batches of the past. Only the first few are spelt out.</summary>
internal sealed class BatchWarnings(Clock clock, List<string> warnings)
{
    public const int Most = 10;
    private int count;

    public void Add(Batch batch, string what)
    {
        if (++count <= Most)
            warnings.Add($"The batch of {List(batch.Jobs)} on {Quote(batch.Machine)} at {clock.Describe(batch.Start)} {what}");
    }

    public void PlanAgain(Batch batch, string why) =>
        Add(batch, $"should have started, but cannot stand and is planned again. {why} "
            + "If its jobs are done, take them out of the problem.");

    public void Close()
    {
        if (count > Most) warnings.Add($"{count - Most} more batches of the past draw such a warning.");
    }
}
