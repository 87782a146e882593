using static Kiln.Files.Tests.Sample;

namespace Kiln.Files.Tests;

public sealed class PriceFileTests
{
    private const string DayAndNight = "From,To,Price (EUR/kWh)\n06:00,22:00,0.3\n22:00,06:00,0.1";
    private readonly ReadAccount account = new();

    [Fact]
    public void The_old_entsoe_layout_is_whole_across_both_clock_changes()
    {
        var year = Read(Export("entsoe-2022-hourly.csv"), "2022-01-01 00:00", "Europe/Warsaw");
        Assert.Equal(Enumerable.Range(0, 8_760).Select(hour => (decimal)hour), year.Prices.Select(rate => rate.From));
        Assert.Equal((0.05903m, 8_760), (year.Prices[0].Price, year.KnownUntil));
        Assert.Equal([0.11838m, 0.10187m], First(2, Read(Export("entsoe-2022-hourly.csv"), "2022-03-27 01:00", "Europe/Warsaw")));
        Assert.Equal([0.10037m, 0.09996m, 0.09723m, 0.09829m],
            First(4, Read(Export("entsoe-2022-hourly.csv"), "2022-10-30 01:00", "Europe/Warsaw")));
        Assert.Empty(account.Warnings);
    }

    [Fact]
    public void The_new_entsoe_layout_has_quarter_hours_and_its_own_zone()
    {
        // 00:45 in London is 01:45 in the file, just before the clocks go forward.
        var tariff = Read(Export("entsoe-2025-quarter-hourly.csv"), "2025-03-30 00:45", "Europe/London");
        Assert.Equal([new(0, 0.1165m), new Rate(0.25m, 0.11252m)], tariff.Prices.Take(2));
        Assert.Equal(tariff.Prices.Count * 0.25m, tariff.KnownUntil);
        Assert.Empty(account.Warnings);
    }

    [Fact]
    public void Smard_needs_a_zone_and_lists_those_that_have_prices()
    {
        var message = Refusal(() => Read(Export("smard-2024.csv"), "2024-10-27 01:00"));
        Assert.Contains("priceZone with one of \"Deutschland/Luxemburg\", ", message);
        Assert.DoesNotContain("DE/AT/LU", message);
        Assert.Contains("priceZone=\"Dänemark 1\" or priceZone=\"Dänemark 2\".",
            Refusal(() => Read(Export("smard-2024.csv"), "2024-10-27 01:00", area: "danemark")));
        Assert.Equal([0.084m, 0.08223m, 0.08043m, 0.07941m],
            First(4, Read(Export("smard-2024.csv"), "2024-10-27 01:00", "Europe/Berlin", "deutschland")));
        Assert.Empty(account.Warnings);
    }

    [Fact]
    public void A_problem_without_a_zone_goes_by_the_wall_clock_and_is_told_of_a_change()
    {
        Assert.Equal([0.084m, 0.08223m, 0.07941m],
            First(3, Read(Export("smard-2024.csv"), "2024-10-27 01:00", area: "Deutschland")));
        Assert.Contains("The clocks change on 2024-10-27", Assert.Single(account.Warnings));
    }

    [Fact]
    public void Agile_needs_a_unit_and_has_negative_prices_in_british_time()
    {
        Assert.Contains("priceUnit=kWh or priceUnit=MWh or priceUnit=p/kWh",
            Refusal(() => Read(Export("agile-2020.csv"), "2020-05-01 01:00")));
        var tariff = Read(Export("agile-2020.csv"), "2020-05-01 01:00", unit: "p/kWh");
        Assert.Equal([new(0, 0.03528m), new Rate(0.5m, 0.04494m)], tariff.Prices.Take(2));
        Assert.Contains(tariff.Prices, rate => rate.Price < 0);
        Assert.Equal(744, tariff.KnownUntil);
        Assert.Empty(account.Warnings);
    }

