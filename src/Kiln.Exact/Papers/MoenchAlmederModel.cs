using Kiln.Exact.Linear;

namespace Kiln.Exact.Papers;

/// <summary>Mönch and Almeder, (2) to (10): weighted tardiness on identical machines, with families.</summary>
internal sealed class MoenchAlmederModel : SlotModel
{
    public MoenchAlmederModel(Instance x, int[] jobs, int[] slots, ModelUnit unit)
        : base(x, jobs, slots, new long[x.MachineCount])
    {
        AddFamilies();
        var last = slots.Max() * Durations(0).Max();
        var time = TimeBetween(0, last, unit);
        var durations = jobs.DistinctBy(job => x.Family[job])
            .ToDictionary(job => x.Family[job], job => time.Length(x.Duration(job, 0)));
        var ends = Batches.ToDictionary(batch => batch, batch => Model.Real(new("C", batch.Slot, batch.Machine), time.At(last)));
        foreach (var ((machine, slot), end) in ends)
        {
            var lengths = durations.Select(family => (Families[(family.Key, machine, slot)], family.Value)).ToList();
            if (slot > 0)
                Model.AtMost(new("next", slot, machine), 0, [(ends[(machine, slot - 1)], 1), .. lengths, (end, -1)]);
            else
                foreach (var (index, length) in lengths.Index()) Model.AtMost(new("first", machine, index), 0, length, (end, -1));
        }

        foreach (var job in jobs.Where(job => x.Due[job] != Instance.Never))
        {
            var cost = x.WeightOf(Measure.WeightedTardiness) * x.Weight[job];
            var mostTardiness = time.Length(last - DueWithin(job, 0, last, cost));
            var tardiness = Model.Real(new("T", x.Source[job]), mostTardiness, cost * time.UnitLength);
            foreach (var ((machine, slot), end) in ends)
            {
                Model.AtMost(new("tardy", x.Source[job], slot, machine), time.At(last),
                    (end, 1), (Place(job, machine, slot), mostTardiness), (tardiness, -1));
            }
        }
    }
}
