namespace Kiln.Instances;

/// <summary>Divides a job only as far as it must be to fit: into parts as large as a machine takes, and a remainder.</summary>
internal sealed class InitialDivision(Problem problem)
{
    /// <summary>The sizes of the parts of so much of a job. One that no division makes fit stays whole.</summary>
    /// <exception cref="InputException">There would be too many.</exception>
    public decimal[] Of(int index, decimal size)
    {
        var job = problem.Jobs[index];
        if (job.SplitBy is not { } unit) return [size];
        var room = LargestPart(job);
        var full = Math.Floor(room / unit) * unit;
        if (size <= room || full == 0) return [size];
        var count = Math.Ceiling((size - room) / full);
        if (count >= Limits.PartsOfAJob)
        {
            throw new InputException($"jobs[{index}].size",
                $"Job {Wording.Quote(job.Id)} of size {Wording.Number(size)} would need {Wording.Number(count + 1)} parts, "
                    + $"as a batch takes at most {Wording.Number(room)} of it. The limit is {Limits.PartsOfAJob}. "
                + "Are the sizes and capacities in one unit?");
        }

        return [.. Enumerable.Repeat(full, (int)count), size - (count * full)];
    }

    /// <summary>The largest part for which every step still to do has a machine.</summary>
    public decimal LargestPart(Job job)
    {
        var largest = job.Size;
        for (var step = problem.FirstStepOf(job); step < problem.StepCountOf(job); step++)
        {
            var operation = problem.OperationOf(job, step);
            var room = 0m;
            for (var machine = 0; machine < problem.Machines.Count && room < largest; machine++)
                room = Math.Max(room, RoomOn(problem.Machines[machine], operation));
            largest = Math.Min(largest, room);
        }

        return largest;
    }

    private decimal RoomOn(Machine machine, Operation operation)
    {
        if (machine.Families?.Contains(operation.Family) == false || operation.Machines?.Contains(machine.Id) == false
            || problem.DurationOf(operation, machine) is not { } duration || duration > operation.MaxDuration)
            return 0;
        var job = operation.Job;
        var room = problem.MaxLoadOf(operation.Family, machine);
        foreach (var (name, limit) in machine.Limits ?? Enumerable.Empty<KeyValuePair<string, decimal>>())
            if (job.Uses?.GetValueOrDefault(name) is > 0 and var used) room = Math.Min(room, job.Size * limit / used);
        return room;
    }
}