    [Theory]
    [InlineData("2026-03-02 00:00,10\n2026-03-02 01:00,20\n2026-03-02 02:00,\n2026-03-02 03:00,40\n2026-03-02 04:00,50")]
    [InlineData("2026-03-02 00:00,10\n2026-03-02 01:00,20\n2026-03-02 03:00,40\n2026-03-02 04:00,50")]
    [InlineData("2026-03-02 04:00,50\n2026-03-02 03:00,40\n2026-03-02 02:00,n/e\n2026-03-02 01:00,20\n2026-03-02 00:00,10")]
    public void A_gap_is_named_and_never_costs_nothing(string rows)
    {
        var tariff = Read(Text("p.csv", "Time,EUR/MWh\n" + rows), "2026-03-02 00:00");
        Assert.Equal([new(0, 0.01m), new(1, 0.02m), new(3, 0.04m), new Rate(4, 0.05m)], tariff.Prices);
        Assert.Equal(5, tariff.KnownUntil);
        Assert.Contains("gap from 2026-03-02 02:00 to 2026-03-02 03:00", Assert.Single(account.Warnings));
    }

    [Fact]
    public void A_plan_that_runs_past_the_prices_is_named()
    {
        var prices = Text("p.csv", "From,To,EUR/kWh\n2026-03-02 00:00,2026-03-02 02:00,2");
        var problem = Folder("#jobs\nJob,Duration,Ready\nA,5,2026-03-02\n#machines\nMachine,Capacity,Power\nM,1,10",
            new() { Prices = prices });
        var result = Scheduler.Solve(problem, new() { Method = "search", Iterations = 10, Threads = 1 });
        Assert.Equal(100, result.Schedule.Measures[Measure.EnergyCost]);
        Assert.Contains("2026-03-02 02:00", Assert.Single(result.Warnings));
        Assert.Contains("but the plan starts at 2026-03-01 23:00", Refusal(() => Read(prices, "2026-03-01 23:00")));
        Assert.Contains("but the plan starts at 2026-03-02 02:00", Refusal(() => Read(prices, "2026-03-02 02:00")));
    }

    [Fact]
    public void Zones_may_be_rows_and_hours_may_be_counted()
    {
        var prices = Text("p.csv",
            "Date,Hour,Area,Price [ct/kWh]\n2026-03-02,1,NO1,1\n2026-03-02,1,NO2,2\n2026-03-02,2,NO1,3\n2026-03-02,2,NO2,4");
        Assert.Contains("priceZone=NO1 or priceZone=NO2", Refusal(() => Read(prices, "2026-03-02")));
        Assert.Equal([new(0, 0.02m), new Rate(1, 0.04m)], Read(prices, "2026-03-02", area: "no2").Prices);
    }

    [Fact]
    public void A_problem_in_plain_numbers_begins_with_the_prices_or_at_the_start_given()
    {
        var problem = Text("p.json",
            """{"timeUnit":"minute","machines":[{"id":"M","capacity":1}],"jobs":[{"id":"A","duration":1}]}""");
        Problem With(NamedContent prices, string? start) =>
            ProblemFile.Read([problem], new() { Prices = prices, Start = start, Account = account });
        var series = Text("s.csv", "Time,Price per kWh\n2026-03-02 00:00,1\n2026-03-02 01:00,2\n2026-03-02 02:00,3");
        Assert.Equal([new(0, 2), new Rate(30, 3)],
            With(series, "2026-03-02 01:30").Tariff!.Prices.Select(rate => rate with { From = Math.Max(0, rate.From) }));
        Assert.Equal([new(0, 0.3m), new(60, 0.1m), new Rate(540, 0.3m)],
            With(Text("r.csv", DayAndNight), "2026-03-02 21:00").Tariff!.Prices);
        Assert.Empty(account.Warnings);
        Assert.Equal((180, null), (With(series, null).Tariff!.KnownUntil, With(series, null).Clock.Start));
        Assert.Equal(1_440, With(Text("r.csv", DayAndNight), null).Tariff!.RepeatEvery);
        Assert.Collection(account.Warnings, warning => Assert.Contains("2026-03-02 00:00", warning),
            warning => Assert.Contains("midnight", warning));
    }

