using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;

namespace Kiln.Files;

/// <summary>
/// Writes tables as an .xlsx workbook. It streams the XML, since a plan is written after the time limit, where building a
/// library's model of 100,000 rows would take seconds. The same tables give the same bytes.
/// </summary>
internal static class WorkbookSheets
{
    public const int MaxText = 32_767;
    private const int MaxRows = 1_048_576;
    private const string Schemas = "http://schemas.openxmlformats.org";
    private const string Main = $"xmlns=\"{Schemas}/spreadsheetml/2006/main\"";
    private const string Relations = $"{Schemas}/officeDocument/2006/relationships";
    private const string Types = "application/vnd.openxmlformats-officedocument.spreadsheetml";

    // The cell formats, in the order of Style.
    private const string Styles = $"""
        <styleSheet {Main}><numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd\ hh:mm"/>
        <numFmt numFmtId="165" formatCode="yyyy\-mm\-dd\ hh:mm:ss"/></numFmts>
        <fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
        <fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>
        <fill><patternFill patternType="solid"><fgColor rgb="FFE3EAF2"/></patternFill></fill></fills>
        <borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
        <cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
        <cellXfs count="5"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
        <xf numFmtId="49" fontId="1" fillId="2" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1"/>
        <xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0" quotePrefix="1"/>
        <xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
        <xf numFmtId="165" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/></cellXfs>
        <cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>
        """;

    private enum Style
    {
        Number,
        Header,
        Text,
        Minutes,
        Seconds,
    }

