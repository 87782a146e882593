namespace Kiln;

/// <summary>What takes one place in a batch: a step of a job, or a job without steps.</summary>
internal readonly record struct Operation(Job Job, Step? Step)
{
    public string? Family => Step is null ? Job.Family : Step.Family;

    public decimal? Duration => Step is null ? Job.Duration : Step.Duration;

    public IReadOnlyDictionary<string, decimal>? Durations => Step is null ? Job.Durations : Step.Durations;

    public decimal? MaxDuration => Step is null ? Job.MaxDuration : Step.MaxDuration;

    public IReadOnlyList<string>? Machines => Step is null ? Job.Machines : Step.Machines;

    public ValueRange? Range => Step is null ? Job.Range : Step.Range;

    /// <summary>For messages: <c>job "A"</c>, or <c>step "temper" of job "A"</c>.</summary>
    public override string ToString() =>
        Step is null ? $"job {Wording.Quote(Job.Id)}" : $"step {Wording.Quote(Step.Id!)} of job {Wording.Quote(Job.Id)}";
}
