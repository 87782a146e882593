using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Kiln.Server.Tests;

/// <summary>The real command as a process of its own, which a test can kill.</summary>
internal sealed partial class KilnProcess : IDisposable
{
    private readonly ConcurrentQueue<string> log = [];
    private readonly Process process;

    public KilnProcess(string? postgres, params string[] arguments)
        : this(postgres, arguments, _ => { })
    {
    }

    public KilnProcess(string? postgres, string[] arguments, Action<ProcessStartInfo> change)
    {
        var start = new ProcessStartInfo(Command[0], [Command[1], .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["KILN_POSTGRES"] = postgres, ["KILN_API_KEY"] = null, ["KILN_READ_KEY"] = null },
        };
        change(start);
        process = Process.Start(start)!;
        process.ErrorDataReceived += (_, line) => log.Enqueue(line.Data ?? "");
        process.BeginErrorReadLine();
    }

    public static string[] Command { get; } =
        [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH")
            ?? "dotnet", Path.Combine(AppContext.BaseDirectory, "Kiln.Cli.dll")];

    public int Id => process.Id;

    public string Log => string.Join('\n', log);

    /// <summary>Waits for its greeting, and returns the address in it, if any.</summary>
    public async Task<string> Ready()
    {
        var greeting = await process.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2));
        if (greeting is null) Assert.Fail($"It exited with {await Exited()}: {Log}");
        return Address().Match(greeting).Value;
    }

    public async Task<int> Exited()
    {
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
        return process.ExitCode;
    }

    /// <summary>Ends it as a power cut would: it gets no chance to store or say anything.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    /// <summary>Sends SIGTERM to processes that a test has started.</summary>
    public static void Terminate(params int[] ids)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {string.Join(' ', ids)}"]);
        kill.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    [GeneratedRegex(@"http://\S+")]
    private static partial Regex Address();
}
