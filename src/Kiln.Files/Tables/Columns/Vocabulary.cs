using static Kiln.Files.Quantity;

namespace Kiln.Files;

/// <summary>
/// The tables and columns that Kiln understands. A field's words are headers that mean it beyond doubt. Do not add to those of
/// a released field: a table that Kiln wrote may have a note of that name. Add to its <see cref="Cues"/> instead.
/// </summary>
internal static partial class Vocabulary
{
    private static readonly string Job = Ids("job lot order workorder productionorder wo task item los auftrag");
    private static readonly string Family =
        Ids("family recipe program programme jobfamily productfamily process rezept programm");
    private static readonly string Machine =
        Ids("machine furnace oven tool kiln autoclave chamber equipment resource ofen maschine");
    private const string Id = "id name";
    private const string JobList = "jobs lots orders workorders jobids lotids";
    private const string Length = "duration processingtime processtime proctime runtime cycletime time minutes hours dauer";
    private const string MinLoad = "minload minimumload loadmin minbatch minbatchsize minsize minfill minwafers";
    private const string Begins = "from start begin starttime startdate startsat validfrom von beginn";
    private const string Ends = "to end until till finish endtime enddate endsat validto bis ende";

    private static readonly Field SizeUnits = Field.Auxiliary("sizeUnit", Text, Cues.UnitOfSize);
    private static readonly Field DurationUnits = Field.Auxiliary("durationUnit", Text, Cues.UnitOfTime);
    private static readonly Field DurationPart = Field.Auxiliary("durationPart", Duration, Cues.DurationPart) with
    { Repeats = true };

    public static TableKind Jobs { get; } = new("jobs", "job lots lot orders order workorders tasks wip lose auftrage",
    [
        new("id", Text, $"{Job} {Id}", "Any text, different for each job.") { Cues = Cues.JobId },
        new("family", Text, Family, "Only jobs of one family share a batch.") { Cues = Cues.Family },
        new("size", Size, "size lotsize jobsize wafers wafercount waferqty quantity qty pieces pcs units load volume mass menge",
            "The room that the job takes. Empty: 1.") { Cues = Cues.Size },
        new("duration", Duration, $"{Length} minduration mintime",
            "How long it must be processed. Empty: the machine's time for its family, else the family's.")
        { Cues = Cues.Duration },
        new("maxDuration", Duration, "maximumduration durationmax maxtime maxprocessingtime",
            "Its batch may last no longer. Empty: no limit.") { Cues = Cues.MaxDuration },
        new("release", Time,
            Times("release ready arrival released arrives available availablefrom earliest earlieststart ankunft"),
            "The earliest start. Empty: at once.") { Cues = Cues.Release },
        new("due", Time, Times("due delivery termin liefertermin fallig"),
            "When it should be done; it may be late. Empty: never late.") { Cues = Cues.DueDate, EndsDay = true },
        new("weight", Number, "tardinessweight importance penalty",
            "What a unit of its delay counts; higher matters more. Empty: 1.") { Cues = Cues.Weight },
        new("latestStart", Time, $"{Times("lateststart")} startby muststartby",
            "It must start by then, as under a queue-time limit.") { Cues = Cues.LatestStart, EndsDay = true },
        new("deadline", Time, $"{Times("deadline")} harddeadline mustendby", "It must end by then.")
        { Cues = Cues.Deadline, EndsDay = true },
        new("machines", Text, $"{Lists("machines furnaces ovens tools")} {Machine}",
            "The machines that may take it, such as F1; F2. Empty: all.") { Cues = Cues.MachineName },
        .. JobRules,
        Field.Auxiliary("line", Text, Cues.OrderLine),
        Field.Auxiliary("familyPart", Text) with { Repeats = true },
        Field.Auxiliary("sizeEach", Size, Cues.SizeEach),
        Field.Auxiliary("remaining", Size, Cues.SizeLeft),
        Field.Auxiliary("done", Size, Cues.SizeDone),
        SizeUnits,
        DurationPart,
        DurationUnits,
        Field.Auxiliary("status", Text, Cues.RowStatus),
        Field.Auxiliary("skip", Text, Cues.Skip) with { Repeats = true },
        Field.Auxiliary("locked", Text, Cues.Lock),
        Field.Auxiliary("plannedStart", Time, Cues.PlannedStart),
    ])
    { NameWords = Lexicon.Lot + Lexicon.Order + new Terms("backlog queue auftrags*") };

