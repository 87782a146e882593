using Google.OrTools.Sat;

namespace Kiln.Exact.Constraints;

// Setups: one circuit passes through each machine's depot and then its batches, so the arcs do not multiply with the machines.
internal sealed partial class ConstraintModel
{
    /// <summary>By the nodes that they join: a representative, or the number of operations plus a machine for a depot.</summary>
    private readonly Dictionary<(int From, int To), BoolVar> arcs = [];
    private readonly List<OptionalSetup> setups = [];

    private void KeepSetups()
    {
        if (!x.Has(Rules.Setups)) return;
        var circuit = Model.AddCircuit();
        var operations = Enumerable.Range(0, x.OperationCount).ToArray();
        var machineOf = Array.ConvertAll(operations, _ => Model.NewIntVar(0, x.MachineCount - 1, ""));
        var longestSetup = x.LongestSetup / step;
        for (var machine = 0; machine < x.MachineCount; machine++) Link(Depot(machine), Depot(machine + 1));
        foreach (var operation in operations)
        {
            // An operation that represents no batch stays out of the circuit, by an arc to itself.
            var own = batchesOf[operation];
            Model.AddExactlyOne([Link(operation, operation), .. own.Select(batch => batch.Runs)]);
            Model.Add(machineOf[operation] == Sum(own, batch => batch.Machine));
            var possible = new List<OptionalSetup>();
            foreach (var batch in own)
            {
                var first = Link(Depot(batch.Machine), operation);
                possible.AddRange(SetupsOn(first, x.InitialFamily[batch.Machine], [batch]));
                Model.AddImplication(first, batch.Runs);
                Model.AddImplication(Link(operation, Depot(batch.Machine + 1)), batch.Runs);
            }

            foreach (var before in operations.Where(other => other != operation))
            {
                var shared = own.FindAll(batch => batchesOf[before].Exists(other => other.Machine == batch.Machine));
                if (shared.Count == 0) continue;
                var arc = Link(before, operation);
                if (x.MachineCount > 1) Model.Add(machineOf[operation] == machineOf[before]).OnlyEnforceIf(arc);
                foreach (var setup in SetupsOn(arc, x.Family[before], shared))
                {
                    possible.Add(setup);
                    Model.Add(starts[operation] >= ends[before] + setup.Time).OnlyEnforceIf(setup.Happens);
                }
            }

            var setupTime = Model.NewIntVar(0, longestSetup, "");
            Model.Add(setupTime == LinearExpr.WeightedSum(
                possible.Select(setup => (LinearExpr)setup.Happens), possible.Select(setup => setup.Time)));
            foreach (var batch in own) KeepSetupInWindow(batch, setupTime, longestSetup);
            setups.AddRange(possible);
        }

        BoolVar Link(int from, int to)
        {
            var arc = Model.NewBoolVar("");
            arcs[(from, to)] = arc;
            circuit.AddArc(from, to, arc);
            return arc;
        }
    }

    /// <summary>The setups that an arc into one of these batches can stand for: several, where machines differ.</summary>
    private List<OptionalSetup> SetupsOn(BoolVar arc, int familyBefore, List<OptionalBatch> batches)
    {
        var family = x.Family[batches[0].Representative];
        var kinds = batches.GroupBy(batch => (Time: x.SetupTime(batch.Machine, familyBefore, family) / step,
            Cost: x.SetupCost(batch.Machine, familyBefore, family))).ToList();
        if (kinds is [var only]) return [new(arc, only.Key.Time, only.Key.Cost)];
        var possible = kinds.ConvertAll(kind => new OptionalSetup(Model.NewBoolVar(""), kind.Key.Time, kind.Key.Cost));
        Model.AddExactlyOne([arc.Not(), .. possible.Select(setup => setup.Happens)]);
        foreach (var (setup, kind) in possible.Zip(kinds))
            Model.AddBoolOr([setup.Happens.Not(), .. kind.Select(batch => batch.Runs)]);
        return possible;
    }

    /// <summary>The batch and its setup lie inside one window.</summary>
    private void KeepSetupInWindow(OptionalBatch batch, IntVar setup, long longestSetup)
    {
        var end = processingEnds[batch.Representative];
        List<ILiteral> choices = [batch.Runs.Not()];
        foreach (var window in Windows(batch.Machine, batch.Length * step))
        {
            // A setup may begin before the model's origin, but by no more than its own length.
            var from = Math.Max(At(window.From), -longestSetup);
            var to = Math.Min(horizon, At(window.LastEnd));
            if (Math.Max(from, At(x.Release[batch.Representative])) + batch.Length > to) continue;
            var inside = Model.NewBoolVar("");
            choices.Add(inside);
            Model.Add(end - setup >= from + batch.Length).OnlyEnforceIf(inside);
            Model.Add(end <= to).OnlyEnforceIf(inside);
        }

        Model.AddExactlyOne(choices);
    }

    private void HintSetups(Plan plan)
    {
        if (!x.Has(Rules.Setups)) return;
        var sequences = plan.Batches.ToLookup(batch => batch.Machine, representatives.Of);
        int[] tour =
            [.. Enumerable.Range(0, x.MachineCount).SelectMany(machine => sequences[machine].Prepend(Depot(machine))), Depot(0)];
        foreach (var pair in tour.Zip(tour.Skip(1)))
            if (arcs.TryGetValue(pair, out var arc)) Model.AddHint(arc, true);
    }

    private int Depot(int machine) => x.OperationCount + (machine % x.MachineCount);

    /// <summary>The choice that a batch has a setup of so many steps, at this cost.</summary>
    private sealed record OptionalSetup(BoolVar Happens, long Time, double Cost);
}
