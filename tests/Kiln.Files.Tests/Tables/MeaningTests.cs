using static Kiln.Files.Tests.Sample;

namespace Kiln.Files.Tests;

/// <summary>What tables and columns are taken to mean, and what the user is told about it.</summary>
public sealed class MeaningTests
{
    [Fact]
    public void The_fab_snapshot_needs_no_option()
    {
        var account = new ReadAccount();
        var problem = ProblemFile.Read(Paths.Shared("fab-snapshot"), new() { Account = account });
        Assert.Equal((757, 125, 73), (problem.Jobs.Count, problem.Families.Count, problem.Machines.Count));
        Assert.Equal(new Family { Id = "r_1/027_Diffusion", Duration = 349.992m, MinLoad = 100, MaxLoad = 125 },
            problem.Families[2]);
        Assert.Equal((TimeUnit.Minute, 25m, (17 * 60) + 44m),
            (problem.Clock.Unit, problem.Jobs[0].Size, problem.Jobs[0].Due!.Value));
        Assert.Equal(14, problem.Machines[0].Families!.Count);
        Assert.Empty(account.Warnings);
    }

    [Fact]
    public void Priority_is_not_guessed_and_stays_as_a_note()
    {
        const string Text = "Lot,Duration,Priority,Customer\nA,1,3,Acme\nB,1,1,Acme";
        var options = TwoMachines;
        var job = Jobs(Text, options).Jobs[0];
        Assert.Equal((1, "3", "Acme"), (job.Weight, job.Notes!["Priority"], job.Notes["Customer"]));
        Assert.Contains("column=\"weight=Priority\"", Assert.Single(options.Account!.Warnings));
        Assert.Equal(["id", "duration", null, null], options.Account.Tables[0].Columns.Select(column => column.Field));
        Assert.Equal(3, Jobs(Text, TwoMachines with { Columns = [NameChoice.Parse("weight=priority")] }).Jobs[0].Weight);
    }

    [Fact]
    public void Options_name_columns_and_their_units_and_overrule_known_words()
    {
        string[] choices = ["job=Charge", "duration (min)=Zeit", "jobs.due=Deadline", "ignore=Size"];
        var problem = Jobs("Charge,Zeit,Deadline,Size,Due\nA,90,120,XL,7",
            TwoMachines with { Columns = [.. choices.Select(NameChoice.Parse)] });
        Assert.Equal(new Job { Id = "A", Duration = 90, Due = 120 }, problem.Jobs[0] with { Notes = null });
        Assert.Equal(TimeUnit.Minute, problem.Clock.Unit);
    }

    [Theory]
    [InlineData("due=Shipp", "Did you mean \"Ship\"?")]
    [InlineData("deu=Ship", "\"deu\" is not a field")]
    [InlineData("to=Ship", "No table that takes \"to\"")]
    public void An_option_that_fits_nothing_is_refused(string choice, string expected) =>
        Assert.Contains(expected,
            Refusal(() => Jobs("Lot,Duration,Ship\nA,1,2", TwoMachines with { Columns = [NameChoice.Parse(choice)] })));

    [Fact]
    public void A_misspelt_header_and_a_second_column_for_a_field_draw_warnings()
    {
        var options = TwoMachines;
        Assert.Equal("A", Jobs("Order,Lot,Duration,Relaese\nX,A,1,2", options).Jobs[0].Id);
        Assert.Collection(options.Account!.Warnings,
            warning => Assert.Contains("column=\"id=Order\"", warning), warning =>
                Assert.Contains("If it means release", warning));
    }

    [Fact]
    public void Units_in_headers_are_converted()
    {
        var problem = Folder(
            "#orders\nOrder,Weight (kg),Duration (min),Due (days)\nA,250,90,2\n#ovens\nOven,Capacity (t),Power (W)\nO1,1.5,9000");
        Assert.Equal(new Job { Id = "A", Size = 250, Duration = 90, Due = 2_880 }, problem.Jobs[0]);
        Assert.Equal((1_500, 9), (problem.Machines[0].Capacity, problem.Machines[0].Power));
    }

