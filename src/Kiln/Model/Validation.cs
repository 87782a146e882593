using static Kiln.Wording;

namespace Kiln;

/// <summary>Finds everything that is wrong with a problem's data. Places are paths into its JSON form.</summary>
internal sealed class Validation
{
    private readonly ProblemData data;
    private readonly List<InputError> errors = [];
    private readonly Dictionary<string, int> jobs;
    private readonly Dictionary<string, int> machines;
    private readonly Dictionary<string, int> families;
    private string table = "";
    private int row = -1;

    private Validation(ProblemData data)
    {
        this.data = data;
        families = Index("families", data.Families, family => family.Id);
        machines = Index("machines", data.Machines, machine => machine.Id);
        jobs = Index("jobs", data.Jobs, job => job.Id);
    }

    public static void RequireSize(ProblemData data)
    {
        AtMost("jobs", data.Jobs.Count, Limits.Jobs, "jobs");
        AtMost("machines", data.Machines.Count, Limits.Machines, "machines");
        AtMost("families", data.Families.Count, Limits.Families, "families");
        AtMost("families", (long)data.Families.Count * data.Machines.Count, Limits.FamilyMachinePairs,
            "pairs of a family and a machine");
        if (data.Setups.Count > 0)
            AtMost("families", data.Families.Count, Limits.FamiliesWithSetups, "families in a problem with setups");
    }

    public static (Dictionary<string, int> Jobs, Dictionary<string, int> Machines, Dictionary<string, int> Families) Require(
        ProblemData data, Objective objective)
    {
        RequireSize(data);
        var validation = new Validation(data);
        validation.CheckAll(objective);
        if (validation.errors.Count > 0) throw new InputException(validation.errors);
        Magnitude.Require(data, objective);
        return (validation.jobs, validation.machines, validation.families);
    }

    private static void AtMost(string place, long count, long limit, string what)
    {
        if (count > limit)
            throw new InputException(place, $"There are {count} {what}; the limit is {limit}. Plan the work in parts.");
    }

    private void CheckAll(Objective objective)
    {
        Each("families", data.Families, Check);
        Each("machines", data.Machines, Check);
        if (data.Machines.Count == 0) Fail("", "There is no machine. Add at least one, with an id and a capacity.");
        var timed = data.Machines.SelectMany(machine => machine.Durations?.Keys ?? [])
            .Concat(data.Families.Where(family => family.Duration is not null).Select(family => family.Id)).ToHashSet();
        Each("jobs", data.Jobs, job => Check(job, timed));
        var pairs = new HashSet<(string, string)>();
        Each("setups", data.Setups, setup => Check(setup, pairs));
        Each("pinned", data.Pinned, Check);
        table = "tariff";
        if (data.Tariff is { } tariff) Check(tariff);
        else if (objective[Measure.EnergyCost] > 0)
            Fail("", "The objective weighs energyCost, but there are no prices. Add a tariff, or give --prices.");
    }

    private void Check(Family family)
    {
        Positive("duration", family.Duration);
        NotNegative("minLoad", family.MinLoad);
        Positive("maxLoad", family.MaxLoad);
        if (family.MinLoad > family.MaxLoad)
            Fail("minLoad",
                $"{Number(family.MinLoad.Value)} is above the maxLoad of {Number(family.MaxLoad.Value)}. Are the two swapped?");
    }

    private void Check(Machine machine)
    {
        Positive("capacity", machine.Capacity);
        NotNegative("minLoad", machine.MinLoad);
        if (machine.MinLoad > machine.Capacity && machine.Capacity > 0)
            Fail("minLoad",
                $"{Number(machine.MinLoad)} is above the capacity of {Number(machine.Capacity)}. Are the two swapped?");
        Earliest("availableFrom", machine.AvailableFrom);
        NotNegative("power", machine.Power);
        NotNegative("idlePower", machine.IdlePower);
        Known("initialFamily", machine.InitialFamily, families, "family");
        foreach (var family in machine.Families ?? []) Known("families", family, families, "family");
        foreach (var (family, duration) in machine.Durations ?? Enumerable.Empty<KeyValuePair<string, decimal>>())
        {
            Known("durations", family, families, "family");
            Positive($"durations.{Printable(family)}", duration);
        }

        Check("availability", machine.Availability ?? []);
        Check("downtime", machine.Downtime);
    }

    private void Check(string field, IReadOnlyList<Interval> intervals)
    {
        foreach (var (i, (from, to)) in intervals.Index())
        {
            Earliest($"{field}[{i}].from", from);
            InRange($"{field}[{i}].to", to);
            if (to < from)
                Fail($"{field}[{i}].to", $"It ends at {Number(to)}, before it begins at {Number(from)}. Are the two swapped?");
        }
    }

