using System.Collections.ObjectModel;
using static Kiln.Limits;

namespace Kiln;

/// <summary>Makes a problem's own copy of its data, rounded, so that the caller's lists cannot change it later.</summary>
internal static class Normalisation
{
    public static ProblemData Apply(ProblemData data) => data with
    {
        Jobs = Copy(data.Jobs),
        Machines = [.. data.Machines.Select(Copy)],
        Families = data.Families.Count > 0 ? [.. data.Families.Select(Copy)] : ImpliedFamilies(data),
        Setups = [.. data.Setups.Select(Copy)],
        Pinned = [.. data.Pinned.Select(Copy)],
        Started = data.Started is null ? null : [.. data.Started.Select(Copy)],
        Holidays = Copy(data.Holidays),
        Routes = [.. data.Routes.Select(route => route with { Steps = Copy(route.Steps) })],
        Resources = [.. data.Resources.Select(resource => resource with { Capacity = Round(resource.Capacity) })],
        Tariff = data.Tariff is not { } tariff ? null : new()
        {
            Prices = [.. tariff.Prices.Select(Copy).OrderBy(rate => rate.From)],
            RepeatEvery = Round(tariff.RepeatEvery),
            KnownUntil = Round(tariff.KnownUntil),
        },
    };

    // A machine or a setup may name a family that has no job today.
    private static IReadOnlyList<Family> ImpliedFamilies(ProblemData data) =>
    [
        .. data.Jobs.Select(job => job.Family)
            .Concat(data.Routes.Select(route => route.Steps).Concat(data.Jobs.Select(job => job.Steps ?? []))
                .SelectMany(steps => steps, (_, step) => step.Family))
            .Concat(data.Machines.SelectMany(machine =>
                (machine.Families ?? []).Concat(machine.Durations?.Keys ?? []).Concat(machine.MaxLoads?.Keys ?? [])
                    .Append(machine.InitialFamily)))
            .Concat(data.Setups.SelectMany(setup => new[] { setup.From, setup.To }))
            .Concat(data.Started?.Select(batch => batch.Family) ?? [])
            .OfType<string>().Distinct().Select(id => new Family { Id = id }),
    ];

    private static Family Copy(Family family) => family with
    {
        Duration = Round(family.Duration),
        MinLoad = Round(family.MinLoad),
        MaxLoad = Round(family.MaxLoad),
        Setup = Round(family.Setup),
        Needs = Copy(family.Needs),
    };

    private static Setup Copy(Setup setup) =>
        setup with { Duration = Round(setup.Duration), Cost = Round(setup.Cost), Machines = Copy(setup.Machines) };

    private static Pin Copy(Pin pin) =>
        pin with { Start = Round(pin.Start), Jobs = JobsOf(pin.Jobs, pin.Items), Items = Copy(pin.Items) };

    private static StartedBatch Copy(StartedBatch batch) => batch with
    {
        Start = Round(batch.Start),
        End = Round(batch.End),
        Jobs = JobsOf(batch.Jobs, batch.Items),
        Items = Copy(batch.Items),
    };

    private static IReadOnlyList<string> JobsOf(IReadOnlyList<string> jobs, IReadOnlyList<BatchItem>? items) =>
        jobs.Count > 0 || items is null ? [.. jobs] : [.. items.Select(item => item.Job)];

    private static IReadOnlyList<BatchItem>? Copy(IReadOnlyList<BatchItem>? items) =>
        items is null ? null : [.. items.Select(item => item with { Size = Round(item.Size) })];

    private static IReadOnlyList<Step> Copy(IReadOnlyList<Step> steps) =>
    [
        .. steps.Select((step, position) => step with
        {
            Id = step.Id ?? Wording.Number(position + 1),
            Duration = Round(step.Duration),
            Durations = Copy(step.Durations),
            MaxDuration = Round(step.MaxDuration),
            Machines = Copy(step.Machines),
            Range = Copy(step.Range),
            MinWait = Round(step.MinWait),
            MaxWait = Round(step.MaxWait),
            MaxWaitAfter = Copy(step.MaxWaitAfter),
        }),
    ];

