namespace Kiln.Instances;

/// <summary>
/// The rules and measures that a method, bound or model takes. It refuses all others, so that a rule added to Kiln
/// is never ignored by code that was written before it.
/// </summary>
internal sealed class Scope(Rules rules, IReadOnlyList<Measure> measures)
{
    /// <summary>Like <see cref="Rules.Basic"/>, this list never grows.</summary>
    public static IReadOnlyList<Measure> BasicMeasures { get; } =
    [
        Measure.WeightedTardiness, Measure.Makespan, Measure.EnergyCost, Measure.LateJobs, Measure.MaxLateness,
        Measure.WeightedCompletion, Measure.MachineTime, Measure.SetupTime, Measure.SetupCost,
    ];

    /// <summary>The basic measures and the running cost. This list never grows either.</summary>
    public static IReadOnlyList<Measure> ShopMeasures { get; } = [.. BasicMeasures, Measure.RunningCost];

    public Rules Rules => rules;

    public IReadOnlyList<Measure> Measures => measures;

    public bool Takes(Instance x) => !x.Has(~rules) && x.Objective.Measures.All(measures.Contains);

    /// <summary>What the instance has beyond this scope, by name; null where there is nothing.</summary>
    public string? Refusal(Instance x)
    {
        if (x.Has(~rules)) return (x.Rules & ~rules).Describe();
        var others = x.Objective.Measures.Except(measures).ToList();
        return others.Count == 0 ? null : $"the objective {string.Join(", ", others.Select(measure => measure.Name()))}";
    }

    /// <summary>The scope in words. Where it takes most of what there is, it names the rest instead.</summary>
    public override string ToString()
    {
        var otherMeasures = Enum.GetValues<Measure>().Except(measures).ToList();
        var objective = otherMeasures.Count == 0 ? "any objective"
            : otherMeasures.Count < measures.Count ? $"any objective but {Either(otherMeasures)}"
            : Either(measures);
        var otherRules = Rules.All & ~rules;
        if (otherRules == Rules.None) return $"{objective}; every rule";
        if (long.PopCount((long)otherRules) < long.PopCount((long)rules))
            return $"{objective}; every rule but {otherRules.Describe()}";
        return rules == Rules.None ? objective : $"{objective}; {rules.Describe()}";
    }

    private static string Either(IEnumerable<Measure> some) => string.Join(" or ", some.Select(measure => measure.Name()));
}
