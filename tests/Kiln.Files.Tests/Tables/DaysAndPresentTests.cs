using static Kiln.Files.Tests.Reading;

namespace Kiln.Files.Tests;

/// <summary>
/// Days as people mean them, and the present. The clock shows 09:30:45 on 24 December 2026, an hour ahead of UTC.
/// </summary>
public sealed class DaysAndPresentTests
{
    private const string Json =
        """{ "machines": [{ "id": "M", "capacity": 1 }], "jobs": [{ "id": "A", "duration": 4, "due": 6 }] }""";

    [Theory]
    [InlineData("2027-01-08", "01-09 00:00")]
    [InlineData("08.01.2027", "01-09 00:00")]
    [InlineData("8-Jan-2027", "01-09 00:00")]
    [InlineData("20270108", "01-09 00:00")]
    [InlineData("46395", "01-09 00:00")]
    [InlineData("2027-01-08 00:00", "01-08 00:00")]
    [InlineData("8-Jan-2027 12 am", "01-08 00:00")]
    public void A_due_date_without_a_time_is_the_end_of_that_day(string due, string expected)
    {
        var reading = OfText($"Job,Hours,Ready,Due\nA,4,2027-01-04,{due}");
        Assert.Equal(("01-04 00:00", expected), (reading.At(0), reading.At(reading.Problem.Jobs[0].Due)));
    }

    [Fact]
    public void A_day_in_json_is_still_its_start() => Assert.Equal(96, OfFile(Sample.Text("work.json",
        Json.Replace("\"due\": 6", "\"due\": \"2027-01-08\"").Insert(1, "\"start\": \"2027-01-04\",")), Plain)
            .Problem.Jobs[0].Due);

    [Theory]
    [InlineData("Date\n2027-01-05", 24, 48)]
    [InlineData("Date,From,To\n2027-01-05,06:00,14:00", 30, 38)]
    [InlineData("Datum,Von,Bis\n05.01.2027,22:00,06:00", 46, 54)]
    public void A_period_may_be_a_day_with_or_without_its_times(string table, int from, int to) =>
        Assert.Equal(new Interval(from, to),
        OfText($"[jobs]\nJob,Hours,Ready\nA,4,2027-01-04\n[downtime]\n{table}", OneOven).Problem.Machines[0].Downtime.Single());

    [Theory]
    [InlineData(null, "2026-12-24T09:30:00")]
    [InlineData("Asia/Tokyo", "2026-12-24T17:30:00+09:00")]
    public void Now_and_start_may_be_the_present_in_the_problems_zone(string? zone, string expected)
    {
        const string Text = "Job,Hours,Due\nA,4,2026-12-29";
        foreach (var options in (ReadOptions[])[OneOven with { Now = "now" }, OneOven with { Start = "NOW", Now = "now" }])
        {
            var reading = OfText(Text, options with { TimeZone = zone });
            Assert.Equal((expected, 0), (new TimeFormat(reading.Problem.Clock).Format(0), reading.Account.Now));
        }
    }

    [Fact]
    public void The_present_does_not_move_a_time_0_that_the_releases_give()
    {
        var reading = OfText("Job,Hours,Ready\nA,4,2026-12-24 06:00", OneOven with { Now = "now" });
        Assert.Equal(("12-24 06:00", 3.5m, ""), (reading.At(0), reading.Account.Now, reading.Doubts));
    }

    [Theory]
    [InlineData("work.json", Json)]
    [InlineData("work.csv", "[jobs]\nJob,Hours,Due\nA,4,6\n[ovens]\nOven,Capacity\nM,1")]
    public void The_present_gives_time_0_to_a_problem_in_numbers_unless_it_is_a_number(string name, string text)
    {
        var dated = OfFile(Sample.Text(name, text), Plain with { Now = "2026-12-28T06:00" });
        Assert.Equal(("12-28 12:00", 0), (dated.At(dated.Problem.Jobs[0].Due), dated.Account.Now));
        var counted = OfFile(Sample.Text(name, text), Plain with { Now = "2.5" });
        Assert.Equal((null, 2.5m), (counted.Problem.Clock.Start, counted.Account.Now));
        Assert.Equal("now",
            Assert.Throws<InputException>(() => OfFile(Sample.Text(name, text), Plain with { Now = "soon" })).Errors[0].Option);
    }

    [Fact]
    public void A_pin_before_every_release_starts_the_plan()
    {
        var reading = OfText("[jobs]\nJob,Hours,Ready\nA,8,\nB,4,2027-01-04 08:00\n[pins]\nOven,Start,Job\nM1,2027-01-04 04:00,A",
            Plain with { Capacity = 1, Now = "2027-01-04T08:00" });
        Assert.Equal(["01-04 12:00", "01-04 16:00"], reading.Solve().Batches.Select(batch => reading.At(batch.End)));
    }
}
