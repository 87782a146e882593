using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.IO.Pipes;
using Kiln.Server.Store;

namespace Kiln.Server.Isolation;

/// <summary>A child process that solves one run at a time. <see cref="SolverHost"/> is its other side.</summary>
internal sealed class SolverProcess : IRunSolver, IDisposable
{
    private const int KeptErrorLines = 40;
    private const int KilledExitCode = 128 + 9;

    /// <summary>What C++, the C library and .NET print before they abort for lack of memory.</summary>
    private static readonly string[] MemoryWords = ["bad_alloc", "cannot allocate memory", "out of memory", "OutOfMemory"];

    private static readonly string[] WithheldVariables = ["KILN_API_KEY", "KILN_READ_KEY", "KILN_POSTGRES", "NOTIFY_SOCKET"];

    // A process that started meanwhile would inherit this one's pipe, and hold it open after its death.
    private static readonly Lock Starting = new();

    private readonly Process process;
    private readonly AnonymousPipeServerStream replies;
    private readonly ConcurrentQueue<string> errorLines = [];
    private volatile SolverLostException? killedFor;

    /// <exception cref="SolverLostException">The command cannot be started.</exception>
    public SolverProcess(IReadOnlyList<string> command, long? maxMemory)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        };
        foreach (var name in WithheldVariables) start.Environment.Remove(name);

        // The debugger's files would stay in the temporary folder whenever the process is killed.
        start.Environment.TryAdd("DOTNET_EnableDiagnostics", "0");

        // The runtime then collects its garbage before that counts against the limit.
        if (maxMemory is { } bytes)
            start.Environment["DOTNET_GCHeapHardLimit"] = bytes.ToString("x", CultureInfo.InvariantCulture);
        lock (Starting)
        {
            replies = new(PipeDirection.In, HandleInheritability.Inheritable);
            start.ArgumentList.Add(replies.GetClientHandleAsString());
            try
            {
                process = Process.Start(start)!;
            }
            catch (Win32Exception fault)
            {
                replies.Dispose();
                throw new SolverLostException("The solver's process could not be started.", fault.Message) { MayRetry = true };
            }
            finally
            {
                replies.DisposeLocalCopyOfClientHandle();
            }
        }

        Id = process.Id;
        process.ErrorDataReceived += (_, line) => KeepErrorLine(line.Data);
        process.BeginErrorReadLine();
        process.BeginOutputReadLine();
    }

    public int Id { get; }

    public bool IsAlive => killedFor is null && !process.HasExited;

    public long Memory => ProcessMemory.Used(Id);

    /// <exception cref="SolverLostException">It died while it warmed up.</exception>
    public void WaitUntilReady()
    {
        var kills = OutOfMemoryKiller.Kills();

        // This side of the exchange has code to compile too.
        new Message(MessageKind.Stop).Write(process.StandardInput.BaseStream);
        if (Message.Read(replies) is null) throw CauseOfDeath(kills);
    }

    public Snapshot Solve(SolveRequest request, Action<Snapshot> improved, CancellationToken stop, CancellationToken abort)
    {
        var kills = OutOfMemoryKiller.Kills();
        var requests = process.StandardInput.BaseStream;
        using var aborting = abort.Register(() => Kill(new("The method did not stop when it was told to, and was ended.")));
        new Message(MessageKind.Solve) { Request = request }.Write(requests);
        using var stopping = stop.Register(() => new Message(MessageKind.Stop).Write(requests));
        while (Message.Read(replies) is { } reply)
        {
            switch (reply.Kind)
            {
                case MessageKind.Improved:
                    improved(reply.Snapshot!);
                    break;
                case MessageKind.Done:
                    return reply.Snapshot!;
                case MessageKind.Refused:
                    throw new InputException("", reply.Text!);
                case MessageKind.OutOfMemory:
                    throw Kill(SolverLostException.OutOfMemory("its process was refused more", reply.Text!));
                case MessageKind.Faulted:
                    throw Kill(new(SolverLostException.Unexpected, reply.Text!));
            }
        }

        throw CauseOfDeath(kills);
    }

    /// <summary>Ends the process. A run that it is solving fails with this reason, which is returned.</summary>
    public SolverLostException Kill(SolverLostException reason)
    {
        killedFor ??= reason;
        process.Kill();
        return reason;
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        replies.Dispose();
    }

    private void KeepErrorLine(string? line)
    {
        if (line is null) return;
        errorLines.Enqueue(line);
        if (errorLines.Count > KeptErrorLines) errorLines.TryDequeue(out _);
    }

    private SolverLostException CauseOfDeath(long earlierKills)
    {
        process.WaitForExit();
        if (killedFor is { } reason) return reason;
        var output = string.Join('\n', errorLines);
        if (process.ExitCode == KilledExitCode && OutOfMemoryKiller.Kills() > earlierKills)
            return SolverLostException.OutOfMemory("the system killed its process", output);
        if (MemoryWords.Any(words => output.Contains(words, StringComparison.OrdinalIgnoreCase)))
            return SolverLostException.OutOfMemory("its process was refused more", output);
        return new($"The solver's process ended with exit code {Wording.Number(process.ExitCode)}.", output) { MayRetry = true };
    }
}
