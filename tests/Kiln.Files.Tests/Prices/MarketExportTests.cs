using static Kiln.Files.Tests.Sample;

namespace Kiln.Files.Tests;

/// <summary>Each plant draws 1,000 kW from the time given.</summary>
public sealed class MarketExportTests
{
    private readonly ReadAccount account = new();

    [Theory]
    [InlineData(null, "Europe/Copenhagen")]
    [InlineData("HourUTC", "Europe/Copenhagen")]
    [InlineData("HourDK", "Europe/Copenhagen")]
    [InlineData(null, null)]
    public void Energinet_costs_the_same_from_either_column_of_times(string? times, string? zone)
    {
        List<NameChoice> columns = [new("price", "SpotPriceEUR")];
        if (times is not null) columns.Add(new("from", times));
        Assert.Equal(355.02m,
            Cost(Export("energinet-2022.csv"), "2022-10-10 06:00", new() { TimeZone = zone, Columns = columns }), 2);
        Assert.Empty(account.Warnings);
    }

    [Fact]
    public void Two_currencies_are_columns_to_choose_from()
    {
        var prices = Export("energinet-2022.csv");
        var error = Assert.Single(Assert.Throws<InputException>(() => Cost(prices, "2022-10-10 06:00", new())).Errors);
        Assert.Equal(new("column", "price=SpotPriceDKK", "price=SpotPriceEUR"), Assert.Single(error.Remedies));
        Assert.Equal(355.02m, Cost(prices, "2022-10-10 06:00", new() { PriceZone = "EUR" }), 2);
    }

    [Fact]
    public void An_area_and_a_currency_are_chosen_together()
    {
        var prices = Text("p.csv", "HourUTC,HourDK,PriceArea,SpotPriceDKK,SpotPriceEUR\n"
            + "2026-03-02 05:00,2026-03-02 06:00,DK1,75,10\n2026-03-02 05:00,2026-03-02 06:00,DK2,150,20");
        Assert.Contains("Give priceZone=DK1 or priceZone=DK2. With it, give column=\"price=SpotPriceEUR\".",
            Refusal(() => Cost(prices, "2026-03-02 06:00", new() { PriceZone = "EUR" })));
        Assert.Equal(20,
            Cost(prices, "2026-03-02 06:00", new() { PriceZone = "DK2", Columns = [new("price", "SpotPriceEUR")] }, 60));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("CET")]
    public void Nord_Pool_gives_Lithuania_in_central_European_time(string? stated)
    {
        var options = new ReadOptions { TimeZone = "Europe/Vilnius", PriceZone = "LT", PriceTimeZone = stated };
        Assert.Equal(86.56m, Cost(Export("nordpool-2020.csv"), "2020-01-10 07:00", options));
        Assert.Empty(account.Warnings);
        Cost(Export("nordpool-2020.csv"), "2020-01-10 07:00", options with { TimeZone = null });
        Assert.Equal("timeZone", Assert.Single(account.Doubts).Remedies[0].Option);
    }

    [Fact]
    public void An_export_that_was_quoted_twice_is_read()
    {
        Assert.Equal(537.39m,
            Cost(Export("entsoe-2022-quoted-twice.csv"), "2022-01-10 06:00", new() { TimeZone = "Europe/Vienna" }));
        Assert.Empty(account.Warnings);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("RRP")]
    public void Aemo_stamps_the_end_of_each_period(string? column)
    {
        var options = new ReadOptions { TimeZone = "Australia/Brisbane", PriceZone = column };
        Assert.Equal(7.1458, (double)Cost(Export("aemo-2024.csv"), "2024-01-01 18:00", options, minutes: 10), 0.0001);
        Assert.Empty(account.Warnings);
    }

