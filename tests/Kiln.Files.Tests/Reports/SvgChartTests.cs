using System.Globalization;
using System.Xml.Linq;

namespace Kiln.Files.Tests.Reports;

public class SvgChartTests
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private static readonly Problem Ovens = new(new()
    {
        Families = [new() { Id = "<script>", Duration = 4 }, new() { Id = "b&b\u0001", Duration = 2 }],
        Machines = [new() { Id = "\"M\"", Capacity = 4, Downtime = [new(4, 5)] }],
        Setups = [new() { From = "<script>", To = "b&b\u0001", Duration = 1 }],
        Jobs = [new() { Id = "=SUM(1)", Family = "<script>" }, new() { Id = "]]>", Family = "b&b\u0001", Size = 4, Due = 7 }],
        Tariff = new() { Prices = [new(0, 0.3m), new(2, -0.1m)], RepeatEvery = 4 },
    });

    private static readonly Schedule Plan = new()
    {
        Batches = [new("\"M\"", 0, 4, "<script>", ["=SUM(1)"]), new("\"M\"", 6, 8, "b&b\u0001", ["]]>"])],
    };

    [Fact]
    public void A_bar_shows_its_time_its_fill_its_setup_and_its_lateness()
    {
        var bars = Draw(Ovens, Plan).Elements(Svg + "g").Select(bar => bar.Elements(Svg + "rect").ToArray()).ToArray();
        Assert.Equal([["room", null], ["setup", null, "late"]],
            bars.Select(bar => bar.Select(box => (string?)box.Attribute("class")).ToArray()));
        Assert.Equal(3, (double)bars[0][0].Attribute("height")! / (double)bars[0][1].Attribute("height")!, 1);
        var (zero, five, six) =
            ((double)bars[0][0].Attribute("x")!, (double)bars[1][0].Attribute("x")!, (double)bars[1][1].Attribute("x")!);
        Assert.Equal(5.0 / 6, (five - zero) / (six - zero), 3);
    }

    [Fact]
    public void Users_text_stays_text()
    {
        var chart = Draw(Ovens, Plan);
        Assert.Empty(chart.Descendants(Svg + "script"));
        Assert.Contains(chart.Descendants(Svg + "title"), title =>
            title.Value == "\"M\", 0 to 4, <script>, load 1 of 4: =SUM(1)");
        Assert.Contains(chart.Descendants(Svg + "text"), text => text.Value == "b&b\\u0001");
    }

    [Fact]
    public void A_repeating_price_steps_in_every_period()
    {
        var line = Draw(Ovens, Plan).Elements(Svg + "path").Single().Attribute("d")!.Value;
        Assert.Equal(3, line.Count(command => command == 'V'));
    }

    [Fact]
    public void The_culture_plays_no_part()
    {
        var (plain, before) = (Draw(Ovens, Plan).ToString(), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        try
        {
            Assert.Equal(plain, Draw(Ovens, Plan).ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void An_empty_plan_is_still_a_chart() =>
        Assert.Contains("Unscheduled: 2", Draw(Ovens, new() { Batches = [] }).Element(Svg + "title")!.Value,
            StringComparison.Ordinal);

    [Fact]
    public void Ticks_follow_the_wall_clock_over_a_clock_change()
    {
        var clock = new Clock { Start = new(2026, 3, 29, 0, 0, 0, TimeSpan.FromHours(1)), TimeZone = "Europe/Berlin" };
        Assert.Equal([(0, "00:00"), (1, "01:00"), (2, "03:00")],
            TimeAxis.Ticks(clock, 8).Take(3).Select(tick => (tick.Time, tick.Label)));
    }

    private static XElement Draw(Problem problem, Schedule schedule)
    {
        using var stream = new MemoryStream();
        SvgChart.Write(stream, problem, schedule);
        stream.Position = 0;
        return XElement.Load(stream);
    }
}
