namespace Kiln.Explaining;

/// <summary>One machine's batches, setups and stops. Summing a wait takes logarithmic time, however long the queue.</summary>
internal sealed class MachineTimeline(Problem problem, Machine machine, ResolvedBatch[] runs)
{
    private readonly decimal[] ends = [.. runs.Select(run => run.Completion)];
    private readonly Dictionary<ResolvedBatch, int> positions =
        runs.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
    private readonly Coverage busy = new(runs.Select(run => new Interval(run.Batch.Start, run.Batch.End)));
    private readonly Coverage working = new(runs.Select(run => new Interval(run.SetupStart, run.Batch.End)));

    // An unattended batch runs through closed times, which must not count twice.
    private readonly Coverage occupied = new(runs.Select(run => new Interval(run.SetupStart, run.Completion))
        .Concat(ClosedTimes.Down(machine)).Concat(ClosedTimes.Closed(problem, machine, new(0, runs[^1].Completion))));

    /// <summary>The wait of one of the machine's batches, whose jobs are all there at this time.</summary>
    public MachineWait WaitOf(ResolvedBatch batch, decimal ready)
    {
        var position = positions[batch];
        var to = batch.Batch.Start;
        var from = Math.Min(to, Math.Max(0, ready));
        var found = Array.BinarySearch(ends, 0, position, from);
        var first = found >= 0 ? found + 1 : ~found;
        var running = busy.Between(from, to);
        var changing = working.Between(from, to) - running;
        var stopped = occupied.Between(from, to) - running - changing;
        return new(from, new(runs, first, position - first), running, changing, stopped,
            to - from - running - changing - stopped);
    }

    private sealed class Coverage
    {
        private readonly List<Interval> intervals;
        private readonly decimal[] starts;
        private readonly decimal[] before;

        public Coverage(IEnumerable<Interval> covered)
        {
            intervals = WorkingTime.Join(covered);
            starts = [.. intervals.Select(interval => interval.From)];
            before = new decimal[starts.Length];
            for (var i = 1; i < starts.Length; i++) before[i] = before[i - 1] + intervals[i - 1].To - starts[i - 1];
        }

        public decimal Between(decimal from, decimal to) => Until(to) - Until(from);

        private decimal Until(decimal time)
        {
            var found = Array.BinarySearch(starts, time);
            var i = found >= 0 ? found : ~found - 1;
            return i < 0 ? 0 : before[i] + Math.Min(time, intervals[i].To) - starts[i];
        }
    }
}
