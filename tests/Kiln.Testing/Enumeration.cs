using Xunit;

namespace Kiln.Testing;

/// <summary>
/// The optimum of a problem of up to about eight jobs (six where energy counts), from the rules as written and with no code of
/// any method. It lists, for each machine, every sequence of batches with its start times, and then every way to share out the
/// jobs.
/// </summary>
public sealed class Enumeration
{
    private readonly Problem problem;
    private readonly EnumeratedBatches batches;
    private readonly int sets;

    private Enumeration(Problem problem) => (this.problem, batches, sets) = (problem, new(problem), 1 << problem.Jobs.Count);

    /// <summary>The schedule that places most jobs and, of those, costs least. The checker has passed and priced it.</summary>
    public static Schedule Optimum(Problem problem)
    {
        var (best, cost) = new Enumeration(problem).Search();
        Batch[] batches = [.. best.Batches()];
        var left = problem.Jobs.Select(job => job.Id).Except(batches.SelectMany(batch => batch.Jobs));
        var schedule = new Schedule
        {
            Batches = batches,
            Unscheduled =
            [.. left.Select(id => new UnscheduledJob(id, "Left out."))]
        };
        var report = Checker.Check(problem, schedule);
        Assert.Empty(report.Violations);
        Assert.Equal(cost, (double)report.Objective, 1e-6);
        var status = schedule.Unscheduled.Count > 0 ? ScheduleStatus.Incomplete : ScheduleStatus.Optimal;
        return schedule with { Objective = report.Objective, Measures = report.Measures, Status = status };
    }

    private (Part Best, double Cost) Search()
    {
        var sequences = problem.Machines.Select(Sequences).ToArray();
        var byEnd = sequences.Select(list => list.ToLookup(entry => entry.End)).ToArray();
        var endedBy = Array.ConvertAll(sequences, _ => Table());
        var (best, most, least) = (Part.Empty, -1, 0.0);
        foreach (var makespan in byEnd.SelectMany(lookup => lookup.Select(group => group.Key)).Distinct().Order())
        {
            var endingAt = Array.ConvertAll(sequences, _ => Table());
            for (var machine = 0; machine < sequences.Length; machine++)
            {
                foreach (var (set, _, part) in byEnd[machine][makespan])
                {
                    Keep(endingAt[machine][set], part);
                    Keep(endedBy[machine][set], part);
                }
            }

            var closing = batches.CostOfMakespan(makespan);
            for (var last = 0; last < sequences.Length; last++)
            {
                var whole = endedBy.Where((_, machine) => machine != last).Aggregate(endingAt[last], Join);
                foreach (var set in Enumerable.Range(0, sets).Where(set => (set & batches.Pinned) == batches.Pinned))
                {
                    foreach (var part in whole[set])
                    {
                        var (placed, cost) =
                            (int.PopCount(set), part.Sum + closing + (double.IsFinite(part.Lateness) ? part.Lateness : 0));
                        if (placed > most || (placed == most && cost < least)) (best, most, least) = (part, placed, cost);
                    }
                }
            }
        }

        return (best, least);
    }

    /// <summary>Every set of jobs that the machine can run, with each time at which it can end them.</summary>
    private List<(int Set, decimal End, Part Part)> Sequences(Machine machine)
    {
        var open = Enumerable.Range(0, sets).Select(_ => new List<(string? Family, decimal End, Part Part)>()).ToArray();
        open[0].Add((machine.InitialFamily, 0, Part.Empty));
        var loads = batches.Loads(machine);
        for (var set = 0; set < sets; set++)
        {
            foreach (var group in open[set].GroupBy(entry => entry.Family))
            {
                var before = group.OrderBy(entry => entry.End).ToList();
                foreach (var load in loads.Where(load => (load.Set & set) == 0))
                {
                    var setup = problem.FindSetup(group.Key, load.Family) ?? new() { From = "", To = "" };
                    var (ready, next, change) = (new List<Part>(), 0, batches.CostOf(setup));
                    foreach (var start in batches.Starts(load, setup.Duration, before.Select(entry => entry.End)))
                    {
                        while (next < before.Count && before[next].End + setup.Duration <= start)
                            Keep(ready, before[next++].Part);
                        var part = batches.Price(load, start);
                        foreach (var earlier in ready)
                            open[set | load.Set].Add((load.Family, start + load.Length, Part.Both(earlier, part, change)));
                    }
                }
            }
        }

        return [.. open.SelectMany((entries, set) => entries.Select(entry => (set, entry.End, entry.Part)))];
    }

    private List<Part>[] Table() => [.. Enumerable.Range(0, sets).Select(_ => new List<Part>())];

    private List<Part>[] Join(List<Part>[] first, List<Part>[] second)
    {
        var joined = Table();
        for (var a = 0; a < sets; a++)
        {
            for (var b = 0; b < sets && first[a].Count > 0; b++)
            {
                if ((a & b) != 0) continue;
                foreach (var one in first[a])
                {
                    foreach (var other in second[b]) Keep(joined[a | b], Part.Both(one, other, 0));
                }
            }
        }

        return joined;
    }

    private static void Keep(List<Part> parts, Part part)
    {
        foreach (var other in parts)
            if (other.Sum <= part.Sum && other.Lateness <= part.Lateness) return;
        parts.RemoveAll(other => part.Sum <= other.Sum && part.Lateness <= other.Lateness);
        parts.Add(part);
    }

    /// <summary>Some batches, with the weighted measures that add up, and their weighted lateness.</summary>
    internal sealed record Part(double Sum, double Lateness, Batch? Batch = null, Part? First = null, Part? Second = null)
    {
        public static Part Empty { get; } = new(0, double.NegativeInfinity);

        public static Part Both(Part a, Part b, double extra) =>
            new(a.Sum + b.Sum + extra, Math.Max(a.Lateness, b.Lateness), null, a, b);

        public IEnumerable<Batch> Batches() =>
            Batch is { } batch ? [batch] : [.. First?.Batches() ?? [], .. Second?.Batches() ?? []];
    }
}
