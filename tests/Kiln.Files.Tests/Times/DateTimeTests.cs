using static Kiln.Files.Tests.Json.Texts;

namespace Kiln.Files.Tests.Times;

public class DateTimeTests
{
    private const string Berlin = """ "timeZone": "Europe/Berlin" """;

    [Theory]
    [InlineData("2026-03-29T00:00", "2026-03-29T06:00", 5, "2026-03-29T06:00:00+02:00")]
    [InlineData("2026-10-25T00:00", "2026-10-25T06:00", 7, "2026-10-25T06:00:00+01:00")]
    [InlineData("2026-10-25T00:00", "2026-10-25T02:30+02:00", 2.5, "2026-10-25T02:30:00+02:00")]
    [InlineData("2026-10-25T00:00", "2026-10-25T02:30+01:00", 3.5, "2026-10-25T02:30:00+01:00")]
    [InlineData("2026-07-01", "2026-07-01 10:00Z", 12, "2026-07-01T12:00:00+02:00")]
    [InlineData("2026-07-01", "2026-07-01T24:00", 24, "2026-07-02T00:00:00+02:00")]
    [InlineData("2026-07-01", "2026-06-30T23:40:00.000+0200", -0.3333, "2026-06-30T23:40:00+02:00")]
    public void Times_are_elapsed_hours_across_clock_changes(string release, string due, double hours, string written)
    {
        var problem = Read(WithJobs(Job(release, due), Berlin));
        Assert.Equal((decimal)hours, problem.Jobs[0].Due);
        Assert.Equal(written, new TimeFormat(problem.Clock).Format((decimal)hours));
    }

    [Theory]
    [InlineData("2026-03-29T02:30", Berlin,
        "does not exist in Europe/Berlin: the clocks go forward over it. Did you mean 2026-03-29T03:30:00+02:00?")]
    [InlineData("2026-10-25T02:30", Berlin,
        "2026-10-25T02:30:00+02:00 for the first or 2026-10-25T02:30:00+01:00 for the second")]
    [InlineData("2026-02-30T08:00", Berlin, "a real date-time")]
    [InlineData("03/04/2026 08:00", Berlin, "a real date-time")]
    [InlineData("2026-03-02T08:00Z", "", "Give a \"timeZone\"")]
    [InlineData("2026-03-02T08:00", """ "timeZone": "Berlin" """, "Did you mean \"Europe/Berlin\"?")]
    [InlineData("2026-03-02T08:00", """ "timeZone": "W. Europe Standard Time" """, "Did you mean \"Europe/Berlin\"?")]
    public void A_doubtful_time_is_never_guessed(string due, string fields, string expected) =>
        Assert.Contains(expected, Assert.Single(Errors(WithJobs(Job("2026-03-01T00:00", due), fields))));

    [Fact]
    public void Time_0_is_the_earliest_release_unless_there_is_a_start()
    {
        var jobs = $"{Job("2026-03-02T09:00", "2026-03-03", "a")}, {Job("2026-03-02T06:00", "2026-03-03", "b")}";
        Assert.Equal([3, 0], Read(WithJobs(jobs)).Jobs.Select(job => job.Release));
        Assert.Equal([60, -120],
            Read(WithJobs(jobs, """ "start": "2026-03-02T08:00", "timeUnit": "minute" """)).Jobs.Select(job => job.Release));
    }

    [Theory]
    [InlineData("2026-03-02T06:00", "2026-03-02T07:30:00")]
    [InlineData("2026-03-02T06:00Z", "2026-03-02T07:30:00Z")]
    [InlineData("2026-03-02T06:00-05:00", "2026-03-02T07:30:00-05:00")]
    public void Without_a_zone_times_are_written_in_the_style_of_the_start(string start, string written) =>
        Assert.Equal(written, new TimeFormat(Read(WithJobs(Job(start, start))).Clock).Format(1.5m));

    [Fact]
    public void Numbers_and_date_times_mix_only_with_a_start()
    {
        const string Mixed = """{ "id": "a", "duration": 1, "release": "2026-03-02T06:00", "due": 8 }""";
        Assert.Contains("a number among date-times", Assert.Single(Errors(WithJobs(Mixed))));
        Assert.Equal(8, Read(WithJobs(Mixed, """ "start": "2026-03-02" """)).Jobs[0].Due);
        Assert.Contains("\"start\"", Assert.Single(Errors(WithJobs("""{ "id": "a", "duration": 1, "due": "2026-03-02" }"""))));
    }

    [Theory]
    [InlineData(TimeUnit.Hour, 0.3333, "06:20:00")]
    [InlineData(TimeUnit.Hour, 0.0003, "06:00:01")]
    [InlineData(TimeUnit.Hour, 0.6666, "06:39:59.8")]
    [InlineData(TimeUnit.Day, 0.0139, "06:20:00")]
    [InlineData(TimeUnit.Second, 0.0001, "06:00:00.0001")]
    public void The_simplest_instant_that_rounds_to_a_time_is_written(TimeUnit unit, double time, string expected) =>
        Assert.Equal($"2026-03-02T{expected}Z",
            new TimeFormat(new() { Unit = unit, Start = new(2026, 3, 2, 6, 0, 0, TimeSpan.Zero) }).Format((decimal)time));

    [Fact]
    public void Every_time_survives_writing_and_reading()
    {
        var random = new Random(1);
        foreach (var unit in Enum.GetValues<TimeUnit>())
        {
            var times = new TimeFormat(
                new() { Unit = unit, Start = new(2026, 3, 2, 6, 0, 7, TimeSpan.Zero), TimeZone = "Australia/Lord_Howe" });
            for (var i = 0; i < 2_000; i++)
            {
                var time = random.NextInt64(-1_000_000, (long)Math.Pow(10, random.Next(3, 15))) / 10_000m;
                Assert.Equal(time, times.Parse(times.Format(time), "time"));
            }
        }
    }

    private static string Job(string release, string due, string id = "a") =>
        $$"""{ "id": "{{id}}", "duration": 1, "release": "{{release}}", "due": "{{due}}" }""";
}
