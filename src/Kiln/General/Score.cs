using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.General;

/// <summary>How good a worker's plan is: by the jobs that it leaves out, then by its goal, then by its goal for ties.</summary>
internal readonly record struct Score(int Unscheduled, double Cost, double Tie)
{
    /// <summary>Smaller differences come from rounding in the running sums.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Tolerance(double cost) => 1e-10 + (1e-13 * Math.Abs(cost));

    [MethodImpl(Jit.Inline)]
    public bool Beats(Score other) =>
        Unscheduled != other.Unscheduled ? Unscheduled < other.Unscheduled
        : Math.Abs(Cost - other.Cost) > Tolerance(Cost) ? Cost < other.Cost
        : Tie < other.Tie - Tolerance(Tie);
}