    /// <summary>In Helsinki the plant starts at 07:00, which is 06:00 in Berlin and 05:00 in UTC. That hour costs 20.</summary>
    [Theory]
    [InlineData("Delivery Start (CET);Delivery End (CET);FI Price (EUR)\n02.03.2026 05:00:00;02.03.2026 06:00:00;10,00\n"
        + "02.03.2026 06:00:00;02.03.2026 07:00:00;20,00")]
    [InlineData("Datum;Anfang;Ende;Deutschland/Luxemburg [€/MWh] Originalauflösungen\n02.03.2026;05:00;06:00;10,00\n"
        + "02.03.2026;06:00;07:00;20,00")]
    [InlineData(
        "Datum;Uhrzeit;Deutschland/Luxemburg[€/MWh]\n02.03.2026;05:00;10,00\n02.03.2026;06:00;20,00\n02.03.2026;07:00;30,00")]
    [InlineData("datetime_utc,EUR/MWh\n2026-03-02 04:00,10\n2026-03-02 05:00,20\n2026-03-02 06:00,30")]
    [InlineData(
        "Local,Time (UTC),Volume (MWh),EUR/MWh\n2026-03-02 01:00,2026-03-02 04:00,7,10\n2026-03-02 02:00,2026-03-02 05:00,7,20")]
    [InlineData("Time (UTC+01:00),EUR/MWh\n2026-03-02 05:00,10\n2026-03-02 06:00,20\n2026-03-02 07:00,30")]
    [InlineData("HOURUTC,EUR/MWh\n2026-03-02 04:00,10\n2026-03-02 05:00,20\n2026-03-02 06:00,30")]
    [InlineData("periodendutc,EUR/MWh\n2026-03-02 05:00,10\n2026-03-02 06:00,20\n2026-03-02 07:00,30")]
    [InlineData("Interval ending,EUR/MWh\n2026-03-02 07:00,10\n2026-03-02 08:00,20\n2026-03-02 09:00,30")]
    [InlineData("End,EUR/MWh\n2026-03-02 07:00,10\n2026-03-02 08:00,20\n2026-03-02 09:00,30")]
    [InlineData("Date,Hour Ending,EUR/MWh\n2026-03-02,7,10\n2026-03-02,8,20\n2026-03-02,9,30")]
    [InlineData("Date,Hour Ending,EUR/MWh\n2026-03-02,07:00,10\n2026-03-02,08:00,20\n2026-03-02,09:00,30")]
    [InlineData("Time;EUR/MWh\n46083,25;10\n46083,2917;20\n46083,3333;30")]
    [InlineData("Date,Hour,EUR/MWh\n46083,7,10\n46083,8,20\n46083,9,30")]
    [InlineData("\"Time,EUR/MWh\";\n\"2026-03-02 06:00,10\";\n\"2026-03-02 07:00,20\";\n\"2026-03-02 08:00,30\";")]
    public void A_layout_says_which_hour_a_price_is_for(string text)
    {
        Assert.Equal(20, Cost(Text("p.csv", text), "2026-03-02 07:00", new() { TimeZone = "Europe/Helsinki" }, minutes: 60));
        Assert.Empty(account.Warnings);
    }

    [Fact]
    public void Options_say_what_a_file_does_not()
    {
        var prices =
            Text("p.csv", "Time,EUR/MWh\n2026-03-02 05:00,10\n2026-03-02 06:00,20\n2026-03-02 07:00,30\n2026-03-02 08:00,40");
        var options = new ReadOptions { TimeZone = "Europe/Helsinki" };
        Assert.Equal(30, Cost(prices, "2026-03-02 07:00", options, 60));
        Assert.Equal(40, Cost(prices, "2026-03-02 07:00", options with { PricesStampedAtEnd = true }, 60));
        Assert.Equal(10, Cost(prices, "2026-03-02 07:00", options with { PriceTimeZone = "UTC" }, 60));
        Assert.Equal(20, Cost(prices, "2026-03-02 07:00", options with { PriceTimeZone = "UTC", PricesStampedAtEnd = true }, 60));
        Assert.Empty(account.Warnings);
        Assert.StartsWith("priceTimeZone:",
            Refusal(() => Cost(prices, "2026-03-02 07:00", options with { PriceTimeZone = "Vilnius" })));
    }

