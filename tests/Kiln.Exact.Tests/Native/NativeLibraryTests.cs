using System.Reflection;
using Kiln.Exact.Native;

namespace Kiln.Exact.Tests.Native;

public class NativeLibraryTests
{
    // The offsets are as llvm-objdump lists them. An upgrade of OR-Tools moves them, and may bring other ways to print.
    [Theory]
    [InlineData("linux-x64", "libhighs.so.1", "printf", 0x442158)]
    [InlineData("linux-arm64", "libhighs.so.1", "puts", 0x3C0468)]
    [InlineData("osx-x64", "libhighs.1.dylib", "puts", 0x3D03F8)]
    [InlineData("osx-arm64", "libhighs.1.dylib", "puts", 0x33C3F0)]
    [InlineData("win-x64", "highs.dll", "__stdio_common_vfprintf", 0x4AF748)]
    public void The_print_functions_are_found_in_the_library_of_each_system(string system, string file, string name, long offset)
    {
        var packages = Assembly.GetExecutingAssembly().GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(entry => entry.Key == "Packages").Value!;
        var path = Path.Combine(packages, $"google.ortools.runtime.{system}", "9.15.6755", "runtimes", system, "native", file);
        Paths.Need(File.Exists(path), $"{path} is absent.");
        var imports = ImportTable.Of(File.ReadAllBytes(path));
        Assert.Contains(new(name, offset), HighsOutput.Printing(imports));
    }

    [Theory]
    [InlineData(null, "has none")]
    [InlineData("14.29", "has 14.29")]
    [InlineData("14.43", "has 14.43")]
    public void An_old_visual_cpp_runtime_is_named_with_its_mend(string? installed, string expected)
    {
        var fault = VisualCppRuntime.FaultOf(installed is null ? null : new(installed));
        Assert.Contains(expected, fault, StringComparison.Ordinal);
        Assert.Contains("Redistributable", fault, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("14.44")]
    [InlineData("14.50")]
    public void A_recent_visual_cpp_runtime_will_do(string installed) => Assert.Null(VisualCppRuntime.FaultOf(new(installed)));
}
