using System.Diagnostics;
using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Kiln.Browser.Tests;

/// <summary>One page of a PDF, as Poppler reads it. Lengths are in points.</summary>
internal sealed record PrintedPage(double Width, double Height, IReadOnlyList<PrintedPage.Word> Words)
{
    public string Text { get; } = string.Join(' ', Words.Select(word => word.Text));

    /// <summary>Prints on A4. Where <c>KILN_SCREENSHOTS</c> names a folder, a picture of each page goes there.</summary>
    public static async Task<List<PrintedPage>> Print(Tab tab, string name)
    {
        var path = Path.Combine(tab.Folder, name + ".pdf");
        await tab.Page.PdfAsync(new() { Path = path, Format = "A4" });
        if (Environment.GetEnvironmentVariable("KILN_SCREENSHOTS") is { } folder)
            await Poppler("pdftoppm", "-png", "-r", "70", path, Path.Combine(folder, name));
        using var reader = XmlReader.Create(
            new StringReader(await Poppler("pdftotext", "-bbox", path, "-")), new() { DtdProcessing = DtdProcessing.Ignore });
        return
        [
            .. XDocument.Load(reader).Descendants().Where(element => element.Name.LocalName == "page").Select(page =>
                new PrintedPage(Number(page, "width"), Number(page, "height"), [.. page.Elements().Select(word =>
                    new Word(word.Value, Number(word, "xMax"), Number(word, "yMax") - Number(word, "yMin")))])),
        ];
    }

    private static double Number(XElement element, string name) =>
        double.Parse(element.Attribute(name)!.Value, CultureInfo.InvariantCulture);

    private static async Task<string> Poppler(string program, params string[] arguments)
    {
        var folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        Paths.Need(folders.Any(folder => File.Exists(Path.Combine(folder, program))), $"{program} is absent. Install Poppler.");
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.Equal(0, process.ExitCode);
        return output;
    }

    internal sealed record Word(string Text, double Right, double Height);
}