    private static IReadOnlyList<Need> Copy(IReadOnlyList<Need> needs) => needs.Count == 0 ? [] :
        [.. needs.Select(need => need with { Amount = Round(need.Amount), For = Round(need.For) })];

    private static ValueRange? Copy(ValueRange? range) => range is var (from, to) ? new(Round(from), Round(to)) : null;

    private static IReadOnlyList<string>? Copy(IReadOnlyList<string>? ids) => ids is null ? null : [.. ids];

    private static ReadOnlyDictionary<string, decimal>? Copy(IReadOnlyDictionary<string, decimal>? numbers) =>
        numbers?.ToDictionary(entry => entry.Key, entry => Round(entry.Value)).AsReadOnly();

    private static ReadOnlyCollection<Job> Copy(IReadOnlyList<Job> jobs)
    {
        Job[] copies = [.. jobs];
        Chunks.Run(copies.Length, (from, until) =>
        {
            for (var job = from; job < until; job++) copies[job] = Copy(copies[job]);
        });
        return copies.AsReadOnly();
    }

    private static Job Copy(Job job)
    {
        // Most jobs need no copy, which matters at a million of them.
        if (job is { Machines: null, Notes: null, Durations: null, Uses: null, Range: null, Steps: null, After: null }
            && IsRound(job.SplitBy) && IsRound(job.Size) && IsRound(job.Duration) && IsRound(job.MaxDuration)
            && IsRound(job.Release) && IsRound(job.Due) && IsRound(job.Weight) && IsRound(job.LatestStart)
            && IsRound(job.Deadline))
        {
            return job;
        }

        return job with
        {
            Size = Round(job.Size),
            Duration = Round(job.Duration),
            MaxDuration = Round(job.MaxDuration),
            Release = Round(job.Release),
            Due = Round(job.Due),
            Weight = Round(job.Weight),
            LatestStart = Round(job.LatestStart),
            Deadline = Round(job.Deadline),
            SplitBy = Round(job.SplitBy),
            Machines = Copy(job.Machines),
            Durations = Copy(job.Durations),
            Uses = Copy(job.Uses),
            Range = Copy(job.Range),
            Steps = job.Steps is null ? null : Copy(job.Steps),
            After = Copy(job.After),
            Notes = job.Notes is null ? null : new ReadOnlyDictionary<string, string>(job.Notes.ToDictionary()),
        };
    }

    private static Rate Copy(Rate rate) => new(Round(rate.From), Math.Round(rate.Price, 8));

    private static bool IsRound(decimal? value) => value is not { Scale: > 4 };

    private static Machine Copy(Machine machine) => machine with
    {
        Capacity = Round(machine.Capacity),
        MinLoad = Round(machine.MinLoad),
        Families = Copy(machine.Families),
        Durations = Copy(machine.Durations),
        AvailableFrom = Round(machine.AvailableFrom),
        Availability = machine.Availability is null ? null : Copy(machine.Availability),
        Downtime = Copy(machine.Downtime),
        Power = Round(machine.Power),
        IdlePower = Round(machine.IdlePower),
        Shifts = machine.Shifts is null ? null
            : [.. machine.Shifts.Select(shift => shift with { Days = shift.Days is null ? null : [.. shift.Days] })],
        MaxLoads = Copy(machine.MaxLoads),
        Limits = Copy(machine.Limits),
        Setup = Round(machine.Setup),
        BatchCost = Round(machine.BatchCost),
        HourlyCost = Round(machine.HourlyCost),
        Needs = Copy(machine.Needs),
    };

    private static IReadOnlyList<Interval> Copy(IReadOnlyList<Interval> intervals) =>
        [.. intervals.Select(interval => new Interval(Round(interval.From), Round(interval.To)))];
}