    [Theory]
    [InlineData(DayAndNight)]
    [InlineData("Time;ct/kWh\n06:00;30\n22:00;10")]
    [InlineData("Tariff,Period,EUR/MWh\nDay,6 am - 10 pm,300\nNight,22:00-05:59,100")]
    [InlineData("Hour,Price per kWh\n0,0.1\n6,0.3\n22,0.1")]
    [InlineData("From,To,Price per kWh\n6,22,0.3\n22,6,0.1")]
    public void Daily_rates_repeat_from_the_problems_start(string text)
    {
        var tariff = Read(Text("p.csv", text), "2026-03-02 08:00");
        Assert.Equal([new(0, 0.3m), new(14, 0.1m), new Rate(22, 0.3m)], tariff.Prices);
        Assert.Equal(24, tariff.RepeatEvery);
    }

    [Theory]
    [InlineData("Days,From,To,EUR/kWh\nMon-Fri,06:00,22:00,3\nweekdays,22:00,06:00,2\n\"Sat, Sun\",,,1")]
    [InlineData("Days,From,EUR/kWh\nMo-Fr,00:00,2\nMo-Fr,06:00,3\nMo-Fr,22:00,2\nSat,00:00,1")]
    public void Weekly_rates_know_the_day_of_the_week(string text)
    {
        var fromFriday = Read(Text("p.csv", text), "2026-03-06 12:00");
        Assert.Equal([new(0, 3), new(10, 2), new(12, 1), new(60, 2), new Rate(66, 3)], fromFriday.Prices.Take(5));
        Assert.Equal(168, fromFriday.RepeatEvery);
    }

    [Theory]
    [InlineData("2026-03-28 22:00", 7)]
    [InlineData("2026-10-24 22:00", 9)]
    public void Rates_keep_to_the_wall_clock_when_it_changes(string evening, int night)
    {
        var tariff = Read(Text("p.csv", DayAndNight), evening, "Europe/Berlin");
        Assert.Equal([0, night, night + 16, night + 24], tariff.Prices.Take(4).Select(rate => rate.From));
        Assert.Null(tariff.RepeatEvery);
        Assert.True(tariff.KnownUntil >= 28 * 24);
    }

    [Theory]
    [InlineData("From,To,EUR/kWh\n06:00,22:00,3\n23:00,06:00,1", "gap from 22:00 to 23:00")]
    [InlineData("Days,From,To,EUR/kWh\nMon-Fri,00:00,24:00,3", "gap from Saturday 00:00 to Monday 00:00")]
    [InlineData("From,To,EUR/kWh\n06:00,22:00,3\n21:00,06:00,1", "row 3: Row 2 gives another price for 21:00")]
    [InlineData("From,Price\n06:00,3", "state no unit")]
    [InlineData("From,EUR/kWh\n2026-03-02 00:00,1\n2026-03-02 00:00,2", "gives another price")]
    [InlineData("From,EUR/kWh\n2026-03-02 00:00,1\n2026-03-02 01:00,cheap", "row 3, column B")]
    [InlineData("Lot,Recipe\nA,x", "No column gives \"from\"")]
    public void Prices_that_leave_doubt_are_refused(string text, string expected) =>
        Assert.Contains(expected, Refusal(() => Read(Text("p.csv", text), "2026-03-02")));

    private static NamedContent Export(string name) => InputFile.Load(Paths.Shared("prices/" + name));

    private static IEnumerable<decimal> First(int count, Tariff tariff) => tariff.Prices.Take(count).Select(rate => rate.Price);

    private Tariff Read(NamedContent prices, string start, string? zone = null, string? area = null, string? unit = null) =>
        Jobs($"Job,Duration,Ready\nA,1,{start}",
            TwoMachines with { Prices = prices, TimeZone = zone, PriceZone = area, PriceUnit = unit, Account = account }).Tariff!;
}
