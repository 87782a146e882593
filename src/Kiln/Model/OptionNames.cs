namespace Kiln;

/// <summary>The names by which messages refer to options. A test finds each of them in the table of options.</summary>
internal static class OptionNames
{
    public const string Accept = "accept";
    public const string Baseline = "baseline";
    public const string Blank = "blank";
    public const string Capacity = "capacity";
    public const string Column = "column";
    public const string DateOrder = "dateOrder";
    public const string Decimal = "decimal";
    public const string Encoding = "encoding";
    public const string Family = "family";
    public const string FinishBy = "finishBy";
    public const string Freeze = "freeze";
    public const string HiddenRows = "hiddenRows";
    public const string Iterations = "iterations";
    public const string LateArrival = "lateArrival";
    public const string LogColumn = "logColumn";
    public const string Machines = "machines";
    public const string Margin = "margin";
    public const string Method = "method";
    public const string MoveCost = "moveCost";
    public const string Now = "now";
    public const string Objective = "objective";
    public const string Objectives = "objectives";
    public const string Power = "power";
    public const string Overrun = "overrun";
    public const string PriceStamps = "priceStamps";
    public const string PriceTimeZone = "priceTimeZone";
    public const string PriceUnit = "priceUnit";
    public const string PriceZone = "priceZone";
    public const string Prices = "prices";
    public const string Reading = "reading";
    public const string RowStatus = "rowStatus";
    public const string Runs = "runs";
    public const string Seed = "seed";
    public const string Set = "set";
    public const string Spread = "spread";
    public const string Start = "start";
    public const string Strict = "strict";
    public const string Table = "table";
    public const string Threads = "threads";
    public const string Time = "time";
    public const string TimeUnit = "timeUnit";
    public const string TimeZone = "timeZone";
}
