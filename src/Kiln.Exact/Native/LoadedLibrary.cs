using System.Runtime.InteropServices;

namespace Kiln.Exact.Native;

/// <summary>A native library in this process: the file that it came from, and its address in memory.</summary>
internal sealed unsafe partial record LoadedLibrary(string Path, nint Address)
{
    private const int LongestPath = 32_768;
    private const uint WindowsReadWrite = 0x04;
    private const int UnixReadWrite = 0x03;

    /// <summary>The library with this handle, on Windows; null where the system does not tell.</summary>
    public static LoadedLibrary? OfWindowsHandle(nint handle)
    {
        fixed (char* path = new char[LongestPath])
            return GetModuleFileNameW(handle, path, LongestPath) is > 0 and var length ? new(new(path, 0, length), handle) : null;
    }

    /// <summary>The library that holds this function, on Linux or macOS; null where the system does not tell.</summary>
    public static LoadedLibrary? OfUnixFunction(nint function)
    {
        // The reply is the library's path and address, and then the function's name and address.
        var reply = stackalloc nint[4];
        var describe = (delegate* unmanaged<nint, nint*, int>)UnixFunction("dladdr");
        return describe is not null && describe(function, reply) != 0 ? new(Marshal.PtrToStringUTF8(reply[0])!, reply[1]) : null;
    }

    /// <summary>The function that the library calls for this import.</summary>
    public nint Target(Import import) => *(nint*)(Address + import.Offset);

    /// <summary>Makes this library, and no other, call another function in place of an import.</summary>
    public void Redirect(Import import, nint function)
    {
        var entry = Address + (nint)import.Offset;
        if (OperatingSystem.IsWindows())
        {
            if (VirtualProtect(entry, (nuint)sizeof(nint), WindowsReadWrite, out var before) == 0) return;
            *(nint*)entry = function;
            _ = VirtualProtect(entry, (nuint)sizeof(nint), before, out _);
            return;
        }

        var protect = (delegate* unmanaged<nint, nint, int, int>)UnixFunction("mprotect");
        var page = entry - (entry % Environment.SystemPageSize);
        if (protect is not null && protect(page, Environment.SystemPageSize, UnixReadWrite) == 0) *(nint*)entry = function;
    }

    // The C library's name differs between systems, so its functions are looked up in the whole process.
    private static nint UnixFunction(string name) =>
        NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), name, out var function) ? function : 0;

    [LibraryImport("kernel32.dll")]
    private static partial int GetModuleFileNameW(nint module, char* path, int size);

    [LibraryImport("kernel32.dll")]
    private static partial int VirtualProtect(nint address, nuint size, uint protection, out uint before);
}
