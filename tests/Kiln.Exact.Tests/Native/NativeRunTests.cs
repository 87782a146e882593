using Kiln.Exact.Native;

namespace Kiln.Exact.Tests.Native;

public class NativeRunTests
{
    [Fact]
    public async Task A_solver_that_will_not_stop_is_left_behind_and_no_longer_heard()
    {
        var started = new TaskCompletionSource();
        var release = new TaskCompletionSource();
        var ended = new TaskCompletionSource<bool>();
        var heard = new List<string>();
        NativeRun.Run(new(new(null, null, default), 1, () => started.Task.IsCompleted), run =>
        {
            run.Post(() =>
            {
                heard.Add("early");
                started.SetResult();
            });
            release.Task.Wait();
            run.Post(() => heard.Add("late"));
            ended.SetResult(run.IsStopped);
        });
        release.SetResult();
        Assert.True(await ended.Task);
        Assert.Equal(["early"], heard);
    }

    [Fact]
    public void A_missing_library_is_told_from_other_faults()
    {
        var limits = new SolverLimits(new(null, null, default), 1, () => false);
        Assert.Throws<NativeLibraryException>(
            () => NativeRun.Run(limits, _ => throw new TypeInitializationException("Sat", new DllNotFoundException())));
        Assert.Throws<InvalidOperationException>(() => NativeRun.Run(limits, _ => throw new InvalidOperationException()));
    }
}
