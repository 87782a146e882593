using Kiln.Explaining;

namespace Kiln;

/// <summary>Works out how much of each machine's time and room a plan uses.</summary>
internal static class MachineUsage
{
    private const int Places = 4;

    public static List<MachineUse> Of(Problem problem, Schedule schedule)
    {
        var batches = ResolvedBatch.Of(problem, schedule).ToLookup(batch => batch.Machine.Id);
        var span = ClosedTimes.SpanOf(schedule.Batches);
        return [.. problem.Machines.Select(machine => Of(problem, machine, [.. batches[machine.Id]], span))];
    }

    private static MachineUse Of(Problem problem, Machine machine, List<ResolvedBatch> batches, Interval span)
    {
        // A batch that needs nobody may run through the night.
        var closed = machine.Staffed == Staffing.Throughout
            ? ClosedTimes.Closed(problem, machine, span) : [new(0, machine.AvailableFrom)];
        var open = span.To - span.From - WorkingTime.Join(closed.Concat(machine.Downtime))
            .Sum(stop => Math.Max(0, Math.Min(stop.To, span.To) - Math.Max(stop.From, span.From)));
        var busy = batches.Sum(batch => batch.Batch.End - batch.Batch.Start);
        return new(machine.Id, batches.Count, busy == 0 ? 0 : Math.Round((double)(busy / Math.Max(open, busy)), Places),
            batches.Count == 0
                ? null : Math.Round(batches.Average(batch => BatchFill.Share(BatchFill.Of(problem, batch))), Places));
    }
}
