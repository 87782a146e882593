using Google.OrTools.Sat;

namespace Kiln.Exact.Constraints;

// Setups: one circuit passes through each machine's depot and then its batches, so the arcs do not multiply with the machines.
internal sealed partial class ConstraintModel
{
    /// <summary>By the nodes that they join: a representative, or the job count plus a machine for a depot.</summary>
    private readonly Dictionary<(int From, int To), BoolVar> arcs = [];

    private void KeepSetups()
    {
        if (!x.Has(Rules.Setups)) return;
        var circuit = Model.AddCircuit();
        var jobs = Enumerable.Range(0, x.OperationCount).ToArray();
        var machineOf = Array.ConvertAll(jobs, _ => Model.NewIntVar(0, x.MachineCount - 1, ""));
        var longestSetup = x.LongestSetup / step;
        for (var machine = 0; machine < x.MachineCount; machine++) Link(Depot(machine), Depot(machine + 1));
        foreach (var job in jobs)
        {
            // A job that represents no batch stays out of the circuit, by an arc to itself.
            var own = batchesOf[job];
            Model.AddExactlyOne([Link(job, job), .. own.Select(batch => batch.Runs)]);
            Model.Add(machineOf[job] == Sum(own, batch => batch.Machine));
            var setups = LinearExpr.NewBuilder();
            foreach (var batch in own)
            {
                var first = Link(Depot(batch.Machine), job);
                setups.AddTerm(first, SetupOf(Depot(batch.Machine), job).Time / step);
                Model.AddImplication(first, batch.Runs);
                Model.AddImplication(Link(job, Depot(batch.Machine + 1)), batch.Runs);
            }

            foreach (var before in jobs.Where(other => other != job && SharedMachines(other, job).Any()))
            {
                var arc = Link(before, job);
                var setup = SetupOf(before, job).Time / step;
                setups.AddTerm(arc, setup);
                Model.Add(starts[job] >= ends[before] + setup).OnlyEnforceIf(arc);
                if (x.MachineCount > 1) Model.Add(machineOf[job] == machineOf[before]).OnlyEnforceIf(arc);
            }

            var setupTime = Model.NewIntVar(0, longestSetup, "");
            Model.Add(setupTime == setups);
            foreach (var batch in own) KeepSetupInWindow(batch, setupTime, longestSetup);
        }

        BoolVar Link(int from, int to)
        {
            var arc = Model.NewBoolVar("");
            arcs[(from, to)] = arc;
            circuit.AddArc(from, to, arc);
            return arc;
        }
    }

    /// <summary>The batch and its setup lie inside one window.</summary>
    private void KeepSetupInWindow(OptionalBatch batch, IntVar setup, long longestSetup)
    {
        var calendar = x.Calendar[batch.Machine];
        var end = ends[batch.Representative];
        List<ILiteral> choices = [batch.Runs.Not()];
        foreach (var window in calendar.From.Zip(calendar.To))
        {
            // A setup may begin before the model's origin, but by no more than its own length.
            var from = Math.Max(At(window.First), -longestSetup);
            var to = Math.Min(horizon, At(window.Second));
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

    private IEnumerable<int> SharedMachines(int job, int other) =>
        batchesOf[job].Select(batch => batch.Machine)
            .Where(machine => batchesOf[other].Exists(batch => batch.Machine == machine));

    /// <summary>The setup on an arc. In the model's scope it is the same on every machine that the arc can stand for.</summary>
    private (long Time, double Cost) SetupOf(int from, int to)
    {
        if (from == to || to >= x.OperationCount) return (0, 0);
        var isFirst = from >= x.OperationCount;
        var machine = isFirst ? from - x.OperationCount : SharedMachines(from, to).First();
        var before = isFirst ? x.InitialFamily[machine] : x.Family[from];
        return (x.SetupTime(machine, before, x.Family[to]), x.SetupCost(machine, before, x.Family[to]));
    }
}
