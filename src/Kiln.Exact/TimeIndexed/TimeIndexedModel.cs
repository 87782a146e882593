using Kiln.Exact.Linear;

namespace Kiln.Exact.TimeIndexed;

/// <summary>
/// Counts the batches of each type that start at each time, and lets jobs flow into them. Only the counts' running totals are
/// integer: a branch on one splits the plans evenly, and given them placing the jobs is a transport problem. A job may also start
/// beyond the grid, needing no machine there, so that the model's bounds hold however short the grid is.
/// </summary>
internal sealed class TimeIndexedModel : IFormulation
{
    /// <summary>For how many of a type's batches before its due date a job keeps a column for each start.</summary>
    private const double BatchesNearDue = 1.5;

    /// <summary>A value above this is no rounding error of zero.</summary>
    private const double Nonzero = 1e-6;

    private readonly Instance x;
    private readonly TimeGrid grid;
    private readonly SolverLimits limits;
    private readonly List<StartColumns> allStarts = [];
    private readonly List<(BatchType Type, int Column)> beyond = [];
    private readonly List<int>[] choices;

    public TimeIndexedModel(TimeGrid grid, SolverLimits limits)
    {
        x = grid.Instance;
        this.grid = grid;
        this.limits = limits;
        choices = Array.ConvertAll(x.Family, _ => new List<int>());
        Model.Offset = new Plan(x, x.Pins).Cost;
        foreach (var type in grid.Types)
        {
            var own = type.Groups.ConvertAll(group => AddStarts(type, group));
            allStarts.AddRange(own);
            AddJobs(type, own);
        }

        foreach (var group in allStarts.GroupBy(columns => columns.Group)) AddMachines(group.Key, [.. group]);
        foreach (var types in grid.Types.SelectMany(type => type.Jobs, (type, job) => (type, job))
            .GroupBy(pair => pair.job, pair => pair.type))
        {
            var job = types.Key;
            Model.Offset += grid.FixedCost(job);
            var later = types.Select(type => (Type: type, Start: Math.Max(x.Release[job], grid.StartOf(grid.Periods(type)))))
                .Where(option => grid.IsShort && option.Type.Admits(x, job, option.Start))
                .Select(option => (option.Type, Cost: grid.Cost(job, option.Start + option.Type.Length)))
                .OrderBy(option => option.Cost).FirstOrDefault();
            if (later.Type is not null)
            {
                beyond.Add((later.Type, Model.Real(new("beyond", job), 1, later.Cost)));
                choices[job].Add(beyond[^1].Column);
            }

            Model.Exactly(new("once", job), 1, LinearModel.Sum(choices[job]));
        }
    }

    public LinearModel Model { get; } = new();

    public bool StartsNearBest => true;

    public double[]? Encode(IReadOnlyList<PlannedBatch> batches)
    {
        var values = new double[Model.Columns.Count];
        var pins = x.Pins.Select(pin => (pin.Machine, pin.Start)).ToHashSet();
        var movable = batches.Where(batch => !pins.Contains((batch.Machine, batch.Start)));
        foreach (var batch in grid.NeverWaits ? WithoutWaiting(batches) : movable)
        {
            var columns = allStarts.First(columns => columns.Type.Family == x.Family[batch.Jobs[0]]
                && columns.Type.Length == batch.End - batch.Start && columns.Group == grid.Groups.GroupOf[batch.Machine]);
            var period = grid.PeriodOf(batch.Start);
            if (period >= columns.Starts.Length) continue;
            if (columns.Starts[period] < 0) return null;
            values[columns.Starts[period]]++;
            foreach (var total in columns.Totals.Skip((int)period).Distinct()) values[total]++;
        }

        return values;
    }

    public IReadOnlyList<PlannedBatch>? Decode(double[] values)
    {
        if (!grid.IsExact) return null;
        List<EmptyBatch> empty =
        [
            .. from columns in allStarts
               from start in columns.Starts.Index()
               where start.Item >= 0
               from copy in Enumerable.Range(0, (int)Math.Round(values[start.Item]))
               select new EmptyBatch(columns.Type, columns.Group, grid.StartOf(start.Index)),
        ];

        // Jobs beyond the grid are mostly those that cost nothing anywhere. Each gets a batch at the very end.
        var end =
            empty.Select(batch => batch.Start + batch.Type.Length).Concat(x.Pins.Select(pin => pin.End)).Concat(x.Release).Max();
        foreach (var (type, _) in beyond.Where(job => values[job.Column] > Nonzero))
        {
            var start = x.Calendar[grid.Groups.First(type.Groups[0])].EarliestStart(end, 0, end, type.Length);
            if (start == Instance.Never) return null;
            empty.Add(new(type, type.Groups[0], start));
            end = start + type.Length;
        }

        return JobAssignment.Best(grid, limits, empty);
    }

    /// <summary>Each family's first few batches, in the same order and without waiting. Refilled, they cost no more.</summary>
    private IEnumerable<PlannedBatch> WithoutWaiting(IReadOnlyList<PlannedBatch> batches)
    {
        var left = grid.Types.ToDictionary(type => type.Family, grid.Fewest);
        var free = new PriorityQueue<long, long>(Enumerable.Repeat((0L, 0L), x.MachineCount));
        foreach (var batch in batches.OrderBy(batch => batch.Start).Where(batch => left[x.Family[batch.Jobs[0]]]-- > 0))
        {
            var moved = x.Batch(0, free.Dequeue(), batch.Jobs);
            free.Enqueue(moved.End, moved.End);
            yield return moved;
        }
    }

