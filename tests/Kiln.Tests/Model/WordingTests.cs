using System.Globalization;

namespace Kiln.Tests.Model;

public class WordingTests
{
    [Theory]
    [InlineData(TimeUnit.Day, 0.0007, "2026-10-25 00:01")]
    [InlineData(TimeUnit.Day, 0.0201, "2026-10-25 00:29")]
    [InlineData(TimeUnit.Second, 59, "2026-10-25 00:00:59")]
    [InlineData(TimeUnit.Hour, 2.5, "2026-10-25 02:30+02:00")]
    [InlineData(TimeUnit.Hour, 3.5, "2026-10-25 02:30+01:00")]
    public void A_time_is_told_as_the_user_gave_it_and_never_in_doubt(TimeUnit unit, double time, string expected)
    {
        var clock = new Clock
        {
            Unit = unit,
            Start = new(2026, 10, 25, 0, 0, 0, TimeSpan.FromHours(2)),
            TimeZone =
            "Europe/Berlin"
        };
        Assert.Equal(expected, clock.Describe((decimal)time));
    }

    [Fact]
    public void A_number_has_up_to_eight_places_and_no_trailing_zeros()
    {
        var random = new Random(1);
        decimal[] edges =
            [0, 0.00m, 100, 100.0m, -0.000000001m, 0.000000005m, 9.999999999m, decimal.MinValue, decimal.MinValue / 1e8m];
        var drawn = Enumerable.Range(0, 2000)
            .Select(_ => new decimal(random.Next(), random.Next(3), 0, random.Next(2) == 0, (byte)random.Next(29)));
        Assert.All(edges.Concat(drawn),
            value => Assert.Equal(value.ToString("0.########", CultureInfo.InvariantCulture), Wording.Number(value)));
    }
}
