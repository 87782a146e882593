namespace Kiln.Solving;

/// <summary>
/// The past of a run: the batches that have begun, and what they leave to plan. No rule judges them, and no method sees them.
/// </summary>
internal sealed class History
{
    private readonly Problem problem;
    private readonly Dictionary<int, List<BegunItem>> begun = [];
    private readonly Dictionary<string, decimal> ends = [];
    private readonly RemainingWork work;

    /// <exception cref="InputException">The past contradicts a pin, or a job comes after one that nothing knows of.</exception>
    public History(Problem problem, Schedule? previous, decimal? now, List<string> warnings)
    {
        this.problem = problem;
        Now = now;
        var found = new BegunBatches(problem, previous, now, warnings);
        Batches = found.Batches;
        work = new() { Pins = found.Pins };
        var needed = new HashSet<(string, decimal)>();
        if (now is not null || Batches.Count > 0 || found.Gone.Count > 0)
        {
            var resolved = found.Resolve();
            foreach (var batch in resolved) Record(batch);
            Batches = [.. resolved.Where(batch => batch.Index < found.Batches.Count).Select(WithUnloading)];
            List<ResolvedBatch> last =
                [.. resolved.GroupBy(batch => batch.Machine.Id).Select(each => each.MaxBy(batch => batch.Completion)!)];
            foreach (var batch in last.Where(batch => batch is { Items: [], Family: null } && problem.Setups.Count > 0))
            {
                warnings.Add($"The family of the last batch on {Wording.Quote(batch.Machine.Id)} is not known, as its jobs have "
                    + "left the problem. So the next batch gets no setup from it. Give that batch its family.");
            }

            // A setup depends on the batch before it: that of each machine's next batch, and of those in the schedule.
            needed.UnionWith(resolved.Where(batch => batch.Index is not null).Select(batch => batch.Before).Concat(last)
                .OfType<ResolvedBatch>().Select(batch => (batch.Machine.Id, batch.Batch.Start)));
            var schedule = new Schedule { Batches = Batches, History = found.Gone };
            Measures = Checker.CheckReplan(problem, schedule, now).Measures;
            work = work with
            {
                Outsets = Outsets(last, found),
                Begun = [.. resolved.DistinctBy(batch => (batch.Machine.Id, batch.Batch.Start))
                    .Select(batch => batch.Batch with { Family = batch.Family })],
                PastMakespan = Limits.Round(Measures[Measure.Makespan]),
            };
        }

        var awaited = problem.Jobs.Where(job => job.After is not null).SelectMany(job => job.After!).ToHashSet();
        Gone = found.Gone.FindAll(batch =>
            needed.Contains((batch.Machine, batch.Start)) || batch.End > now || batch.Jobs.Any(awaited.Contains));
        Withdrawn = awaited.Count == 0 ? [] : FindWithdrawn(previous);
    }

    public decimal? Now { get; }

    /// <summary>The batches that stand in every schedule of the run.</summary>
    public IReadOnlyList<Batch> Batches { get; }

    /// <inheritdoc cref="Schedule.History"/>
    public IReadOnlyList<Batch> Gone { get; }

    /// <inheritdoc cref="Schedule.Withdrawn"/>
    public IReadOnlyList<string> Withdrawn { get; }

    /// <summary>The pins that lie ahead.</summary>
    public IReadOnlyList<Batch> Pins => work.Pins;

    /// <summary>The measures of the past alone; empty where there is none.</summary>
    public IReadOnlyDictionary<Measure, decimal> Measures { get; } = new Dictionary<Measure, decimal>();

    public bool HasBegun(ResolvedItem item) =>
        begun.TryGetValue(item.JobIndex, out var items)
            && items.Exists(other => other.Part == item.Part && other.Step >= item.StepIndex);

    /// <summary>What is left to plan, with jobs divided as <see cref="OperationList.Division"/> describes.</summary>
    public RemainingWork Remaining(IReadOnlyDictionary<int, decimal[]> division)
    {
        if (work.Outsets is null && !problem.HasItems) return work;
        var list = new OperationList(problem, Pins) { Now = Now ?? 0, Begun = begun, Ends = ends, Division = division };
        var operations = list.Build();
        var unfinished = begun.Count == 0 ? [] : operations.Select(operation => operation.Job).ToHashSet();
        var pastEnds = new Dictionary<int, decimal>();
        decimal? lateness = null;
        foreach (var (index, items) in begun)
        {
            var job = problem.Jobs[index];
            if (items.Where(item => item.Step == problem.StepCountOf(job) - 1).Max(item => (decimal?)item.End) is not { } end)
                continue;
            if (unfinished.Contains(index)) pastEnds[index] = end;
            else if (job.Due is { } due) lateness = Math.Max(lateness ?? decimal.MinValue, problem.Clock.Sum(end, -due));
        }

        return work with { Operations = operations, Divisible = list.Divisible, PastEnds = pastEnds, PastLateness = lateness };
    }

    private static Batch WithUnloading(ResolvedBatch batch) =>
        batch.Batch with { Unloaded = batch.Completion > batch.Batch.End ? Decimals.Tidy(batch.Completion) : null };

    private void Record(ResolvedBatch batch)
    {
        foreach (var id in batch.Batch.Jobs) ends[id] = Math.Max(batch.Completion, ends.GetValueOrDefault(id, batch.Completion));
        foreach (var item in batch.Items)
        {
            if (!begun.TryGetValue(item.JobIndex, out var items)) begun[item.JobIndex] = items = [];
            items.Add(new(item.StepIndex, item.Part, item.Size, batch.Completion));
        }
    }

    // Releases keep batches out of the past. Only a setup could begin there, so only setups close the machines until now.
    private MachineOutset[] Outsets(List<ResolvedBatch> last, BegunBatches found)
    {
        var lastOn = last.ToDictionary(batch => batch.Machine.Id);
        var present = problem.Data.HasSetups ? Now ?? 0 : 0;
        return
        [
            .. problem.Machines.Select(machine =>
            {
                var from = Math.Max(0, found.OpenedAt.GetValueOrDefault(machine.Id, present));
                if (!lastOn.TryGetValue(machine.Id, out var batch)) return new MachineOutset(from, machine.InitialFamily);
                var isInTheWay = problem.Data.HasSetups || batch.Completion > (Now ?? 0);
                return new MachineOutset(isInTheWay ? Math.Max(from, batch.Completion) : from, batch.Family);
            }),
        ];
    }

    private List<string> FindWithdrawn(Schedule? previous)
    {
        var known = previous is null ? [] : previous.Batches.Concat(previous.History).SelectMany(batch => batch.Jobs)
            .Concat(previous.Unscheduled.Select(entry => entry.Job)).Concat(previous.Withdrawn).ToHashSet();
        var withdrawn = new List<string>();
        var errors = new List<InputError>();
        foreach (var (index, job) in problem.Jobs.Index())
        {
            foreach (var id in job.After?.Where(id => problem.IndexOfJob(id) < 0 && !ends.ContainsKey(id)) ?? [])
            {
                if (known.Contains(id)) withdrawn.Add(id);
                else if (errors.Count < Limits.Errors)
                    errors.Add(new($"jobs[{index}].after",
                        $"Job {Wording.Quote(job.Id)} comes after {Wording.Quote(id)}, which is neither in the problem "
                        + $"nor in a started batch or the previous plan."
                        + $"{Wording.Suggest(id, problem.Jobs.Select(other => other.Id))}"));
            }
        }

        return errors.Count > 0 ? throw new InputException(errors) : [.. withdrawn.Distinct()];
    }
}
