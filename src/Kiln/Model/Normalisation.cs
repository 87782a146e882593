using System.Collections.ObjectModel;
using static Kiln.Limits;

namespace Kiln;

/// <summary>Makes a problem's own copy of its data, rounded, so that the caller's lists cannot change it later.</summary>
internal static class Normalisation
{
    public static ProblemData Apply(ProblemData data) => data with
    {
        Jobs = [.. data.Jobs.Select(Copy)],
        Machines = [.. data.Machines.Select(Copy)],
        Families = data.Families.Count > 0 ? [.. data.Families.Select(Copy)] : ImpliedFamilies(data),
        Setups = [.. data.Setups.Select(setup => setup with { Duration = Round(setup.Duration), Cost = Round(setup.Cost) })],
        Pinned = [.. data.Pinned.Select(pin => pin with { Start = Round(pin.Start), Jobs = [.. pin.Jobs] })],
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
            .Concat(data.Machines.SelectMany(machine =>
                (machine.Families ?? []).Concat(machine.Durations?.Keys ?? []).Append(machine.InitialFamily)))
            .Concat(data.Setups.SelectMany(setup => new[] { setup.From, setup.To }))
            .OfType<string>().Distinct().Select(id => new Family { Id = id }),
    ];

    private static Family Copy(Family family) =>
        family with { Duration = Round(family.Duration), MinLoad = Round(family.MinLoad), MaxLoad = Round(family.MaxLoad) };

    private static Job Copy(Job job)
    {
        // Most jobs need no copy, which matters at a million of them.
        if (job.Machines is null && job.Notes is null && IsRound(job.Size) && IsRound(job.Duration) && IsRound(job.MaxDuration)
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
            Machines = job.Machines is null ? null : [.. job.Machines],
            Notes = job.Notes is null ? null : new ReadOnlyDictionary<string, string>(job.Notes.ToDictionary()),
        };
    }

    private static Rate Copy(Rate rate) => new(Round(rate.From), Math.Round(rate.Price, 8));

    private static bool IsRound(decimal? value) => value is not { Scale: > 4 };

    private static Machine Copy(Machine machine) => machine with
    {
        Capacity = Round(machine.Capacity),
        MinLoad = Round(machine.MinLoad),
        Families = machine.Families is null ? null : [.. machine.Families],
        Durations = machine.Durations?.ToDictionary(entry => entry.Key, entry => Round(entry.Value)).AsReadOnly(),
        AvailableFrom = Round(machine.AvailableFrom),
        Availability = machine.Availability is null ? null : Copy(machine.Availability),
        Downtime = Copy(machine.Downtime),
        Power = Round(machine.Power),
        IdlePower = Round(machine.IdlePower),
    };

    private static IReadOnlyList<Interval> Copy(IReadOnlyList<Interval> intervals) =>
        [.. intervals.Select(interval => new Interval(Round(interval.From), Round(interval.To)))];
}
