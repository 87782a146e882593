using System.Runtime.CompilerServices;
using static Kiln.SingleStage.Layout;

namespace Kiln.SingleStage;

// The cheapest start times for a run of batches in their present order, by dynamic programming. A batch's delay is how much
// later it starts than with the run packed tight; the order holds exactly when the delays never fall.
internal sealed unsafe partial class Annealer
{
    private const int RunLimit = 24;
    private const int DelayLimit = 384;

    private readonly double* delays;
    private readonly double* leastCosts;
    private readonly short* chosenDelays;

    [MethodImpl(Hot)]
    private void Retime(BatchState* batch)
    {
        var line = batch->Now.Line;
        var from = Math.Clamp(batch->Position - (RunLimit / 2), 0, Math.Max(0, line->Count - RunLimit));
        var count = Math.Min(RunLimit, line->Count - from);
        var run = line->Batches + from;
        var tight = stackalloc double[RunLimit];
        var time = run[-1]->Now.End;
        for (var k = 0; k < count; k++)
        {
            tight[k] = time + layout.SetupTime(run[k - 1]->Family, run[k]->Family);
            time = tight[k] + run[k]->Now.End - run[k]->Now.Start;
        }

        var isLast = from + count == line->Count && !line->Sequel.Exists;
        var prices = layout.Instance.Prices!;
        var limit = from + count < line->Count
            ? run[count]->Now.Start - layout.SetupTime(run[count - 1]->Family, run[count]->Family)
            : !isLast ? line->Sequel.Start - layout.SetupTime(run[count - 1]->Family, line->Sequel.Family)
            : Math.Min(layout.Costs.EndLimit, Math.Max(line->Now.End + prices.Period, prices.From[^1]) + time - tight[0]);
        if (limit <= time) return;
        var choices = ListDelays(run, tight, count, limit - time);
        var otherEnd = 0.0;
        for (var other = layout.Lines; other < layout.Lines + layout.LineCount; other++)
            if (other != line) otherEnd = Math.Max(otherEnd, other->Now.End);

        new Span<double>(leastCosts, choices).Clear();
        for (var k = 0; k < count; k++)
            Extend(run[k], tight[k], choices, chosenDelays + (k * DelayLimit), isLast && k == count - 1 ? otherEnd : -1);
        if (leastCosts[choices - 1] == Infeasible) return;
        for (int k = count - 1, choice = choices - 1; k >= 0; k--)
        {
            choice = chosenDelays[(k * DelayLimit) + choice];
            layout.Hold(run[k], tight[k] + delays[choice]);
        }

        Decide();
    }

    /// <summary>
    /// Adds a batch to the least costs at each greatest delay. For the last of a machine, the others' end is given.
    /// </summary>
    [MethodImpl(Hot)]
    private void Extend(BatchState* batch, double tight, int choices, short* chosen, double otherEnd)
    {
        var line = batch->Now.Line;
        var (length, setup) =
            (batch->Now.End - batch->Now.Start, layout.SetupTime(line->Batches[batch->Position - 1]->Family, batch->Family));
        var latest = Math.Min(batch->LatestStart, batch->Deadline - length);
        var (least, best, window) = (Infeasible, 0, 0);
        for (var choice = 0; choice < choices; choice++)
        {
            var start = tight + delays[choice];
            while (start + length > line->Closes[window]) window++;
            if (start >= batch->Release && start <= latest && start - setup >= line->Opens[window])
            {
                var cost = leastCosts[choice] + layout.CostOf(batch, line, start, start + length);
                if (otherEnd >= 0) cost += layout.CostOfMakespan(double.MaxNative(otherEnd, start + length));
                if (cost < least) (least, best) = (cost, choice);
            }

            leastCosts[choice] = least;
            chosen[choice] = (short)best;
        }
    }

    /// <summary>
    /// Every delay up to the slack where they are few. Else the present ones, and a sample of those that meet a price change.
    /// </summary>
    [MethodImpl(Hot)]
    private int ListDelays(BatchState** run, double* tight, int count, double slack)
    {
        var (step, found) = (layout.Instance.Step, 0);
        if (slack / step < DelayLimit)
        {
            for (; found * step <= slack; found++) delays[found] = found * step;
            return found;
        }

        for (var k = 0; k < count; k++)
        {
            var length = run[k]->Now.End - run[k]->Now.Start;
            delays[found++] = run[k]->Now.Start - tight[k];
            delays[found++] = run[k]->Release - tight[k];
            delays[found++] = Math.Min(run[k]->LatestStart, Math.Min(run[k]->Deadline, run[k]->FirstDue) - length) - tight[k];
            for (var i = Math.Min(32, DelayLimit / count); i > 3; i--)
                delays[found++] = StartNear(tight[k] + (rng.NextDouble() * slack), length) - tight[k];
        }

        for (var i = 0; i < found; i++) delays[i] = Math.Clamp(delays[i], 0, slack);
        new Span<double>(delays, found).Sort();
        return found;
    }
}
