namespace Kiln.Cli.Tests;

public sealed class TableCommandTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void A_template_is_planned_and_the_plan_is_checked_and_replanned_from_each_table_format()
    {
        var book = box.PathOf("work.xlsx");
        Assert.Equal(0, Sandbox.Run("template", book).ExitCode);
        Assert.Contains("exists already", Sandbox.Run("template", book).Error);
        string[] solve = ["solve", book, "--method", "search", "--iterations", "20000", "--threads", "1"];
        var run = Sandbox.Run([.. solve, "--out", box.PathOf("plan.csv"), "--out", box.PathOf("plan.xlsx")]);
        Assert.Equal(0, run.ExitCode);
        Assert.Contains("Ignored, and carried through to the plan: Customer.", run.Error);
        Assert.All(["plan.csv", "plan.xlsx"], plan =>
        {
            Assert.Equal(0, Sandbox.Run("check", book, box.PathOf(plan)).ExitCode);
            Assert.Equal(0, Sandbox.Run([.. solve, "--previous", box.PathOf(plan)]).ExitCode);
        });
    }

    [Fact]
    public void The_reading_options_apply_to_a_plan_too()
    {
        var problem = box.Write("problem.json", """
            { "start": "2026-04-03T06:00", "machines": [{ "id": "A", "capacity": 1 }], "jobs": [{ "id": "J", "duration": 1 }] }
            """);
        var plan = box.Write("plan.csv", "Job,Machine,Start,End\nJ,A,03/04/2026 06:00,03/04/2026 07:00\n");
        string[][] commands = [["check", problem, plan], ["explain", problem, plan, "J"], ["solve", problem, "--previous", plan]];
        Assert.All(commands, command => Assert.Equal(0, Sandbox.Run([.. command, "--date-order", "dmy"]).ExitCode));
        Assert.Equal(3, Sandbox.Run("check", problem, plan, "--date-order", "mdy").ExitCode);
    }

    [Theory]
    [InlineData("tables")]
    [InlineData("tables.csv")]
    [InlineData("tables.xlsx")]
    public void Convert_goes_both_ways(string name)
    {
        Assert.Equal(0, Sandbox.Run("convert", Paths.Case("shift-ends"), "--out", box.PathOf(name)).ExitCode);
        Assert.Equal(Sandbox.Run("convert", Paths.Case("shift-ends")).Output, Sandbox.Run("convert", box.PathOf(name)).Output);
    }

    [Fact]
    public void The_columns_are_told_also_when_reading_fails_and_options_mend_it()
    {
        string[] convert = ["convert", box.Write("lots.csv", "Lot;Tz;Ready\nA;1.500;03/04/2026"), "--capacity", "2"];
        var failed = Sandbox.Run(convert);
        Assert.Equal(2, failed.ExitCode);
        Assert.Contains("Read lots.csv as jobs, 1 row: Lot as id, Ready as release.", failed.Error);
        var mended = Sandbox.Run([.. convert, "--column", "duration=Tz", "--date-order", "dmy", "--decimal", "comma",
            "--time-unit", "minute"]);
        Assert.All(["2026-04-03T00:00:00", "1500", "minute"], part => Assert.Contains(part, mended.Output));
    }

    [Fact]
    public void No_output_replaces_a_table_of_the_problem()
    {
        var lots = box.Write("lots.csv", "Lot,Duration\nA,1");
        Assert.Equal(2, Sandbox.Run("solve", box.Folder, "--capacity", "1", "--out", lots).ExitCode);
        Assert.Equal("Lot,Duration\nA,1", File.ReadAllText(lots));
    }
}
