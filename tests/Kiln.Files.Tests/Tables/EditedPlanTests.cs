using System.Text;
using ClosedXML.Excel;
using static Kiln.Files.Tests.Sample;

namespace Kiln.Files.Tests;

public sealed class EditedPlanTests
{
    private static readonly Problem Problem = Jobs("""
        Lot,Duration,Ready,Due,Customer
        007,2,2026-03-04 06:00,2026-03-04 07:30,Acme
        B,3,2026-03-04 06:00,,
        C,1,2026-03-04 06:00,,
        """);

    private static readonly Schedule Plan =
        new() { Batches = [new("M1", 0, 3, null, ["007", "B"])], Unscheduled = [new("C", "No room.")] };

    [Fact]
    public void A_csv_plan_has_a_row_for_each_job_with_the_users_own_columns()
    {
        var lines = Encoding.UTF8.GetString(Written(Problem, Plan, ".csv").Content).Split("\r\n");
        Assert.Equal("Job,Batch,Machine,Start,End,Family,Size,Release,Due,Weight,Tardiness (hours),Reason,Customer", lines[0]);
        Assert.Equal("007,1,M1,2026-03-04T06:00:00,2026-03-04T09:00:00,,1,2026-03-04T06:00:00,2026-03-04T07:30:00,1,1.5,,Acme",
            lines[1]);
        Assert.Equal("C,,,,,,1,2026-03-04T06:00:00,,1,,No room.,", lines[3]);
    }

    [Theory]
    [InlineData("04/03/2026")]
    [InlineData("3/4/2026")]
    public void A_plan_saved_again_by_a_spreadsheet_keeps_its_ids_and_dates(string day)
    {
        var plan = ScheduleFile.Read(Text("plan.csv", $"Lot;Furnace;Start\nB;m1;{day} 6:00\nC;M2;{day} 8:30\n7;M1;{day} 6:00"),
            Problem);
        Assert.Equal(["M1 0 to 3: B, 007", "M2 2.5 to 3.5: C"], plan.Batches.Select(batch => batch.ToString()));
        Assert.True(Checker.Check(Problem, plan).IsValid);
    }

    [Theory]
    [InlineData("46085.5")]
    [InlineData("6")]
    public void A_number_is_a_date_that_lost_its_format_or_else_counts_from_time_0(string start) =>
        Assert.Equal(6, ScheduleFile.Read(Text("plan.csv", $"Job,Machine,Start\nB,M1,{start}"), Problem).Batches[0].Start);

    [Fact]
    public void An_end_that_the_planner_gives_is_left_for_the_checker()
    {
        var plan = ScheduleFile.Read(Text("plan.csv", "Machine,Start,End,Jobs\nM1,0,1,007; B; C"), Problem);
        Assert.Equal(1, plan.Batches[0].End);
        Assert.False(Checker.Check(Problem, plan).IsValid);
    }

    [Fact]
    public void An_edit_on_either_sheet_of_a_workbook_counts()
    {
        var byBatch = Edit(book => book.Worksheet("Batches").Cell("B2").Value = "M2");
        Assert.Equal("M2 0 to 3: 007, B", Assert.Single(byBatch.Batches).ToString());
        Assert.Equal(Plan.Unscheduled, byBatch.Unscheduled);

        var byJob = Edit(book => book.Worksheet("Jobs").Fill(4, ["C", Blank.Value, "M1", new DateTime(2026, 3, 4, 6, 0, 0)]));
        Assert.Equal("M1 0 to 3: 007, B, C", Assert.Single(byJob.Batches).ToString());
        Assert.Empty(byJob.Unscheduled);
    }

    [Fact]
    public void Edits_on_both_sheets_that_disagree_are_refused() =>
        Assert.Contains("first for job \"007\"", Refusal(() => Edit(book =>
    {
        book.Worksheet("Batches").Cell("B2").Value = "M2";
        book.Worksheet("Jobs").Cell("C3").Value = "M2";
    })));

    [Theory]
    [InlineData("Job,Machine,Start\nB,M1,noon", "plan.csv, row 2, column C \"Start\": \"noon\" is not a time.")]
    [InlineData("Lot,Duration\nB,1", "This is not a plan.")]
    public void A_plan_that_cannot_be_read_is_refused(string text, string expected) =>
        Assert.Contains(expected, Refusal(() => ScheduleFile.Read(Text("plan.csv", text), Problem)));

    [Fact]
    public void A_front_lists_its_points_and_in_a_workbook_their_batches()
    {
        Schedule Point(decimal makespan, decimal cost) =>
            Plan with
            {
                Measures = new Dictionary<Measure, decimal>
                {
                    [Measure.EnergyCost] = cost,
                    [Measure.Makespan] =
                makespan
                }
            };
        var front = new Front
        {
            Objectives = [Measure.Makespan, Measure.EnergyCost],
            Schedules =
            [Point(3, 100), Point(4, 20.5m), Point(9, 10)]
        };
        var found = new FrontResult { Front = front, Warnings = ["The prices end early."] };
        Assert.Contains(found.Warnings[0],
            Encoding.UTF8.GetString(Bytes(stream => ScheduleFile.Write(Problem, found, stream, ".html"))));
        Assert.Equal("Point,makespan,energyCost,Batches,Unscheduled,Knee\r\n1,3,100,1,1,\r\n2,4,20.5,1,1,yes\r\n3,9,10,1,1,\r\n",
            Encoding.UTF8.GetString(Bytes(stream => ScheduleFile.Write(Problem, found, stream, ".csv"))));

        NamedContent file = new("front.xlsx", Bytes(stream => ScheduleFile.Write(Problem, found, stream, ".xlsx")));
        Assert.Contains("whole front", Refusal(() => ScheduleFile.Read(file, Problem)));
        var one = ScheduleFile.Read(Workbook(book => book.Worksheet("Batches").Rows(3, 4).Delete(), file), Problem);
        Assert.Equal("M1 0 to 3: 007, B", Assert.Single(one.Batches).ToString());
    }

    private static Schedule Edit(Action<XLWorkbook> edit) =>
        ScheduleFile.Read(Workbook(edit, Written(Problem, Plan, ".xlsx")), Problem);
}
