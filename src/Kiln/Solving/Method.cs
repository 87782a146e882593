namespace Kiln;

/// <summary>A setting of a method.</summary>
/// <param name="Name">Its name in <see cref="SolveOptions.Parameters"/>.</param>
/// <param name="Default">Its value when not set, in words where that depends on the problem.</param>
/// <param name="Meaning">What it does.</param>
public sealed record MethodParameter(string Name, string Default, string Meaning);

/// <summary>A named way to build schedules. It holds no state, so one object serves any number of runs at once.</summary>
public abstract class Method
{
    internal Method()
    {
    }

    /// <summary>The name by which it is chosen.</summary>
    public abstract string Name { get; }

    /// <summary>What it does, in one line.</summary>
    public abstract string Summary { get; }

    /// <summary>Who published it, or "Kiln".</summary>
    public virtual string Source => "Kiln";

    /// <summary>Its settings.</summary>
    public virtual IReadOnlyList<MethodParameter> Parameters => [];

    /// <summary>Whether <see cref="Scheduler.Solve"/> can run it.</summary>
    public virtual bool FindsSchedules => true;

    /// <summary>Whether it can find the trade-off between two measures.</summary>
    public virtual bool FindsFronts => false;

    /// <summary>The problems that it takes, in words.</summary>
    public virtual string Takes => Scope.ToString();

    /// <summary>The rules that it honours. A problem with any other is refused.</summary>
    internal abstract Rules Honours { get; }

    /// <summary>The measures that the objective may weigh. An objective with any other is refused.</summary>
    internal abstract IReadOnlyList<Measure> Measures { get; }

    /// <summary>The method to run where its bounds would be of no use, as on one of many divisions of the jobs.</summary>
    internal virtual Method WithoutBounds => this;

    /// <summary>
    /// Whether Kiln searches for the best division of jobs around it. Otherwise only what is too large is divided.
    /// </summary>
    internal virtual bool ChoosesParts => true;

    internal Scope Scope => new(Honours, Measures);

    /// <summary>The time that it takes when given no limit; null where it has a stopping rule of its own.</summary>
    internal virtual TimeSpan? DefaultTime => null;

    /// <summary>What the method cannot honour in this instance, by name; null where it takes it.</summary>
    internal virtual string? Refusal(Instance instance) => Scope.Refusal(instance);

    /// <summary>Offers plans to the context until it should stop. It offers at least one, however short the time.</summary>
    internal abstract void Solve(SolveContext context);

    /// <summary>As <see cref="Refusal"/>, for a front. The instance's objective weighs the two measures.</summary>
    internal virtual string? FrontRefusal(Instance instance) => Refusal(instance);

    /// <summary>Where <see cref="FindsFronts"/>, offers plans to the context until it should stop, and at least one.</summary>
    internal virtual void FindFront(FrontContext context) => throw new NotSupportedException($"Method {Name} finds no fronts.");
}
