using Kiln.Bounds;

namespace Kiln.Testing;

/// <summary>A relaxation after its ascent.</summary>
internal sealed record ClimbedRelaxation(LagrangianRelaxation Relaxation, double[] Multipliers, double Bound);

/// <summary>Runs the Lagrangian bound's stages one at a time, each for a count of steps.</summary>
internal static class Relaxations
{
    /// <summary>Raises the bound of a run that has a plan; null where the relaxation does not suit it.</summary>
    public static ClimbedRelaxation? Climb(SolveContext context, int steps, int stepsPerSlot = 1)
    {
        var x = context.Instance;
        if (!LagrangianRelaxation.Suits(x) || context.Best!.Batches.Length == 0) return null;
        var builder = new RelaxationBuilder(x, new(x, new(x), countsLateJobsAlone: false), context.Best);
        if (builder.Build(builder.FinestResolution with { StepsPerSlot = stepsPerSlot }) is not { } relaxation) return null;
        var ascent = new VolumeAscent(relaxation);
        var bound = ascent.Climb(Run(context, double.PositiveInfinity, relaxation.Trivial), builder.Start, 0.3, steps);
        return new(relaxation, ascent.Multipliers, bound);
    }

    public static void Branch(SolveContext context, ClimbedRelaxation climbed, int steps) => new Branching(climbed.Relaxation)
        .Run(Run(context, steps * climbed.Relaxation.Work, climbed.Relaxation.Trivial), climbed.Multipliers, climbed.Bound);

    private static AscentRun Run(SolveContext context, double work, double trivial) =>
        LagrangianBound.RunFor(context, new(context.Budget, work, () => context.ShouldStop), trivial);
}