    private void Check(Job job, HashSet<string> timedFamilies)
    {
        var familyIsKnown = Known("family", job.Family, families, "family");
        Positive("size", job.Size);
        Positive("duration", job.Duration);
        Positive("maxDuration", job.MaxDuration);
        Earliest("release", job.Release);
        InRange("due", job.Due);
        NotNegative("weight", job.Weight);
        Earliest("latestStart", job.LatestStart);
        Earliest("deadline", job.Deadline);
        foreach (var machine in job.Machines ?? []) Known("machines", machine, machines, "machine");
        if (job.Duration is null && familyIsKnown && (job.Family is null || !timedFamilies.Contains(job.Family)))
            Fail("duration", $"Job {Quote(job.Id ?? "")} has no duration. Give one to the job or to its family.");
    }

    private void Check(Setup setup, HashSet<(string, string)> pairs)
    {
        Known("from", setup.From ?? "", families, "family");
        Known("to", setup.To ?? "", families, "family");
        NotNegative("duration", setup.Duration);
        NotNegative("cost", setup.Cost);
        if (setup is { From: { } from, To: { } to } && !pairs.Add((from, to)))
            Fail("", $"The setup from {Quote(from)} to {Quote(to)} is given twice. Keep one.");
    }

    private void Check(Pin pin)
    {
        Known("machine", pin.Machine ?? "", machines, "machine");
        NotNegative("start", pin.Start);
        if (pin.Jobs.Count == 0) Fail("jobs", "The pinned batch has no jobs. Name some, or give the machine downtime instead.");
        foreach (var job in pin.Jobs) Known("jobs", job ?? "", jobs, "job");
    }

    private void Check(Tariff tariff)
    {
        Positive("repeatEvery", tariff.RepeatEvery);
        InRange("knownUntil", tariff.KnownUntil);
        var prices = tariff.Prices;
        if (prices.Count == 0)
        {
            Fail("prices", "There is no price. Add one from time 0.");
            return;
        }

        var before = errors.Count;
        for (var i = 0; i < prices.Count; i++)
        {
            InRange($"prices[{i}].from", prices[i].From);
            InRange($"prices[{i}].price", prices[i].Price);
            if (i > 0 && prices[i].From == prices[i - 1].From)
                Fail("prices", $"Two prices start at {Number(prices[i].From)}. Keep one.");
        }

        if (errors.Count > before) return;
        if (tariff.RepeatEvery is null && prices[0].From > 0)
            Fail("prices",
                $"The first price starts at {Number(prices[0].From)}, so the time before has none. Add a price from time 0.");
        if (tariff.RepeatEvery is > 0 and var period && prices[^1].From - prices[0].From >= period)
            Fail("repeatEvery", $"The price from {Number(prices[^1].From)} lies outside the period of {Number(period)}. "
                + "Remove it, or lengthen the period.");
    }

    private Dictionary<string, int> Index<T>(string name, IReadOnlyList<T> items, Func<T, string?> idOf)
    {
        var index = new Dictionary<string, int>(items.Count);
        Each(name, items, item =>
        {
            var id = idOf(item);
            if (string.IsNullOrEmpty(id)) Fail("id", "The id is empty. Give it a name of its own.");
            else if (id.Length > Limits.IdLength)
                Fail("id", $"{Quote(id)} has {id.Length} characters; the limit is {Limits.IdLength}.");
            else if (!index.TryAdd(id, row))
                Fail("id", $"The id {Quote(id)} is a duplicate of {name}[{index[id]}]. Rename one of them.");
        });
        return index;
    }

    private void Each<T>(string name, IReadOnlyList<T> items, Action<T> check)
    {
        table = name;
        for (row = 0; row < items.Count; row++) check(items[row]);
        row = -1;
    }

    private bool Known(string field, string? id, Dictionary<string, int> known, string kind)
    {
        if (id is null || known.ContainsKey(id)) return true;
        Fail(field, $"There is no {kind} {Quote(id)}.{Suggest(id, known.Keys)}");
        return false;
    }

    // A date-time may well lie before the plan's start; a negative number is a slip.
    private void Earliest(string field, decimal? value)
    {
        if (data.Clock.Start is null) NotNegative(field, value);
        else InRange(field, value);
    }

    private void Positive(string field, decimal? value)
    {
        if (value <= 0) Fail(field, $"{Number(value.Value)} is {(value < 0 ? "negative" : "too small")}. Give 0.0001 or more.");
        else InRange(field, value);
    }

    private void NotNegative(string field, decimal? value)
    {
        if (value < 0) Fail(field, $"{Number(value.Value)} is negative. Give zero or more.");
        else InRange(field, value);
    }

    private void InRange(string field, decimal? value)
    {
        if (value is > Limits.Number or < -Limits.Number)
            Fail(field, $"{Number(value.Value)} is too large; the limit is {Number(Limits.Number)}. Use a larger unit.");
    }

    private void Fail(string field, string message)
    {
        errors.Add(new($"{table}{(row < 0 ? "" : $"[{row}]")}{(field.Length == 0 ? "" : ".")}{field}", message));
        if (errors.Count < Limits.Errors) return;
        errors.Add(new("", $"Reading stopped after {Limits.Errors} errors."));
        throw new InputException(errors);
    }
}
