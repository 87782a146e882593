using Google.OrTools.Sat;

namespace Kiln.Exact.Constraints;

// What one batch may hold.
internal sealed partial class ConstraintModel
{
    // A part's share of a use is a fraction. It is counted in so many pieces of a unit, as long as the sums stay exact.
    private const double PiecesOfAUse = 1e6;
    private const double LargestSumOfUses = 1e15;

    /// <summary>Covers the machine's capacity, its <c>maxLoads</c> and the family's <c>maxLoad</c>.</summary>
    private void KeepMaxLoad(int representative, List<Membership> members) => KeepWithin(representative, members,
        operation => x.Size[operation], machine => x.MaxLoad[x.Pair(x.Family[representative], machine)]);

    private void KeepMinLoad(int representative, List<Membership> members)
    {
        if (!x.Has(Rules.MinLoad)) return;
        Model.Add(SumOfMembers(members, operation => x.Size[operation]) >= Sum(batchesOf[representative],
            batch => x.MinLoad[x.Pair(x.Family[representative], batch.Machine)] - x.Size[representative]));
    }

    private void KeepMaxJobs(int representative, List<Membership> members)
    {
        if (x.Has(Rules.MaxJobs)) KeepWithin(representative, members, _ => 1, machine => x.LoadLimits.MaxJobs[machine]);
    }

    /// <summary>Fractions are rounded down, so no batch that fits is lost. <see cref="Decode"/> checks the others.</summary>
    private void KeepNamedLimits(int representative, List<Membership> members)
    {
        var limits = x.LoadLimits;
        var names = limits.Names.Length;
        foreach (var name in Enumerable.Range(0, names))
        {
            var uses = members.Select(member => member.Operation).Append(representative).Select(UseOf).ToList();
            var pieces = uses.TrueForAll(double.IsInteger) ? 1 : Math.Clamp(LargestSumOfUses / uses.Sum(), 1, PiecesOfAUse);
            KeepWithin(representative, members, operation => Whole(UseOf(operation)),
                machine => Whole(limits.Limit[(machine * names) + name]));

            double UseOf(int operation) => limits.Uses[(operation * names) + name];

            long Whole(double amount) => (long)Math.Min(Instance.Never, amount * Math.Floor(pieces));
        }
    }

    /// <summary>
    /// The batch runs at one point of every member's range. The greatest lower end will do, so only those count.
    /// </summary>
    private void KeepCommonRange(int representative, List<Membership> members)
    {
        if (!x.Has(Rules.Ranges) || members.Count < 2) return;
        var ranges = x.LoadLimits.Range;
        long[] points = [.. members.Select(member => Math.Max(ranges[member.Operation].From, ranges[representative].From))
            .Distinct().Order()];
        var point = Model.NewIntVar(0, points.Length - 1, "");
        foreach (var member in members)
        {
            var (from, to) = ranges[member.Operation];
            Model.AddLinearConstraint(point, Array.FindIndex(points, value => value >= from),
                Array.FindLastIndex(points, value => value <= to)).OnlyEnforceIf(member.Joins);
        }
    }

    /// <summary>The members take no more than the representative leaves of its machine's limit.</summary>
    private void KeepWithin(int representative, List<Membership> members, Func<int, long> amount, Func<int, long> limit)
    {
        // "No limit" is a number too large for the solver.
        var all = members.Sum(member => amount(member.Operation));
        Model.Add(SumOfMembers(members, amount)
            <= Sum(batchesOf[representative], batch => Math.Min(all, limit(batch.Machine) - amount(representative))));
    }

    private static LinearExpr SumOfMembers(List<Membership> members, Func<int, long> amount) => LinearExpr.WeightedSum(
        members.Select(member => (LinearExpr)member.Joins), members.Select(member => amount(member.Operation)));
}
