using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>A job as a dive sees it: in steps of its grid, and costs in units of a mean weight times a mean duration.</summary>
internal struct Bid
{
    /// <summary>What the job pays to be run.</summary>
    public float Price;
    public float Release;

    /// <summary>Negative once the job has a batch. Only a <see cref="LoadKnapsack"/> reads it.</summary>
    public float LastStart;
    public float Due;
    public float Weight;

    /// <summary>How often the relaxed plan runs it; the prices seek to make this 1.</summary>
    public float Runs;

    /// <summary>What is left of the earlier changes of its price.</summary>
    public float Momentum;

    /// <summary>The most that it will pay.</summary>
    public float Ceiling;

    /// <summary>Moves the price towards one run.</summary>
    [MethodImpl(Jit.Inline)]
    public void Adjust(float step, float inertia, float leastPrice)
    {
        var push = step * float.MaxNative(-1, 1 - Runs);
        Momentum = (inertia * Momentum) + push;
        var price = Price + (inertia * Momentum) + push;
        Price = float.ClampNative(price, leastPrice, Ceiling);
        if (price != Price) Momentum = 0;
    }
}