    [Fact]
    public void Tables_are_found_by_their_headers_and_a_saved_plan_is_left_out()
    {
        var account = new ReadAccount();
        var problem = Folder("""
            #Sheet1
            Tool,Capacity,Programs
            T1,4,"a, B"
            #Sheet2
            Program,Cycle time
            a,2
            b,3
            #export 0312
            Order,Program
            1,A
            #plan
            Job,Machine,Start,End
            1,T1,0,2
            #Tool downtime week 3
            Tool,From,To
            all,1,2
            """, new() { Account = account });
        Assert.Equal(["machines", "families", "jobs", null, "downtime"], account.Tables.Select(table => table.Table));
        Assert.Equal(["a", "b"], problem.Machines[0].Families);
        Assert.Equal(("a", new Interval(1, 2)), (problem.Jobs[0].Family, problem.Machines[0].Downtime[0]));
        Assert.StartsWith("plan.csv was left out", Assert.Single(account.Warnings));
    }

    [Fact]
    public void Two_tables_of_jobs_need_a_choice()
    {
        const string Text = "#week1\nLot,Duration\nA,1\n#week2\nLot,Duration\nB,1";
        Assert.Contains("table=\"jobs=week1\"", Refusal(() => Folder(Text, TwoMachines)));
        Assert.Equal("B", Folder(Text, TwoMachines with { Tables = [new("jobs", "week2")] }).Jobs[0].Id);
    }

    [Fact]
    public void Setups_may_be_a_matrix_and_pins_a_row_for_each_job()
    {
        var problem =
            Folder("#jobs\nJob,Family,Duration\nA,x,1\nB,x,1\nC,y,1\n#setups\nFrom,x,y\nx,,2\ny,0:30,\n#pins\n"
                + "Machine,Start,Job\nM1,3,A\nM1,3,B", TwoMachines);
        Assert.Equal([("x", "y", 2m), ("y", "x", 0.5m)], problem.Setups.Select(setup => (setup.From, setup.To, setup.Duration)));
        Assert.Equal(["A", "B"], Assert.Single(problem.Pinned).Jobs);
    }

    [Fact]
    public void A_time_zone_makes_the_night_of_a_clock_change_shorter()
    {
        const string Text = "Lot,Duration,Ready,Due\nA,1,2026-03-28 22:00,2026-03-29 06:00";
        Assert.Equal(8, Jobs(Text).Jobs[0].Due);
        Assert.Equal(7, Jobs(Text, TwoMachines with { TimeZone = "Europe/Berlin" }).Jobs[0].Due);
    }

    [Fact]
    public void All_errors_come_at_once_at_their_cells_with_the_account()
    {
        var account = new ReadAccount();
        var errors = Assert.Throws<InputException>(() => Folder("""
            #lots
            Lots of week 13

            Lot,Recipe,Wafers,Due
            A,oxide,25,soon
            B,oxid,25,4
            C,oxide,-25,4
            B,oxide,25,4
            #recipes
            Recipe,Duration
            oxide,3
            #furnaces
            Furnace,Capacity
            F1,
            #downtime
            Furnace,From,To
            F1,-1,2
            F2,1,2
            #durations
            Furnace,Recipe,Duration
            F1,oxide,-2
            """, new() { Account = account })).Errors;
        Assert.Equal(
            ["lots.csv 4D", "lots.csv 5B", "lots.csv 6C", "lots.csv 7A", "furnaces.csv 2B", "downtime.csv 2B", "downtime.csv 3A",
                "durations.csv 2C"],
            errors.Select(account.Locate).Select(place => $"{place?.File} {place?.Row}{place?.Column}"));
        Assert.Contains("Did you mean \"oxide\"?", errors[1].Message);
        Assert.Contains("duplicate of row 5", errors[3].Message);
        Assert.Contains("weight", account.Tables[0].Fields);
    }

    [Fact]
    public void A_missing_column_is_one_error_that_lists_the_candidates()
    {
        var options = TwoMachines;
        var error = Assert.Single(Assert.Throws<InputException>(() => Jobs("Lot,Tz\nA,1\nB,2", options)).Errors);
        Assert.Contains("duration=Tz", Assert.Single(error.Remedies).Values);
        Assert.Equal(new ColumnReading("B", "Tz", null, null, "1"), options.Account!.Tables[0].Columns[1]);
        Assert.Contains("capacity=6", Refusal(() => Jobs(Clean, new())));
    }

    [Fact]
    public void A_hundred_thousand_rows_are_read()
    {
        var problem =
            Jobs("Lot,Duration,Note\n" + string.Concat(Enumerable.Range(0, 100_000).Select(i => $"L{i},{1 + (i % 7)},n{i}\n")));
        Assert.Equal((100_000, "n99999"), (problem.Jobs.Count, problem.Jobs[^1].Notes!["Note"]));
    }
}
