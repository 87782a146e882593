using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace Kiln.Files;

/// <summary>
/// An .xlsx file, looked into for what its reader does not see, and rewritten where the reader would misread it.
/// </summary>
internal sealed partial class WorkbookPackage
{
    public const long MaxUnpackedBytes = 500L << 20;
    private const int MaxParts = 5_000;
    private const string WorkbookPart = "xl/workbook.xml";
    private const string StrictNamespaces = "http://purl.oclc.org/ooxml/";

    /// <summary>Namespaces and the workbook's settings stand within this many bytes of the start of a part.</summary>
    private const int HeadBytes = 1 << 20;

    private readonly string name;
    private bool isStrict;
    private bool spellsOut1904;
    private bool asksForCalculation;

    /// <exception cref="InputException">The workbook, or one of its cells, unpacks too large.</exception>
    public WorkbookPackage(NamedContent file)
    {
        name = file.Name;
        using var zip = new ZipArchive(new MemoryStream(file.Content), ZipArchiveMode.Read);

        // A part is never unpacked past its stated length, so the stated lengths can be trusted.
        if (zip.Entries.Count > MaxParts || zip.Entries.Sum(entry => (double)(ulong)entry.Length) > MaxUnpackedBytes)
        {
            throw InputFile.Refuse(name, $"The workbook unpacks to more than {MaxUnpackedBytes >> 20} MB or "
                + $"{MaxParts} parts, which is the limit. Remove what the plan does not need, or save the tables as CSV.");
        }

        SurveySheets(zip);
        Content = isStrict || spellsOut1904 ? Rewrite(zip) : file.Content;
    }

    /// <summary>The file, in a form that its reader understands.</summary>
    public byte[] Content { get; }

    public Dictionary<string, SheetSurvey> Sheets { get; } = [];

    /// <summary>Whether the formulas whose saved value is 0 may never have been calculated, although others were.</summary>
    public bool MayBeUncalculated => asksForCalculation && Sheets.Values.Any(sheet => sheet.ZeroFormulas.Count > 0);

    private void SurveySheets(ZipArchive zip)
    {
        var parts = new Dictionary<string, string>();
        ReadElements(zip.GetEntry("xl/_rels/workbook.xml.rels"), xml =>
        {
            if (xml.LocalName == "Relationship" && xml.GetAttribute("Id") is { } id && xml.GetAttribute("Target") is { } target)
                parts.TryAdd(id, target.StartsWith('/') ? target[1..] : "xl/" + target);
        });
        var seen = new HashSet<string>();
        foreach (var (sheet, id) in ReadWorkbook(zip))
        {
            if (!parts.TryGetValue(id, out var part)) continue;
            if (!seen.Add(part)) throw new InvalidDataException("Two sheets share a part.");
            if (zip.GetEntry(part) is { } entry) Sheets[sheet] = new(entry, new(name, sheet));
        }

        // The text of most cells lies in a part that all sheets share, and the reader loads the styles whole too.
        foreach (var entry in zip.Entries.Where(entry => entry.Length > PartReader.MaxCellBytes && IsLoadedWhole(entry)))
            ReadElements(entry, _ => { });

        // A program that cannot calculate saves every formula with the value 0, and asks for a calculation on opening.
        if (!asksForCalculation || Sheets.Values.Any(sheet => sheet.HasCalculatedFormula)) return;
        foreach (var sheet in Sheets.Values) sheet.DistrustZeroFormulas();
    }

    private List<(string Sheet, string Id)> ReadWorkbook(ZipArchive zip)
    {
        var sheets = new List<(string, string)>();
        ReadElements(zip.GetEntry(WorkbookPart), xml =>
        {
            isStrict |= xml.Depth == 0 && xml.NamespaceURI.StartsWith(StrictNamespaces, StringComparison.Ordinal);
            spellsOut1904 |= xml.LocalName == "workbookPr" && xml.GetAttribute("date1904") == "true";
            asksForCalculation |= xml.LocalName == "calcPr" && xml.GetAttribute("fullCalcOnLoad") is "1" or "true";
            if (xml.LocalName != "sheet") return;
            var sheet = xml.GetAttribute("name") ?? "";
            while (xml.MoveToNextAttribute())
                if (xml.LocalName == "id") sheets.Add((sheet, xml.Value));
        });
        return sheets;
    }

    private static bool IsLoadedWhole(ZipArchiveEntry entry) =>
        entry.Name.StartsWith("sharedStrings", StringComparison.OrdinalIgnoreCase) && IsXml(entry)
        || entry.Name.Equals("styles.xml", StringComparison.OrdinalIgnoreCase);

    private static bool IsXml(ZipArchiveEntry entry) => Path.GetExtension(entry.Name).ToUpperInvariant() is ".XML" or ".RELS";

    private void ReadElements(ZipArchiveEntry? entry, Action<XmlReader> visit)
    {
        if (entry is null) return;
        using var part = new PartReader(entry, () => new(name, null));
        while (part.Read())
            if (part.Xml.NodeType == XmlNodeType.Element) visit(part.Xml);
    }

    /// <summary>The reader knows only the usual namespaces, and only 1 for true.</summary>
    private static byte[] Rewrite(ZipArchive zip)
    {
        using var content = new MemoryStream();
        using (var copy = new ZipArchive(content, ZipArchiveMode.Create, leaveOpen: true))
        {
            var head = new byte[HeadBytes];
            foreach (var entry in zip.Entries.Where(IsXml))
            {
                using var from = entry.Open();
                using var to = copy.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();

                // Latin-1 takes any bytes to text and back unchanged.
                var text = Encoding.Latin1.GetString(head, 0, from.ReadAtLeast(head, head.Length, throwOnEndOfStream: false))
                    .Replace(StrictNamespaces + "spreadsheetml/main", "http://schemas.openxmlformats.org/spreadsheetml/2006/main")
                    .Replace(StrictNamespaces + "officeDocument/", "http://schemas.openxmlformats.org/officeDocument/2006/");
                if (entry.FullName == WorkbookPart) text = Date1904().Replace(text, "date1904=\"1\"");
                to.Write(Encoding.Latin1.GetBytes(text));
                from.CopyTo(to);
            }
        }

        return content.ToArray();
    }

    [GeneratedRegex("""date1904\s*=\s*["']true["']""")]
    private static partial Regex Date1904();
}
