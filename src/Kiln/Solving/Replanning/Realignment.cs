namespace Kiln.Solving;

/// <summary>
/// Undoes rounding in an earlier schedule. Time 0 moves as the first jobs leave the problem, and date-times then round
/// differently: a batch that touched its neighbour or a limit can cross it by 0.0001. It should neither be planned again nor
/// count as moved.
/// </summary>
internal sealed class Realignment
{
    private const decimal Rounding = 0.0002m;
    private static readonly decimal[] Offsets = [0, 0.0001m, -0.0001m, Rounding, -Rounding];

    private readonly Problem problem;
    private readonly Dictionary<string, MachineHours> hours = [];
    private readonly Dictionary<string, (decimal Free, string? Family)> states = [];
    private readonly Dictionary<(int Job, int Step, int Part), decimal> stepEnds = [];
    private readonly Dictionary<string, decimal> jobEnds = [];
    private readonly Dictionary<string, List<decimal>> holdEnds = [];

    private Realignment(Problem problem) => this.problem = problem;

    public static Schedule Of(Problem problem, Schedule previous)
    {
        if (problem.Clock.Start is null || problem.Clock.IsInWholeSeconds) return previous;
        var realignment = new Realignment(problem);
        var listed = previous.Batches.Select(batch => (batch.Machine, batch.Start)).ToHashSet();
        var moved = new Dictionary<(string, decimal), decimal>();
        var batches = new List<Batch>(previous.Batches.Count);
        var gone = previous.History.Where(batch => !listed.Contains((batch.Machine, batch.Start)));
        foreach (var batch in previous.Batches.Concat(gone).OrderBy(batch => batch.Start))
        {
            var isListed = listed.Contains((batch.Machine, batch.Start));
            var aligned = realignment.Align(batch, mayMove: isListed && !batch.Started);
            if (isListed) batches.Add(aligned);
            if (aligned.Start != batch.Start) moved[(batch.Machine, batch.Start)] = aligned.Start;
        }

        // The history may repeat a batch, for its jobs that have left.
        return previous with
        {
            Batches = batches,
            History = [.. previous.History.Select(batch =>
                batch with { Start = moved.GetValueOrDefault((batch.Machine, batch.Start), batch.Start) })],
        };
    }

    private Batch Align(Batch batch, bool mayMove)
    {
        if (problem.FindMachine(batch.Machine) is not { } machine
            || Math.Max(Math.Abs(batch.Start), Math.Abs(batch.End)) > (decimal)Limits.Horizon)
            return batch;
        if (!hours.TryGetValue(machine.Id, out var own)) own = hours[machine.Id] = new(problem, machine);
        var usual = problem.Complete(batch);
        var items = problem.ItemsOf(batch).ToList();
        var needs = machine.Needs.Concat(problem.FindFamily(usual.Family)?.Needs ?? []).ToList();

        // Any other length than the usual one is what really happened.
        var isUsual = Math.Abs(batch.End - usual.End) <= Rounding || batch.End <= batch.Start;
        var length = (isUsual ? usual.End : batch.End) - batch.Start;
        if (mayMove)
        {
            var start = Start(batch.Start, length, machine, usual.Family, items, needs);
            batch = batch with { Start = start, End = start + length };
        }

        var completion = own.Unloading(batch.End) ?? batch.End;
        states[machine.Id] = (completion, usual.Family);
        foreach (var item in items.Where(item => item.Operation.Step is not null))
            stepEnds[(item.JobIndex, item.StepIndex, item.Part)] = completion;
        foreach (var id in batch.Jobs) jobEnds[id] = Math.Max(completion, jobEnds.GetValueOrDefault(id, completion));
        foreach (var need in needs)
        {
            if (!holdEnds.TryGetValue(need.Resource, out var ends)) ends = holdEnds[need.Resource] = [];
            ends.RemoveAll(end => end < batch.Start - Rounding);
            ends.Add(batch.Start + Math.Min(length, need.For ?? length));
        }

        return batch;
    }

    private decimal Start(decimal start, decimal length, Machine machine, string? family, List<ResolvedItem> items,
        List<Need> needs)
    {
        var (free, before) = states.GetValueOrDefault(machine.Id, (machine.AvailableFrom, machine.InitialFamily));
        var setup = problem.SetupOn(machine, before, family)?.Duration ?? 0;
        NoLaterThan(items.Min(item => item.Job.Deadline) - length);
        NoLaterThan(items.Min(item => item.Job.LatestStart));
        foreach (var item in items) NoLaterThan(StepBefore(item) + item.Operation.Step?.MaxWait);
        if (machine is not { Shifts: null, Availability: null, Downtime.Count: 0 })
            start += Offsets.MinBy(offset => Misfit(machine, start + offset, setup, length));
        foreach (var item in items)
        {
            NoEarlierThan(item.Job.Release);
            NoEarlierThan(StepBefore(item) + item.Operation.Step?.MinWait);
            foreach (var id in item.Job.After ?? []) NoEarlierThan(jobEnds.TryGetValue(id, out var end) ? end : null);
        }

        foreach (var end in needs.SelectMany(need => holdEnds.GetValueOrDefault(need.Resource, []))) NoEarlierThan(end);
        NoEarlierThan(free + setup);
        return start;

        void NoLaterThan(decimal? limit) => start = start - limit is > 0 and <= Rounding ? limit!.Value : start;

        void NoEarlierThan(decimal? limit) => start = limit - start is > 0 and <= Rounding ? limit!.Value : start;
    }

    /// <summary>2 where the batch would not fit its machine's hours, 1 where it would wait to be unloaded, and else 0.</summary>
    private int Misfit(Machine machine, decimal start, decimal setup, decimal length)
    {
        var own = hours[machine.Id];
        var end = start + length;
        if (!own.IsWorking(start - setup, machine.Staffed == Staffing.Throughout ? end : start)
            || own.DowntimeIn(start - setup, end) is not null)
            return 2;
        return own.Unloading(end) - end <= Rounding ? 0 : 1;
    }

    private decimal? StepBefore(ResolvedItem item) =>
        stepEnds.TryGetValue((item.JobIndex, item.StepIndex - 1, item.Part), out var end) ? end : null;
}
