namespace Kiln.Files;

/// <summary>
/// Reads the objects inside a problem. A wrong one still yields a stand-in, which keeps the later ones' indexes.
/// </summary>
internal static class ProblemParts
{
    private static readonly JsonFields JobFields = new("a job", 1,
        "id", "family", "release", "due", "weight", "size", "duration", "maxDuration", "latestStart", "deadline", "machines",
        "notes", "durations", "uses", "range", "splitBy", "route", "steps", "fromStep", "after");

    private static readonly JsonFields MachineFields = new("a machine", 1,
        "id", "capacity", "minLoad", "families", "durations", "availableFrom", "availability", "downtime", "initialFamily",
        "power", "idlePower", "shifts", "staffed", "maxJobs", "maxLoads", "limits", "setup", "batchCost", "hourlyCost", "needs");

    private static readonly JsonFields FamilyFields =
        new("a family", 1, "id", "duration", "minLoad", "maxLoad", "setup", "needs");
    private static readonly JsonFields SetupFields = new("a setup", 2, "from", "to", "duration", "cost", "machines");
    private static readonly JsonFields IntervalFields = new("a stretch of time", 2, "from", "to");
    private static readonly JsonFields TariffFields = new("a tariff", 1, "prices", "repeatEvery", "knownUntil");
    private static readonly JsonFields RateFields = new("a price", 2, "from", "price");

    // Locals in place of a copy for each field: there may be a million jobs.
    public static Job Job(ref JsonInput json)
    {
        string? id = null, family = null;
        decimal size = 1, weight = 1, release = 0;
        decimal? duration = null, maxDuration = null, due = null, latestStart = null, deadline = null;
        List<string>? machines = null;
        Dictionary<string, string>? notes = null;
        Dictionary<string, decimal>? durations = null, uses = null;
        ValueRange? range = null;
        decimal? splitBy = null;
        string? route = null, fromStep = null;
        List<Step>? steps = null;
        List<string>? after = null;
        for (var cursor = json.Object(JobFields); json.Next(ref cursor) is { } field;)
        {
            switch (field)
            {
                case "id": id = json.Text(); break;
                case "family": family = json.SharedText(); break;
                case "release": release = json.Time(); break;
                case "due": due = json.Time(); break;
                case "weight": weight = json.Number(); break;
                case "size": size = json.Number(); break;
                case "duration": duration = json.Number(); break;
                case "maxDuration": maxDuration = json.Number(); break;
                case "latestStart": latestStart = json.Time(); break;
                case "deadline": deadline = json.Time(); break;
                case "machines": machines = json.Texts(); break;
                case "notes": notes = json.Map(static (ref json) => json.Scalar()); break;
                case "durations": durations = json.Numbers(); break;
                case "uses": uses = json.Numbers(); break;
                case "range": range = RouteJson.ReadRange(ref json); break;
                case "splitBy": splitBy = json.Number(); break;
                case "route": route = json.SharedText(); break;
                case "steps": steps = json.List(RouteJson.ReadStep); break;
                case "fromStep": fromStep = json.Text(); break;
                case "after": after = json.Texts(); break;
            }
        }

        return new()
        {
            Id = id ?? "",
            Family = family,
            Size = size,
            Duration = duration,
            MaxDuration = maxDuration,
            Release = release,
            Due = due,
            Weight = weight,
            LatestStart = latestStart,
            Deadline = deadline,
            Machines = machines,
            Notes = notes,
            Durations = durations,
            Uses = uses,
            Range = range,
            SplitBy = splitBy,
            Route = route,
            Steps = steps,
            FromStep = fromStep,
            After = after,
        };
    }

