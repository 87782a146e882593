namespace Kiln;

/// <summary>Pins that break a rule, alone or together, are bad input: no schedule could hold them.</summary>
internal static class PinValidation
{
    public static void Require(Problem problem)
    {
        if (problem.Pinned.Count == 0) return;
        var errors = Violations(problem, problem.Pinned).Take(Limits.Errors).Select(violation =>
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

    private static string Name(Problem problem, int index) =>
        $"pinned[{index}] ({Wording.List(problem.Pinned[index].Jobs)} on {Wording.Quote(problem.Pinned[index].Machine)})";
}
