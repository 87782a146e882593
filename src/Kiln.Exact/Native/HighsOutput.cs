using System.Runtime.InteropServices;

namespace Kiln.Exact.Native;

/// <summary>
/// Keeps HiGHS off standard output. HiGHS 1.12 has a stray <c>printf</c> that none of its options turns off. Redirecting
/// standard output would also take away whatever the rest of the process prints during a solve. So the print functions are
/// replaced in the import table of HiGHS alone.
/// </summary>
internal static unsafe class HighsOutput
{
    // On Windows, printf and fprintf both end in this function.
    private const string WindowsPrint = "__stdio_common_vfprintf";
    private const string WindowsStream = "__acrt_iob_func";
    private const uint StandardOutputStream = 1;

    private static nint windowsPrint;
    private static nint standardOutput;

    /// <summary>The imports through which a <c>printf</c> can go. Compilers turn a simple one into one of the others.</summary>
    public static IEnumerable<Import> Printing(IEnumerable<Import> imports) =>
        imports.Where(import => import.Name is "printf" or "puts" or "putchar" or WindowsPrint);

    /// <summary>Call it once, before HiGHS is used. Where the library's file cannot be read, HiGHS stays as it is.</summary>
    public static void Silence(nint handle)
    {
        var library = OperatingSystem.IsWindows()
            ? LoadedLibrary.OfWindowsHandle(handle)
            : LoadedLibrary.OfUnixFunction(NativeLibrary.GetExport(handle, "Highs_create"));
        if (library is null) return;
        var imports = ImportsOf(library);
        if (OperatingSystem.IsWindows())
        {
            SilenceOnWindows(library, imports);
            return;
        }

        foreach (var import in Printing(imports)) library.Redirect(import, (nint)(delegate* unmanaged<int>)&PrintNothing);
    }

    private static List<Import> ImportsOf(LoadedLibrary library)
    {
        try
        {
            return [.. ImportTable.Of(File.ReadAllBytes(library.Path))];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static void SilenceOnWindows(LoadedLibrary library, List<Import> imports)
    {
        var print = imports.Find(import => import.Name == WindowsPrint);
        var stream = imports.Find(import => import.Name == WindowsStream);
        if (print == default || stream == default) return;
        standardOutput = ((delegate* unmanaged<uint, nint>)library.Target(stream))(StandardOutputStream);
        windowsPrint = library.Target(print);
        library.Redirect(print, (nint)(delegate* unmanaged<ulong, nint, nint, nint, nint, int>)&PrintToFilesOnly);
    }

    // On every 64-bit system the caller removes the arguments, so one function without any stands for all three.
    [UnmanagedCallersOnly]
    private static int PrintNothing() => 0;

    [UnmanagedCallersOnly]
    private static int PrintToFilesOnly(ulong options, nint stream, nint format, nint locale, nint arguments) =>
        stream == standardOutput
            ? 0
            : ((delegate* unmanaged<ulong, nint, nint, nint, nint, int>)windowsPrint)(options, stream, format, locale, arguments);
}
