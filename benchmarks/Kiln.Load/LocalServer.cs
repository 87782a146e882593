using System.Diagnostics;

namespace Kiln.Load;

/// <summary>The real command, serving on a free loopback port from an empty folder.</summary>
internal sealed class LocalServer : IDisposable
{
    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("kiln-load-");
    private readonly Process process;

    public LocalServer()
    {
        string[] arguments = [Path.Combine(AppContext.BaseDirectory, "Kiln.Cli.dll"), "serve", "--urls", "http://127.0.0.1:0",
            "--data", data.FullName];
        var start = new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.Remove("KILN_POSTGRES");
        start.Environment.Remove("KILN_API_KEY");
        process = Process.Start(start)!;
        process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data?.Contains("\"LogLevel\":\"Information\"", StringComparison.Ordinal) == false)
                Console.Error.WriteLine(line.Data);
        };
        process.BeginErrorReadLine();
    }

    public async Task<Uri> Ready()
    {
        var greeting =
            await process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("kiln serve did not start.");
        return new(greeting.Split(' ').Single(word => word.StartsWith("http://", StringComparison.Ordinal)));
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        data.Delete(recursive: true);
    }
}
