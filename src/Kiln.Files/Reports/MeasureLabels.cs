namespace Kiln.Files;

/// <summary>The measures in a planner's words, as <c>Assets/words.js</c> has them for the report.</summary>
internal static class MeasureLabels
{
    public static (string Label, bool IsTime) Of(Measure measure) => measure switch
    {
        Measure.WeightedTardiness => ("Weighted tardiness", true),
        Measure.Makespan => ("Makespan", true),
        Measure.EnergyCost => ("Energy cost", false),
        Measure.LateJobs => ("Late jobs", false),
        Measure.MaxLateness => ("Greatest lateness", true),
        Measure.WeightedCompletion => ("Weighted completion", true),
        Measure.MachineTime => ("Machine time", true),
        Measure.SetupTime => ("Setup time", true),
        Measure.SetupCost => ("Setup cost", false),
        Measure.RunningCost => ("Running cost", false),
    };
}
