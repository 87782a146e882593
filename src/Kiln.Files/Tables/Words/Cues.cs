using static Kiln.Files.Cue;
using static Kiln.Files.Lexicon;

namespace Kiln.Files;

/// <summary>The signs of each field, the surest first, for headers that are not among its exact words.</summary>
internal static class Cues
{
    private const Shape Label = Shape.Text | Shape.Number | Shape.Amount | Shape.Span;
    private const Shape Amounts = Shape.Number | Shape.Amount;
    private const Shape Lengths = Shape.Number | Shape.Span;
    private const Shape Moments = Shape.Date | Shape.TimeOfDay;

    private static readonly Terms NoAmount = Span + Temperature + Power + Scrap + Cost + Remark + Urgency;
    public static readonly Terms NoProcessing =
        Changeover + Wait + Record + Most + Due + Start + Expiry + Each + Cost + Remaining;
    private static readonly Terms Ends = End + Due;
    private static readonly Terms Before = new("from previous prev before von vor vorher* vorgänger*");
    private static readonly Terms After = new("to next after nach folge* nachfolg*");
    private static readonly Terms Reason = new("reason grund");
    private static readonly Terms Filler = new("is flag order job lot kennzeichen kz y n yes");

    public static Cue[] JobId { get; } =
    [
        Sure(Label, h => h.Names(Lot) && h.SizeUnit is null && !h.Has(Trade, Count, Each)),
        Sure(Label, h => h.Names(Order) && !h.Has(Trade, Count, Each)),
        Guess(Label, h => h.Names(Ticket) && (h.SizeUnit is null || h.Has(Identifier)) && !h.Has(Most, Least, Count, Each)),
        Guess(Label, h => h.HasOnly(Identifier) || h.Key is "j" or "i"),
        Guess(Label, h => h.Names(Order)),
    ];

    public static Cue[] OrderLine { get; } = [Sure(Shape.Number, h => h.Names(Line))];

    public static Cue[] Family { get; } =
    [
        Sure(Shape.Text, h => h.Names(Recipe) && !h.Has(Current)),
        Sure(Label, h => h.Names(Recipe) && h.TimeUnit is null && !h.Has(Current) && (h.Has(Identifier) || !h.Has(Total))),
        Sure(Label, h => h.Key is "fj" or "fi"),
        Guess(Label, h => h.Names(Recipe) && h.TimeUnit is null && !h.Has(Current)),
    ];

    public static Cue[] Size { get; } =
    [
        Sure(Amounts, h => IsAmount(h) && !h.Has(Each, Done, Remaining, Most, Least, Capacity, Split)),
        Sure(Shape.Number, h => h.Key is "sj" or "si"),
    ];

    public static Cue[] SizeEach { get; } =
        [Sure(Amounts, h => h.Has(Each) && h.SizeUnit is { IsCount: false } && !h.Has(NoAmount))];

    public static Cue[] SizeLeft { get; } =
    [
        Sure(Amounts, h => h.Has(Remaining) && (IsAmount(h) || h.HasOnly(Remaining)) && !h.Has(Each)),
        Guess(Shape.Number, h => h.Has(Remaining) && !IsSpan(h) && !h.Has(NoAmount, Each)),
    ];

    public static Cue[] SizeDone { get; } = [Sure(Amounts, h => h.Has(Done) && (IsAmount(h) || h.HasOnly(Done)) && !h.Has(Each))];

    public static Cue[] UnitOfSize { get; } = [Sure(Shape.SizeUnit, h => h.Has(Unit))];

    public static Cue[] UnitOfTime { get; } = [Sure(Shape.TimeUnit, h => h.Has(Unit))];

    public static Cue[] Duration { get; } =
    [
        Sure(Lengths, h => IsLength(h) && h.Has(Total) && !h.Has(Phase)),
        Sure(Lengths, h => IsLength(h) && h.Has(Processing) && !h.Has(Phase)),
        Sure(Lengths, h => IsLength(h) && h.Has(Soak)),
        Sure(Shape.Number, h => h.Key is "pj" or "pi" or "p"),
        Sure(Shape.Span, h => h.Has(Processing, Soak) && !h.Has(NoProcessing, Phase, Identifier)),
        Guess(Lengths, h => IsLength(h) && !h.Has(Ready, End)),
        Guess(Shape.Number, h => h.Has(Total, Soak) && h.HasOnly(Processing, Soak)),
    ];

