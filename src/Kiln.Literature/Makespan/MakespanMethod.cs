namespace Kiln.Literature.Makespan;

/// <summary>A method for Li and Wang's problem: one machine, jobs with sizes and durations, the makespan.</summary>
internal abstract class MakespanMethod : Method
{
    public const string Paper = "Li and Wang 2018";

    public override string Source => Paper;

    public override string Takes => $"{base.Takes}; one machine; up to {SizedJobs.Most} jobs";

    internal override Rules Honours => Rules.Sizes | Rules.JobDurations;

    internal override IReadOnlyList<Measure> Measures => [Measure.Makespan];

    internal override string? Refusal(Instance instance) => base.Refusal(instance) ?? SizedJobs.Refusal(instance);
}
