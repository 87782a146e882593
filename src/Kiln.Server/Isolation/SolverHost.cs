using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using Kiln.Server.Runs;
using Kiln.Server.Store;

namespace Kiln.Server.Isolation;

/// <summary>
/// The main loop of a solver process. It takes runs one at a time on standard input, and answers on a pipe of its own,
/// because native solvers print to standard output.
/// </summary>
internal sealed class SolverHost(MethodCatalog catalog, Stream replies)
{
    private readonly InProcessSolver solver = new(catalog);

    /// <summary>Serves until the service closes standard input, or dies, and then ends the process.</summary>
    public static void Run(MethodCatalog catalog, string pipeHandle)
    {
        // Ctrl-C and systemd signal the whole group. The service then asks for the last plan, and ends this process itself.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = true);
        using var requests = Console.OpenStandardInput();
        using var replies = new AnonymousPipeClientStream(PipeDirection.Out, pipeHandle);
        OutOfMemoryKiller.PreferThisProcess();
        new SolverHost(catalog, replies).Serve(requests);

        // An orderly exit would unload native libraries under a solver that is still running.
        using var self = Process.GetCurrentProcess();
        self.Kill();
    }

    private void Serve(Stream requests)
    {
        WarmUp();
        new Message(MessageKind.Ready).Write(replies);
        CancellationTokenSource? stop = null;
        while (Message.Read(requests) is { } message)
        {
            if (message.Request is not { } request)
            {
                stop?.Cancel();
                continue;
            }

            stop?.Dispose();
            stop = new();
            var token = stop.Token;
            new Thread(() => Solve(request, token).Write(replies)) { IsBackground = true, Name = "Kiln run" }.Start();
        }
    }

    private Message Solve(SolveRequest request, CancellationToken stop)
    {
        try
        {
            var result = solver.Solve(
                request, plan => new Message(MessageKind.Improved) { Snapshot = plan }.Write(replies), stop, default);
            return new(MessageKind.Done) { Snapshot = result };
        }
        catch (InputException refusal)
        {
            return new(MessageKind.Refused) { Text = string.Join(' ', refusal.Errors) };
        }
        catch (Exception fault)
        {
            var kind = ProcessMemory.RanOut(fault) ? MessageKind.OutOfMemory : MessageKind.Faulted;
            return new(kind) { Text = fault.ToString() };
        }
    }

    /// <summary>Solves a toy by the path of a real run, so that the first of those does not wait for code to compile.</summary>
    private void WarmUp()
    {
        var problem = Documents.Write(Hosting.WarmUp.Toy());
        foreach (var method in new[] { "auto", "search" })
        {
            var run = new Run { Method = method, Time = 0.05 };
            var input = new RunInput { Id = run.Id, Problem = problem, Settings = "{}" };
            using var buffer = new MemoryStream();
            new Message(MessageKind.Solve) { Request = new(run, input, null, 1) }.Write(buffer);
            buffer.Position = 0;
            var result = solver.Solve(Message.Read(buffer)!.Request!, _ => { }, default, default);
            new Message(MessageKind.Done) { Snapshot = result }.Write(Stream.Null);
        }
    }
}
