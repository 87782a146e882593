using Kiln.Dispatching;
using Kiln.SingleStage;

namespace Kiln.Tests.SingleStage.Moves;

/// <summary>
/// What every move must do. A move's test class derives from this, and draws problems of the kind that it supports.
/// </summary>
public abstract class MoveTest
{
    private const int Seeds = 12;
    private const int Jobs = 24;

    internal const Rules Furnaces = Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Releases;

    /// <summary>Every rule under which a family has one duration, so that its batches are slots.</summary>
    internal const Rules SlotRules = Rules.Basic & ~Rules.JobDurations;

    internal abstract Type Kind { get; }

    internal virtual Rules Allowed => Rules.Basic;

    /// <summary>Null for any.</summary>
    internal virtual Measure[]? Measures => null;

    [Fact]
    public void It_gains_and_leaves_a_valid_plan_at_the_cost_that_it_priced()
    {
        var gains = 0L;
        for (var seed = 0; seed < Seeds; seed++)
        {
            using var state = Start(seed, out var previous);
            var annealer = new Annealer(state, new(seed));
            if (Isolate(annealer) is not { } move) continue;
            var x = state.Instance;
            annealer.Accepted = () =>
            {
                var plan = new Plan(x, state.Present());
                Assert.Equal(plan.Cost + (state.Costs.Moved * (previous?.Moved(plan) ?? 0)), state.Cost, 1e-6);
                StateAudit.Verify(state);
            };
            for (var round = 0; round < 4; round++)
            {
                annealer.Run(160, annealer.Temperatures.At(round % 2));
                Assert.Equal(state.Cost, (double)CheckedCost(state, previous), 1e-3);
            }

            Assert.InRange(move.Counts.Accepted, move.Counts.Gains, move.Counts.Tries);
            gains += move.Counts.Gains;
        }

        Assert.True(gains > 0, "The move never improved a plan.");
    }

    [Fact]
    public void It_allocates_nothing()
    {
        var tries = 0L;
        for (var seed = 0; seed < Seeds; seed++)
        {
            using var state = Start(seed, out _);
            var annealer = new Annealer(state, new(seed));
            if (Isolate(annealer) is not { } move) continue;
            annealer.Run(500, annealer.Typical.Largest);
            var before = GC.GetAllocatedBytesForCurrentThread();
            annealer.Run(500, annealer.Typical.Largest);
            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
            tries += move.Counts.Tries;
        }

        Assert.True(tries > 0, "The move supports none of the problems.");
    }

    [Fact]
    public void It_obeys_a_rule_that_only_the_gate_knows()
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            using var free = Start(seed, out var previous);
            var x = free.Instance;
            var start = free.Present();
            var home = start.SelectMany(batch => batch.Jobs.Select(job => (job, batch.Machine))).ToDictionary();
            var batchOf = start.Index().SelectMany(entry => entry.Item.Jobs.Select(job => (job, entry.Index))).ToDictionary();

            // The first plan keeps this rule: every third job stays on its machine, and apart from such jobs of other batches.
            bool Rule(int machine, ReadOnlySpan<int> jobs)
            {
                var bound = jobs.ToArray().Where(job => job % 3 == 0 && home.ContainsKey(job)).ToList();
                return bound.All(job => home[job] == machine && batchOf[job] == batchOf[bound[0]]);
            }

            using var state = new SearchState(x, Region.Whole(x, new(x, start)), free.Costs, previous, Rule);
            var annealer = new Annealer(state, new(seed));
            if (Isolate(annealer) is null) continue;
            annealer.Accepted = () => Assert.All(state.Present(), batch => Assert.True(Rule(batch.Machine, batch.Jobs)));
            annealer.Run(400, annealer.Typical.Largest);
        }
    }

    /// <summary>
    /// The state from which the move is tried: a dispatched plan, shuffled by all the moves, so that it can gain.
    /// </summary>
    internal virtual SearchState Start(int seed, out PreviousPlan? previous)
    {
        previous = null;
        var context = Contexts.For(RandomProblems.Draw(seed, Jobs, Allowed, Measures, machines: 3));
        Dispatcher.Start(context);
        var x = context.Instance;
        var state = new SearchState(x, Region.Whole(x, context.Best!), SearchCosts.Of(x));
        Shuffle(state, seed);
        return state;
    }

    internal static void Shuffle(SearchState state, int seed)
    {
        var annealer = new Annealer(state, new(seed, 1));
        annealer.Run(1_000, 10 * annealer.Typical.Largest);
    }

    private static decimal CheckedCost(SearchState state, PreviousPlan? previous)
    {
        var plan = new Plan(state.Instance, state.Present());
        return Contexts.Check(state.Instance, plan).Objective + (decimal)(state.Costs.Moved * (previous?.Moved(plan) ?? 0));
    }

    private Move? Isolate(Annealer annealer)
    {
        var move = annealer.Moves.Single(move => move.GetType() == Kind);
        if (!move.IsSupported) return null;
        annealer.UseOnly(move);
        return move;
    }
}
