using Kiln.Literature.Makespan;

namespace Kiln.Literature.Energy;

/// <summary>
/// A method for Jia's problem: parallel machines, sizes and releases; the makespan against the cost of electricity.
/// </summary>
internal abstract class EnergyMethod : Method
{
    /// <summary>The paper's cycles or generations.</summary>
    public const int PublishedIterations = 200;

    public override string Source => "Jia, Zhang, Leung and Li 2017";

    public override bool FindsSchedules => false;

    public override bool FindsFronts => true;

    public override string Takes => $"the front of makespan and energyCost; {Honours.Describe()}; up to {SizedJobs.Most} jobs";

    internal override Rules Honours => Rules.SeveralMachines | Rules.Sizes | Rules.JobDurations | Rules.Releases;

    internal override IReadOnlyList<Measure> Measures => [Measure.Makespan, Measure.EnergyCost];

    internal override string? Refusal(Instance instance) =>
        base.Refusal(instance) ?? SizedJobs.Refusal(instance) ?? (instance.Prices is null ? "a problem without a tariff" : null);

    internal override void Solve(SolveContext context) => throw new NotSupportedException($"Method {Name} finds fronts.");

    /// <summary>The paper's number of ants or individuals, as a parameter.</summary>
    protected static MethodParameter Population(string name, string meaning) =>
        new(name, "100 up to 20 jobs, 150 up to 50, else 200", meaning);

    protected static int PopulationFor(int jobs) => jobs <= 20 ? 100 : jobs <= 50 ? 150 : 200;
}
