using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// Two operations of one family trade their batches. Sometimes the steps before and after them do too, as far as the two routes
/// agree, so that the jobs trade places.
/// </summary>
internal sealed class TradeOperations(Neighbourhood around) : GraphMove(around)
{
    public override double Share(ShopTraits traits) => 6 * (0.1 + traits.Batches);

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        if (Around.Operation() is not (not None and var one)) return false;
        var target = Around.FamilyBatchNear(one, Around.MachineFor(one), Around.TimeFor(one), room: 0);
        if (target == None || Around.Member(target) is var other && !TryTrade(one, other)) return false;
        if (X.JobOf[one] == X.JobOf[other]) return true;
        var reach = Around.Rng.Next(4);
        for (var i = 0; reach > 1 && !Operations[one + i].IsLast && !Operations[other + i].IsLast; i++)
            if (!TryTrade(one + i + 1, other + i + 1)) break;
        for (var i = 0; reach > 2 && Operations[one - i].FollowsStep && Operations[other - i].FollowsStep; i++)
            if (!TryTrade(one - i - 1, other - i - 1)) break;
        return true;
    }

    [MethodImpl(Jit.Inline)]
    private bool TryTrade(int one, int other)
    {
        if (X.Family[one] != X.Family[other] || !Around.CanMove(one) || !Around.CanMove(other)) return false;
        if (Operations[one].Batch != Operations[other].Batch) Graph.Exchange(one, other);
        return true;
    }
}
