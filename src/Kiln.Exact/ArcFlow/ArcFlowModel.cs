using Kiln.Exact.Linear;

namespace Kiln.Exact.ArcFlow;

/// <summary>
/// Makespan and machine time with sizes: for each duration, a flow of batches through the packing graph. A job takes a place of
/// its size in a batch at least as long as itself. The model counts jobs, so it does not grow with their number.
/// </summary>
internal sealed class ArcFlowModel : IFormulation
{
    private readonly Instance x;
    private readonly List<Level> levels = [];

    /// <summary>On several machines: how many batches of each length each machine runs.</summary>
    private readonly Dictionary<(long Length, int Machine), int> shares = [];
    private readonly int makespan = -1;

    public ArcFlowModel(Packings packings)
    {
        x = packings.Instance;
        var shared = x.MachineCount > 1 && x.WeightOf(Measure.Makespan) > 0;
        var perTick = x.TickLength * (x.WeightOf(Measure.MachineTime) + (shared ? 0 : x.WeightOf(Measure.Makespan)));
        foreach (var packing in packings.Families) AddFamily(packing, perTick);
        if (!shared) return;
        var longest = levels.Max(level => level.Length);
        var work = Enumerable.Range(0, x.OperationCount).Sum(job => x.Duration(job, 0));

        // Where the numbers allow, the makespan is a whole number of steps, which lets the solver round its bound.
        var isWhole = work / x.Step <= ScaledModel.LargestColumnBound && longest / x.Step <= ScaledModel.WidestRowRatio;
        var time = isWhole ? null : new ModelTime(x, ModelUnit.Scaled, 0, work);
        var perUnit = x.WeightOf(Measure.Makespan) * (time?.UnitLength ?? x.TickLength * x.Step);
        makespan = Model.Add(new(new("makespan"), Length(longest), Length(work), perUnit, isWhole));
        var machines = Enumerable.Range(0, x.MachineCount).ToArray();
        var lengths = levels.ToLookup(level => level.Length, level => level.Batches);
        foreach (var length in lengths)
        {
            foreach (var machine in machines)
                shares[(length.Key, machine)] = Model.Whole(new("n", length.Key, machine), x.OperationCount);
            Model.Exactly(new("shared", length.Key), 0,
                [.. LinearModel.Sum(length), .. machines.Select(machine => (shares[(length.Key, machine)], -1.0))]);
        }

        foreach (var machine in machines)
            Model.AtMost(new("busy", machine), 0,
                [.. lengths.Select(length => (shares[(length.Key, machine)], Length(length.Key))), (makespan, -1)]);

        double Length(long ticks) => time?.Length(ticks) ?? (ticks / x.Step);
    }

    public LinearModel Model { get; } = new();

    public double[]? Encode(IReadOnlyList<PlannedBatch> batches)
    {
        var values = new double[Model.Columns.Count];
        var byKind = levels.ToDictionary(level => (level.Family, level.Length));
        foreach (var batch in batches)
        {
            var level = byKind[(x.Family[batch.Jobs[0]], batch.End - batch.Start)];
            values[level.Batches]++;
            if (makespan >= 0) values[shares[(level.Length, batch.Machine)]]++;
            var room = level.Empty;
            foreach (var size in batch.Jobs.Select(job => x.Size[job]).OrderDescending())
            {
                var (arc, column) = level.Arcs[room].First(flow => flow.Arc.Size == size);
                values[column]++;
                room = arc.Left;
            }
        }

        foreach (var family in levels.GroupBy(level => level.Family))
        {
            var total = 0.0;
            foreach (var level in family) values[level.Total] = total += values[level.Batches];
        }

        if (makespan >= 0) values[makespan] = batches.Max(batch => batch.End) / x.Step;
        return values;
    }