    public static Cue[] DurationPart { get; } = [Guess(Lengths, h => IsLength(h) && h.Has(Phase))];

    public static Cue[] MaxDuration { get; } =
    [
        Sure(Lengths, h => IsSpan(h) && h.Has(Most) && h.Has(Processing) && !h.Has(Wait)),
        Guess(Lengths, h => IsSpan(h) && h.Has(Most) && h.Has(Soak) && !h.Has(Wait)),
    ];

    public static Cue[] Release { get; } =
    [
        Sure(Moments, h => h.Has(Ready) && !h.Has(End, Latest, FallsDue)),

        // "Due in" is an arrival, but "Release due" is when finished goods are wanted.
        Guess(Shape.Date, h => h.Has(Ready) && h.Has(FallsDue) && !h.Has(Releasing)),
        Sure(Shape.Number, h => h.Key is "rj" or "ri" or "r" || (h.Has(Ready) && h.TimeUnit is not null && h.Names(Ready))),
        Guess(Shape.Date, h => h.Has(Done) && !h.HasOnly(Done, Date, Record)),
    ];

    public static Cue[] DueDate { get; } =
    [
        Sure(Moments, h => h.Has(Due) && !h.Has(Start, Ready, Record, Expiry, Must)),
        Sure(Shape.Number, h => h.Key is "dj" or "di" or "d"),
        Guess(Shape.Date, h => h.Has(FallsDue) && h.Has(Releasing)),
        Guess(Shape.Date, h => h.Has(Ends) && !h.Has(Start, Record, Expiry, Must)),
    ];

    public static Cue[] Weight { get; } = [Sure(Shape.Number, h => h.Key is "wj" or "wi" or "w")];

    public static Cue[] LatestStart { get; } =
    [
        Sure(Moments, h => h.Has(Latest) && h.Has(Start)),
        Guess(Shape.Date, h => h.Has(Expiry)),
    ];

    public static Cue[] Deadline { get; } = [Guess(Shape.Date, h => h.Has(Must) && !h.Has(Start))];

    public static Cue[] PlannedStart { get; } = [Sure(Moments, h => h.Has(Start) && !h.Has(Ready, Latest, Record))];

    public static Cue[] RowStatus { get; } =
    [
        Sure(Shape.Status, h => h.Has(Status, State) && !h.Has(OtherStatus)),
        Sure(Label, h => h.Names(Status) && !h.Has(OtherStatus)),
    ];

    public static Cue[] MachineStatus { get; } = [Sure(Shape.Text, h => h.Names(Status) || h.Names(State))];

    public static Cue[] Skip { get; } =
    [
        Sure(Shape.Flag, h => h.Has(Stopped, Done) && h.HasOnly(Stopped, Done, Filler, Date)),
        Guess(Shape.Text, h => h.Has(Stopped) && h.HasOnly(Stopped, Identifier, Reason)),
        Guess(Shape.Date, h => h.Has(Record) && h.Has(End, Done) && !h.Has(Start)),
        Guess(Shape.Date, h => h.Has(Done) && h.HasOnly(Done, Date)),
    ];

    public static Cue[] Lock { get; } = [Sure(Shape.Flag, h => h.Has(Locked))];

    public static Cue[] MachineName { get; } =
        [Sure(Label, h => h.Names(Equipment) && h.TimeUnit is null && !h.Has(Count, Each))];

    public static Cue[] MachineCapacity { get; } =
    [
        Sure(Amounts, h => h.Has(Capacity) && !h.Has(Least, NoAmount) && h.TimeUnit is null),
        Sure(Amounts, h => IsAmount(h) && h.Has(Most, Load, Places) && !h.Has(Least, Current)),
        Sure(Amounts, h => h.Has(Places) && !h.Has(Least, NoAmount)),
        Guess(Amounts, h =>
            (h.SizeUnit is not null || h.Has(Most)) && h.TimeUnit is null && !h.Has(Least, Current, NoAmount, Identifier)),
    ];

    public static Cue[] MaxLoad { get; } = [MachineCapacity[0], MachineCapacity[1]];

    public static Cue[] MinLoad { get; } =
        [Sure(Amounts, h => h.Has(Least) && (IsAmount(h) || h.Has(Load, Capacity)) && !IsSpan(h))];

