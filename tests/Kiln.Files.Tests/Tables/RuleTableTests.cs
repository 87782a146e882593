using static Kiln.Files.Tests.Reading;

namespace Kiln.Files.Tests;

/// <summary>Working time, loads, routes, shared resources and started batches, as users write them.</summary>
public sealed class RuleTableTests
{
    private const string OneJob = "[jobs]\nJob,Hours,Ready\nA,4,2027-01-04\n";
    private const string Oven = "[ovens]\nOven,Capacity\nO1,4\n";

    [Theory]
    [InlineData("[Shifts]\nDays,From,To\nMon-Tue,6:00,14:00", "Monday Tuesday", 6, 14)]
    [InlineData("[Schichten]\nTage,Von,Bis\nSa,22,6", "Saturday", 22, 6)]
    [InlineData("[Opening hours]\nFrom,To\n8 am,24:00", null, 8, 0)]
    [InlineData("[Shift pattern]\nShift,Start,End,Mon,Tue,Wed\nEarly,06:00,14:00,x,,x", "Monday Wednesday", 6, 14)]
    public void Times_of_day_are_weekly_shifts(string table, string? days, int from, int to)
    {
        var reading = OfText(OneJob + Oven + table);
        var shift = Assert.Single(reading.Problem.Machines[0].Shifts!);
        Assert.Equal((days, from, to, ""),
            (shift.Days is null ? null : string.Join(' ', shift.Days), shift.From.Hour, shift.To.Hour, reading.Doubts));
    }

    [Fact]
    public void The_example_shop_raises_no_doubt()
    {
        var reading = OfPath(Path.Combine(Paths.Root, "examples", "shift-shop.csv"), Plain with { Now = "2027-03-01T06:00" });
        Assert.Equal((9, 100, Staffing.ToLoad, ""),
            (reading.Problem.Jobs.Count, reading.Problem.Jobs[0].SplitBy, reading.Problem.Machines[1].Staffed, reading.Doubts));
    }

    [Fact]
    public void A_sheet_of_shifts_with_dates_is_still_the_availability()
    {
        var machine = OfText(OneJob + Oven + "[shifts]\nFrom,To\n2027-01-04 06:00,2027-01-04 14:00").Problem.Machines[0];
        Assert.Null(machine.Shifts);
        Assert.Equal([new(6, 14)], machine.Availability);
    }

    [Fact]
    public void Holidays_and_overtime_stand_beside_shifts_and_holidays_alone_are_downtime()
    {
        const string Holidays = "[Holidays]\nDate,Name\n2027-01-06,Epiphany\n";
        var problem = OfText(OneJob + Oven + Holidays + "[Shifts]\nDays,From,To\nMon-Fri,06:00,14:00\n"
            + "[Overtime]\nDate,From,To\n2027-01-09,06:00,12:00").Problem;
        Assert.Equal([new(48, 72)], problem.Data.Holidays);
        Assert.Equal([new(126, 132)], problem.Machines[0].Availability);
        Assert.Equal([new(48, 72)], OfText(OneJob + Oven + Holidays).Problem.Machines[0].Downtime);
    }

    [Fact]
    public void A_machines_columns_give_its_limits_staffing_setup_and_costs()
    {
        var reading = OfText("""
            [jobs]
            Job,Kg,Trays,Hours,Min temp,Max temp,Split qty
            A,500,3,4,170,190,100
            [ovens]
            Oven,Max kg,Max trays,Max orders,Runs overnight,Setup (min),Cost per load,Cost per hour
            O1,800,6,2,Yes,30,40,12
            """);
        var oven = reading.Problem.Machines[0];
        var job = reading.Problem.Jobs[0];
        Assert.Equal((800, 2, Staffing.ToLoadAndUnload, 0.5m, 40, 12),
            (oven.Capacity, oven.MaxJobs, oven.Staffed, oven.Setup, oven.BatchCost, oven.HourlyCost));
        Assert.Equal((6, 3), (oven.Limits!["Max trays"], job.Uses!["Max trays"]));
        Assert.Equal((500, 4, new ValueRange(170, 190), 100), (job.Size, job.Duration, job.Range, job.SplitBy));
        Assert.Equal("GuessedColumn Runs overnight", reading.Doubts);
    }

