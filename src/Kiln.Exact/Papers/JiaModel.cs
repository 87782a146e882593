using Kiln.Exact.Linear;

namespace Kiln.Exact.Papers;

/// <summary>
/// Jia, Zhang, Leung and Li, (4) to (15): makespan and electricity cost on parallel machines, with sizes and releases.
/// It is made linear by numbering a machine's batches by the period in which they start, and choosing each one's length by
/// a binary. Starts and ends are then constants, and the products in (5), (11) and (12) fall away.
/// </summary>
internal sealed class JiaModel : IFormulation
{
    private readonly Instance x;

    /// <summary>The tick at which the first period starts.</summary>
    private readonly long origin;
    private readonly Dictionary<(int Machine, int Start, int Length), int> batches = [];
    private readonly Dictionary<(int Job, int Machine, int Start), int> places = [];

    /// <summary>For each period, whether it lies before the makespan.</summary>
    private readonly int[] open;

    public JiaModel(Instance x, long horizon, double makespanWeight, double energyWeight)
    {
        this.x = x;
        origin = TimeOrigin.Of(x);
        Model.TimeOrigin = x.ToTime(origin);
        Model.Offset = (makespanWeight * origin * x.TickLength) + (energyWeight * IdleBeforeOrigin);
        var periods = (int)Math.Max(0, (horizon - origin) / x.Step);
        var idle = x.IdlePower.Sum();
        open = [.. Enumerable.Range(0, periods).Select(period =>
            Model.Binary(new("open", period), (makespanWeight * x.Step * x.TickLength) + (energyWeight * idle * Price(period))))];
        for (var machine = 0; machine < x.MachineCount; machine++) AddMachine(machine, energyWeight);
        var byJob = places.ToLookup(place => place.Key.Job, place => place.Value);
        foreach (var job in PaperModels.Placeable(x)) Model.Exactly(new("once", x.Source[job]), 1, LinearModel.Sum(byJob[job]));

        // The makespan is a batch's end, not just above it: idle time at a negative price would pay.
        var byEnd = batches.ToLookup(batch => batch.Key.Start + batch.Key.Length, batch => batch.Value);
        for (var period = 0; period < periods; period++)
        {
            (int, double)[] next = period + 1 < periods ? [(open[period + 1], -1)] : [];
            Model.AtLeast(new("before", period), 0, [(open[period], 1), .. next]);
            Model.AtMost(new("last", period), 0, [(open[period], 1), .. next, .. LinearModel.Sum(byEnd[period + 1], -1)]);
        }
    }

    public LinearModel Model { get; } = new();

    private double IdleBeforeOrigin => x.IdlePower.Sum() * (x.Prices?.Until(origin) ?? 0);

    /// <summary>Roughly the number of terms in the model.</summary>
    public static double Size(Instance x, long horizon)
    {
        var lengths =
            Enumerable.Range(0, x.OperationCount).Select(job => (double)x.Duration(job, 0) / x.Step).Distinct().ToList();
        var periods = (double)(horizon - TimeOrigin.Of(x)) / x.Step;
        return periods * x.MachineCount * ((x.OperationCount * (4 + (lengths.Count / 2.0))) + lengths.Sum());
    }

    /// <summary>Keeps only the plans whose energy cost is at most this.</summary>
    public void LimitEnergy(double cost) => Model.AtMost(new("budget"), cost - IdleBeforeOrigin,
    [
        .. open.Select((column, period) => (column, x.IdlePower.Sum() * Price(period))),
        .. batches.Select(batch => (batch.Value, Surcharge(batch.Key.Machine, batch.Key.Start, batch.Key.Length))),
    ]);

    public double[]? Encode(IReadOnlyList<PlannedBatch> plan)
    {
        var values = new double[Model.Columns.Count];
        foreach (var batch in plan)
        {
            var start = (int)Math.Min((batch.Start - origin) / x.Step, open.Length);
            var end = (batch.End - origin) / x.Step;
            if (batch.Start % x.Step != 0 || end > open.Length) return null;
            values[batches[(batch.Machine, start, (int)end - start)]] = 1;
            foreach (var job in batch.Jobs) values[places[(job, batch.Machine, start)]] = 1;
            foreach (var column in open.AsSpan(0, (int)end)) values[column] = 1;
        }

        return values;
    }

    public IReadOnlyList<PlannedBatch>? Decode(double[] values)
    {
        List<PlannedBatch> plan =
        [
            .. places.Where(place => values[place.Value] > 0.5)
                .GroupBy(place => (place.Key.Machine, place.Key.Start), place => place.Key.Job)
                .Select(jobs => x.Batch(jobs.Key.Machine, StartOf(jobs.Key.Start), [.. jobs])),
        ];
        return plan.All(batch => BatchContents.Of(x, batch.Machine, batch.Jobs) is not null) ? plan : null;
    }

    private void AddMachine(int machine, double energyWeight)
    {
        var jobs = Enumerable.Range(0, x.OperationCount).Where(job => x.Fits(job, machine)).ToArray();
        var running = Array.ConvertAll(open, _ => new List<int>());
        for (var start = 0; start < open.Length; start++)
        {
            var ready = jobs.Where(job => x.Release[job] <= StartOf(start) && start + Length(job) <= open.Length).ToArray();
            if (ready.Length == 0) continue;
            foreach (var job in ready) places[(job, machine, start)] = Model.Binary(new("X", x.Source[job], start, machine));
            var choices = new List<(int Length, int Column)>();
            foreach (var longest in ready.GroupBy(Length))
            {
                var length = (int)longest.Key;
                var batch = batches[(machine, start, length)] = Model.Binary(new("Y", start, machine, length - 1),
                    energyWeight * Surcharge(machine, start, length));
                choices.Add((length, batch));
                Model.AtMost(new("longest", start, machine, length - 1), 0,
                    [(batch, 1), .. longest.Select(job => (places[(job, machine, start)], -1.0))]);
                foreach (var period in running.AsSpan(start, length)) period.Add(batch);
            }

            foreach (var job in ready)
            {
                Model.AtMost(new("length", x.Source[job], start, machine), 0,
                    [(places[(job, machine, start)], 1),
                        .. choices.Where(choice => choice.Length >= Length(job)).Select(choice => (choice.Column, -1.0))]);
            }

            Model.AtMost(new("capacity", start, machine), 0,
            [
                .. ready.Select(job => (places[(job, machine, start)], (double)x.Size[job])),
                .. choices.Select(choice => (choice.Column, (double)-x.Capacity[machine])),
            ]);
        }

        // The sum is the paper's z: whether the machine is processing in that period.
        foreach (var (period, active) in running.Index().Where(period => period.Item.Count > 0))
            Model.AtMost(new("z", period, machine), 0, [.. LinearModel.Sum(active), (open[period], -1)]);

        long Length(int job) => x.Duration(job, machine) / x.Step;
    }

    private long StartOf(int period) => origin + (period * x.Step);

    private double Price(int start, int length = 1) => x.Prices?.Between(StartOf(start), StartOf(start + length)) ?? 0;

    /// <summary>What a batch's energy costs beyond that of the idle machine.</summary>
    private double Surcharge(int machine, int start, int length) =>
        (x.Power[machine] - x.IdlePower[machine]) * Price(start, length);
}
