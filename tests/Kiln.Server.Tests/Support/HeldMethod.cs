using System.Collections.Concurrent;
using Kiln.Dispatching;
using Kiln.Evaluation;
using Kiln.Instances;
using Kiln.Solving;

namespace Kiln.Server.Tests;

/// <summary>
/// A method that a test steers: it offers a batch for each job, waits to be released, and then offers a rule's plan.
/// </summary>
internal sealed class HeldMethod : Method
{
    private readonly TaskCompletionSource released = new();

    public override string Name => "held";

    public override string Summary => "Waits for the test.";

    public override bool FindsFronts => true;

    public override IReadOnlyList<MethodParameter> Parameters => [new("fault", "false", "Whether it throws once released.")];

    public ConcurrentQueue<(SolveContext Context, bool IsOnPool)> Calls { get; } = [];

    /// <summary>The idle time before its first plan, in ticks.</summary>
    public long Delay { get; init; }

    public void Release() => released.TrySetResult();

    internal override Rules Honours => Rules.All;

    internal override IReadOnlyList<Measure> Measures => Enum.GetValues<Measure>();

    internal override void Solve(SolveContext context)
    {
        Calls.Enqueue((context, Thread.CurrentThread.IsThreadPoolThread));
        context.Offer(OneByOne(context.Instance, Delay));
        Task.WaitAny(released.Task, Task.Delay(Timeout.Infinite, context.Budget.Cancellation));
        if (context.Budget.Cancellation.IsCancellationRequested) return;
        if (context.Settings.Flag("fault", false)) throw new InvalidOperationException("An inner detail.");
        Dispatcher.Start(context);
    }

    internal override void FindFront(FrontContext context)
    {
        foreach (var delay in new[] { 0, 10 }) context.Offer(OneByOne(context.Instance, context.Instance.ToTicks(delay)));
    }

    private static Plan OneByOne(Instance instance, long start)
    {
        var batches = new List<PlannedBatch>();
        for (var job = 0; job < instance.JobCount; job++)
            batches.Add(instance.Batch(0, job == 0 ? start : batches[^1].End, [job]));
        return new(instance, batches);
    }
}
