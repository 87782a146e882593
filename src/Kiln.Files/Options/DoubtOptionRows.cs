using static Kiln.Files.OptionValue;

namespace Kiln.Files;

/// <summary>The options that say what becomes of doubts.</summary>
internal static class DoubtOptionRows
{
    public static OptionGroup<ReadOptions> All { get; } = new()
    {
        {
            OptionNames.Accept, Named<DoubtKind>() with { Placeholder = "KIND", IsRepeated = true },
            "A kind of doubt whose assumption is right",
            (options, kind) => options with { Accepted = [.. options.Accepted, kind] }, options => options.Accepted
        },
        {
            OptionNames.Strict, Flag(), "Makes every doubt about how a file was read an error",
            (options, isStrict) => options with { Strict = isStrict }, "Stop at any doubt"
        },
    };
}
