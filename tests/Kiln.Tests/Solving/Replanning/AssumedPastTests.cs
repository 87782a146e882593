using Kiln.Files;
using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Solving;

public class AssumedPastTests
{
    private static readonly ProblemData TwoLots = With(Lot("J1") with { Due = 0 }, Lot("J2", "cool") with { Due = 20 });

    [Fact]
    public void A_schedule_in_memory_replans_as_a_file_does_when_time_0_has_moved()
    {
        var previous = Scheduler.Solve(Read("time-zero-moves.json"), Brief).Schedule;
        var schedule = Scheduler.Solve(Read("time-zero-moves.after.json"), Brief with { Previous = previous, Now = 1 }).Schedule;
        Assert.Equal((0, 4, 0), (schedule.BatchOf("B").Start, schedule.BatchOf("C").Start, schedule.Run!.MovedJobs));

        static Problem Read(string name) => ProblemFile.Read(Path.Combine(Paths.Root, "tests", "replanning", name));
    }

    [Fact]
    public void A_batch_cannot_have_begun_while_an_overrun_held_its_machine()
    {
        var result = Solve(TwoLots, PlanOf(Run("A", 0, 8, "J1"), Run("A", 4, 7, "J2")), now: 5);
        Assert.Equal((8, 8), (result.Schedule.BatchOf("J1").End, result.Schedule.BatchOf("J2").Start));
        Assert.Contains("busy until 8", Assert.Single(result.Warnings));
    }

    [Theory]
    [InlineData(1, 5, true)]
    [InlineData(3.5, 0, false)]
    public void A_real_start_overrules_the_batch_that_was_planned_then_unless_that_was_nearly_done(
        double realStart, double expected, bool warns)
    {
        var real = Run("A", (decimal)realStart, (decimal)realStart + 3, "J2") with { Started = true };
        var result = Solve(TwoLots, PlanOf(Run("A", 0, 4, "J1"), real), now: 5);
        Assert.Equal(((decimal)expected, warns), (result.Schedule.BatchOf("J1").Start, result.Warnings.Count > 0));
    }

    [Fact]
    public void A_longer_duration_in_the_problem_lengthens_the_running_batch_of_an_unedited_plan()
    {
        var previous = Scheduler.Solve(new(TwoLots), Brief).Schedule;
        var result = Solve(TwoLots with { Jobs = [TwoLots.Jobs[0] with { Duration = 9 }, TwoLots.Jobs[1]] }, previous, now: 2);
        Assert.Equal((9, 9), (result.Schedule.BatchOf("J1").End, result.Schedule.BatchOf("J2").Start));
    }

    [Fact]
    public void A_typed_end_that_is_early_holds_in_later_replans_and_is_pointed_out_once()
    {
        var first = Solve(TwoLots, PlanOf(Run("A", 0, 3, "J1"), Run("A", 4, 7, "J2")), now: 1);
        Assert.Contains("would take until 4", Assert.Single(first.Warnings));
        var second = Solve(TwoLots, first.Schedule, now: 2);
        Assert.Equal((3, 0), (second.Schedule.BatchOf("J1").End, second.Warnings.Count));
    }

    [Fact]
    public void No_setup_is_under_way_behind_a_batch_that_was_never_loaded()
    {
        var data = TwoLots with
        {
            Machines = [Oven with { InitialFamily = "hot" }],
            Setups = [new() { From = "hot", To = "cool", Duration = 2 }],
            Started = [],
        };
        Assert.Equal(5, Solve(data, PlanOf(Run("A", 0, 4, "J1"), Run("A", 6, 9, "J2")), now: 5).Schedule.BatchOf("J1").Start);
    }

    private static SolveResult Solve(ProblemData data, Schedule previous, decimal now) =>
        Scheduler.Solve(new(data), Brief with { Previous = previous, Now = now });
}
