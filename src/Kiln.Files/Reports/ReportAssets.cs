using System.Text;
using System.Text.RegularExpressions;

namespace Kiln.Files;

/// <summary>
/// The scripts and styles in <c>Assets</c>. The report holds them inline; the planning page loads them as files.
/// </summary>
internal static partial class ReportAssets
{
    /// <summary>The asset with this file name, or null.</summary>
    public static Stream? Open(string name) => typeof(ReportAssets).Assembly.GetManifestResourceStream("Assets/" + name);

    public static string Text(string name)
    {
        using var reader = new StreamReader(Open(name) ?? throw new FileNotFoundException($"There is no asset {name}."));
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    /// <summary>
    /// A module and all that it imports, as one script. They share a scope, so their top-level names must differ.
    /// </summary>
    public static string Bundle(string entry)
    {
        var (script, seen) = (new StringBuilder(), new HashSet<string>());
        Add(entry);
        return script.ToString();

        void Add(string name)
        {
            if (!seen.Add(name)) return;
            var text = Text(name);
            foreach (Match import in Import().Matches(text)) Add(import.Groups[1].Value);
            script.Append(Export().Replace(Import().Replace(text, ""), ""));
        }
    }

    [GeneratedRegex(@"^import \{[^}]*\} from '\./([\w-]+\.js)';\n", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex("^export ", RegexOptions.Multiline)]
    private static partial Regex Export();
}
