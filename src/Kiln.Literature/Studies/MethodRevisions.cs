using Kiln.Literature.Tardiness;

namespace Kiln.Literature.Studies;

/// <summary>
/// Marks the runs of methods whose results have changed since the first release. A study that resumes an older journal then
/// makes those runs again, and never mixes two versions of a method in one table. Raise a method's number when it changes.
/// </summary>
internal static class MethodRevisions
{
    private static readonly Dictionary<string, int> Revisions =
        GeneticVariant.All.Select(variant => variant.Name).Concat(["mmas-mje", "mje", "mip", "mip-window"])
            .ToDictionary(name => name, _ => 2);

    /// <summary>What to add to the key of a run; nothing for a method that is as first released.</summary>
    public static string Suffix(string method) => Revisions.TryGetValue(method, out var revision) ? $" revision={revision}" : "";
}