    public static Machine Machine(ref JsonInput json)
    {
        var machine = new Machine { Id = "" };
        for (var cursor = json.Object(MachineFields); json.Next(ref cursor) is { } field;)
        {
            machine = field switch
            {
                "id" => machine with { Id = json.Text() },
                "capacity" => machine with { Capacity = json.Number() },
                "minLoad" => machine with { MinLoad = json.Number() },
                "families" => machine with { Families = json.Texts() },
                "durations" => machine with { Durations = json.Numbers() },
                "availableFrom" => machine with { AvailableFrom = json.Time() },
                "availability" => machine with { Availability = json.List(Interval) },
                "downtime" => machine with { Downtime = json.List(Interval) },
                "initialFamily" => machine with { InitialFamily = json.Text() },
                "power" => machine with { Power = json.Number() },
                "shifts" => machine with { Shifts = json.List(ShiftJson.Read) },
                "staffed" => machine with { Staffed = (Staffing)json.Choice("a way of staffing", ShiftJson.Staffings) },
                "maxJobs" => machine with { MaxJobs = json.Whole() },
                "maxLoads" => machine with { MaxLoads = json.Numbers() },
                "limits" => machine with { Limits = json.Numbers() },
                "setup" => machine with { Setup = json.Number() },
                "batchCost" => machine with { BatchCost = json.Number() },
                "hourlyCost" => machine with { HourlyCost = json.Number() },
                "needs" => machine with { Needs = json.List(ResourceJson.ReadNeed) },
                _ => machine with { IdlePower = json.Number() },
            };
        }

        return machine;
    }

    public static Family Family(ref JsonInput json)
    {
        var family = new Family { Id = "" };
        for (var cursor = json.Object(FamilyFields); json.Next(ref cursor) is { } field;)
        {
            family = field switch
            {
                "id" => family with { Id = json.Text() },
                "duration" => family with { Duration = json.Number() },
                "minLoad" => family with { MinLoad = json.Number() },
                "setup" => family with { Setup = json.Number() },
                "needs" => family with { Needs = json.List(ResourceJson.ReadNeed) },
                _ => family with { MaxLoad = json.Number() },
            };
        }

        return family;
    }

    public static Setup Setup(ref JsonInput json)
    {
        var setup = new Setup { From = null!, To = null! };
        for (var cursor = json.Object(SetupFields); json.Next(ref cursor) is { } field;)
        {
            setup = field switch
            {
                "from" => setup with { From = json.Text() },
                "to" => setup with { To = json.Text() },
                "duration" => setup with { Duration = json.Number() },
                "machines" => setup with { Machines = json.Texts() },
                _ => setup with { Cost = json.Number() },
            };
        }

        return setup;
    }

    public static Tariff Tariff(ref JsonInput json)
    {
        var tariff = new Tariff { Prices = [] };
        for (var cursor = json.Object(TariffFields); json.Next(ref cursor) is { } field;)
        {
            tariff = field switch
            {
                "prices" => tariff with { Prices = json.List(Rate) },
                "repeatEvery" => tariff with { RepeatEvery = json.Number() },
                _ => tariff with { KnownUntil = json.Time() },
            };
        }

        return tariff;
    }

    /// <summary>Weights by measure, or the command line's text form.</summary>
    public static Objective? Weights(ref JsonInput json, bool isTieBreak)
    {
        var (offset, errors) = (json.Offset, json.ErrorCount);
        var text = json.IsText ? json.Text() : null;
        var weights = text is null ? json.Measures() : [];
        try
        {
            if (isTieBreak) return text is null ? Objective.TieBreak(weights) : Objective.ParseTieBreak(text);
            return text is null ? new(weights) : Objective.Parse(text);
        }
        catch (InputException invalid)
        {
            if (json.ErrorCount > errors && weights.Count == 0) return null;
            foreach (var error in invalid.Errors)
                json.Fail(offset, error.Place.Split('.') is [_, var measure] ? $"{measure}: {error.Message}" : error.Message);
            return null;
        }
    }

    public static Interval Interval(ref JsonInput json)
    {
        var interval = new Interval(0, Limits.Number);
        for (var cursor = json.Object(IntervalFields); json.Next(ref cursor) is { } field;)
            interval = field == "from" ? interval with { From = json.Time() } : interval with { To = json.Time() };
        return interval;
    }

    private static Rate Rate(ref JsonInput json)
    {
        var rate = default(Rate);
        for (var cursor = json.Object(RateFields); json.Next(ref cursor) is { } field;)
            rate = field == "from" ? rate with { From = json.Time() } : rate with { Price = json.Number() };
        return rate;
    }
}