    [Fact]
    public void A_sheet_of_routes_is_found_through_the_jobs_values()
    {
        var reading = OfText("[Orders]\nOrder,Flow,After\nA,steel,\nB,steel,A\n" + Oven + """
            [Routes]
            Route,Op,Recipe,Hours,Max wait (min)
            steel,20,Temper,6,30
            ,10,Harden,4,
            """);
        Assert.Equal([new Step { Id = "10", Family = "Harden", Duration = 4 }, new() { Id = "20", Family = "Temper", Duration =
            6, MaxWait = 0.5m }],
            reading.Problem.StepsOf(reading.Problem.Jobs[1]));
        Assert.Equal(["A"], reading.Problem.Jobs[1].After);
        Assert.Equal("", reading.Doubts);
    }

    [Fact]
    public void Columns_that_name_nothing_stay_notes_and_resources_alone_are_machines()
    {
        var reading = OfText("[jobs]\nJob,Recipe,Hours,Route,Step,After\nA,T,4,North,3,lunch\n[Resources]\n"
            + "Resource,Capacity\nO1,4");
        Assert.Equal(["Route", "Step", "After"], reading.Problem.Jobs[0].Notes!.Keys);
        Assert.Equal(("O1 4", ""), (reading.Machines, reading.Doubts));
    }

    [Fact]
    public void Resources_beside_machines_are_shared()
    {
        var problem = OfText(OneJob + Oven
            + "[Resources]\nResource,Capacity\nLoader,1\n[Needs]\nOven,Resource,For (min)\nall,Loader,15").Problem;
        Assert.Equal(new Resource { Id = "Loader", Capacity = 1 }, Assert.Single(problem.Data.Resources));
        Assert.Equal(new Need { Resource = "Loader", For = 0.25m }, Assert.Single(problem.Machines[0].Needs));
    }

    [Fact]
    public void Finished_steps_are_left_out_and_a_held_one_raises_a_doubt()
    {
        var reading = OfText("Order,Operation,Hours,Status\nA,Harden,4,Done\nA,Temper,6,Open\nB,Harden,4,On hold\n"
            + "B,Temper,6,Open");
        Assert.Equal([new Step { Id = "Temper", Family = "Temper", Duration = 6 }], reading.Problem.Jobs[0].Steps);
        Assert.Contains("row 4", Assert.Single(reading.Account.Doubts).Message);
    }

    [Theory]
    [InlineData(".csv")]
    [InlineData(".xlsx")]
    public void No_started_batch_differs_from_no_table_of_them(string extension)
    {
        Assert.Null(ProblemFile.Read([Sample.Written(OfText(OneJob + Oven).Problem, extension)]).Started);
        Assert.Empty(ProblemFile.Read([Sample.Written(OfText(OneJob + Oven + "[started]\nOven,Start,Jobs").Problem, extension)])
            .Started!);
    }

    [Theory]
    [InlineData(OneJob + Oven + "[Started]\nOven,Start,Order\nO1,2027-01-04 02:00,A")]
    [InlineData("[jobs]\nJob,Hours,Ready,Status,Actual start\nA,4,2027-01-04,Running,2027-01-04 02:00\nB,4,2027-01-04,Open,\n"
        + Oven)]
    public void A_batch_has_started_by_its_table_or_by_a_jobs_actual_start(string text)
    {
        var reading = OfText(text);
        var batch = Assert.Single(reading.Problem.Started!);
        Assert.Equal(("O1", 2, "A", ""), (batch.Machine, batch.Start, batch.Jobs.Single(), reading.Doubts));
    }

