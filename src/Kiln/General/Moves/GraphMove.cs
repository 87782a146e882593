using Kiln.Annealing;

namespace Kiln.General;

/// <summary>A kind of random change to the graph. The annealer times and prices it, and then keeps or undoes it.</summary>
internal abstract class GraphMove(Neighbourhood around)
{
    public MoveCounts Counts;

    protected readonly Neighbourhood Around = around;
    protected readonly BatchGraph Graph = around.State.Graph;
    protected readonly BatchNode[] Batches = around.State.Graph.Batches;
    protected readonly OperationNode[] Operations = around.State.Graph.Operations;
    protected readonly Instance X = around.State.Instance;

    /// <summary>How often it is worth trying beside the others; 0 where it cannot help.</summary>
    public abstract double Share(ShopTraits traits);

    /// <summary>Changes the graph. False where it found nothing to do; what it had changed by then is undone.</summary>
    public abstract bool Propose();
}

/// <summary>What decides which moves are worth trying.</summary>
/// <param name="Batches">The share of the operations that some machine could put in a batch with another.</param>
/// <param name="Choice">The share of the operations that have a choice of machines.</param>
/// <param name="HasRoutes">Whether jobs have several steps.</param>
/// <param name="HasUnscheduled">Whether the plan leaves jobs out.</param>
/// <param name="WeighsPrices">Whether a batch may be cheaper at a later time.</param>
/// <param name="WeighsMoves">Whether it counts that a job stays where the previous plan had it.</param>
/// <param name="WeighsOnlyMakespan">Whether the last end is all that counts.</param>
/// <param name="HasDelayCosts">Whether steps are inserted by <see cref="DelayCosts"/>.</param>
/// <param name="WeighsEveryEnd">Whether each job costs less the sooner it ends, so that few batches have slack.</param>
internal readonly record struct ShopTraits(
    double Batches, double Choice, bool HasRoutes, bool HasUnscheduled, bool WeighsPrices, bool WeighsMoves,
    bool WeighsOnlyMakespan, bool HasDelayCosts, bool WeighsEveryEnd);