    public static Cue[] Families { get; } =
    [
        Sure(Label, h => h.Names(Recipe) && !h.Has(Current) && h.TimeUnit is null),
        Sure(Shape.Text, h => h.HasOnly(Qualified, Filler)),
    ];

    public static Cue[] InitialFamily { get; } = [Sure(Label, h => h.Has(Current) && (h.Names(Recipe) || h.Names(Property)))];

    public static Cue[] FreeFrom { get; } = [Sure(Shape.Date, h => h.Has(Free))];

    public static Cue[] RunningPower { get; } = [Sure(Shape.Number, h => IsPower(h) && !h.Has(Idle))];

    public static Cue[] IdlePower { get; } = [Sure(Shape.Number, h => IsPower(h) && h.Has(Idle))];

    public static Cue[] FamilyBefore { get; } = [Sure(Shape.Text, h => h.Has(Before))];

    public static Cue[] FamilyAfter { get; } = [Sure(Shape.Text, h => h.Has(After))];

    public static Cue[] SetupTime { get; } = [Sure(Lengths, IsSpan)];

    public static Cue[] SetupCost { get; } = [Sure(Shape.Number, h => h.Has(Cost))];

    public static Cue[] From { get; } = [Sure(Moments, h => h.Has(Start))];

    public static Cue[] To { get; } = [Sure(Moments, h => h.Has(End))];

    public static Cue[] Day { get; } = [Sure(Shape.Date, h => h.HasOnly(Date, Weekday))];

    public static Cue[] Weekdays { get; } = [Sure(Shape.Text, h => h.Has(Weekday))];

    public static Cue[] WeekdayTicks { get; } = [Sure(Shape.Flag, h => Files.Weekdays.Parse(h.Key) is [_])];

    public static Cue[] SplitBy { get; } =
        [Sure(Amounts, h => h.Has(Split) && (h.Has(Count, Bulk, Unit) || h.SizeUnit is not null))];

    public static Cue[] RangeFrom { get; } = [Sure(Shape.Number, h => h.Has(Temperature) && h.Has(Least, Before))];

    public static Cue[] RangeTo { get; } = [Sure(Shape.Number, h => h.Has(Temperature) && h.Has(Most, End))];

    public static Cue[] Staffed { get; } = [Guess(Shape.Flag, h => h.Has(Unattended))];

    public static Cue[] OwnSetup { get; } = [Sure(Lengths, h => h.Has(SettingUp) && !h.Has(Cost, Identifier, Grouping))];

    public static Cue[] BatchCost { get; } = [Sure(Shape.Number, h => h.Has(Cost) && h.Has(Load) && h.TimeUnit is null)];

    public static Cue[] HourlyCost { get; } =
        [Sure(Shape.Number, h =>
            h.Has(Cost) && (h.Has(Hourly) || Units.Seconds(h.TimeUnit) == 3_600) && !h.Has(Temperature, Phase))];

    public static Cue[] ActualStart { get; } = [Sure(Shape.Date, h => h.Has(Actual) && h.Has(Start))];

    public static Cue[] StepName { get; } = [Sure(Shape.Number, h => h.Names(Stage)), Sure(Shape.Text, h => h.Names(Stage))];

    public static Cue[] RouteName { get; } = [Sure(Label, h => h.Names(Routing)), Guess(Label, h => h.Names(Product))];

    public static Cue[] MinWait { get; } =
        [Sure(Lengths, h => h.Has(Wait) && h.Has(Least) && h.Phrase.Words[^1] != "min" && !h.Has(Most))];

    public static Cue[] MaxWait { get; } = [Sure(Lengths, h => h.Has(Wait) && (h.Has(Most) || h.Has(Expiry)))];

    public static bool IsSpan(Header header) => header.TimeUnit is not null || header.Has(Span);

    private static bool IsLength(Header header) => IsSpan(header) && !header.Has(NoProcessing);

    private static bool IsAmount(Header header) =>
        (header.SizeUnit is not null || header.Has(Count, Bulk)) && header.TimeUnit is null && !header.Has(NoAmount)
        && (!header.Has(Identifier) || header.Has(Count));

    private static bool IsPower(Header header) =>
        header.Has(Power) && (header.Unit is null || Units.Kilowatts(header.Unit) is not null);
}
