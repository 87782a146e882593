namespace Kiln.Dispatching;

/// <summary>A batch as the resources see it.</summary>
/// <param name="Owner">A number by which the caller knows the batch; not negative.</param>
/// <param name="Machine">Its machine.</param>
/// <param name="Family">Its family.</param>
/// <param name="Start">Its start.</param>
/// <param name="Length">Its processing time.</param>
internal readonly record struct ResourceUser(int Owner, int Machine, int Family, long Start, long Length);

/// <summary>Who holds how much of each shared resource, and when. It allocates only to grow.</summary>
internal sealed class ResourceProfile
{
    /// <summary>The owner of what the batches of the past hold.</summary>
    public const int Past = -1;

    private readonly SharedResources resources;

    /// <summary>For each resource, its holds by start.</summary>
    private readonly List<Hold>[] holds;
    private readonly long[] longest;

    public ResourceProfile(Instance x)
    {
        resources = x.Resources;
        holds = Array.ConvertAll(resources.Capacity, _ => new List<Hold>());
        longest = new long[holds.Length];
        foreach (var held in resources.Held) Insert(held.Resource, new(held.From, held.To, held.Amount, Past));
    }

    /// <summary>Whether the first owner must make way for the second. Without it, every batch makes way for all.</summary>
    public Func<int, int, bool>? YieldsTo { get; init; }

    public void Add(in ResourceUser user)
    {
        for (var i = 0; i < NeedCount(user); i++)
        {
            var need = NeedAt(user, i);
            Insert(need.Resource, new(user.Start, EndOf(user, need), need.Amount, user.Owner));
        }
    }

    public void Remove(in ResourceUser user)
    {
        for (var i = 0; i < NeedCount(user); i++)
        {
            var list = holds[NeedAt(user, i).Resource];
            var at = FirstFrom(list, user.Start);
            while (list[at].Owner != user.Owner) at++;
            list.RemoveAt(at);
        }
    }

    /// <summary>The batch's own start where it finds all that it needs; otherwise a later time before which it cannot.</summary>
    /// <param name="user">A batch that is not in the profile.</param>
    /// <param name="blocker">The owner of the hold that ends at that later time.</param>
    public long NextChance(in ResourceUser user, out int blocker)
    {
        for (var i = 0; i < NeedCount(user); i++)
        {
            // The total in use rises only where a hold begins.
            var need = NeedAt(user, i);
            var list = holds[need.Resource];
            var end = EndOf(user, need);
            var at = FirstFrom(list, user.Start + 1);
            for (var time = user.Start; time < end; time = at < list.Count ? list[at++].From : end)
            {
                if (FirstToEndIfShort(user, need.Resource, time) is not { } hold) continue;
                blocker = hold.Owner;
                return hold.To;
            }
        }

        blocker = Past;
        return user.Start;
    }

    /// <summary>
    /// Adds the owners that make way for this batch, and whose holds overlap or directly follow one of its own.
    /// </summary>
    public void FindYielding(in ResourceUser user, List<int> owners)
    {
        for (var i = 0; i < NeedCount(user); i++)
        {
            var need = NeedAt(user, i);
            var list = holds[need.Resource];
            var end = EndOf(user, need);
            for (var at = FirstFrom(list, user.Start - longest[need.Resource]); at < list.Count && list[at].From <= end; at++)
            {
                var hold = list[at];
                if (hold.To > user.Start && hold.Owner != Past && Yields(hold.Owner, user.Owner)) owners.Add(hold.Owner);
            }
        }
    }

    private static long EndOf(in ResourceUser user, ResourceNeed need) => user.Start + Math.Min(user.Length, need.For);

    private static int FirstFrom(List<Hold> list, long time)
    {
        var low = 0;
        for (var high = list.Count; low < high;)
        {
            var middle = (low + high) >> 1;
            if (list[middle].From < time) low = middle + 1;
            else high = middle;
        }

        return low;
    }

    /// <summary>Where too little is left for the batch at this time, the hold that ends first.</summary>
    private Hold? FirstToEndIfShort(in ResourceUser user, int resource, long time)
    {
        var used = 0L;
        for (var i = 0; i < NeedCount(user); i++)
            if (NeedAt(user, i) is var need && need.Resource == resource && time < EndOf(user, need)) used += need.Amount;
        var first = new Hold(0, Instance.Never, 0, Past);
        var list = holds[resource];
        for (var at = FirstFrom(list, time - longest[resource]); at < list.Count && list[at].From <= time; at++)
        {
            var hold = list[at];
            if (hold.To <= time || !Yields(user.Owner, hold.Owner)) continue;
            used += hold.Amount;
            if (hold.To < first.To) first = hold;
        }

        return used > resources.Capacity[resource] ? first : null;
    }

    private bool Yields(int owner, int other) => other == Past || (owner != other && YieldsTo?.Invoke(owner, other) != false);

    private int NeedCount(in ResourceUser user) =>
        resources.OfMachine[user.Machine].Length + resources.OfFamily[user.Family].Length;

    private ResourceNeed NeedAt(in ResourceUser user, int index) =>
        resources.OfMachine[user.Machine] is var own && index < own.Length ? own[index]
            : resources.OfFamily[user.Family][index - own.Length];

    private void Insert(int resource, Hold hold)
    {
        holds[resource].Insert(FirstFrom(holds[resource], hold.From + 1), hold);
        longest[resource] = Math.Max(longest[resource], hold.To - hold.From);
    }

    private readonly record struct Hold(long From, long To, long Amount, int Owner);
}
