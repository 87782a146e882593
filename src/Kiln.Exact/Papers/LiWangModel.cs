using Kiln.Exact.Linear;

namespace Kiln.Exact.Papers;

/// <summary>
/// Li and Wang, (1) to (6): makespan on one machine, with sizes. Empty batches cost nothing, which leaves their number open.
/// </summary>
internal sealed class LiWangModel : SlotModel
{
    public LiWangModel(Instance x, int[] jobs, int[] slots, ModelUnit unit)
        : base(x, jobs, slots, [0])
    {
        var time = TimeBetween(0, Durations(0).Max(), unit);
        var durations = jobs.Select(job => time.Length(x.Duration(job, 0))).ToArray();
        var fewest = (jobs.Sum(job => x.Size[job]) + x.Capacity[0] - 1) / x.Capacity[0];
        foreach (var (machine, slot) in Batches)
        {
            var least = slot < fewest ? durations.Min() : 0;
            var length = Model.Real(new("P", slot), durations.Max(), x.WeightOf(Measure.Makespan) * time.UnitLength, least);
            foreach (var (index, job) in jobs.Index())
                Model.AtMost(new("longest", x.Source[job], slot), 0, (Place(job, machine, slot), durations[index]), (length, -1));
        }
    }
}
