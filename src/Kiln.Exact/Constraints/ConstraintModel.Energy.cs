using Google.OrTools.Sat;

namespace Kiln.Exact.Constraints;

// Energy cost is piecewise linear in a batch's end, and in the makespan for idle power. With energy, a step is one tick.
internal sealed partial class ConstraintModel
{
    /// <summary>Up to so many units, a sum of prices in doubles rounds to the right whole number.</summary>
    private const double LargestExactPriceSum = 1e13;

    private void AddEnergyCost(IntVar? makespan)
    {
        var granularity = ObjectiveGranularity.OfPrices(x);
        if (makespan is null || !Weighs(Measure.EnergyCost) || x.Prices is not { } prices || granularity == 0) return;
        var farthest = Math.Max(TickOf(horizon), Math.Abs(prices.From[0]));
        var unit = Math.Max(granularity, prices.PerTick.Max(Math.Abs) * farthest / LargestExactPriceSum);
        hasRoundedPrices = unit > granularity;
        var changes = new List<long> { 0 };
        while (At(prices.NextChange(TickOf(changes[^1]))) is var change && change < horizon) changes.Add(change);

        var idlePower = x.IdlePower.Sum();
        offset += x.WeightOf(Measure.EnergyCost) * idlePower * prices.Until(origin);
        AddPrice(makespan, Model.TrueLiteral(), idlePower * unit, changes, end => Price(0, end));
        foreach (var batch in Batches)
        {
            var corners = changes.Concat(changes.Select(change => change + batch.Length))
                .Where(end => end >= batch.Length && end <= horizon);
            var power = x.Power[batch.Machine] - x.IdlePower[batch.Machine];
            AddPrice(processingEnds[batch.Representative], batch.Runs, power * unit, corners,
                end => Price(end - batch.Length, end));
        }

        long Price(long from, long to) => (long)Math.Round(prices.Between(TickOf(from), TickOf(to)) / unit);
    }

    /// <summary>Where <paramref name="applies"/>, charges a price that is linear in the time between corners.</summary>
    private void AddPrice(IntVar time, ILiteral applies, double factor, IEnumerable<long> corners, Func<long, long> price)
    {
        if (factor == 0) return;
        long[] from = [.. corners.Distinct().Order(), horizon + 1];
        var pieces = from.Zip(from.Skip(1), (first, next) =>
            (First: first, Last: next - 1, Value: price(first), Slope: price(first + 1) - price(first))).ToList();
        long[] values =
            [0, .. pieces.SelectMany(piece => new[] { piece.Value, piece.Value + (piece.Slope * (piece.Last - piece.First)) })];
        var cost = Model.NewIntVar(values.Min(), values.Max(), "");
        var chosen = pieces.ConvertAll(_ => Model.NewBoolVar(""));
        Model.AddExactlyOne([applies.Not(), .. chosen]);
        foreach (var (piece, inside) in pieces.Zip(chosen))
        {
            Model.AddLinearConstraint(time, piece.First, piece.Last).OnlyEnforceIf(inside);
            Model.Add(cost == piece.Value + (piece.Slope * (time - piece.First))).OnlyEnforceIf(inside);
        }

        Model.Add(cost == 0).OnlyEnforceIf(applies.Not());
        Weigh(Measure.EnergyCost, cost, factor);
    }
}