    public IReadOnlyList<PlannedBatch>? Decode(double[] values)
    {
        var left = Array.ConvertAll(values, value => (long)Math.Round(value));
        var waiting = Enumerable.Range(0, x.OperationCount).OrderByDescending(job => x.Duration(job, 0))
            .GroupBy(job => (x.Family[job], x.Size[job])).ToDictionary(jobs => jobs.Key, jobs => new Queue<int>(jobs));
        var batches = new List<PlannedBatch>();
        var free = new long[x.MachineCount];
        foreach (var level in levels)
        {
            for (var machine = 0; left[level.Batches]-- > 0;)
            {
                var jobs = new List<int>();
                var room = level.Empty;
                while (level.Arcs[room].FirstOrDefault(flow => left[flow.Column] > 0) is ({ Size: > 0 } arc, var column))
                {
                    left[column]--;
                    room = arc.Left;
                    if (waiting[(level.Family, arc.Size)].TryDequeue(out var job)) jobs.Add(job);
                }

                if (jobs.Count == 0) continue;
                if (makespan < 0) machine = batches.Count % x.MachineCount;
                while (makespan >= 0 && machine < x.MachineCount - 1 && left[shares[(level.Length, machine)]] == 0) machine++;
                if (makespan >= 0) left[shares[(level.Length, machine)]]--;
                batches.Add(x.Batch(machine, free[machine], [.. jobs]));
                free[machine] = batches[^1].End;
            }
        }

        return waiting.Values.All(jobs => jobs.Count == 0) ? batches : null;
    }

    private void AddFamily(Packing packing, double perTick)
    {
        var family = x.Family[packing.Levels[0].First()];
        var shorter = packing.Levels.SelectMany(jobs => jobs).CountBy(job => (int)x.Size[job]).ToDictionary();
        var spare = new Dictionary<int, int>();
        var load = 0L;
        var count = 0;
        var total = -1;
        foreach (var jobs in packing.Levels)
        {
            var id = levels.Count;
            var own = jobs.CountBy(job => (int)x.Size[job]).ToDictionary();
            var most = own.Values.Sum();
            load += jobs.Sum(job => x.Size[job]);
            count += most;

            // The objective can be written in the running totals alone, so they are what branching and cuts should round.
            var batches = Model.Whole(new("z", id), most, perTick * jobs.Key);
            (int, double)[] before = total < 0 ? [] : [(total, 1)];
            total = Model.Whole(new("Z", id), count, lower: (load + packing.Capacity - 1) / packing.Capacity);
            Model.Exactly(new("total", id), 0, [.. before, (batches, 1), (total, -1)]);

            var flows = packing.Graph.Arcs.Where(arc => shorter[arc.Size] > 0)
                .Select(arc =>
                    (Arc: arc, Column: Model.Whole(new("f", id, arc.Room, arc.Size), Math.Min(most, shorter[arc.Size]))))
                .ToList();
            var level = new Level(family, jobs.Key, packing.Graph.Empty, batches, total, flows.ToLookup(flow => flow.Arc.Room));
            levels.Add(level);
            var arriving = flows.ToLookup(flow => flow.Arc.Left, flow => flow.Column);
            foreach (var leaving in level.Arcs)
            {
                Model.AtMost(new("node", id, leaving.Key), 0,
                    [.. leaving.Select(flow => (flow.Column, 1.0)),
                        .. LinearModel.Sum(leaving.Key == level.Empty ? [batches] : arriving[leaving.Key], -1)]);
            }

            // Places that this duration's jobs do not take are left to shorter jobs.
            foreach (var places in flows.GroupBy(flow => flow.Arc.Size, flow => flow.Column))
            {
                var size = places.Key;
                var needed = own.GetValueOrDefault(places.Key);
                (int, double)[] inherited = spare.TryGetValue(size, out var column) ? [(column, 1)] : [];
                spare[size] = Model.Real(new("spare", id, size), shorter[size] -= needed);
                Model.AtLeast(new("places", id, size), needed, [.. inherited, .. LinearModel.Sum(places), (spare[size], -1)]);
            }
        }
    }

    /// <summary>
    /// The batches of one family and length: the columns of their number, of all at least as long, and of their flows.
    /// </summary>
    private sealed record Level(
        int Family, long Length, int Empty, int Batches, int Total, ILookup<int, (Arc Arc, int Column)> Arcs);
}
