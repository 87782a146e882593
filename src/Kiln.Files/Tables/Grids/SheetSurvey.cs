using System.Globalization;
using System.IO.Compression;
using System.Xml;

namespace Kiln.Files;

/// <summary>What a sheet's XML says that its reader does not pass on. Rows count from 1, and columns from 0.</summary>
internal sealed class SheetSurvey
{
    private int row;
    private int column;

    public SheetSurvey(ZipArchiveEntry sheet, CellPlace place)
    {
        using var part = new PartReader(
            sheet, () => row > 0 && column >= 0 ? place with { Row = row, Column = Grid.Letter(column) } : place);
        while (part.Read())
        {
            if (part.Xml.NodeType != XmlNodeType.Element) continue;
            if (part.Xml.LocalName == "row") EnterRow(part.Xml);
            else if (part.Xml.LocalName == "c") ReadCell(part);
        }
    }

    /// <summary>Errors such as #N/A, and formulas without a true value. Each would pass for an empty cell, or for 0.</summary>
    public Dictionary<(int Row, int Column), string> Faults { get; } = [];

    /// <summary>Dates and times that are saved as ISO 8601 text, as the Strict format does.</summary>
    public Dictionary<(int Row, int Column), string> IsoDates { get; } = [];

    public HashSet<int> HiddenRows { get; } = [];

    public List<(int Row, int Column)> ZeroFormulas { get; } = [];

    /// <summary>Whether any formula has a saved value other than 0.</summary>
    public bool HasCalculatedFormula { get; private set; }

    public void DistrustZeroFormulas()
    {
        foreach (var cell in ZeroFormulas) Faults[cell] = "a formula that has never been calculated";
        ZeroFormulas.Clear();
    }

    private void EnterRow(XmlReader xml)
    {
        row = int.TryParse(xml.GetAttribute("r"), CultureInfo.InvariantCulture, out var number) ? number : row + 1;
        column = -1;
        if (xml.GetAttribute("hidden") is "1" or "true" || xml.GetAttribute("ht") == "0") HiddenRows.Add(row);
    }

    private void ReadCell(PartReader part)
    {
        var xml = part.Xml;
        column = xml.GetAttribute("r") is { } address ? ColumnOf(address) : column + 1;
        if (xml.IsEmptyElement) return;
        var type = xml.GetAttribute("t");
        var depth = xml.Depth;
        var isFormula = false;
        var isInValue = false;
        string? value = null;
        while (part.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth == depth + 1)
            {
                isFormula |= xml.LocalName == "f";
                isInValue = xml.LocalName is "v" or "is";

                // A formula may well give an empty text.
                if (isInValue && type == "str") value = "";
            }
            else if (isInValue && xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && (isFormula || type is "e" or "d"))
            {
                value = xml.Value;
            }
        }

        Record(type, isFormula, value);
    }

    private void Record(string? type, bool isFormula, string? value)
    {
        if (value is null)
        {
            if (isFormula) Faults[(row, column)] = "a formula with no saved value";
            return;
        }

        if (type == "e") Faults[(row, column)] = $"the error {Wording.Quote(value)}";
        if (type == "d") IsoDates[(row, column)] = value;
        if (isFormula && type is null or "n" && value is "0" or "0.0") ZeroFormulas.Add((row, column));
        else HasCalculatedFormula |= isFormula && value.Length > 0;
    }

    private static int ColumnOf(string address)
    {
        const int MostLetters = 3;
        var count = 0;
        for (var i = 0; i < Math.Min(MostLetters, address.Length) && char.IsAsciiLetter(address[i]); i++)
            count = (count * 26) + char.ToUpperInvariant(address[i]) - 'A' + 1;
        return count - 1;
    }
}
