namespace Kiln.Annealing;

/// <summary>What <see cref="Cooling"/> needs of an engine.</summary>
internal interface IAnnealer
{
    TemperatureScale Temperatures { get; }

    /// <summary>
    /// A run longer than this takes strides no longer than one of this length does. Lower where moves are slow.
    /// </summary>
    long StrideBasis { get; }

    /// <summary>Tries this many moves at one temperature.</summary>
    void Run(int moves, double temperature);

    /// <summary>
    /// Upkeep that is too slow for every move. It is given the number of strides that the cooling run has made.
    /// </summary>
    void AfterStride(int strides);
}
