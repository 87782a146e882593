namespace Kiln;

/// <summary>Pins that break a rule, alone or together, are bad input: no schedule could hold them.</summary>
internal static class PinValidation
{
    public static void Require(Problem problem)
    {
        if (problem.Pinned.Count == 0) return;
        var pins = new Schedule { Batches = [.. problem.Pinned.Select(problem.BatchOf)] };
        var violations = Checker.CheckBatches(problem, pins, null);
        if (violations.Count > 0 && problem.Data.HasSetups)
            violations = Checker.CheckBatches(problem, pins, null, Bridgeable(problem, pins, violations));
        var errors = violations.Take(Limits.Errors).Select(violation =>
            violation.OtherBatch is { } other && other != violation.Batch
                ? new InputError($"pinned[{violation.Batch}]",
                $"{Name(problem, violation.Batch!.Value)} contradicts {Name(problem, other)}. "
                    + $"{violation.Message} Move or remove one of them.")
                : new InputError($"pinned[{violation.Batch}]", $"{violation.Message} Move or remove the pin.")).ToList();
        if (errors.Count > 0) throw new InputException(errors);
    }

    /// <summary>The rules that these pins would break as the only batches of a schedule. Their ids must be known.</summary>
    /// <remarks>A pin before time 0 is history.</remarks>
    public static IEnumerable<Violation> Violations(Problem problem, IEnumerable<Pin> pins) =>
        Checker.CheckBatches(problem, [.. pins.Select(problem.BatchOf)]);

    /// <summary>
    /// The pins at fault before which a job that is not pinned could run, and shorten their setup. Whether such batches can
    /// really be formed is found out when the problem is solved.
    /// </summary>
    private static HashSet<int> Bridgeable(Problem problem, Schedule pins, List<Violation> violations)
    {
        var atFault = violations.Select(violation => violation.Batch).ToHashSet();
        var pinned = problem.ItemsIn(pins.Batches);
        var free = problem.Jobs.SelectMany((job, index) => Enumerable.Range(0, problem.StepCountOf(job))
                .Where(step => !pinned.Contains((index, step, 0))).Select(step => problem.OperationOf(job, step)))
            .DistinctBy(operation => (operation.Family, operation.Duration, operation.Durations)).ToList();
        return
        [
            .. new BatchResolver(problem, null, []).Resolve(pins)
                .Where(pin => pin.Index is not null && atFault.Contains(pin.Index) && free.Exists(other => Shortens(other, pin)))
                .Select(pin => pin.Index!.Value),
        ];

        bool Shortens(Operation operation, ResolvedBatch pin)
        {
            var setup = problem.SetupOn(pin.Machine, operation.Family, pin.Family)?.Duration ?? 0;
            var from = Math.Max(pin.Machine.AvailableFrom, pin.Before?.Completion ?? decimal.MinValue);
            return setup < pin.Setup?.Duration && problem.DurationOf(operation, pin.Machine) is { } length
                && problem.Clock.Sum(problem.Clock.Sum(from, length), setup) <= pin.Batch.Start;
        }
    }

    private static string Name(Problem problem, int index) =>
        $"pinned[{index}] ({Wording.List(problem.Pinned[index].Jobs)} on {Wording.Quote(problem.Pinned[index].Machine)})";
}