    [Theory]
    [InlineData("A,1,M1,0,4,,\nB,1,M1,0,4,,", 0, 4, false)]
    [InlineData("A,1,M1,0,7,,\nB,1,M1,0,4,,", 0, 7, false)]
    [InlineData("A,1,M1,0,4,1,\nB,1,M1,0,4,,", 1, 5, true)]
    [InlineData("A,1,M1,0,4,1,8\nB,1,M1,0,4,,", 1, 8, true)]
    public void A_typed_end_and_actual_times_hold_for_the_whole_batch(string rows, int start, int end, bool hasStarted)
    {
        var batch = Assert.Single(ScheduleFile.Read(Sample.Text("plan.csv",
            "Job,Batch,Machine,Start,End,Actual start,Actual end\n" + rows),
            OfText("Job,Hours\nA,4\nB,4").Problem).Batches);
        Assert.Equal((start, end, hasStarted), (batch.Start, batch.End, batch.Started));
    }

    [Theory]
    [InlineData(".csv")]
    [InlineData(".xlsx")]
    public void A_plan_keeps_its_items_its_facts_and_its_history(string extension)
    {
        var problem = new Problem(new()
        {
            Machines = [new() { Id = "M", MaxJobs = 3 }],
            Jobs =
            [
                new() { Id = "A", Steps =
                    [new() { Id = "a; b", Family = "x", Duration = 1 }, new() { Family = "x", Duration = 1 }] },
                new() { Id = "B", Family = "x", Size = 5, SplitBy = 1, Duration = 1, Notes =
                    new Dictionary<string, string> { ["Part"] = "Pin" } },
            ],
        });
        static Batch Batch(int start, params BatchItem[] items) =>
            new("M", start, start + 1, "x", [.. items.Select(item => item.Job)]) { Items = items };
        var plan = new Schedule
        {
            Batches =
            [
                Batch(2, new() { Job = "A", Step = "a; b" }, new() { Job = "B", Part = 1, Size = 2 }) with { Started = true },
                Batch(3, new() { Job = "A", Step = "2" }, new() { Job = "B", Part = 2, Size = 3 }),
            ],
            History = [Batch(0, new BatchItem { Job = "gone" }) with { Family = "y" }],
            Withdrawn = ["never"],
        };
        var account = new ReadAccount();
        var read = ScheduleFile.Read(Sample.Written(problem, plan, extension), problem, new() { Account = account });
        static string Text(IEnumerable<Batch> batches) => string.Join('\n', batches.Select(batch => $"{batch} {batch.Started}"));
        Assert.Equal((Text(plan.Batches), Text(plan.History)), (Text(read.Batches), Text(read.History)));
        Assert.Equal(["never"], read.Withdrawn);
        Assert.Empty(read.Unscheduled);
        Assert.Empty(account.Warnings);
    }

    [Theory]
    [InlineData(".csv")]
    [InlineData(".xlsx")]
    public void A_batch_whose_jobs_have_left_the_problem_keeps_its_family(string extension)
    {
        var before = OfText("Job,Recipe,Hours\nH,hot,4\nC,cold,2").Problem;
        var plan = new Schedule { Batches = [new("M1", 0, 4, "hot", ["H"]), new("M1", 10, 12, "cold", ["C"])] };
        var read = ScheduleFile.Read(Sample.Written(before, plan, extension), OfText("Job,Recipe,Hours\nC,cold,2").Problem);
        Assert.Equal(["hot", "cold"], read.Batches.Select(batch => batch.Family));
    }

    [Theory]
    [InlineData("late-batch", 1, "2027-01-04T09:00", "01-04 14:00; 01-04 17:00")]
    [InlineData("overtime", null, "2027-01-05T06:00", "01-04 23:00")]
    [InlineData("pin-in-the-past", null, "2027-01-04T08:00", "01-04 12:00; 01-04 16:00")]
    public void What_has_happened_stands_in_a_replan(string name, int? capacity, string now, string ends)
    {
        var reading = OfPath(Sample.PathOf("replanning", name + ".csv"), Plain with { Capacity = capacity, Now = now });
        var previous = Sample.PathOf("replanning", name + ".plan.csv");
        var plan = Scheduler.Solve(reading.Problem, new()
        {
            Iterations = 2_000,
            Threads = 1,
            Now = reading.Account.Now,
            Previous = File.Exists(previous) ? ScheduleFile.Read(previous, reading.Problem) : null,
        }).Schedule;
        Assert.Equal(ends, string.Join("; ", plan.Batches.Select(batch => reading.At(batch.End))));
    }
}
