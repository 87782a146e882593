using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Kiln.Exact.Native;

/// <summary>
/// On Windows, OR-Tools loads with an older Visual C++ runtime than it was built for, and then crashes the process.
/// So the runtime's version is checked before a solver is loaded.
/// </summary>
internal static class VisualCppRuntime
{
    private static readonly Version Oldest = new(14, 44);
    private static readonly Lazy<string?> Fault = new(() => OperatingSystem.IsWindows() ? FaultOf(Installed()) : null);

    /// <exception cref="NativeLibraryException">This is Windows, and its runtime is missing or too old.</exception>
    public static void Require()
    {
        if (Fault.Value is { } fault) throw new NativeLibraryException(fault);
    }

    /// <summary>What is wrong with this version, or with having none, and how to mend it; null where it will do.</summary>
    public static string? FaultOf(Version? installed) => installed >= Oldest ? null
        : $"OR-Tools needs the Visual C++ runtime {Oldest} or later, and this system has {installed?.ToString(2) ?? "none"}. "
            + "Install the latest Microsoft Visual C++ Redistributable for x64, and start Kiln again.";

    // Windows loads a library of one name only once, so this is the copy that the solvers will get.
    private static Version? Installed()
    {
        if (!NativeLibrary.TryLoad("msvcp140.dll", typeof(VisualCppRuntime).Assembly, null, out var handle)) return null;
        if (LoadedLibrary.OfWindowsHandle(handle) is not { } library) return null;
        var file = FileVersionInfo.GetVersionInfo(library.Path);
        return new(file.FileMajorPart, file.FileMinorPart);
    }
}
