using static Kiln.Files.Quantity;

namespace Kiln.Files;

// The fields and tables of working time, loads, routes, shared resources and started batches.
internal static partial class Vocabulary
{
    private const string StepWords = "step stepid stepno op opno oper operationno seq sequence vorgang vorgangsnr schritt";

    private static Field[] JobRules =>
    [
        Field.Later("splitBy", Size, "splitsize splitunit", "It may be divided into multiples of this size. Empty: never.",
            Cues.SplitBy),
        .. RangeEnds,
        Field.Later("uses", Text, "", "What it takes of the machines' limits, such as area=2; lines=1."),
        MachineDurations,
        Field.Later("route", Text, "", "The route that gives its steps. It then has no family, duration or machines of its own."),
        Field.Later("fromStep", Text, "nextstep currentstep", "The first step still to do. Empty: the first."),
        Field.Later("after", Text, "afterjobs", "The jobs that must have ended before it starts, such as L1; L2.")
            with { Header = "afterJobs" },
        Field.Auxiliary("use", Size) with { Repeats = true },
        Field.Auxiliary("step", Text),
        Field.Auxiliary("minWait", Duration),
        Field.Auxiliary("maxWait", Duration),
        Field.Auxiliary("actualStart", Time, Cues.ActualStart),
    ];

    private static Field[] MachineRules =>
    [
        Field.Later("staffed", Text, "staffing", "When it needs working time: throughout, toLoad or toLoadAndUnload.",
            Cues.Staffed),
        Field.Later("maxJobs", Number, "", "The most jobs in a batch. With it, the capacity may be empty."),
        Field.Later("limits", Text, "", "Further capacities, such as area=8; lines=6."),
        OwnSetup,
        Field.Later("batchCost", Number, "costperbatch costperload", "What each batch costs.", Cues.BatchCost),
        Field.Later("hourlyCost", Number, "costperhour", "What each hour of processing costs.", Cues.HourlyCost),
        Field.Auxiliary("limit", Size) with { Repeats = true },
    ];

    private static Field OwnSetup => Field.Later("setup", Duration, "",
        "The setup before each batch, where the table of setups gives none.", Cues.OwnSetup);

    private static Field MachineDurations =>
        Field.Later("durations", Text, "", "In place of one duration, one for each machine that may take it: F1=3; F2=4.");

    private static Field[] RangeEnds =>
    [
        Field.Later("rangeFrom", Number, "", "The lowest value that it tolerates, such as a temperature.", Cues.RangeFrom),
        Field.Later("rangeTo", Number, "", "The highest. The ranges in a batch must have a point in common.", Cues.RangeTo),
    ];

    private static Field[] Items =>
    [
        Field.Later("step", Text, StepWords, "Each job's step, where it has steps."),
        Field.Later("part", Text, "", "Each job's part, from 1, where it is divided."),
        Field.Later("partSize", Text, "", "The size of each part."),
    ];

    private static TableKind NewShifts() => new("shifts", "weeklyshifts shiftpattern schichten",
        new("machine", Text, $"{Machine} machines furnaces ovens tools", "One machine, several such as F1; F2, or all.")
        { Cues = Cues.MachineName },
        new("days", Text, "day weekday weekdays dayofweek tag tage wochentag wochentage", "Such as Mon-Fri. Empty: every day.")
        { Cues = Cues.Weekdays },
        new("from", Text, Begins, "When it begins, such as 06:00. Shifts repeat each week.", true) { Cues = Cues.From },
        new("to", Text, Ends, "When it ends. At or before its beginning, that is on the next day.", true) { Cues = Cues.To },
        Field.Auxiliary("ticks", Text, Cues.WeekdayTicks) with { Repeats = true })
    { IsLater = true };

    private static TableKind NewHolidays() =>
        new("holidays", "holiday publicholidays bankholidays closures feiertage betriebsferien",
        new("from", Time, Begins, "The first day, or a date-time. Holidays are taken out of every machine's shifts.", true)
        { Cues = Cues.From, Unless = "day" },
        new("to", Time, Ends, "The last day, or a date-time.", true) { Cues = Cues.To, EndsDay = true, Unless = "day" },
        Field.Auxiliary("day", Time, Cues.Day))
        { IsLater = true, NameWords = new("holiday closure feiertag* *ferien") };

    private static TableKind NewSteps(string name, string names, Field owner) => new(name, names,
    [
        owner,
        new("step", Text, StepWords, "The step's name. The rows are in the order of the steps. Empty: 1, 2 and so on.")
        { Cues = Cues.StepName },
        new("family", Text, Family, "Steps of one family may share a batch.") { Cues = Cues.Family },
        new("duration", Duration, Length, "How long it must be processed. Empty: as its family.") { Cues = Cues.Duration },
        new("maxDuration", Duration, "", "Its batch may last no longer.") { Cues = Cues.MaxDuration },
        new("machines", Text, $"{Lists("machines furnaces ovens tools")} {Machine}", "The machines that may take it. Empty: all.")
        { Cues = Cues.MachineName },
        MachineDurations,
        .. RangeEnds,
        new("minWait", Duration, "", "The least time from the previous step's end to this one's start.") { Cues = Cues.MinWait },
        new("maxWait", Duration, "", "The most; a hard limit.") { Cues = Cues.MaxWait },
        new("maxWaitAfter", Text, "", "Such limits from the ends of earlier steps, such as clean=4."),
        DurationPart,
        DurationUnits,
    ])
    { IsLater = true };

    private static TableKind NewRoutes() => NewSteps("routes", "route routings routing arbeitsplan arbeitsplane",
        new("route", Text, Ids("route routing flow arbeitsplan"), "The route's name, the same in each of its rows.", true)
        { Cues = Cues.RouteName });

    private static TableKind NewJobSteps() => NewSteps("steps", "jobsteps operations vorgange arbeitsgange",
        new("job", Text, Job, "The job whose own step this is.", true) { Cues = Cues.JobId });

    private static TableKind NewResources() => new("sharedResources", "sharedresources",
        new("id", Text, $"{Ids("resource ressource")} {Id}", "Something that machines share, such as loaders.", true),
        new("capacity", Number, "amount count quantity qty available anzahl", "The most that batches may hold at one time.",
            true))
    { IsLater = true };

    private static TableKind NewNeeds() => new("needs", "resourceneeds requirements",
        new("resource", Text, Ids("resource ressource"), "The shared resource.", true),
        new("machine", Text, $"{Machine} machines", "The machines whose batches hold it; or empty, beside a family."),
        new("family", Text, Family, "The family whose batches hold it."),
        new("amount", Number, "quantity qty count anzahl menge", "How much a batch holds. Empty: 1."),
        new("for", Duration, Length, "For how long from the batch's start. Empty: to its end."))
    { IsLater = true };

    private static TableKind NewStarted() => new("started", "startedbatches running inprocess actuals laufend gestartet",
    [
        new("machine", Text, Machine, "The machine of a batch that has really begun.", true) { Cues = Cues.MachineName },
        new("start", Time, $"{Begins} actualstart started loaded", "When it began.", true) { Cues = Cues.From },
        new("end", Time, $"{Ends} actualend expectedend", "Its real or expected end. Empty: the usual length.")
        { Cues = Cues.To },
        new("family", Text, Family, "Needed only where none of its jobs is left.") { Cues = Cues.Family },
        new("jobs", Text, $"{JobList} {Job}", "Its jobs, such as L1; L2.") { Cues = Cues.JobId },
        .. Items,
    ])
    { IsLater = true };
}