    public static TableKind Machines { get; } = new("machines",
        "machine furnaces furnace ovens oven tools kilns autoclaves chambers equipment resources ofen maschinen",
    [
        new("id", Text, $"{Machine} {Id}", "Any text, different for each machine.", true) { Cues = Cues.MachineName },
        new("capacity", Size, "maxload maximumload maxcapacity batchsize maxbatchsize size slots kapazitat",
            "The greatest total size of a batch.", true) { Cues = Cues.MachineCapacity, Unless = "maxJobs" },
        new("minLoad", Size, $"{MinLoad} mincapacity", "The least total size of a batch. Empty: none.") { Cues = Cues.MinLoad },
        new("families", Text, $"{Lists("families recipes programs programmes")} qualifiedfor qualifications rezepte {Family}",
            "The families that it may run, such as oxide; nitride. Empty: all.") { Cues = Cues.Families },
        new("availableFrom", Time, "freefrom freeat availableat available busyuntil ready",
            "Nothing starts earlier. Empty: at once.") { Cues = Cues.FreeFrom },
        new("initialFamily", Text, Join("initial last current", "family recipe program programme"),
            "What it last ran. Empty: its first batch needs no setup.") { Cues = Cues.InitialFamily },
        new("power", Power, "kw processingpower runningpower leistung", "Kilowatts while processing.")
        { Cues = Cues.RunningPower },
        new("idlePower", Power, "idle idlekw standby standbypower", "Kilowatts at all other times.") { Cues = Cues.IdlePower },
        .. MachineRules,
        SizeUnits,
        Field.Auxiliary("status", Text, Cues.MachineStatus),
        Field.Auxiliary("runs", Text) with { Repeats = true },
    ])
    { NameWords = Lexicon.Equipment };

    public static TableKind Families { get; } =
        new("families", "family recipes recipe programs programmes processes rezepte programme",
        new("id", Text, $"{Family} {Id}", "Any text, different for each family.", true) { Cues = Cues.Family },
        new("duration", Duration, Length, "How long a batch lasts, unless a job or a machine says otherwise.")
        { Cues = Cues.Duration },
        new("minLoad", Size, MinLoad, "The least total size of a batch. Empty: none.") { Cues = Cues.MinLoad },
        new("maxLoad", Size, "maximumload loadmax maxbatch maxbatchsize maxsize maxwafers batchsize capacity",
            "The greatest total size of a batch. Empty: the machine's capacity.")
        { Cues = Cues.MaxLoad },
        OwnSetup,
        DurationPart,
        DurationUnits,
        Field.Auxiliary("machines", Text, Cues.MachineName),
        Field.Auxiliary("runsOn", Text) with { Repeats = true })
        { NameWords = Lexicon.Recipe };

    public static TableKind Durations { get; } = new("durations", "machinedurations processingtimes processtimes maxloads",
        new("machine", Text, Machine, "The machine.", true) { Cues = Cues.MachineName },
        new("family", Text, Family, "The family.", true) { Cues = Cues.Family },
        new("duration", Duration, Length, "How long that family takes on that machine.", true)
        { Cues = Cues.Duration, Unless = "maxLoad" },
        Field.Later("maxLoad", Size, "", "The greatest total size of that family on that machine.", Cues.MaxLoad),
        DurationUnits);

    public static TableKind Setups { get; } = new("setups", "setup setuptimes setupmatrix changeovers changeover rustzeiten",
        new("from", Text, $"{Join("from previous", "family recipe program")} previous von", "The family of the batch before.",
            true)
        { Cues = Cues.FamilyBefore },
        new("to", Text, $"{Join("to next", "family recipe program")} next nach", "The family of the batch after.", true)
        { Cues = Cues.FamilyAfter },
        new("duration", Duration, $"setuptime setupduration setup changeover changeovertime {Length}",
            "How long the change takes.")
        { Cues = Cues.SetupTime },
        new("cost", Number, "setupcost changeovercost kosten", "What the change costs.") { Cues = Cues.SetupCost },
        Field.Later("machines", Text, $"furnaces ovens tools {Machine}", "The machines that it holds for. Empty: all.",
            Cues.MachineName),
        DurationUnits)
    { NameWords = new("setup changeover clean* *rüst* reinig*") };

    public static TableKind Shifts { get; } = NewShifts();

    public static TableKind Holidays { get; } = NewHolidays();

    public static TableKind Routes { get; } = NewRoutes();

