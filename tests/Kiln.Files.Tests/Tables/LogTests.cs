namespace Kiln.Files.Tests;

public class LogTests
{
    private const string TwoLoads = "F1 0 to 4: A1, A2|F1 16 to 20.5: B1";

    private static readonly Problem Shop = new(new()
    {
        Clock = new() { Start = new(2026, 5, 4, 6, 0, 0, TimeSpan.FromHours(2)), TimeZone = "Europe/Berlin" },
        Machines = [new() { Id = "F1", Capacity = 2 }, new() { Id = "F2", Capacity = 2 }],
        Jobs = [new() { Id = "A1", Duration = 4 }, new() { Id = "A2", Duration = 4 }, new() { Id = "B1", Duration = 4 }],
    });

    [Theory]
    [InlineData(
        "Furnace,Orders,Loaded,Unloaded\nF1,A1; A2,2026-05-04 06:00,2026-05-04 10:00\nf1,B1,2026-05-04 22:00,2026-05-05 02:30")]
    [InlineData("Charge;Ofen;Auftrag;Datum;Beginn;Ende\n7;F1;A1;04.05.2026;06:00;10:00\n7;F1;A2;04.05.2026;06:00;10:00\n"
        + "8;F1;B1;04.05.2026;22:00;02:30")]
    [InlineData("Lot,Tool,Track in,Track out\nA1,F1,5/4/2026 6:00,5/4/2026 9:58\nA2,F1,5/4/2026 6:03,5/4/2026 10:00\n"
        + "B1,F1,5/4/2026 22:00,5/5/2026 2:30")]
    [InlineData("Job,Machine,Start,End,Actual start,Actual end\nA1,F1,1,5,0,4\nA2,F1,1,5,0,4\nB1,F1,5,9,16,20.5")]
    [InlineData("Machine,Start,Run time (min),Job\nF1,2026-05-04T04:00Z,240,A1\n,,,A2\nF1,2026-05-04T20:00Z,270,B1")]
    [InlineData("Where,What,Start,End\nF1,A1,0,4\nF1,A2,0,4\nF1,B1,16,20.5")]
    public void A_log_is_read_as_plants_export_it(string text)
    {
        var account = new ReadAccount();
        Assert.Equal(TwoLoads, Read(text, new() { Account = account }));
        Assert.Empty(account.Doubts);
    }

    [Fact]
    public void Loads_with_numbers_of_their_own_stay_apart() => Assert.Equal(
        "F1 0 to 4: A1|F1 0.1 to 4: A2", Read("Load no,Job,Machine,Start,End\n1,A1,F1,0,4\n2,A2,F1,0.1,4"));

    [Fact]
    public void Rows_without_a_start_or_an_end_raise_doubts()
    {
        const string text = "Job,Machine,Start,End\nA1,F1,0,\nB1,F2,,";
        var account = new ReadAccount();
        Assert.Equal("F1 0 to 0: A1", Read(text, new() { Account = account }));
        Assert.Equal(2, account.Doubts.Count);
        Assert.Throws<InputException>(() => Read(text, new() { Strict = true }));
    }

    [Fact]
    public void A_column_can_be_named()
    {
        const string text = "Job,Machine,T0,T1\nA1,F1,0,4";
        Assert.Contains("logColumn", Assert.Throws<InputException>(() => Read(text)).Message);
        Assert.Equal("F1 0 to 4: A1", Read(text, new() { Columns = [new("start", "T0"), new("end", "T1")] }));
    }

    [Fact]
    public void An_end_before_its_start_is_refused_with_its_row() =>
        Assert.Contains("row 2", Assert.Throws<InputException>(() => Read("Job,Machine,Start,End\nA1,F1,5,4")).Message);

    [Theory]
    [InlineData(".json")]
    [InlineData(".csv")]
    [InlineData(".xlsx")]
    public void A_plan_that_Kiln_wrote_is_a_log_that_saves_nothing(string extension)
    {
        for (var seed = 0; seed < 8; seed++)
        {
            var problem =
                RandomProblems.DrawShop(
                    seed, RandomProblems.ShopRules | RandomProblems.RouteRules | Instances.Rules.Splitting, 10);
            var options = new SolveOptions { Method = "fcfs" };
            var result = Scheduler.Solve(problem, options);
            if (result.Schedule.Batches.Count == 0) continue;
            using var stream = new MemoryStream();
            ScheduleFile.Write(problem, result, stream, extension);
            var log = LogFile.Read(new NamedContent("plan" + extension, stream.ToArray()), problem);
            var saving = Scheduler.Solve(problem, options with { BaselineLog = log }).Baseline!.Saving!;
            Assert.Equal((saving.Plan, 0), (saving.Baseline, saving.OnlyInPlan));
        }
    }

    private static string Read(string text, ReadOptions? options = null) =>
        string.Join('|', LogFile.Read(Sample.Text("log.csv", text), Shop, options).Batches);
}
