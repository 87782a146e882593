using System.Diagnostics;
using System.Runtime.InteropServices;
using Kiln.Exact.Linear;

namespace Kiln.Exact.Tests.Native;

public class HighsOutputTests
{
    private const string InChild = "KILN_TEST_PRINTS";

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate void Print(string text);

    /// <summary>It runs itself in a child process, which prints as a program that uses the library might.</summary>
    [Fact]
    public async Task The_solver_is_silenced_and_its_host_program_is_not()
    {
        if (Environment.GetEnvironmentVariable(InChild) is not null)
        {
            PrintFromEverywhere();
            return;
        }

        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] arguments = [typeof(HighsOutputTests).Assembly.Location, "-class", typeof(HighsOutputTests).FullName!];
        using var child = Process.Start(new ProcessStartInfo(dotnet, arguments)
        {
            RedirectStandardOutput = true,
            Environment = { [InChild] = "1" },
        })!;
        var output = await child.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        Assert.Contains("managed output", output, StringComparison.Ordinal);
        Assert.Contains("native output", output, StringComparison.Ordinal);
        Assert.DoesNotContain("Primal.Obj", output, StringComparison.Ordinal);
    }

    // The stray message comes only with certain rounding errors. This function of HiGHS always prints, through the same printf.
    private static void PrintFromEverywhere()
    {
        Call(HighsApi.Handle, "PDHG_Print_Header", "");
        var library = OperatingSystem.IsWindows() ? NativeLibrary.Load("ucrtbase.dll") : NativeLibrary.GetMainProgramHandle();
        Call(library, "puts", "native output");
        using var output = Console.OpenStandardOutput();
        output.Write("managed output\n"u8);
    }

    private static void Call(nint library, string function, string text) =>
        Marshal.GetDelegateForFunctionPointer<Print>(NativeLibrary.GetExport(library, function))(text);
}
