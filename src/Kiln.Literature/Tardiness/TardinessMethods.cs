namespace Kiln.Literature.Tardiness;

/// <summary>The published methods for weighted tardiness.</summary>
internal static class TardinessMethods
{
    public static IReadOnlyList<Method> All { get; } =
    [
        new SwapMethod(decomposes: false),
        new SwapMethod(decomposes: true),
        new BatcIIMethod(inserts: false),
        new BatcIIMethod(inserts: true),
        .. GeneticVariant.All.Select(variant => new GeneticMethod(variant)),
        .. Enum.GetValues<TrailUpdate>().Select(update => new AntMethod(update)),
        new VnsMethod(),
    ];
}
