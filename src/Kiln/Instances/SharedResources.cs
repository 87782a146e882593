namespace Kiln.Instances;

/// <summary>A batch holds so much of a resource from its start, for so many ticks or to its end, whichever is sooner.</summary>
internal readonly record struct ResourceNeed(int Resource, long Amount, long For);

/// <summary>What a batch that has begun still holds.</summary>
internal readonly record struct ResourceHold(int Resource, long Amount, long From, long To);

/// <summary>The resources, and what batches need of them. A batch has the needs of its machine and those of its family.</summary>
internal sealed class SharedResources
{
    public SharedResources(Problem problem, RemainingWork work, TimeScale scale)
    {
        var index = problem.Data.Resources.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        Capacity = [.. problem.Data.Resources.Select(resource => TimeScale.Whole(resource.Capacity))];
        OfMachine = [.. problem.Machines.Select(machine => Convert(machine.Needs))];
        OfFamily = [.. problem.Families.Select(family => Convert(family.Needs)), []];
        AreNeeded = Array.Exists(OfMachine, needs => needs.Length > 0) || Array.Exists(OfFamily, needs => needs.Length > 0);
        Held = !AreNeeded ? [] :
        [
            .. from batch in work.Begun
               let start = scale.ToTicks(batch.Start)
               from need in OfMachine[problem.IndexOfMachine(batch.Machine)].Concat(OfFamily[problem.IndexOfFamily(batch.Family)])
               select new ResourceHold(need.Resource, need.Amount, start, Math.Min(scale.ToTicks(batch.End), start + need.For)),
        ];

        ResourceNeed[] Convert(IReadOnlyList<Need> needs) =>
            [.. needs.Select(need =>
                new ResourceNeed(index[need.Resource], TimeScale.Whole(need.Amount), scale.ToTicks(need.For)))];
    }

    public bool AreNeeded { get; }

    public long[] Capacity { get; }

    public ResourceNeed[][] OfMachine { get; }

    public ResourceNeed[][] OfFamily { get; }

    /// <summary>What the batches of the past hold. They are facts, so they may add up to more than there is.</summary>
    public ResourceHold[] Held { get; }

    /// <summary>Whether one batch of the family on the machine needs no more than there is.</summary>
    public bool Suffice(int family, int machine) =>
        !AreNeeded || (OfMachine[machine].Length + OfFamily[family].Length < 2) || OfMachine[machine].Concat(OfFamily[family])
            .GroupBy(need => need.Resource).All(needs => needs.Sum(need => need.Amount) <= Capacity[needs.Key]);
}
