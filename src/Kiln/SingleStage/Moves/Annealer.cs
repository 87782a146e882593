using System.Numerics;
using System.Runtime.CompilerServices;
using static Kiln.SingleStage.Layout;

namespace Kiln.SingleStage;

/// <summary>Simulated annealing on one layout. The moves are in the other parts of this class; none allocates.</summary>
internal sealed unsafe partial class Annealer
{
    private const int AllowanceCount = 1 << 12;
    private static readonly float[] Allowances =
        [.. Enumerable.Range(0, AllowanceCount).Select(i => (float)-Math.Log((i + 0.5) / AllowanceCount))];

    /// <summary>
    /// Where jobs follow slots, they trade at this share of the temperature: noise in the filling would hide which slots are
    /// good.
    /// </summary>
    private const double JobHeat = 0.15;

    private readonly Layout layout;
    private readonly Move* deck;
    private Rng rng;
    private bool ordersByDue;

    /// <summary>
    /// The most by which the move under trial may raise the cost. It is drawn first, so that a move can give up early.
    /// </summary>
    private double allowance;

    /// <summary>
    /// Bends acceptance towards full and nearly empty batches, since a batch only goes once its room has gathered in one place.
    /// </summary>
    private double packing;

    public Annealer(Layout layout, Rng rng)
    {
        (this.layout, this.rng) = (layout, rng);
        deck = layout.Arena.Take<Move>(MoveMix.DeckSize);
        pool = (JobState**)layout.Arena.Take<nint>(PoolLimit);
        ordered = (JobState**)layout.Arena.Take<nint>(PoolLimit);
        keys = layout.Arena.Take<int>(PoolLimit + 16);
        ranks = layout.Arena.Take<int>(PoolLimit + 16);
        chain = layout.Arena.TakeList(2 * Reach + 4);
        moved = layout.Arena.TakeList(MovedLimit);
        movedState = layout.Arena.Take<(double, double)>(MovedLimit);
        queue = layout.Arena.TakeList(layout.JobCount + 2);
        delays = layout.Arena.Take<double>(DelayLimit + 1);
        leastCosts = layout.Arena.Take<double>(DelayLimit + 1);
        chosenDelays = layout.Arena.Take<short>((RunLimit + 1) * DelayLimit);
        Prepare();
    }

    /// <summary>Called after each accepted move, where set.</summary>
    public Action? Accepted { get; set; }

    public Scale Scale { get; private set; }

    /// <summary>Chooses the moves for the layout's present costs.</summary>
    public void Prepare()
    {
        Scale = Scale.Of(layout);
        follows = MoveMix.JobsFollow(layout);
        ordersByDue = MoveMix.OrdersByDue(layout);
        usesHolds = layout.Costs.Energy > 0 || layout.Costs.Moved > 0;
        tradesInPlace = layout.Costs.Lateness == 0 && layout.Costs.Moved == 0 && !layout.Instance.Has(Rules.MachineDurations);
        MoveMix.Deal(layout, new(deck, MoveMix.DeckSize));
    }

    /// <summary>Tries this many moves at one temperature.</summary>
    [MethodImpl(Hot)]
    public void Run(int moves, double temperature)
    {
        var allowances = Allowances;
        packing = MoveMix.PackingPull(layout) * temperature;
        var jobTemperature = follows ? temperature * JobHeat : temperature;
        while (moves > 0)
        {
            // A few moves of one kind in a row keep the processor's branch prediction warm.
            var move = layout.BatchCount == 0 ? Move.Admit : deck[rng.Next(MoveMix.DeckSize)];
            var heat = move == Move.TradeJobs ? jobTemperature : temperature;
            for (var i = Math.Min(moves, 8); i > 0; i--, moves--)
            {
                var bits = rng.NextBits();
                allowance = heat * allowances[(int)bits & (AllowanceCount - 1)];
                if (layout.BatchCount == 0)
                {
                    Admit();
                    continue;
                }

                var batch = layout.Batches[(int)(((bits >> 32) * (uint)layout.BatchCount) >> 32)];
                switch (move)
                {
                    case Move.TradeJobs: TradeJobs(); break;
                    case Move.PassOn: PassOn(); break;
                    case Move.Repack: Repack(batch); break;
                    case Move.Split: Split(batch); break;
                    case Move.Dissolve: Dissolve(batch); break;
                    case Move.Relocate: Relocate(batch); break;
                    case Move.Swap: Swap(batch); break;
                    case Move.Exchange: Exchange(batch); break;
                    case Move.Requeue: Requeue(); break;
                    case Move.Rewait: Rewait(batch); break;
                    case Move.AddSlot: AddSlot(batch); break;
                    case Move.DropSlot: DropSlot(batch); break;
                    case Move.Admit: Admit(); break;
                    case Move.Shift: Shift(batch); break;
                    case Move.Reschedule: Reschedule(batch); break;
                    case Move.Retime when i == 1: Retime(batch); break;
                    case Move.GoHome: GoHome(batch); break;
                }
            }
        }
    }

    /// <summary>Prices the trial, and commits or discards it.</summary>
    [MethodImpl(Hot)]
    private void Decide()
    {
        if (ordersByDue) layout.SortByDue();
        if (layout.Price() <= allowance + (packing > 0 ? packing * layout.Packing() : 0)) Accept();
        else layout.Discard();
    }

    [MethodImpl(Inline)]
    private void Accept()
    {
        layout.Commit();
        Accepted?.Invoke();
    }

    [MethodImpl(Inline)]
    private bool Chance(int percent) => rng.Next(100) < percent;

    /// <summary>0, 1, 2 and so on, each half as likely as the one before.</summary>
    [MethodImpl(Inline)]
    private int Few() => BitOperations.TrailingZeroCount(rng.NextBits() | (1 << 12));

    /// <summary>Another index below <paramref name="count"/> (at least 2): mostly a near one, sometimes any.</summary>
    [MethodImpl(Inline)]
    private int Near(int index, int count, int farPercent)
    {
        var bits = rng.NextBits();
        var distance = 1 + BitOperations.TrailingZeroCount((bits >> 8) | (1 << 12));
        var other = index + (distance * ((((int)bits & 1) * 2) - 1));
        if ((uint)other < (uint)count && (bits >> 57) * 100 >= (ulong)farPercent * 128) return other;
        other = (2 * index) - other;
        if ((uint)other < (uint)count && (bits >> 57) * 100 >= (ulong)farPercent * 128) return other;
        other = rng.Next(count - 1);
        return other + (other >= index ? 1 : 0);
    }

    /// <summary>One of the machines that may take the job.</summary>
    [MethodImpl(Inline)]
    private Line* LineFor(JobState* job)
    {
        var bits = job->Machines;
        for (var skip = rng.Next(BitOperations.PopCount(bits)); skip > 0; skip--) bits &= bits - 1;
        return layout.Lines + BitOperations.TrailingZeroCount(bits);
    }

    [MethodImpl(Inline)]
    private JobState* AnyJobOf(BatchState* batch) => layout.JobsOf(batch)[rng.Next(batch->Count)];

    [MethodImpl(Inline)]
    private static double Room(BatchState* batch) => batch->Now.Line->MaxLoad[batch->Family] - batch->Draft->Load;
}
