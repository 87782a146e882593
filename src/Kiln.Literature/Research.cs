using Kiln.Literature.Designs;
using Kiln.Literature.Energy;
using Kiln.Literature.Makespan;
using Kiln.Literature.Studies;
using Kiln.Literature.Tardiness;

namespace Kiln.Literature;

/// <summary>The designs and studies that can be chosen by name.</summary>
internal static class Research
{
    public static IReadOnlyList<Design> Designs { get; } =
        [FamilyDesign.Balasubramanian, FamilyDesign.MoenchAlmeder, new DedicatedDesign(), new LiWangDesign(), new JiaDesign()];

    public static IReadOnlyList<Study> Studies { get; } =
    [
        new BalasubramanianStudy(), new TuningStudy(), new MoenchAlmederStudy(), new KlemmtStudy(),
        new LiWangStudy(), new LiWangSweepStudy(), new JiaStudy(),
    ];

    public static Design FindDesign(string name) => Find(Designs, design => design.Name, name, "design");

    public static Study FindStudy(string name) => Find(Studies, study => study.Name, name, "study");

    private static T Find<T>(IReadOnlyList<T> all, Func<T, string> nameOf, string name, string kind) =>
        all.FirstOrDefault(item => nameOf(item).Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            kind, $"There is no {kind} {Wording.Quote(name)}.{Wording.Suggest(name, all.Select(nameOf))}");
}
