using System.Text;

namespace Kiln.Files;

/// <summary>Recognises JSON and the benchmark formats by their content.</summary>
internal static class TextFormats
{
    /// <summary>Reads the file, or returns null where it is in none of these formats.</summary>
    public static ProblemDraft? Read(NamedContent file)
    {
        InputFile.RequireSize(file.Name, file.Content.Length);
        var text = InputFile.AsUtf8(file.Content);
        var start = text.Span.TrimStart(" \t\r\n"u8);
        if (start.IsEmpty) throw InputFile.Refuse(file.Name, "The file is empty. Save or export it again.");
        var extension = Path.GetExtension(file.Name).ToUpperInvariant();
        if (start[0] == '{' || extension == ".JSON") return ProblemJson.Read(file.Name, text);

        var head = Encoding.UTF8.GetString(start[..Math.Min(start.Length, 1 << 16)]);
        if (extension == ".DZN" || OvenFile.Recognises(head)) return OvenFile.Read(file.Name, Encoding.UTF8.GetString(text.Span));
        if (KnoppFile.Recognises(head)) return KnoppFile.Read(new(file.Name, Encoding.UTF8.GetString(text.Span)));
        if (FlexibleJobShopFile.Recognises(head))
            return FlexibleJobShopFile.Read(new(file.Name, Encoding.UTF8.GetString(text.Span)));
        return NumberLines.CountOnFirstLine(head) switch
        {
            3 => ChiangFile.Read(new(file.Name, Encoding.UTF8.GetString(text.Span))),
            1 => DasteFile.Read(new(file.Name, Encoding.UTF8.GetString(text.Span))),
            _ => null,
        };
    }
}
