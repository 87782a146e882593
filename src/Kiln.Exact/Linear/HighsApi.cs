using System.Runtime.InteropServices;
using Kiln.Exact.Native;

namespace Kiln.Exact.Linear;

/// <summary>
/// The C interface of the HiGHS library that OR-Tools ships. OR-Tools' own wrapper cannot interrupt HiGHS, loses its solution
/// at a time limit, prints a banner, and loads ten times as much code.
/// </summary>
internal static unsafe partial class HighsApi
{
    public const int SimplexInterrupt = 1;
    public const int ImprovingSolution = 4;
    public const int MipInterrupt = 6;
    public const int RowWise = 2;
    public const int Minimise = 1;
    public const int Error = -1;
    public const int Optimal = 7;

    private const string Library = "highs";

    // It is loaded once, however many threads ask at the same time.
    private static readonly Lazy<nint> Loaded = new(Load);

    static HighsApi() =>
        NativeLibrary.SetDllImportResolver(typeof(HighsApi).Assembly, (name, _, _) => name == Library ? Handle : 0);

    public static nint Handle => Loaded.Value;

    private static string FileName =>
        OperatingSystem.IsWindows() ? "highs.dll" : OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1";

    private static nint Load()
    {
        VisualCppRuntime.Require();
        var handle = NativeLibrary.Load(FileName, typeof(HighsApi).Assembly, null);
        HighsOutput.Silence(handle);
        return handle;
    }

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_setBoolOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetFlag(nint highs, string option, int value);

    [LibraryImport(Library, EntryPoint = "Highs_setIntOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetWhole(nint highs, string option, int value);

    [LibraryImport(Library, EntryPoint = "Highs_setDoubleOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetNumber(nint highs, string option, double value);

    [LibraryImport(Library, EntryPoint = "Highs_passMip")]
    public static partial int PassMip(
        nint highs, int columns, int rows, int terms, int format, int sense, double offset, double[] cost, double[] lower,
        double[] upper, double[] rowLower, double[] rowUpper, int[] starts, int[] indices, double[] values, int[]? integrality);

    [LibraryImport(Library, EntryPoint = "Highs_addRows")]
    public static partial int AddRows(nint highs, int rows, double[] lower, double[] upper, int terms, int[] starts,
        int[] indices, double[] values);

    [LibraryImport(Library, EntryPoint = "Highs_setSparseSolution")]
    public static partial int SetSparseSolution(nint highs, int count, int[] columns, double[] values);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial int GetModelStatus(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(nint highs, [Out] double[] values, double* reducedCosts, double* activities,
        [Out] double[] duals);

    [LibraryImport(Library, EntryPoint = "Highs_getDoubleInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetNumber(nint highs, string info, out double value);

    [LibraryImport(Library, EntryPoint = "Highs_getIntInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetWhole(nint highs, string info, out int value);

    [LibraryImport(Library, EntryPoint = "Highs_getInt64InfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetCount(nint highs, string info, out long value);

    [LibraryImport(Library, EntryPoint = "Highs_setCallback")]
    public static partial int SetCallback(nint highs, delegate* unmanaged<int, nint, nint, int*, nint, void> callback,
        nint state);

    [LibraryImport(Library, EntryPoint = "Highs_startCallback")]
    public static partial int StartCallback(nint highs, int kind);

    [LibraryImport(Library, EntryPoint = "Highs_getCallbackDataOutItem", StringMarshalling = StringMarshalling.Utf8)]
    public static partial double* GetCallbackItem(nint report, string item);
}
