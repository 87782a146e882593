using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.SingleStage;

/// <summary>
/// The search's state: a valid schedule of one region. A move describes a trial (Layout.Trials), has it priced
/// without applying it (Layout.Pricing), and then commits or discards it (Layout.Commit). None of that allocates.
/// </summary>
internal sealed unsafe partial class Layout : IDisposable
{
    public const double Never = 1e18;

    /// <summary>Tiered compilation would spend much of a one-second run in slow code.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly Arena Arena = new();
    public readonly Instance Instance;
    public readonly JobState* Jobs;
    public readonly int JobCount;
    public readonly Line* Lines;
    public readonly int LineCount;
    public readonly FamilyState* Families;
    public readonly int FamilyCount;

    /// <summary>The most jobs that one batch can hold.</summary>
    public readonly int MostJobs;

    /// <summary>Whether jobs of one family can differ in duration.</summary>
    public readonly bool LengthsVary;
    public readonly BatchState** Batches;
    public readonly JobState** Unscheduled;
    public int BatchCount;
    public int UnscheduledCount;

    private const int DraftLimit = 48;
    private const long LaneLimit = 1 << 21;
    private readonly Region region;
    private readonly Dictionary<int, int> localJob;
    private readonly int[] families;
    private readonly int stride;
    private readonly int leastLanes;
    private readonly int recordSize;
    private readonly int recordCount;
    private readonly byte* records;
    private readonly BatchState** spare;
    private readonly double* setupTimes;
    private readonly double* setupPrices;
    private readonly int setupStride;
    private int spareCount;

