using Kiln.Exact.Linear;

namespace Kiln.Exact.Papers;

/// <summary>
/// Klemmt, Weigert, Almeder and Mönch, (1) to (10): weighted tardiness with releases, dedication and unequal capacities.
/// </summary>
internal sealed class KlemmtModel : SlotModel
{
    public KlemmtModel(Instance x, int[] jobs, int[] slots, ModelUnit unit)
        : base(x, jobs, slots, PaperModels.Ready(x))
    {
        AddFamilies();
        var first = Math.Max(Machines.Min(machine => Ready[machine]), jobs.Min(job => x.Release[job]));
        var lastRelease = jobs.Max(job => x.Release[job]);
        var last = Machines.Max(machine =>
            Math.Max(Ready[machine], lastRelease) + Durations(machine).OrderDescending().Take(slots[machine]).Sum());
        var time = TimeBetween(first, last, unit);

        // The paper's K, as small as it can be for every row.
        var large = last - first + Machines.SelectMany(Durations).Max();
        var starts = Batches.ToDictionary(batch => batch, batch =>
            Model.Real(new("s", batch.Slot, batch.Machine), time.At(last),
                lower: time.At(Math.Max(first, Ready[batch.Machine]))));
        foreach (var job in jobs)
        {
            var id = x.Source[job];
            var end = Model.Real(new("C", id), time.At(last));
            foreach (var (machine, slot) in BatchesFor(job))
            {
                var start = starts[(machine, slot)];
                var place = Place(job, machine, slot);
                var duration = x.Duration(job, machine);
                if (x.Release[job] > Math.Max(first, Ready[machine]))
                    Model.AtMost(new("ready", id, slot, machine), 0, (place, time.At(x.Release[job])), (start, -1));
                if (starts.TryGetValue((machine, slot + 1), out var next))
                    Model.AtMost(new("next", id, slot, machine), 0, (start, 1), (place, time.Length(duration)), (next, -1));
                Model.AtMost(new("completion", id, slot, machine), time.Length(large - duration),
                    (start, 1), (place, time.Length(large)), (end, -1));
            }

            if (x.Due[job] == Instance.Never) continue;
            var cost = x.WeightOf(Measure.WeightedTardiness) * x.Weight[job];
            var due = DueWithin(job, first, last, cost);
            var tardiness = Model.Real(new("T", id), time.Length(last - due), cost * time.UnitLength);
            Model.AtMost(new("tardy", id), time.At(due), (end, 1), (tardiness, -1));
        }
    }
}
