using Google.OrTools.Sat;
using Google.OrTools.Util;

namespace Kiln.Exact.Constraints;

// When a batch may run, and when it is unloaded.
internal sealed partial class ConstraintModel
{
    /// <summary>
    /// For each window that opens by the horizon: when, and the last end of processing that takes so many ticks.
    /// </summary>
    private IEnumerable<(long From, long LastEnd)> Windows(int machine, long length)
    {
        var calendar = x.Calendar[machine];
        for (var i = 0; i < calendar.From.Length && calendar.From[i] <= TickOf(horizon); i++)
            yield return (calendar.From[i], Math.Min(calendar.To[i], calendar.LastStart[i] + length));
    }

    /// <summary>
    /// For each window of the machine, the first and last end of processing that the operation's own limits allow.
    /// </summary>
    private long[][] AllowedEnds(int operation, int machine)
    {
        var length = x.Duration(operation, machine);
        var last = Math.Min(TickOf(horizon), Math.Min(x.Deadline[operation], x.LatestStart[operation] + length));
        return
        [
            .. from window in Windows(machine, length)
               let firstEnd = Math.Max(window.From, x.Release[operation]) + length
               let lastEnd = Math.Min(window.LastEnd, last)
               where firstEnd <= lastEnd
               select new[] { At(firstEnd), At(lastEnd) },
        ];
    }

    /// <summary>
    /// A batch lies inside one window of its machine. That covers <c>availableFrom</c>, shifts, downtime and unattended runs.
    /// </summary>
    private void KeepCalendar(OptionalBatch batch, long[][] allowedEnds) =>
        KeepInside(processingEnds[batch.Representative], allowedEnds, batch.Runs);

    /// <summary>
    /// A batch is unloaded in working time. Its machine's next setup begins in working time too, so it needs no further rule.
    /// </summary>
    private void KeepUnloading()
    {
        if (!x.Has(Rules.Unloading)) return;
        foreach (var batch in Batches)
        {
            var end = ends[batch.Representative];
            var processingEnd = processingEnds[batch.Representative];
            if (!x.Calendar[batch.Machine].WaitsForUnloading)
            {
                Model.Add(end == processingEnd).OnlyEnforceIf(batch.Runs);
                continue;
            }

            long[][] working = [.. Windows(batch.Machine, 0).Where(window => window.LastEnd >= origin)
                .Select(window => new[] { Math.Max(0, At(window.From)), Math.Min(horizon, At(window.LastEnd)) })];
            Model.Add(end >= processingEnd).OnlyEnforceIf(batch.Runs);
            KeepInside(end, working, batch.Runs);
            if (MayWait || x.Has(Rules.WaitLimits)) UnloadAtOnce(batch, working);
        }
    }

    /// <summary>Where a later end could pay, or shorten a wait: it is the first working moment.</summary>
    private void UnloadAtOnce(OptionalBatch batch, long[][] working)
    {
        var end = ends[batch.Representative];
        var processingEnd = processingEnds[batch.Representative];
        var isAttended = Model.NewBoolVar("");
        Model.Add(end == processingEnd).OnlyEnforceIf(isAttended);
        List<ILiteral> choices = [batch.Runs.Not(), isAttended];
        foreach (var (before, after) in working.Zip(working.Skip(1)).Where(pair => pair.First[1] + 1 < pair.Second[0]))
        {
            var endsBetween = Model.NewBoolVar("");
            choices.Add(endsBetween);
            Model.AddLinearConstraint(processingEnd, before[1] + 1, after[0] - 1).OnlyEnforceIf(endsBetween);
            Model.Add(end == after[0]).OnlyEnforceIf(endsBetween);
        }

        Model.AddExactlyOne(choices);
    }

    private void KeepInside(IntVar time, long[][] stretches, BoolVar applies)
    {
        using var allowed = Domain.FromIntervals(stretches);
        Model.AddLinearExpressionInDomain(time, allowed).OnlyEnforceIf(applies);
    }
}