    public static TableKind Steps { get; } = NewJobSteps();

    public static TableKind Resources { get; } = NewResources();

    public static TableKind Needs { get; } = NewNeeds();

    public static TableKind Started { get; } = NewStarted();

    public static TableKind Availability { get; } = Periods("availability", "shifts openinghours workinghours schichten overtime",
        "shift overtime überstunden mehrarbeit rota roster workingtime *schicht* arbeitszeit* betriebszeit*",
        "A batch and its setup lie inside one row. Beside shifts, a row is overtime. With neither, a machine is always "
        + "available.");

    public static TableKind Downtime { get; } = Periods("downtime", "downtimes maintenance outages breakdowns wartung",
        "shutdown outage breakdown stoppage pm wartung* stillstand* stillstände instandhaltung* ausfall* ausfälle",
        "No batch or setup overlaps this period.");

    public static TableKind Prices { get; } =
        new("prices", "price tariff tariffs rates electricity energyprices electricityprices",
        new("from", Text, $"{Begins} mtu datumvon timestamp datetime time period interval hour hours",
            "When the price starts to hold: a date-time, or a time of day for a rate that repeats.", true),
        new("to", Text, $"{Ends} datumbis", "When it stops. Empty: when the next one starts."),
        new("days", Text, "day weekday weekdays dayofweek date datum",
            "The days of a weekly rate, such as Mon-Fri. Empty: every day."),
        new("price", Number, "rate unitrate dayaheadprice tariff cost value valueincvat preis", "The price of a kilowatt-hour.",
            true),
        new("zone", Text, "area region biddingzone pricearea country", "The market area, where the table has several."),
        new("unit", Text, "units", "The unit of the prices, where the header has none."));

    public static TableKind Pins { get; } = new("pins", "pinned pinnedbatches fixedbatches",
    [
        new("machine", Text, Machine, "The machine of a batch that must stay exactly so.", true) { Cues = Cues.MachineName },
        new("start", Time, Begins, "When it starts.", true) { Cues = Cues.From },
        new("jobs", Text, $"{JobList} {Job}", "Its jobs, such as L1; L2.", true) { Cues = Cues.JobId },
        .. Items,
    ]);

    public static TableKind Settings { get; } = new("settings", "options parameters einstellungen",
        new("setting", Text, "name key option parameter",
            "objective, tieBreak, timeUnit, start, timeZone, wholeSeconds, repeatEvery or knownUntil.", true),
        new("value", Text, "wert", "Its value.", true));

    /// <summary>A plan, with a row for each job or for each batch.</summary>
    public static TableKind Plan { get; } = new("plan", "schedule",
        new("machine", Text, Machine, "", true),
        new("start", Time, Begins, "", true),
        new("end", Time, Ends, ""),
        new("job", Text, $"{Job} id", ""),
        new("jobs", Text, JobList, ""),
        new("batch", Text, Ids("batch"), ""),
        new("reason", Text, "unscheduled", ""),
        new("point", Text, "point", ""));

    /// <summary>The tables of a problem.</summary>
    public static IReadOnlyList<TableKind> Tables { get; } =
    [
        Jobs, Machines, Families, Durations, Setups, Shifts, Holidays, Availability, Downtime, Prices, Routes, Steps, Resources,
            Needs,
        Pins, Started, Settings,
    ];

    public static bool IsHeader(string text) =>
        Header.Parse(text) is var header && Tables.Any(table => table.Knows(header.Key) || table.Knows(header.Stem));

    private static TableKind Periods(string name, string names, string nameWords, string hint) => new(name, names,
        new("machine", Text, $"{Machine} machines furnaces ovens tools id", "One machine, several such as F1; F2, or all.")
        { Cues = Cues.MachineName },
        new("from", Time, Begins, hint, true) { Cues = Cues.From },
        new("to", Time, Ends, "When the period ends.", true) { Cues = Cues.To, EndsDay = true },
        Field.Auxiliary("day", Time, Cues.Day))
    { NameWords = new(nameWords) };

    private static string Ids(string words) => Join(words, " id no nr number num name code");

    private static string Times(string words) => Join(words, " date datetime time at by on from");

    private static string Lists(string words) => Join(" allowed eligible qualified permitted", words);

    private static string Join(string firsts, string seconds) =>
        string.Join(' ', firsts.Split(' ').SelectMany(_ => seconds.Split(' '), (first, second) => first + second));
}
