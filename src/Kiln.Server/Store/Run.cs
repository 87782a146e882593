namespace Kiln.Server.Store;

/// <summary>Stored by number: add new states at the end.</summary>
internal enum RunState
{
    Queued,
    Running,
    Done,
    Stopped,
    Failed,
}

/// <summary>The small, often-read part of a run. Its input and its plan lie in tables of their own.</summary>
internal sealed class Run
{
    public string Id { get; init; } = Guid.CreateVersion7().ToString("N");

    public RunState State { get; init; }

    public string? Name { get; init; }

    public bool IsFront { get; init; }

    /// <summary>Where it answers a question, which. It then has no plan, and no list of runs shows it.</summary>
    public QuestionKind? Question { get; init; }

    public required string Method { get; init; }

    public double? Time { get; init; }

    public int? Threads { get; init; }

    public int Jobs { get; init; }

    public int Machines { get; init; }

    /// <summary>Its objective as the option spells it, or the two measures of its front. Null before version 3.</summary>
    public string? Goal { get; init; }

    /// <summary>That of its problem, stored by number. Null before version 3.</summary>
    public TimeUnit? TimeUnit { get; init; }

    /// <summary>The id of the plant that it plans.</summary>
    public string? Plant { get; init; }

    /// <summary>When it last became its plant's plan, in UTC ticks.</summary>
    public long? Adopted { get; init; }

    /// <summary>The point of its front that the plant follows.</summary>
    public int? Point { get; init; }

    /// <summary>The id of the run that it replans from.</summary>
    public string? Previous { get; init; }

    /// <summary>Where that run is a front, the point that it replans from.</summary>
    public int? PreviousPoint { get; init; }

    /// <summary>Whether it replans from the newest plan of its name, which its first attempt looks up.</summary>
    public bool StartsFromLatest { get; init; }

    /// <summary>A hash of the client's idempotency key.</summary>
    public string? KeyHash { get; init; }

    /// <summary>A hash of what was submitted under that key.</summary>
    public string? Fingerprint { get; init; }

    /// <summary>In UTC ticks, which both databases order alike.</summary>
    public long Created { get; init; } = DateTimeOffset.UtcNow.UtcTicks;

    public long? Finished { get; init; }

    /// <summary>Rises with each claim. Only the holder of the present number may write.</summary>
    public int Attempt { get; init; }

    /// <summary>How many attempts ended without a word from their worker or their solver process.</summary>
    public int Losses { get; init; }

    /// <summary>Rises while the worker lives. A count and not a time, so that machines' clocks need not agree.</summary>
    public long Beat { get; init; }

    public string? Worker { get; init; }

    public bool StopRequested { get; init; }

    public int Revision { get; init; }

    /// <summary>The solving time of all attempts together.</summary>
    public double Seconds { get; init; }

    /// <summary>That of its schedule, stored by number; null without one, and for a front.</summary>
    public ScheduleStatus? Status { get; init; }

    public double? Objective { get; init; }

    public double? LowerBound { get; init; }

    public int? Unscheduled { get; init; }

    public int? Points { get; init; }

    /// <summary>One a line.</summary>
    public string? Warnings { get; init; }

    /// <summary>The guesses made in reading its files, as JSON.</summary>
    public string? Doubts { get; init; }

    public string? Error { get; init; }

    public bool IsOver => State is not (RunState.Queued or RunState.Running);

    /// <summary>The stored form of warnings.</summary>
    public static string? Lines(IEnumerable<string> warnings) =>
        string.Join('\n', warnings.Select(Wording.Printable).Distinct()) is { Length: > 0 } text ? text : null;

    public static bool IsId(string text) => text.Length == 32 && text.All(char.IsAsciiHexDigitLower);
}

/// <summary>What was submitted, as UTF-8 JSON in the public formats. Only <c>previous=latest</c> changes it later.</summary>
internal sealed class RunInput
{
    public required string Id { get; init; }

    public required byte[] Problem { get; init; }

    public required string Settings { get; init; }

    /// <summary>The schedule to replan from. A copy, so that the earlier run may be deleted.</summary>
    public byte[]? Previous { get; init; }

    /// <summary>The problem before <see cref="Edits"/>; null where they changed nothing.</summary>
    public byte[]? Unedited { get; init; }

    /// <summary>The list of edits, as it was sent.</summary>
    public byte[]? Edits { get; init; }
}

/// <summary>The best result so far.</summary>
internal sealed class RunPlan
{
    public required string Id { get; init; }

    /// <summary>The schedule, the front or the answer, as UTF-8 JSON.</summary>
    public required byte[] Result { get; init; }

    public string? Baseline { get; init; }
}

/// <summary>A plan with the figures that its run shows.</summary>
internal sealed record Snapshot(
    RunPlan Plan, ScheduleStatus? Status, double? Objective, double? LowerBound, int Unscheduled, int? Points, string? Warnings);
