using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Kiln.Server.Tests;

/// <summary>A throwaway nginx or PgBouncer on a free loopback port, with its settings in a folder of its own.</summary>
internal sealed class Daemon : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private Process? process;

    public int Port { get; } = FreePort();

    public string Folder => folder.Path;

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>Gives the path of the settings as the last argument. Skips the test where the program is not installed.</summary>
    public async Task Start(string name, string settings, params string[] arguments)
    {
        var program = Path.Combine("/usr/sbin", name);
        Paths.Need(File.Exists(program), $"{program} is not installed.");
        var file = Path.Combine(Folder, "settings");
        await File.WriteAllTextAsync(file, settings);
        process = Process.Start(new ProcessStartInfo(program, [.. arguments, file]) { RedirectStandardError = true })!;
        var errors = process.StandardError.ReadToEndAsync();
        await Client.Eventually(IsListening, isListening => isListening || process.HasExited);
        if (process.HasExited) Assert.Fail(await errors);
    }

    public void Dispose()
    {
        process?.Kill();
        process?.WaitForExit();
        process?.Dispose();
        folder.Dispose();
    }

    private async Task<bool> IsListening()
    {
        using var client = new TcpClient();
        return await Record.ExceptionAsync(() => client.ConnectAsync(IPAddress.Loopback, Port)) is null;
    }
}
