using Google.OrTools.Sat;

namespace Kiln.Exact.Constraints;

// A replan's cost for each job that moves. With it, each machine is a group of its own, and a step is one tick.
internal sealed partial class ConstraintModel
{
    private readonly PreviousPlan? previous;

    private void AddMoveCost()
    {
        if (previous is null) return;
        for (var job = 0; job < x.JobCount; job++)
        {
            var planned = OperationsOf(job).Where(operation => previous.Start[operation] >= 0).ToList();

            // A job that moves in every plan costs the same in all.
            if (planned.Count == 0 || planned.Exists(operation => previous.Start[operation] > TickOf(horizon))) continue;
            var moves = Model.NewBoolVar("");
            foreach (var operation in planned)
                StayUnless(moves, operation, previous.Machine[operation], previous.Start[operation]);
            terms.Add((moves, previous.MoveCost));
        }
    }

    private void StayUnless(BoolVar moves, int operation, int machine, long start)
    {
        Model.Add(batchStarts[operation] == At(start)).OnlyEnforceIf(moves.Not());
        Model.AddBoolOr([moves, .. RunsOnMachine(operation), .. membershipsOf[operation].Select(member => member.Joins)]);
        foreach (var member in membershipsOf[operation])
            Model.AddBoolOr([moves, member.Joins.Not(), .. RunsOnMachine(member.Representative)]);

        IEnumerable<BoolVar> RunsOnMachine(int representative) =>
            batchesOf[representative].Where(batch => batch.Machine == machine).Select(batch => batch.Runs);
    }
}
