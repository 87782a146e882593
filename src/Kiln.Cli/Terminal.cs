using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace Kiln.Cli;

/// <summary>A command's surroundings: its streams, its clock and Ctrl-C. Results go to Output, and all else to Error.</summary>
internal sealed class Terminal : InvocationConfiguration
{
    private static readonly List<PosixSignalRegistration> Signals = [];
    private readonly long began = Stopwatch.GetTimestamp();

    public Terminal(Stream output, Stream error)
    {
        (OutputStream, Output, Error) = (output, Writer(output), Writer(error));
        (EnableDefaultExceptionHandler, ProcessTerminationTimeout) = (false, null);
    }

    /// <summary>Standard output, for results that are written as bytes.</summary>
    public Stream OutputStream { get; }

    /// <summary>Whether a person watches standard error, so that a line there can be redrawn.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>The columns that output may fill.</summary>
    public int Width { get; init; } = 100;

    /// <summary>What the process had spent before this was made.</summary>
    public TimeSpan StartUp { get; init; }

    public Lazy<CancellationToken> Interrupt { private get; init; } = new(() => CancellationToken.None);

    /// <summary>
    /// Set by Ctrl-C, a termination signal or a lack of memory. Until a command asks for this, and the second time, a signal
    /// ends the process.
    /// </summary>
    public CancellationToken Cancellation => Interrupt.Value;

    /// <summary>The time since the process began.</summary>
    public TimeSpan Elapsed => StartUp + Stopwatch.GetElapsedTime(began);

    public static Terminal Of(ParseResult parse) => (Terminal)parse.InvocationConfiguration;

    public static Terminal OfProcess(bool watchesMemory)
    {
        // The runtime starts on one thread, so its processor time tells its age, and far more cheaply than Process does.
        var startUp = Environment.CpuUsage.TotalTime;
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected) Console.OutputEncoding = new UTF8Encoding(false);
        return new(Console.OpenStandardOutput(), Console.OpenStandardError())
        {
            StartUp = startUp < TimeSpan.FromSeconds(0.2) ? startUp : TimeSpan.FromSeconds(0.2),
            IsInteractive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb",
            Width = Console.IsOutputRedirected || Console.WindowWidth <= 0 ? 100 : Math.Clamp(Console.WindowWidth - 1, 40, 160),
            Interrupt = new(() => ListenForSignals(watchesMemory)),
        };
    }

    public void Warn(string message) => Error.WriteLine($"warning: {Wording.Printable(message)}");

    /// <summary>A run's warnings, then the options that would settle them.</summary>
    public void Warn(IEnumerable<string> warnings, IEnumerable<Remedy> remedies)
    {
        foreach (var warning in warnings) Warn(warning);
        foreach (var remedy in remedies) Error.WriteLine($"  {OptionWording.Command.Sentence(remedy)}");
    }

    private static InvariantWriter Writer(Stream stream) => new(stream) { AutoFlush = true };

    private static CancellationToken ListenForSignals(bool watchesMemory)
    {
        var source = new CancellationTokenSource();
        Signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop));
        Signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop));
        if (watchesMemory) MemoryWatch.Begin(source);
        return source.Token;

        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = !source.IsCancellationRequested;
            source.Cancel();
        }
    }

    private sealed class InvariantWriter(Stream stream) : StreamWriter(stream, new UTF8Encoding(false), 1 << 12, leaveOpen: true)
    {
        public override IFormatProvider FormatProvider => CultureInfo.InvariantCulture;
    }
}
