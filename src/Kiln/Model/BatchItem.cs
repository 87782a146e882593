namespace Kiln;

/// <summary>One place in a batch: which step of a job takes it, and which part of the job.</summary>
public sealed record BatchItem
{
    /// <summary>The job's id.</summary>
    public required string Job { get; init; }

    /// <summary>The step's id; null for a job without steps.</summary>
    public string? Step { get; init; }

    /// <summary>The part's number, from 1; null for an undivided job.</summary>
    public int? Part { get; init; }

    /// <summary>The part's size; null for an undivided job.</summary>
    public decimal? Size { get; init; }

    /// <summary>Such as <c>WO-20</c>, or <c>WO-20 (temper, part 2: 700)</c>.</summary>
    public override string ToString()
    {
        var part = Part is null ? null : $"part {Part}{(Size is { } size ? $": {Wording.Number(size)}" : "")}";
        return Step is null && part is null ? Job : $"{Job} ({string.Join(", ", new[] { Step, part }.OfType<string>())})";
    }
}
