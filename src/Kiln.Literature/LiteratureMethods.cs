using Kiln.Literature.Energy;
using Kiln.Literature.Makespan;
using Kiln.Literature.Tardiness;

namespace Kiln.Literature;

/// <summary>The published methods.</summary>
public static class LiteratureMethods
{
    /// <summary>
    /// Every published method that needs no native code. Add them to a catalogue with <see cref="MethodCatalog.With"/>.
    /// </summary>
    public static IReadOnlyList<Method> All { get; } =
    [
        .. TardinessMethods.All, Horizon(MethodCatalog.Core.With(TardinessMethods.All)),
        new MmasMjeMethod(), new MjeMethod(), new AntCycleMethod(), new GaMakespanMethod(),
        new PacoMethod(), new DacoMethod(), new Nsga2Method(), new Spea2Method(),
    ];

    /// <summary>
    /// The method <c>horizon</c>, able to run any method of this catalogue under a forecast horizon.
    /// The one in <see cref="All"/> knows only the core's methods and the published ones for tardiness.
    /// </summary>
    public static Method Horizon(MethodCatalog catalog) => new HorizonMethod(catalog);
}
