namespace Kiln.Annealing;

/// <summary>How one kind of move has fared.</summary>
internal struct MoveCounts
{
    public long Tries;

    /// <summary>The tries that were applied.</summary>
    public long Accepted;

    /// <summary>The accepted tries that lowered the cost or placed another job.</summary>
    public long Gains;
}