    public Layout(Instance instance, Region region, Costs costs, PreviousPlan? previous = null)
    {
        (Instance, this.region) = (instance, region);
        var x = instance;
        var stretches = region.Stretches;
        var sources = stretches.SelectMany(stretch => stretch.Batches).SelectMany(batch =>
            batch.Jobs).Concat(region.Unscheduled).ToArray();
        SortAlike(sources, stretches[0].Machine);
        families =
        [
            .. sources.Select(job => x.Family[job])
                .Concat(stretches.SelectMany(stretch => new[] { stretch.Family, stretch.Sequel.Family })).Distinct(),
        ];
        var localFamily = families.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        localJob = sources.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        (JobCount, LineCount, FamilyCount) = (sources.Length, stretches.Length, families.Length);
        LengthsVary = x.Has(Rules.JobDurations);

        Jobs = Arena.Take<JobState>(JobCount);
        Families = Arena.Take<FamilyState>(FamilyCount);
        Unscheduled = (JobState**)Arena.Take<nint>(JobCount);
        for (var j = 0; j < JobCount; j++)
        {
            Jobs[j] = Describe(sources[j], localFamily[x.Family[sources[j]]], previous);
            if (Families[Jobs[j].Family].JobCount++ == 0) Families[Jobs[j].Family].FirstJob = j;
        }

        MostJobs = Enumerable.Range(0, FamilyCount).Max(MostJobsOf);
        stride = (MostJobs + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        leastLanes = Math.Min(stride, 8);
        recordSize = (sizeof(BatchState) + (3 * sizeof(double) * stride) + 63) & ~63;
        recordCount = (int)Math.Min(JobCount + 4,
            Math.Max(LaneLimit / stride, (2L * stretches.Sum(stretch => stretch.Batches.Length)) + 8));
        records = Arena.Take<byte>((long)recordSize * (recordCount + DraftLimit + LineCount));
        Batches = Arena.TakeList(recordCount);
        spare = Arena.TakeList(recordCount);
        for (var f = 0; f < FamilyCount; f++) Families[f].Batches = Arena.TakeList(Families[f].JobCount + 4);

        setupStride = x.Has(Rules.Setups) ? FamilyCount : 0;
        setupTimes = Arena.Take<double>((setupStride + 1L) * FamilyCount);
        setupPrices = Arena.Take<double>((setupStride + 1L) * FamilyCount);
        Lines = Arena.Take<Line>(LineCount);
        for (var m = 0; m < LineCount; m++) Describe(Lines + m, m, localFamily);
        touched = (Line**)Arena.Take<nint>(LineCount);
        drafted = Arena.TakeList(DraftLimit);
        created = Arena.TakeList(DraftLimit);
        held = Arena.TakeList(recordCount);
        heldBefore = Arena.Take<double>(recordCount);
        bestJobs = Arena.Take<int>(JobCount);
        bestBatches = Arena.Take<KeptBatch>(recordCount);
        Load(stretches.SelectMany(stretch => stretch.Batches), costs);
    }

    public void Dispose() => Arena.Dispose();

    [MethodImpl(Inline)]
    public JobState** JobsOf(BatchState* batch) => (JobState**)((double*)(batch + 1) + (2 * stride));

    [MethodImpl(Inline)]
    public double SetupTime(int from, int to) => setupTimes[(from * setupStride) + to];

    /// <summary>The position of the first batch on the line that ends after this time.</summary>
    [MethodImpl(Inline)]
    public static int PositionAt(Line* line, double time)
    {
        var (low, count) = (-1, line->Count + 1);
        while (count > 1)
        {
            var half = count >> 1;
            low += half & -(line->Batches[low + half]->Now.End <= time ? 1 : 0);
            count -= half;
        }

        return low + 1;
    }

    private BatchState* Record(int index) => (BatchState*)(records + ((long)index * recordSize));

    // Neighbours in this order are good partners for a move.
    private void SortAlike(int[] jobs, int machine)
    {
        var x = Instance;
        Array.Sort(jobs, (a, b) =>
            x.Family[a] != x.Family[b] ? x.Family[a] - x.Family[b]
            : x.Duration(a, machine) != x.Duration(b, machine) ? x.Duration(a, machine).CompareTo(x.Duration(b, machine))
            : x.Due[a] != x.Due[b] ? x.Due[a].CompareTo(x.Due[b])
            : x.Release[a] != x.Release[b] ? x.Release[a].CompareTo(x.Release[b]) : a - b);
    }

    private int MostJobsOf(int family)
    {
        var room = region.Stretches.Max(stretch => Instance.MaxLoad[Instance.Pair(families[family], stretch.Machine)]);
        var sizes = new long[Families[family].JobCount];
        for (var i = 0; i < sizes.Length; i++) sizes[i] = (long)Jobs[Families[family].FirstJob + i].Size;
        Array.Sort(sizes);
        return Math.Max(1, sizes.TakeWhile(size => (room -= size) >= 0).Count());
    }

    private JobState Describe(int job, int family, PreviousPlan? previous)
    {
        var x = Instance;
        var state = new JobState
        {
            Source = job,
            Family = family,
            Release = x.Release[job],
            Due = Math.Min(Never, x.Due[job]),
            Weight = x.Weight[job],
            Size = x.Size[job],
            Length = x.OwnDuration[job],
            LatestStart = x.LatestStart[job],
            Deadline = x.Deadline[job],
            MaxLength = x.MaxDuration[job],
            Urge = 1,
            HomeStart = previous?.Start[job] ?? -1,
            HomeMachine = -1,
        };
        for (var m = 0; m < LineCount; m++)
        {
            var machine = region.Stretches[m].Machine;
            if (previous?.Machine[job] == machine) state.HomeMachine = m;
            if (!x.Fits(job, machine)) continue;
            state.Machines |= 1UL << m;
            if (!x.Has(Rules.MachineDurations)) state.Length = x.Duration(job, machine);
        }

        return state;
    }

    private void Describe(Line* line, int index, Dictionary<int, int> localFamily)
    {
        var (x, stretch) = (Instance, region.Stretches[index]);
        line->Index = index;
        line->First = -1;
        line->Batches = Arena.TakeList(recordCount + 2) + 1;
        line->Trial = Arena.TakeList(recordCount + 1);
        line->MaxLoad = Arena.Take<double>(3 * FamilyCount);
        line->MinLoad = line->MaxLoad + FamilyCount;
        line->Length = line->MinLoad + FamilyCount;
        for (var f = 0; f < FamilyCount; f++)
        {
            var pair = x.Pair(families[f], stretch.Machine);
            (line->MaxLoad[f], line->MinLoad[f], line->Length[f]) = (x.MaxLoad[pair], x.MinLoad[pair], x.FamilyDuration[pair]);
        }

        var calendar = x.Calendar[stretch.Machine];
        var skipped = calendar.To.Count(close => close <= stretch.Free);
        var windows = calendar.To.Length - skipped;
        line->Opens = Arena.Take<double>(2 * (windows + 1));
        line->Closes = line->Opens + windows + 1;
        for (var w = 0; w < windows; w++)
            (line->Opens[w], line->Closes[w]) = (calendar.From[skipped + w], calendar.To[skipped + w]);
        (line->Opens[windows], line->Closes[windows]) = (Never, double.PositiveInfinity);

        line->Sequel = stretch.Sequel with { Family = localFamily[stretch.Sequel.Family] };
        var head = line->Batches[-1] = Record(recordCount + DraftLimit + index);
        head->Draft = head;
        head->Family = localFamily[stretch.Family];
        head->Now = new() { End = Math.Max(stretch.Free, windows > 0 ? line->Opens[0] : 0), Lateness = -Never, Line = line };
    }
}
