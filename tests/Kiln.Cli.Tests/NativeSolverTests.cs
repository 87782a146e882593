using System.Diagnostics;
using System.Text.Json;

namespace Kiln.Cli.Tests;

/// <summary>Native code writes past .NET's streams and loads once for a process, so these run the command as a process.</summary>
public sealed class NativeSolverTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    [Theory]
    [InlineData("mip")]
    [InlineData("mip-window")]
    public async Task Standard_output_is_json_alone(string method)
    {
        var (code, output, _) =
            await Run(AppContext.BaseDirectory, "solve", Paths.Case("epoch-seconds"), "--method", method, "--json");
        Assert.Equal(ExitCode.Done, code);
        using var schedule = JsonDocument.Parse(output);
        Assert.NotEqual(0, schedule.RootElement.GetProperty("batches").GetArrayLength());
    }

    [Fact]
    public async Task Without_the_native_libraries_only_the_methods_that_need_them_are_refused()
    {
        // The native libraries lie in subfolders, which are left behind.
        foreach (var file in Directory.GetFiles(AppContext.BaseDirectory)
            .Where(file => Path.GetExtension(file) is ".dll" or ".json"))
            File.Copy(file, sandbox.PathOf(Path.GetFileName(file)));
        var jobs = Enumerable.Range(0, 40).Select(job =>
            new { id = $"J{job}", size = 3 + (job * 7 % 11), duration = 1 + (job * job % 19) });
        var problem = sandbox.PathOf("sizes.json");
        File.WriteAllText(problem, JsonSerializer.Serialize(new { machines = new[] { new { id = "M", capacity = 20 } }, jobs }));

        var auto = await Run(sandbox.Folder, "solve", problem, "--iterations", "1300000", "--threads", "1");
        Assert.Equal(ExitCode.Done, auto.Code);
        Assert.Contains("planned without OR-Tools", auto.Error, StringComparison.Ordinal);
        foreach (var method in new[] { "cp-sat", "mip" })
        {
            var refused = await Run(sandbox.Folder, "solve", problem, "--method", method);
            Assert.Equal(ExitCode.BadInput, refused.Code);
            Assert.Contains("--method auto", refused.Error, StringComparison.Ordinal);
        }

        Assert.Equal(ExitCode.Done, (await Run(sandbox.Folder, "export", problem, "--out", sandbox.PathOf("model.lp"))).Code);
    }

    public void Dispose() => sandbox.Dispose();

    private static async Task<(int Code, string Output, string Error)> Run(string folder, params string[] arguments)
    {
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        using var process = Process.Start(new ProcessStartInfo(dotnet, [Path.Combine(folder, "Kiln.Cli.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return (process.ExitCode, await output, await error);
    }
}