    [Fact]
    public void Times_that_look_like_ends_and_utc_without_the_plants_zone_are_doubts()
    {
        const string Rows = ",EUR/MWh\n2026-03-02 08:00,10\n2026-03-02 16:00,20\n2026-03-03 00:00,30";
        Cost(Text("p.csv", "Time" + Rows), "2026-03-02 09:00", new());
        Cost(Text("p.csv", "Time (UTC)" + Rows), "2026-03-02 09:00", new());
        Assert.Equal(["priceStamps", "timeZone"], account.Doubts.Select(doubt => doubt.Remedies[0].Option));
        Assert.Contains("as ends do",
            Refusal(() => Cost(Text("p.csv", "Time" + Rows), "2026-03-02 09:00", new() { Strict = true })));
    }

    [Theory]
    [InlineData("02:00")]
    [InlineData("03:00")]
    public void The_hour_before_the_clocks_go_forward_may_end_at_either_time(string end)
    {
        var prices = Text("p.csv", $"Period end,EUR/MWh\n2026-03-29 01:00,1\n2026-03-29 {end},20\n2026-03-29 04:00,300");
        Assert.Equal(320, Cost(prices, "2026-03-29 01:00", new() { TimeZone = "Europe/Berlin" }));
    }

    [Theory]
    [InlineData(null, 20)]
    [InlineData("DE-LU", 20)]
    [InlineData("Sequence 2", 99)]
    public void Of_two_sequences_the_first_is_the_day_ahead_auction(string? zone, int cost)
    {
        const string Hour = "13/03/2026 06:00:00 - 13/03/2026 07:00:00,BZN|DE-LU,Sequence Sequence";
        var prices = Text("p.csv", $"MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh)\n{Hour} 2,99\n{Hour} 1,20");
        Assert.Equal(cost, Cost(prices, "2026-03-13 06:00", new() { PriceZone = zone }, 60));
    }

    [Fact]
    public void Serial_dates_give_the_tariff_of_iso_dates_and_so_its_end()
    {
        var serial = InputFile.Load(Paths.Shared("planner-files/serial-date-prices.csv"));
        var iso = Text("p.csv", "From,Price (EUR/MWh)\n2026-12-28 00:00,80.5\n2026-12-28 04:00,61.25\n2026-12-28 08:00,140.1\n"
            + "2026-12-28 12:00,-5.5\n2026-12-28 16:00,1120.75\n2026-12-28 20:00,99");
        var problem = Read(serial, "2026-12-28 06:00", new(), minutes: 24 * 60);
        Assert.Equal(AsJson(Read(iso, "2026-12-28 06:00", new(), minutes: 24 * 60)), AsJson(problem));
        var result = Scheduler.Solve(problem, new() { Method = "search", Iterations = 10, Threads = 1 });
        Assert.Contains("2026-12-29 00:00", Assert.Single(result.Warnings));
    }

    private static NamedContent Export(string name) => InputFile.Load(Paths.Shared("prices/" + name));

    private Problem Read(NamedContent prices, string start, ReadOptions options, int minutes) => Folder(
        $"#jobs\nJob,Duration (min),Release\nA,{minutes},{start}\n#machines\nMachine,Capacity,Power (kW)\nM,1,1000",
        options with { Prices = prices, Start = start, Account = account });

    private decimal Cost(NamedContent prices, string start, ReadOptions options, int minutes = 120)
    {
        var problem = Read(prices, start, options, minutes);
        var plan = new Schedule { Batches = [new("M", 0, problem.Jobs[0].Duration!.Value, null, ["A"])] };
        return Checker.Check(problem, plan).Measures[Measure.EnergyCost];
    }
}
