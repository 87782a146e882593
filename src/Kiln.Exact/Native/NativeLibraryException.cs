using System.Runtime.InteropServices;

namespace Kiln.Exact.Native;

/// <summary>The solvers cannot run on this system. The message says why, and what would mend it.</summary>
internal sealed class NativeLibraryException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The error as one of this type, if it comes from loading a native library; otherwise null.</summary>
    public static NativeLibraryException? From(Exception? error) => error switch
    {
        NativeLibraryException known => known,
        DllNotFoundException or BadImageFormatException or EntryPointNotFoundException => new(
            $"The native library of OR-Tools does not load on this system ({RuntimeInformation.RuntimeIdentifier}). "
            + "It runs on Windows x64, macOS, and Linux with glibc and libstdc++; there, install Kiln again.", error),
        TypeInitializationException => From(error.InnerException),
        _ => null,
    };
}
