using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Kiln.Files;

/// <summary>Turns the bytes of a table into text.</summary>
internal static class TextDecoding
{
    static TextDecoding() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Western => Encoding.GetEncoding(1252);

    /// <summary>What a file shows for itself wins over <paramref name="name"/>, so that one folder may mix encodings.</summary>
    public static string Decode(NamedContent file, string? name, ReadAccount account)
    {
        ReadOnlySpan<byte> bytes = file.Content;
        var chosen = name is null ? null : Find(name);
        var (encoding, mark) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Utf8.IsValid(bytes) ? Encoding.UTF8 : null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ => (Unmarked(bytes), 0),
        };
        var text = (encoding ?? chosen)?.GetString(bytes[mark..]) ?? Mixed(bytes[mark..]);
        if (encoding is null && chosen is null)
        {
            var odd = Math.Max(0, text.AsSpan().IndexOfAnyExceptInRange('\0', '\x7f'));
            var sample = text[Math.Max(0, odd - 8)..Math.Min(text.Length, odd + 9)].ReplaceLineEndings(" ");
            account.Warn(
                $"{Wording.Printable(file.Name)} is not all Unicode, and the rest was read as Windows-1252. If {Wording.Quote(sample)} "
                + "looks wrong, it has another code page.",
                new Remedy(OptionNames.Encoding) { Purpose = "To name it", Example = "windows-1250" });
        }

        return text.TrimEnd('\0');
    }

    /// <summary>Windows-1252, unless most of the text is UTF-8 with a few bytes pasted in from elsewhere.</summary>
    private static string Mixed(ReadOnlySpan<byte> bytes)
    {
        var (text, western, balance) = (new StringBuilder(bytes.Length), Western.GetString(bytes), 0);
        for (int at = 0, length; at < bytes.Length; at += length)
        {
            var isValid = Rune.DecodeFromUtf8(bytes[at..], out var rune, out length) == OperationStatus.Done;
            if (isValid && length > 1) text.Append(rune.ToString());
            else text.Append(western, at, length);
            balance += !isValid ? -1 : length > 1 ? 1 : 0;
        }

        return balance > 0 ? text.ToString() : western;
    }

    private static Encoding? Unmarked(ReadOnlySpan<byte> bytes)
    {
        // Digits and delimiters are ASCII, so in UTF-16 many bytes are zero, and on one side.
        var (length, even, odd) = (Math.Min(bytes.Length, 2_000), 0, 0);
        for (var i = 0; i + 1 < length; i += 2) (even, odd) = (even + (bytes[i] == 0 ? 1 : 0), odd + (bytes[i + 1] == 0 ? 1 : 0));
        if (odd > length / 8 && odd > 4 * even) return Encoding.Unicode;
        if (even > length / 8 && even > 4 * odd) return Encoding.BigEndianUnicode;
        return Utf8.IsValid(bytes) ? Encoding.UTF8 : null;
    }

    private static Encoding Find(string name)
    {
        try
        {
            var page = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(page, out var number) ? Encoding.GetEncoding(number) : Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw InputException.InOption(OptionNames.Encoding,
                $"{Wording.Quote(name)} is not an encoding. Give one such as windows-1250 or shift_jis.");
        }
    }
}
