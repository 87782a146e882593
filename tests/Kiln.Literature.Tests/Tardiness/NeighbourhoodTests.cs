using Kiln.Literature.Tardiness;

namespace Kiln.Literature.Tests.Tardiness;

public class NeighbourhoodTests
{
    private const string Before = "012 3 4 5|6 78";
    private static readonly Example Nine = new([3, 2], [2], [.. Enumerable.Repeat(new Lot(0, 0), 9)]);

    [Fact]
    public void SplitBatch_puts_part_of_a_batch_on_another_machine()
    {
        Assert.Equal("0 3 4 5|6 12 78", After(shaking => shaking.Split(new(0, 0), 2, new(1, 1))));
        Assert.Null(After(shaking => shaking.Split(new(0, 1), 1, new(1, 1))));
    }

    [Fact]
    public void MoveBatch_moves_a_batch_to_any_machine_that_has_room_for_it()
    {
        Assert.Equal("012 4 5|6 78 3", After(shaking => shaking.Move(new(0, 1), 1, new(1, 2), reverse: false)));
        Assert.Equal("3 4 012 5|6 78", After(shaking => shaking.Move(new(0, 0), 1, new(0, 2), reverse: false)));
        Assert.Null(After(shaking => shaking.Move(new(0, 0), 1, new(1, 0), reverse: false)));
    }

    [Fact]
    public void MoveSeq_moves_a_run_or_what_is_left_of_it_in_either_direction()
    {
        Assert.Equal("012 5|6 4 3 78", After(shaking => shaking.Move(new(0, 1), 2, new(1, 1), reverse: true)));
        Assert.Equal("012 3|4 5 6 78", After(shaking => shaking.Move(new(0, 2), 3, new(1, 0), reverse: false)));
    }

    [Fact]
    public void SwapBatch_exchanges_batches_that_both_machines_can_take()
    {
        Assert.Equal("012 3 78 5|6 4", After(shaking => shaking.Exchange(new(0, 2), new(1, 1), 1)));
        Assert.Null(After(shaking => shaking.Exchange(new(1, 1), new(0, 0), 1)));
        Assert.Null(After(shaking => shaking.Exchange(new(0, 1), new(0, 2), 1)));
    }

    [Fact]
    public void SwapSeq_exchanges_runs_that_may_differ_in_length() =>
        Assert.Equal("012 78|6 3 4 5", After(shaking => shaking.Exchange(new(0, 1), new(1, 1), 3)));

    [Fact]
    public void A_shake_repeats_its_step_and_keeps_every_job()
    {
        foreach (var (kind, seed) in Enum.GetValues<Neighbourhood>()
            .SelectMany(kind => Enumerable.Range(0, 20).Select(seed => (kind, seed))))
        {
            var schedule = Nine.Schedule(Before);
            new Shaking(Nine.FamilyProblem, schedule, seed).Shake(kind, 2);
            Assert.Equal("012345678", string.Concat(Example.Show(schedule).Where(char.IsDigit).Order()));
            Assert.Equal(kind == Neighbourhood.SplitBatch ? 8 : 6, schedule.Sequences.Sum(sequence => sequence.Count));
            Assert.All(schedule.Sequences[1], batch => Assert.InRange(batch.Count, 1, 2));
        }
    }

    [Theory]
    [InlineData(0, "0 1|3 2")]
    [InlineData(6, "0 1 2 3|")] // Job 3 could start no earlier elsewhere.
    public void Balancing_moves_last_batches_while_they_start_earlier(int release, string expected)
    {
        var example = new Example([1, 1], [2], new(0, 0), new(0, 0), new(0, 0), new(0, 0, Release: release));
        var schedule = example.Schedule("0 1 2 3|");
        new LocalSearch(example.FamilyProblem, schedule).Balance();
        Assert.Equal(expected, Example.Show(schedule));
    }

    [Fact]
    public void Job_insert_may_delay_a_batch_to_be_rid_of_another()
    {
        // Job 0 is not late at 5, and job 1 then ends at 5 and not at 8.
        var example = new Example([2], [4], new(0, 5), new(0, 5, Release: 1));
        Assert.Equal(("10", 0), AfterPass(example, "0 1", LocalSearch.Step.JobInsert));
    }

    [Fact]
    public void Job_swap_sees_the_gain_of_an_earlier_start()
    {
        // Jobs 1 and 2 are never late, but without job 1 the first batch starts at 0.
        var example = new Example([2], [4], new(0, 4), new(0, 99, Release: 3), new(0, 99), new(0, 99));
        Assert.Equal(("02 13", 0), AfterPass(example, "01 23", LocalSearch.Step.JobSwap));
    }

    [Fact]
    public void Batch_swap_exchanges_batches_of_one_family_only()
    {
        var example = new Example([2], [4, 4], new(0, 99), new(1, 0), new(0, 4), new(0, 4));
        Assert.Equal(("23 1 0", 8), AfterPass(example, "0 1 23", LocalSearch.Step.BatchSwap));
    }

    [Fact]
    public void The_local_searchs_shortcuts_miss_no_move_that_pays()
    {
        var rng = new Rng(3);
        for (var round = 0; round < 300; round++)
        {
            var example = new Example([3, 2], [2, 5],
                [.. Enumerable.Range(0, 10).Select(
                    job => new Lot(job / 7, rng.Between(0, 20), rng.Between(1, 5), rng.Between(0, 14)))]);
            var text = "01 7 23 4|56 89";
            for (var improved = true; improved;)
            {
                var schedule = example.Schedule(text);
                var search = new LocalSearch(example.FamilyProblem, schedule);
                var before = schedule.Cost();
                improved = Enum.GetValues<LocalSearch.Step>().Any(search.Pass);
                text = Example.Show(schedule);
                Assert.Equal(example.Schedule(text).Cost(), schedule.Cost());
                Assert.Equal(improved, schedule.Cost() < before);
            }

            var least = example.Schedule(text).Cost();
            Assert.All(Neighbours(text).Select(example.Schedule).Where(IsAllowed), other => Assert.True(other.Cost() >= least));
        }

        static bool IsAllowed(VnsSchedule schedule) => schedule.Sequences.SelectMany(sequence => sequence).All(batch =>
            schedule.Fits(batch, batch.Machine) && batch.Jobs.ToArray().All(job => job / 7 == batch.Family));
    }

    private static IEnumerable<string> Neighbours(string text) =>
        from one in "0123456789"
        from other in "0123456789"
        where one != other && (one < '7') == (other < '7')
        from neighbour in new[]
        {
            text.Replace(one, '_').Replace(other, one).Replace('_', other),
            text.Replace($"{one}", "", StringComparison.Ordinal).Replace($"{other}", $"{other}{one}", StringComparison.Ordinal),
        }
        select neighbour;

    private static (string, double) AfterPass(Example example, string text, LocalSearch.Step step)
    {
        var schedule = example.Schedule(text);
        Assert.True(new LocalSearch(example.FamilyProblem, schedule).Pass(step));
        return (Example.Show(schedule), schedule.Cost());
    }

    /// <summary>The timetable after a move, or null where the move is refused.</summary>
    private static string? After(Func<Shaking, bool> move)
    {
        var schedule = Nine.Schedule(Before);
        if (move(new(Nine.FamilyProblem, schedule, 1))) return Example.Show(schedule);
        Assert.Equal(Before, Example.Show(schedule));
        return null;
    }
}
