namespace Kiln.Exact.TimeIndexed;

/// <summary>Batches of one family and one length: the jobs that may join one, and the machine groups that can run one.</summary>
internal sealed record BatchType(int Family, long Length, int[] Jobs, List<int> Groups)
{
    /// <summary>
    /// Every type of batch for the jobs that are not pinned; null where they would list more jobs than the limit.
    /// </summary>
    public static List<BatchType>? Of(Instance x, MachineGroups groups, long limit)
    {
        var pinned = x.Pins.SelectMany(pin => pin.Jobs).ToHashSet();
        var types = new List<BatchType>();
        for (var family = 0; family < x.FamilyCount; family++)
        {
            var first = types.Count;
            for (var group = 0; group < groups.Count; group++)
            {
                var machine = groups.First(group);
                int[] jobs = [.. x.OperationsOfFamily[family].Where(job => !pinned.Contains(job) && x.Fits(job, machine))];
                var alone = jobs.Length > 0 && x.MaxLoad[x.Pair(family, machine)] < 2 * jobs.Min(job => x.Size[job]);
                foreach (var own in jobs.GroupBy(job => x.Duration(job, machine)))
                {
                    var length = own.Key;
                    int[] members = alone
                        ? [.. own]
                        : [.. jobs.Where(job => x.Duration(job, machine) <= length && length <= x.MaxDuration[job])];
                    var same = types.FindIndex(first, type => type.Length == length && type.Jobs.AsSpan().SequenceEqual(members));
                    if (same >= 0) types[same].Groups.Add(group);
                    else if ((limit -= members.Length) < 0) return null;
                    else types.Add(new(family, length, members, [group]));
                }
            }
        }

        return types;
    }

    public bool Admits(Instance x, int job, long start) =>
        x.Release[job] <= start && start <= x.LatestStart[job] && start + Length <= x.Deadline[job];
}