    public static void Write(Stream stream, params IReadOnlyList<Sheet> sheets)
    {
        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(1, sheets.Count).Select(part));
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        Part(zip, "[Content_Types].xml", xml => xml.Write($"<Types xmlns=\"{Schemas}/package/2006/content-types\">"
            + "<Default Extension=\"rels\" ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
            + "<Default Extension=\"xml\" ContentType=\"application/xml\"/>"
            + $"<Override PartName=\"/xl/workbook.xml\" ContentType=\"{Types}.sheet.main+xml\"/>"
            + $"<Override PartName=\"/xl/styles.xml\" ContentType=\"{Types}.styles+xml\"/>"
            + Each(i => $"<Override PartName=\"/xl/worksheets/sheet{i}.xml\" ContentType=\"{Types}.worksheet+xml\"/>")
            + "</Types>"));
        Links(zip, "_rels/.rels", Link(1, "officeDocument", "xl/workbook.xml"));
        Links(zip, "xl/_rels/workbook.xml.rels",
            Each(i => Link(i, "worksheet", $"worksheets/sheet{i}.xml")) + Link(sheets.Count + 1, "styles", "styles.xml"));
        Part(zip, "xl/workbook.xml",
            xml => xml.Write($"<workbook {Main} xmlns:r=\"{Relations}\"><bookViews><workbookView/></bookViews><sheets>"
            + Each(i => $"<sheet name=\"{Title(sheets[i - 1].Name)}\" sheetId=\"{i}\" r:id=\"rId{i}\"/>")
            + "</sheets></workbook>"));
        Part(zip, "xl/styles.xml", xml => xml.Write(Styles));
        foreach (var (i, sheet) in sheets.Index()) Part(zip, $"xl/worksheets/sheet{i + 1}.xml", xml => WriteSheet(xml, sheet));
    }

    private static string Title(string name) => char.ToUpperInvariant(name[0]) + name[1..];

    private static string Link(int id, string type, string target) =>
        $"<Relationship Id=\"rId{id}\" Type=\"{Relations}/{type}\" Target=\"{target}\"/>";

    private static void Links(ZipArchive zip, string name, string links) =>
        Part(zip, name, xml =>
            xml.Write($"<Relationships xmlns=\"{Schemas}/package/2006/relationships\">{links}</Relationships>"));

    private static void Part(ZipArchive zip, string name, Action<TextWriter> write)
    {
        var entry = zip.CreateEntry(name, CompressionLevel.Fastest);
        entry.LastWriteTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
        using var xml = new StreamWriter(entry.Open(), new UTF8Encoding(false), 1 << 16);
        xml.Write("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n");
        write(xml);
    }

    private static void WriteSheet(TextWriter xml, Sheet sheet)
    {
        var letters = sheet.Headers.Select((_, column) => Grid.Letter(column)).ToArray();
        var sample = sheet.Rows.Take(200).Prepend([.. sheet.Headers]).ToList();
        xml.Write($"<worksheet {Main}><sheetPr><pageSetUpPr fitToPage=\"1\"/></sheetPr><sheetViews><sheetView workbookViewId=\"0\">"
            + "<pane ySplit=\"1\" topLeftCell=\"A2\" activePane=\"bottomLeft\" state=\"frozen\"/></sheetView></sheetViews><cols>");
        for (var column = 0; column < letters.Length; column++)
        {
            var width = Math.Clamp(sample.Max(row => CsvSheets.Text(row.ElementAtOrDefault(column)).Length) + 4, 10, 100);
            xml.Write($"<col min=\"{column + 1}\" max=\"{column + 1}\" width=\"{width}\" customWidth=\"1\"/>");
        }

        xml.Write("</cols><sheetData>");
        var number = 0;
        foreach (var row in sheet.Rows.Prepend([.. sheet.Headers]))
        {
            if (++number > MaxRows) throw TooLarge(sheet, $"{MaxRows} rows");
            var name = number.ToString(CultureInfo.InvariantCulture);
            xml.Write($"<row r=\"{name}\">");
            for (var column = 0; column < row.Length; column++)
            {
                if (row[column] is null or "") continue;
                xml.Write("<c r=\"");
                xml.Write(letters[column]);
                xml.Write(name);
                WriteValue(xml, sheet, row[column]!, isHeader: number == 1);
            }

            xml.Write("</row>");
        }

        xml.Write($"</sheetData><autoFilter ref=\"A1:{letters[^1]}{number}\"/>");
        if (sheet.Hints is { Count: > 0 } hints)
        {
            xml.Write($"<dataValidations count=\"{hints.Count}\">");
            foreach (var (column, hint) in hints.Index())
                xml.Write($"<dataValidation allowBlank=\"1\" showInputMessage=\"1\" prompt=\"{SecurityElement.Escape(hint)}\" sqref=\"{letters[column]}1\"/>");
            xml.Write("</dataValidations>");
        }

        xml.Write("<pageSetup orientation=\"landscape\" fitToHeight=\"0\"/></worksheet>");
    }

    private static void WriteValue(TextWriter xml, Sheet sheet, object value, bool isHeader)
    {
        // A workbook's numbers have 15 digits, and its dates have no offset. What does not fit stays exact as text.
        if (value is int || (value is decimal exact && (decimal)(double)exact == exact))
        {
            xml.Write("\"><v>");
            xml.Write(CsvSheets.Text(value));
            xml.Write("</v></c>");
        }
        else if (value is SheetTime { Wall: { } time })
        {
            var style = time.Second == 0 ? Style.Minutes : Style.Seconds;
            xml.Write(string.Create(CultureInfo.InvariantCulture, $"\" s=\"{(int)style}\"><v>{time.ToOADate()}</v></c>"));
        }
        else
        {
            var text = value is string own ? SafeText.ForWorkbook(own) : CsvSheets.Text(value);
            if (text.Length > MaxText) throw TooLarge(sheet, $"{MaxText} characters in one cell");
            xml.Write(isHeader ? $"\" s=\"{(int)Style.Header}\"" : $"\" s=\"{(int)Style.Text}\"");
            xml.Write(" t=\"inlineStr\"><is><t>");
            xml.Write(SecurityElement.Escape(text));
            xml.Write("</t></is></c>");
        }
    }

    private static InputException TooLarge(Sheet sheet, string limit) =>
        new("", $"The {sheet.Name} table needs more than {limit}, which no workbook can hold. Write CSV or JSON instead.");
}