    private StartColumns AddStarts(BatchType type, int group)
    {
        var columns = new StartColumns(type, group, new int[grid.Periods(type)], new int[grid.Periods(type)]);
        var total = -1;
        var most = grid.NeverWaits ? grid.Fewest(type) : type.Jobs.Length;
        for (var period = 0; period < columns.Starts.Length; period++)
        {
            var time = grid.StartOf(period);
            var starts = -1;
            if (grid.IsOpen(type, group, time) && type.Jobs.Any(job => type.Admits(x, job, time)))
            {
                var upper = Math.Min(most, grid.Groups.Members[group].Length);
                starts = Model.Real(new("y", allStarts.Count, group, period), upper);
                (int, double)[] before = total < 0 ? [] : [(total, 1)];
                total = Model.Whole(new("Y", allStarts.Count, group, period), most);
                Model.Exactly(new("total", allStarts.Count, group, period), 0, [.. before, (starts, 1), (total, -1)]);
            }

            columns.Starts[period] = starts;
            columns.Totals[period] = total;
        }

        if (grid.NeverWaits) Model.Columns[total] = Model.Columns[total] with { Lower = most };
        return columns;
    }

    private void AddMachines(int group, List<StartColumns> own)
    {
        for (var period = 0; period < own.Max(columns => columns.Starts.Length); period++)
        {
            var running = new List<(int, double)>();
            foreach (var columns in own)
            {
                var started = columns.TotalAt(period);
                var ended = columns.TotalAt(period - (columns.Type.Length / x.Step));
                if (started != ended) running.Add((started, 1));
                if (started != ended && ended >= 0) running.Add((ended, -1));
            }

            if (running.Count > 0) Model.AtMost(new("machines", group, period), grid.Groups.Members[group].Length, running);
        }
    }

    private void AddJobs(BatchType type, List<StartColumns> own)
    {
        var periods = Enumerable.Range(0, own[0].Starts.Length).Where(period => own.Any(columns => columns.Starts[period] >= 0))
            .ToArray();
        var open = Array.ConvertAll(periods, period => own.FindAll(columns => columns.Starts[period] >= 0));
        var loads = Array.ConvertAll(periods, _ => new List<(int Column, double Size)>());

        // Long before a job is due, one start is as good as another. Such starts share one column, which flows back in time.
        var spacing = (double)periods.Length * type.Groups.Max(group => grid.MaxLoad(type, group)) / type.Jobs.Length;
        var near = x.Has(Rules.Sizes | Rules.MinLoad)
            ? periods.Length
            : (int)Math.Min(periods.Length, Math.Ceiling(BatchesNearDue * spacing));
        var entering = Array.ConvertAll(periods, _ => new List<int>());
        foreach (var job in type.Jobs)
        {
            var free = periods.TakeWhile(period => type.Admits(x, job, grid.StartOf(period)) && Cost(job, period) == 0).Count();
            var shared = free - near - 1;
            for (var i = Math.Max(0, shared); i < periods.Length; i++)
            {
                if (!type.Admits(x, job, grid.StartOf(periods[i]))) continue;
                var place = Model.Real(new("x", job, periods[i]), 1, Cost(job, periods[i]));
                choices[job].Add(place);
                if (i == shared)
                {
                    entering[i].Add(place);
                    continue;
                }

                loads[i].Add((place, x.Size[job]));
                Model.Cuts.Add(new(new("whole", job, periods[i]), double.NegativeInfinity, 0,
                    [(place, 1), .. Starts(i, _ => -1)]));
            }
        }

        for (var i = periods.Length - 1; i >= 0; i--)
        {
            if (entering[i].Count == 0) continue;
            List<int> leaving = [Model.Real(new("early", type.Family, periods[i]), type.Jobs.Length)];
            loads[i].Add((leaving[0], 1));
            if (i > 0) leaving.Add(Model.Real(new("earlier", type.Family, periods[i]), type.Jobs.Length));
            if (i > 0) entering[i - 1].Add(leaving[1]);
            Model.Exactly(new("flow", type.Family, periods[i]), 0,
                [.. LinearModel.Sum(entering[i]), .. LinearModel.Sum(leaving, -1)]);
        }

        foreach (var (i, period) in periods.Index())
        {
            Model.AtMost(new("most", type.Family, period), 0, [.. loads[i], .. Starts(i, group => -grid.MaxLoad(type, group))]);
            if (x.Has(Rules.MinLoad))
                Model.AtLeast(new("least", type.Family, period), 0,
                    [.. loads[i], .. Starts(i, group => -grid.MinLoad(type, group))]);
        }

        double Cost(int job, int period) => grid.Cost(job, grid.StartOf(period) + type.Length);

        IEnumerable<(int, double)> Starts(int i, Func<int, double> factor) =>
            open[i].Select(columns => (columns.Starts[periods[i]], factor(columns.Group)));
    }

    /// <summary>
    /// One type of batch on one group: for each period, the column of the batches that start then, and of all started so far;
    /// negative for none.
    /// </summary>
    private sealed record StartColumns(BatchType Type, int Group, int[] Starts, int[] Totals)
    {
        public int TotalAt(long period) => period < 0 ? -1 : Totals[Math.Min(period, Totals.Length - 1)];
    }
}
