namespace Kiln.Explaining;

/// <summary>One machine's batches, setups and stops. Summing a wait takes logarithmic time, however long the queue.</summary>
internal sealed class MachineTimeline(Problem problem, Machine machine, ResolvedBatch[] runs)
{
    private readonly decimal[] ends = [.. runs.Select(run => run.Batch.End)];
    private readonly Coverage busy = new(runs.Select(run => new Interval(run.Batch.Start, run.Batch.End)));
    private readonly Coverage setups = new(runs.Select(run => new Interval(run.SetupStart, run.Batch.Start)));
    private readonly Coverage stops =
        new(ClosedTimes.Down(machine).Concat(ClosedTimes.Closed(problem, machine, new(0, runs[^1].Completion))));

    /// <summary>The wait of the machine's batch at this position.</summary>
    public MachineWait WaitOf(int position)
    {
        var to = runs[position].Batch.Start;
        var from = Math.Min(to, Math.Max(0, runs[position].Jobs.Max(job => job.Release)));
        var found = Array.BinarySearch(ends, 0, position, from);
        var first = found >= 0 ? found + 1 : ~found;
        var working = busy.Between(from, to);
        var changing = setups.Between(from, to);
        var stopped = stops.Between(from, to);
        var idle = Math.Max(0, to - from - working - changing - stopped);
        return new(from, new(runs, first, position - first), working, changing, stopped, idle);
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
