using Kiln.Dispatching;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// What the graph's batches hold of the shared resources. A batch makes way for those whose start is fixed, and for those of a
/// lower rank. So the last of any batches that overlap has seen all the others, and no capacity is exceeded.
/// </summary>
internal sealed class ResourceClaims
{
    private readonly BatchGraph graph;
    private readonly TimeQueue queue;
    private readonly ResourceProfile profile;
    private readonly ResourceUser?[] claims;
    private readonly List<int> yielding = [];

    public ResourceClaims(Instance x, BatchGraph graph, TimeQueue queue)
    {
        this.graph = graph;
        this.queue = queue;
        profile = new(x) { YieldsTo = (node, other) => Order(node).CompareTo(Order(other)) > 0 };
        claims = new ResourceUser?[graph.Batches.Length];
    }

    public void Clear()
    {
        for (var node = 0; node < claims.Length; node++) Drop(node);
    }

    /// <summary>The first time, from this start on, that is worth trying for the batch.</summary>
    public long NextChance(int node, long start, out int blocker) => profile.NextChance(User(node, start), out blocker);

    /// <summary>Gives up a batch's claim, and queues those that may have waited for it.</summary>
    public void Release(int node)
    {
        if (claims[node] is { } claim) QueueYielding(claim);
        Drop(node);
    }

    /// <summary>Moves a batch's claim to its present time, and queues those that must make way.</summary>
    public void Claim(int node)
    {
        Release(node);
        QueueYielding(Add(node));
    }

    /// <summary>Takes back the present move's claims. Call it before the graph is undone.</summary>
    public void Undo()
    {
        for (var i = 0; i < graph.Changed.Length; i++)
        {
            var node = graph.Changed[i];
            ref readonly var was = ref graph.Before[i];
            ResourceUser? claim = was.Machine == None || graph.IsHead(node) ? null
                : new(node, was.Machine, was.Family, was.Start, was.Length);
            if (claims[node] == claim) continue;
            Drop(node);
            claims[node] = claim;
            if (claim is { } user) profile.Add(user);
        }
    }

    private (bool CanMove, long Rank, int Node) Order(int node)
    {
        ref readonly var batch = ref graph.Batches[node];
        return (batch.Release < batch.LastStart, batch.Rank, node);
    }

    private ResourceUser User(int node, long start)
    {
        ref readonly var batch = ref graph.Batches[node];
        return new(node, batch.Machine, batch.Family, start, batch.Length);
    }

    private ResourceUser Add(int node)
    {
        var user = User(node, graph.Batches[node].Start);
        claims[node] = user;
        profile.Add(user);
        return user;
    }

    private void Drop(int node)
    {
        if (claims[node] is { } claim) profile.Remove(claim);
        claims[node] = null;
    }

    private void QueueYielding(in ResourceUser user)
    {
        yielding.Clear();
        profile.FindYielding(user, yielding);
        foreach (var node in yielding)
            if (graph.Batches[node].Machine != None) queue.Push(node, graph.Batches[node].Rank, mayFall: true);
    }
}
