namespace Kiln.General;

/// <summary>A batch of the <see cref="BatchGraph"/>, or the head of a machine's circular list of batches.</summary>
internal struct BatchNode
{
    public const int None = -1;

    public long Start;

    /// <summary>When its jobs end and its machine is free.</summary>
    public long End;

    /// <summary>Its place in the order of timing, and of claims on resources. Between moves, this is its start.</summary>
    public long Rank;
    public long Length;
    public long Setup;
    public long Release;

    /// <summary>It starts no earlier, by choice: for a cheaper price, or to stay where an earlier plan had it.</summary>
    public long Hold;
    public long LastStart;
    public long Deadline;
    public long Load;

    /// <summary><see cref="None"/> for a node that is not in use.</summary>
    public int Machine;
    public int Family;
    public int Previous;
    public int Next;

    /// <summary>Its first operation. <see cref="OperationNode.Next"/> leads to the others.</summary>
    public int First;
    public int Count;

    /// <summary>The batch that decides its start, or <see cref="None"/>. Following these gives a critical path.</summary>
    public int Cause;
    public bool IsPinned;

    /// <summary>How often the present move has timed it.</summary>
    public byte Timings;
    public Changes Changes;
}

/// <summary>What the present move has done to a batch.</summary>
[Flags]
internal enum Changes : byte
{
    None = 0,

    /// <summary>The undo log has it as it was.</summary>
    Logged = 1,

    /// <summary>It has other neighbours, so it must be timed, and they must be checked.</summary>
    Neighbours = 2,

    /// <summary>It has other operations or another machine.</summary>
    Contents = 4,

    /// <summary>It has another place in a sequence, and its times are estimates.</summary>
    Place = 8,
}

/// <summary>An operation's place in the <see cref="BatchGraph"/>, beside what timing needs to know of it.</summary>
internal struct OperationNode
{
    /// <summary>Its batch, or <see cref="BatchNode.None"/>.</summary>
    public int Batch;

    /// <summary>The next operation of its batch, or <see cref="BatchNode.None"/>.</summary>
    public int Next;
    public long MinWait;
    public bool FollowsStep;
    public bool IsLast;

    /// <summary>Whether a limit on a wait, or another job, is tied to it.</summary>
    public bool HasLinks;
}
