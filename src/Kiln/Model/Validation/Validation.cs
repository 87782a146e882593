using static Kiln.Wording;

namespace Kiln;

/// <summary>Finds everything that is wrong with a problem's data. Places are paths into its JSON form.</summary>
internal sealed partial class Validation
{
    private const int MostNamed = 12;
    private readonly ProblemData data;
    private readonly IdIndex jobs;
    private readonly Dictionary<string, int> machines;
    private readonly Dictionary<string, int> families;
    private readonly Dictionary<string, int> routes;
    private readonly Dictionary<string, int> resources;
    private readonly Dictionary<string, decimal> shortestOfFamily = [];
    private readonly HashSet<string> limitNames = [];
    private List<InputError> errors = [];
    private string table = "";
    private int row = -1;

    private Validation(ProblemData data)
    {
        this.data = data;
        families = Index("families", data.Families, family => family.Id);
        machines = Index("machines", data.Machines, machine => machine.Id);
        routes = Index("routes", data.Routes, route => route.Id);
        resources = Index("resources", data.Resources, resource => resource.Id);
        string?[] ids = [.. data.Jobs.Select(job => job.Id)];
        jobs = new(ids);

        // The dictionary is built only for its errors.
        if (jobs.HasRepeats || Array.Exists(ids, id => id is not { Length: > 0 and <= Limits.IdLength }))
            Index("jobs", data.Jobs, job => job.Id);
    }

    public static void RequireSize(ProblemData data)
    {
        AtMost("jobs", data.Jobs.Count, Limits.Jobs, "jobs");
        AtMost("machines", data.Machines.Count, Limits.Machines, "machines");
        AtMost("families", data.Families.Count, Limits.Families, "families");
        AtMost("families", (long)data.Families.Count * data.Machines.Count, Limits.FamilyMachinePairs,
            "pairs of a family and a machine");
        AtMost("resources", data.Resources.Count, Limits.Resources, "resources");
        RequireFewSteps(data);
        if (data.HasSetups)
            AtMost("families", data.Families.Count, Limits.FamiliesWithSetups, "families in a problem with setups");
    }

    public static (IdIndex Jobs, Dictionary<string, int> Machines, Dictionary<string, int> Families) Require(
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

    private static IEnumerable<KeyValuePair<string, decimal>> Entries(IReadOnlyDictionary<string, decimal>? entries) =>
        entries ?? Enumerable.Empty<KeyValuePair<string, decimal>>();

    private static void RequireFewSteps(ProblemData data)
    {
        var lengths = new Dictionary<string, int>();
        foreach (var (i, route) in data.Routes.Index())
        {
            AtMost($"routes[{i}].steps", route.Steps.Count, Limits.StepsOfAJob, "steps");
            lengths[route.Id ?? ""] = route.Steps.Count;
        }

        var operations = 0L;
        for (var i = 0; i < data.Jobs.Count; i++)
        {
            var job = data.Jobs[i];
            if (job.Steps is { } steps) AtMost($"jobs[{i}].steps", steps.Count, Limits.StepsOfAJob, "steps");
            operations += job.Steps?.Count ?? (job.Route is null ? 1 : lengths.GetValueOrDefault(job.Route));
        }

        AtMost("jobs", operations, Limits.Operations, "steps in all");
    }

    private void CheckAll(Objective objective)
    {
        Each("resources", data.Resources, resource => Positive("capacity", resource.Capacity));
        Each("families", data.Families, Check);
        Each("machines", data.Machines, Check);
        if (data.Machines.Count == 0) Fail("", "There is no machine. Add at least one, with an id and a capacity.");
        foreach (var (family, duration) in data.Machines.SelectMany(machine => Entries(machine.Durations)))
            Note(family, duration);
        foreach (var family in data.Families) Note(family.Id, family.Duration);
        Each("routes", data.Routes, route => Check(route.Steps, new() { Id = route.Id }));
        if (!AreJobsSound()) Each("jobs", data.Jobs, Check);
        CheckOrder();
        var given = new HashSet<(string, string, string?)>();
        Each("setups", data.Setups, setup => Check(setup, given));
        Each("pinned", data.Pinned, Check);
        Each("started", data.Started ?? [], Check);
        table = "";
        Check("holidays", data.Holidays);
        if (objective.Measures.Count == 0)
            Fail("objective", "No measure has a weight. Give one, such as makespan, the weight 1.");
        if (data.Clock.TimeZone is { } zone && data.Machines.Any(machine => machine.Shifts is not null)
            && WallClock.FindZone(zone) is null)
            Fail("timeZone", $"{Quote(zone)} is not a time zone. Give one such as Europe/Berlin.");
        table = "tariff";
        if (data.Tariff is { } tariff) Check(tariff);
        else if (objective[Measure.EnergyCost] > 0)
            NeedsPrices("objective");
        else if (data.TieBreak?[Measure.EnergyCost] > 0)
            NeedsPrices("tie-break");

        void NeedsPrices(string what) =>
            errors.Add(new("tariff", $"The {what} weighs energyCost, but there are no prices. Add a tariff.")
            {
                Remedies = [new(OptionNames.Prices) { Purpose = "To take them from a file" }],
            });

        void Note(string? family, decimal? duration)
        {
            if (family is not null && duration is { } time)
                shortestOfFamily[family] = Math.Min(time, shortestOfFamily.GetValueOrDefault(family, time));
        }
    }

    /// <summary>Checks the jobs on all cores, and keeps no error: they are checked again, in order, where there is one.</summary>
    private bool AreJobsSound()
    {
        var areSound = true;
        Chunks.Run(data.Jobs.Count, (from, until) =>
        {
            var own = (Validation)MemberwiseClone();
            own.errors = [];
            try
            {
                for (var job = from; job < until && own.errors.Count == 0; job++) own.Check(data.Jobs[job]);
            }
            catch (InputException)
            {
                // One job has reached the limit on errors.
            }

            if (own.errors.Count > 0) areSound = false;
        });
        return areSound;
    }

    private void Check(Family family)
    {
        NotNegative("setup", family.Setup);
        Check(family.Needs);
        Positive("duration", family.Duration);
        NotNegative("minLoad", family.MinLoad);
        Positive("maxLoad", family.MaxLoad);
        if (family.MinLoad > family.MaxLoad)
            Fail("minLoad",
                $"{Number(family.MinLoad.Value)} is above the maxLoad of {Number(family.MaxLoad.Value)}. Are the two swapped?");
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
        errors.Add(new($"{table}{(row < 0 ? "" : $"[{row}]")}{(field.Length == 0 || table.Length == 0 ? "" : ".")}{field}",
            message));
        if (errors.Count < Limits.Errors) return;
        errors.Add(new("", $"Reading stopped after {Limits.Errors} errors."));
        throw new InputException(errors);
    }
}
