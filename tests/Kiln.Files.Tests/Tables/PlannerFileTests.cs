using static Kiln.Files.Tests.Reading;

namespace Kiln.Files.Tests;

/// <summary>Files as planners keep them. Each once gave a wrong plan without a word, or a needless refusal.</summary>
public sealed class PlannerFileTests
{
    private const string Monday = "2026-12-28T06:00";

    [Fact]
    public void A_weeks_workbook_gives_its_open_orders_by_weight_and_treatment()
    {
        var week = Read("week.xlsx", Plain with { Now = Monday });
        var first = week.Problem.Jobs[0];
        Assert.Equal(50, week.Problem.Jobs.Count);
        Assert.StartsWith("WO-4108 Anneal 720 180 6; WO-4109 Anneal 720 330 6;", week.Jobs);
        Assert.Equal(("12-24 00:00", "01-01 00:00", "12-28 06:00"),
            (week.At(first.Release), week.At(first.Due), week.At(week.Account.Now)));
        Assert.Equal("Oven 1 1000; Oven 2 800; Oven 3 1200; Oven 4 600", week.Machines);
        Assert.Equal(["Temper 560", "Stress relief"], week.Problem.Machines[3].Families);
        Assert.All(week.Problem.Machines, oven =>
            Assert.Equal("Monday Tuesday Wednesday Thursday Friday 06:00-22:00", Shifts(oven)));
        Assert.Equal("IgnoredColumn Priority", week.Doubts);
        var plan = week.Solve(iterations: 300_000);
        Assert.Equal((0, 50, 66),
            (plan.Objective, plan.Batches.Sum(batch => batch.Jobs.Count), plan.Measures[Measure.MachineTime]));
    }

    [Theory]
    [InlineData("treatment.csv", 1000, 2, 11)]
    [InlineData("pieces-against-kg.csv", null, 3, 12)]
    [InlineData("colours.csv", null, 2, 4.5)]
    [InlineData("part-done.csv", 40, 1, 3)]
    [InlineData("thirds-of-an-hour.csv", null, 3, 8)]
    [InlineData("nothing-late.csv", 1000, 1, 27)]
    public void The_plan_has_the_right_loads_and_end(string name, int? capacity, int loads, decimal end)
    {
        var reading = Read(name, Plain with { Capacity = capacity });
        var batches = reading.Solve().Batches;
        Assert.Equal((loads, end, ""), (batches.Count, batches.Max(batch => batch.End), reading.Doubts));
    }

    [Theory]
    [InlineData("weekly-shifts.csv", 39, "")]
    [InlineData("setups-by-oven.csv", 5, "")]
    [InlineData("machine-setup.csv", 130, "IgnoredColumn Cleanup Time (min)")]
    [InlineData("row-for-each-step.csv", 16, "")]
    public void The_enumerated_optimum_has_the_right_end(string name, decimal end, string doubts)
    {
        var reading = Read(name, Plain with { Objective = Objective.Of(Measure.Makespan) });
        Assert.Equal((end, doubts), (BruteForce.Optimum(reading.Problem).Objective, reading.Doubts));
    }

    [Fact]
    public void Blank_weights_raise_a_doubt_that_names_both_rows()
    {
        var doubt = Assert.Single(Read("blank-weight.csv").Account.Doubts);
        Assert.Equal((DoubtKind.Blank, 3, "B"), (doubt.Kind, doubt.Place!.Row, doubt.Place.Column));
        Assert.Contains("rows 3 (\"B\") and 4 (\"C\")", doubt.Message);
        var filled = Read("blank-weight.csv", OneOven with { Blanks = [new("size", "250")] });
        Assert.Equal(("A - 900 4; B - 250 4; C - 250 4", ""), (filled.Jobs, filled.Doubts));
    }

    [Fact]
    public void Two_ways_to_store_an_accent_are_one_family()
    {
        var reading = Read("two-accents.csv");
        Assert.Equal(2, reading.Problem.Families.Count);
        Assert.Empty(reading.Account.Warnings);
    }

    [Fact]
    public void Finished_and_cancelled_orders_are_left_out_and_listed()
    {
        var reading = Read("finished-rows.xlsx");
        Assert.Equal(("C", ""), (reading.Ids, reading.Doubts));
        Assert.Collection(reading.Account.Warnings,
            warning => Assert.EndsWith("1 row with the status \"Finished\": \"A\".", warning),
            warning => Assert.EndsWith("1 row with the status \"Cancelled\": \"B\".", warning));
    }

