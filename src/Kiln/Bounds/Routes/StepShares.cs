namespace Kiln.Bounds;

/// <summary>
/// Each operation's share of a full batch, such that the shares in any batch add up to at most 1. A family's shares on a machine
/// go by size or by number, whichever fills a batch sooner.
/// </summary>
internal sealed class StepShares(Instance x)
{
    private readonly double[] meanSize = Array.ConvertAll(x.OperationsOfFamily,
        members => members.Length == 0 ? 0 : members.Average(each => (double)x.Size[each]));

    public double Of(int operation, int machine)
    {
        double maxLoad = x.MaxLoad[x.Pair(x.Family[operation], machine)];
        var byNumber = 1.0 / x.LoadLimits.MaxJobs[machine];
        return byNumber >= meanSize[x.Family[operation]] / maxLoad ? byNumber : x.Size[operation] / maxLoad;
    }
}
