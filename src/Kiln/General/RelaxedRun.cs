using Kiln.Annealing;

namespace Kiln.General;

/// <summary>
/// A run of cooling in which waits may be too long. Tight limits leave few moves between valid plans, so it first ignores them,
/// and then charges ever more for them, and most for those that stay broken.
/// </summary>
internal sealed class RelaxedRun(GraphAnnealer annealer, Cooling cooling, WorkerBudget budget)
{
    /// <summary>The share of the run in which the limits are ignored.</summary>
    private const double FreeShare = 0.25;

    /// <summary>What a tick too long costs at the start and at the end, in ticks of a mean job's delay.</summary>
    private const double FirstPrice = 0.1;
    private const double LastPrice = 4;

    /// <summary>
    /// Over a whole run, the logarithm of a limit's weight rises by this while it is broken, and falls while kept.
    /// </summary>
    private const double Growth = 10;
    private const double Decay = 2.5;

    /// <summary>From this share on, weights grow so much faster until the run has passed a valid plan.</summary>
    private const double HurryFrom = 0.7;
    private const double Hurry = 4;

    /// <summary>Strides are those of a run of this length, so that weights follow the plan closely.</summary>
    private const long StrideBasis = 16_384;

    /// <summary>
    /// Cools as <see cref="Cooling.Cool"/> does. The annealer's best plan is valid; its present one may not be.
    /// </summary>
    public void Cool(double from, long moves, double untilShare)
    {
        var firstMove = budget.Moves;
        var firstShare = budget.Share;
        var hasBeenValid = false;
        annealer.IgnoreWaits();
        var before = 0.0;
        for (var strides = 1; !budget.IsOver; strides++)
        {
            var done = Math.Max((double)(budget.Moves - firstMove) / moves,
                (budget.Share - firstShare) / Math.Max(1e-9, untilShare - firstShare));
            if (done >= 1) break;
            if (done >= FreeShare)
            {
                var growth = Growth * (done > HurryFrom && !hasBeenValid ? Hurry : 1);
                var waits = annealer.ChargeForWaits(FirstPrice * Math.Pow(LastPrice / FirstPrice, done));
                waits.Reweigh(Math.Exp(growth * (done - before)), Math.Exp(-Decay * (done - before)));
                hasBeenValid |= waits.Broken == 0;
            }

            before = done;
            cooling.RunStride(Math.Min(moves, StrideBasis), annealer.Temperatures.At(from + ((1 - from) * done)));
            annealer.AfterStride(strides);
            cooling.Paused?.Invoke();
        }
    }
}