    [Fact]
    public void A_job_that_ends_on_its_due_day_is_on_time() => Assert.Equal(0, Read("due-on-the-day.csv").Solve().Objective);

    [Fact]
    public void A_clean_file_raises_nothing() =>
        Assert.Empty(Read("nothing-late.csv", OneOven with { Strict = true }).Account.Warnings);

    [Theory]
    [InlineData("old-orders.csv")]
    [InlineData("blank-ready.csv")]
    public void A_guessed_start_raises_a_doubt_that_names_the_present(string name)
    {
        var doubt = Assert.Single(Read(name).Account.Doubts);
        Assert.Equal((DoubtKind.Start, "now"), (doubt.Kind, doubt.Remedies[0].Option));
    }

    [Theory]
    [InlineData("old-orders.csv")]
    [InlineData("blank-ready.csv")]
    [InlineData("no-ready-dates.csv")]
    public void Work_that_is_ready_starts_at_the_present(string name)
    {
        var reading = Read(name, OneOven with { Now = Monday });
        var batch = reading.Solve().Batches.Single(batch => batch.Jobs.Contains("A"));
        Assert.Equal(("12-28 06:00", ""), (reading.At(batch.Start), reading.Doubts));
    }

    [Fact]
    public void A_hidden_row_and_a_hidden_sheet_each_raise_a_doubt_that_an_option_settles()
    {
        Assert.Equal("HiddenRow Jobs; HiddenSheet Downtime week 12", Read("hidden-sheet.xlsx").Doubts);
        var settled = Read("hidden-sheet.xlsx", OneOven with
        {
            HiddenRows = HiddenRows.Skip,
            Tables =
            [new("downtime", "Downtime week 12")]
        });
        Assert.Equal(("J1 J3", "", 100), (settled.Ids, settled.Doubts, settled.Problem.Machines[0].Downtime[0].To));
    }

    [Fact]
    public void Downtime_from_a_day_to_the_same_day_is_that_whole_day()
    {
        var reading = Read("one-day-holiday.csv", Plain);
        Assert.Equal("01-03 00:00", reading.At(reading.Solve().Batches[0].Start));
    }

    [Fact]
    public void A_locked_order_stays_where_it_is()
    {
        var reading = Read("locked.csv", Plain with { Capacity = 1 });
        Assert.Equal("01-04 14:00", reading.At(reading.Solve().Batches.Single(batch => batch.Jobs.Contains("A")).Start));
        Assert.Equal("", reading.Doubts);
    }

    [Fact]
    public void Thirds_of_an_hour_stay_exact_and_the_objective_in_hours()
    {
        var reading = Read("thirds-of-an-hour.csv", Plain);
        var plan = reading.Solve();
        Assert.Equal((8, TimeUnit.Hour), (plan.Objective, reading.Problem.Clock.Unit));
        Assert.Equal(["2027-01-04T08:40:00", "2027-01-04T11:20:00", "2027-01-04T14:00:00"],
            plan.Batches.Select(batch => new TimeFormat(reading.Problem.Clock).Format(batch.End)));
        foreach (var extension in (string[])[".csv", ".xlsx", ".json"])
        {
            var problem = ProblemFile.Read([Sample.Written(reading.Problem, extension)]);
            var report = Checker.Check(problem, ScheduleFile.Read(Sample.Written(problem, plan, extension), problem));
            Assert.Equal((true, 8), (report.IsValid, report.Objective));
        }
    }

    [Fact]
    public void A_row_for_each_step_makes_one_job()
    {
        var jobs = Read("row-for-each-step.csv", Plain).Problem.Jobs;
        Assert.Equal([("A", 300, 20), ("B", 300, 20)], jobs.Select(job => (job.Id, job.Size, job.Due!.Value)));
        Assert.Equal([new Step { Id = "10", Family = "Harden" }, new() { Id = "20", Family = "Temper", MaxWait = 1 }],
            jobs[0].Steps);
    }

    private static string Shifts(Machine machine) =>
        string.Join("; ",
            machine.Shifts!.Select(shift => $"{string.Join(' ', shift.Days!)} {shift.From:HH\\:mm}-{shift.To:HH\\:mm}"));

    private static Reading Read(string name, ReadOptions? options = null) =>
        OfPath(Sample.PathOf("planner", name), options ?? OneOven);
}
