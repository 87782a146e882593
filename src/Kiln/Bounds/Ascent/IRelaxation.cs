namespace Kiln.Bounds;

/// <summary>
/// A model without the rule that each job runs once. A job instead earns its multiplier each time that it runs. Any multipliers
/// up to <see cref="Highest"/> give a true bound.
/// </summary>
internal interface IRelaxation
{
    /// <summary>For each job, the lowest multiplier worth trying.</summary>
    double[] Lowest { get; }

    /// <summary>For each job, the least that it costs outside the model.</summary>
    double[] Highest { get; }

    /// <summary>For each job, how far its multiplier has to go, beside the others.</summary>
    double[] Scale { get; }

    /// <summary>The vector operations of the last evaluation, roughly.</summary>
    double Work { get; }

    /// <summary>The bound at these multipliers. Sets each job's count to how often it runs.</summary>
    double Evaluate(double[] multipliers, double[] counts);
}

/// <summary>A relaxation in which jobs start in slots, so that <see cref="Branching"/> can hold them to windows.</summary>
internal interface ITimedRelaxation : IRelaxation
{
    int Slots { get; }

    /// <summary>Each start of a job since <see cref="Restrict"/>, and on how many machines.</summary>
    List<(int Job, int Slot, int Times)> Starts { get; }

    /// <summary>
    /// Lets each job start only within its window. The slot after the last stands for running outside the model.
    /// </summary>
    void Restrict(Range[] windows);
}
