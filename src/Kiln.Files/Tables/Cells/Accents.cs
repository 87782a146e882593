using System.Globalization;
using System.Text;

namespace Kiln.Files;

/// <summary>
/// Parts letters from their accents, since Unicode can write é as one character or as two. The framework's own normalisation
/// does nothing in a program that runs without ICU, as the command does.
/// </summary>
internal static class Accents
{
    private const int FirstSyllable = 0xAC00;
    private const int LastSyllable = 0xD7A3;

    private static readonly (char Mark, string Plain, string Marked)[] Table =
    [
        ('\u0300', "AEIOUaeiouÜüNnЕИеиÂâĂăÊêÔô", "ÀÈÌÒÙàèìòùǛǜǸǹЀЍѐѝẦầẰằỀềỒồ"),
        ('\u0300', "ƠơƯưYy", "ỜờỪừỲỳ"),
        ('\u0301', "AEIOUYaeiouyCcLlNnRrSsZzÜü", "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹźǗǘ"),
        ('\u0301', "GgÅåÆæØøΑΕΗΙΟΥΩϊαεηιϋουωГК", "ǴǵǺǻǼǽǾǿΆΈΉΊΌΎΏΐάέήίΰόύώЃЌ"),
        ('\u0301', "гкÂâĂăÊêÔôƠơƯư", "ѓќẤấẮắẾếỐốỚớỨứ"),
        ('\u0302', "AEIOUaeiouCcGgHhJjSsWwYyẠạ", "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷẬậ"),
        ('\u0302', "ẸẹỌọ", "ỆệỘộ"),
        ('\u0303', "ANOanoIiUuÂâĂăEeÊêÔôƠơƯưYy", "ÃÑÕãñõĨĩŨũẪẫẴẵẼẽỄễỖỗỠỡỮữỸỹ"),
        ('\u0304', "AaEeIiOoUuÜüÄäȦȧÆæǪǫÖöÕõȮȯ", "ĀāĒēĪīŌōŪūǕǖǞǟǠǡǢǣǬǭȪȫȬȭȰȱ"),
        ('\u0304', "Yy", "Ȳȳ"),
        ('\u0306', "AaEeGgIiOoUuУИиуẠạ", "ĂăĔĕĞğĬĭŎŏŬŭЎЙйўẶặ"),
        ('\u0307', "CcEeGgIZzAaOo", "ĊċĖėĠġİŻżȦȧȮȯ"),
        ('\u0308', "AEIOUaeiouyYΙΥιυЕІеі", "ÄËÏÖÜäëïöüÿŸΪΫϊϋЁЇёї"),
        ('\u0309', "AaÂâĂăEeÊêIiOoÔôƠơUuƯưYy", "ẢảẨẩẲẳẺẻỂểỈỉỎỏỔổỞởỦủỬửỶỷ"),
        ('\u030a', "AaUu", "ÅåŮů"),
        ('\u030b', "OoUu", "ŐőŰű"),
        ('\u030c', "CcDdEeLlNnRrSsTtZzAaIiOoUu", "ČčĎďĚěĽľŇňŘřŠšŤťŽžǍǎǏǐǑǒǓǔ"),
        ('\u030c', "ÜüGgKkƷʒjHh", "ǙǚǦǧǨǩǮǯǰȞȟ"),
        ('\u030f', "AaEeIiOoRrUu", "ȀȁȄȅȈȉȌȍȐȑȔȕ"),
        ('\u0311', "AaEeIiOoRrUu", "ȂȃȆȇȊȋȎȏȒȓȖȗ"),
        ('\u031b', "OoUu", "ƠơƯư"),
        ('\u0323', "AaEeIiOoƠơUuƯưYy", "ẠạẸẹỊịỌọỢợỤụỰựỴỵ"),
        ('\u0326', "SsTt", "ȘșȚț"),
        ('\u0327', "CcGgKkLlNnRrSsTtEe", "ÇçĢģĶķĻļŅņŖŗŞşŢţȨȩ"),
        ('\u0328', "AaEeIiUuOo", "ĄąĘęĮįŲųǪǫ"),
        ('\u3099', "かきくけこさしすせそたちつてとはひふへほうゝカキクケ", "がぎぐげござじずぜぞだぢづでどばびぶべぼゔゞガギグゲ"),
        ('\u3099', "コサシスセソタチツテトハヒフヘホウワヰヱヲヽ", "ゴザジズゼゾダヂヅデドバビブベボヴヷヸヹヺヾ"),
        ('\u309a', "はひふへほハヒフヘホ", "ぱぴぷぺぽパピプペポ"),
    ];

    private static readonly Dictionary<char, (char Letter, char Mark)> Parts = Table
        .SelectMany(entry => entry.Marked.Select((marked, i) => (marked, parts: (entry.Plain[i], entry.Mark))))
        .ToDictionary(entry => entry.marked, entry => entry.parts);

    /// <summary>The text with each accent as a character of its own.</summary>
    public static string Apart(string text)
    {
        if (Ascii.IsValid(text)) return text;
        var result = new StringBuilder(text.Length + 4);
        foreach (var c in text) Append(result, c);
        return result.ToString();
    }

    public static string Without(string text) => Ascii.IsValid(text) ? text
        : string.Concat(Apart(text).Where(c => char.GetUnicodeCategory(c) != UnicodeCategory.NonSpacingMark));

    private static void Append(StringBuilder result, char c)
    {
        if (Parts.TryGetValue(c, out var parts))
        {
            Append(result, parts.Letter);
            result.Append(parts.Mark);
        }
        else if (c is >= (char)FirstSyllable and <= (char)LastSyllable)
        {
            // Korean syllables are numbered by their first consonant, their vowel and their last consonant.
            var index = c - FirstSyllable;
            result.Append((char)(0x1100 + (index / 588))).Append((char)(0x1161 + (index % 588 / 28)));
            if (index % 28 > 0) result.Append((char)(0x11A7 + (index % 28)));
        }
        else
        {
            result.Append(c);
        }
    }
}
