using System.Reflection;
using System.Runtime.Loader;

namespace Kiln.Files.Tests;

public sealed class LoadingTests
{
    [Fact]
    public void Json_loads_no_table_library_and_a_workbook_loads_its_own()
    {
        var context = new Recorder();
        var read = context.LoadFromAssemblyPath(typeof(ProblemFile).Assembly.Location).GetType(typeof(ProblemFile).FullName!)!
            .GetMethods()
            .Single(method =>
            method.Name == nameof(ProblemFile.Read) && method.GetParameters()[0].ParameterType == typeof(string));
        read.Invoke(null, [Paths.Case("two-ovens"), null]);
        Assert.DoesNotContain(context.Asked, name => name is "ExcelDataReader" or "CsvHelper" or "ClosedXML");
        read.Invoke(null, [Sample.Xls, null]);
        Assert.Contains("ExcelDataReader", context.Asked);
    }

    /// <summary>A second copy of the library, whose wishes for other assemblies no other test has met yet.</summary>
    private sealed class Recorder : AssemblyLoadContext
    {
        public List<string?> Asked { get; } = [];

        protected override Assembly? Load(AssemblyName assemblyName)
        {
            Asked.Add(assemblyName.Name);
            return null;
        }
    }
}
