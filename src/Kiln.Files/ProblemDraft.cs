namespace Kiln.Files;

/// <summary>A problem as a reader found it: not yet changed by options, and not yet validated.</summary>
/// <param name="Data">The parts, with stand-ins for values that could not be read.</param>
/// <param name="Report">
/// Takes validation's errors, whose places are paths such as <c>jobs[3].size</c>, and returns them with their places in
/// the file, together with the reader's own. It is also called with none.
/// </param>
internal sealed record ProblemDraft(ProblemData Data, Func<IReadOnlyList<InputError>, IReadOnlyList<InputError>> Report)
{
    /// <summary>Applies the machines and the objective of the options, and validates.</summary>
    public Problem Finish(ReadOptions options)
    {
        var data = Data with
        {
            Machines = PowerOption.Apply(Machines(options), options.Powers),
            Objective = options.Objective ?? Data.Objective,
            TieBreak = options.TieBreak ?? Data.TieBreak,
        };
        Problem problem;
        try
        {
            problem = new(data);
        }
        catch (InputException invalid)
        {
            throw new InputException(Report(invalid.Errors));
        }

        return Report([]) is { Count: > 0 } errors ? throw new InputException(errors) : problem;
    }

    private IReadOnlyList<Machine> Machines(ReadOptions options)
    {
        if (options is { Machines: null, Capacity: null }) return Data.Machines;
        if (Data.Machines.Count > 0)
        {
            throw InputException.InOption(options.Machines is null ? OptionNames.Capacity : OptionNames.Machines,
                "The problem lists its own machines. Leave out the options machines and capacity.");
        }

        if (options.Capacity is not { } capacity)
            throw InputException.InOption(OptionNames.Capacity, "The machines have no capacity. Give one, such as 6.");
        if (capacity is < 0.0001m or > Limits.Number)
            throw InputException.InOption(
                OptionNames.Capacity, $"{Wording.Number(capacity)} will not do. Give 0.0001 to {Wording.Number(Limits.Number)}.");
        if (options.Machines is < 1 or > Limits.Machines)
            throw InputException.InOption(
                OptionNames.Machines, $"{Wording.Number(options.Machines.Value)} will not do. Give 1 to {Limits.Machines}.");
        return EqualMachines(options.Machines ?? 1, capacity);
    }

    public static Machine[] EqualMachines(int count, decimal capacity) =>
        [.. Enumerable.Range(1, count).Select(number => new Machine { Id = $"M{number}", Capacity = capacity })];
}
