using static Kiln.Wording;

namespace Kiln;

/// <summary>Tells an earlier plan of a problem, whose jobs and machines may have come and gone, from a plan of another.</summary>
internal static class PlanOrigin
{
    /// <param name="problem">The problem.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="newJobs">The indices of the jobs that it is not expected to have.</param>
    /// <exception cref="InputException">
    /// It shares no job with the problem, or most of its batches cannot be of this plant.
    /// </exception>
    public static void Require(Problem problem, Schedule plan, IReadOnlySet<int> newJobs)
    {
        if (plan.Batches.Count == 0) return;
        var strangers = plan.Batches.Where(batch => problem.FindMachine(batch.Machine) is null).ToList();
        var known = plan.Batches.Where(batch => batch.Jobs.Any(id => problem.IndexOfJob(id) >= 0)).ToList();
        var otherwise = known.FindAll(batch => problem.ItemsOf(batch)
            .All(item => batch.Family is not null && item.Operation.Family != batch.Family));
        var cause = strangers.Count == plan.Batches.Count
            ? $"It has only machines that the problem lacks, such as {Quote(strangers[0].Machine)}."
            : known.Count == 0 && problem.Jobs.Count > newJobs.Count
                ? $"It has none of the problem's jobs, but others such as {List(plan.Batches[0].Jobs)}."
            : 2 * otherwise.Count > known.Count
                ? $"Its jobs have other families or steps than in the problem, as with {List(otherwise[0].Jobs)}."
            : null;
        if (cause is not null) throw new InputException("plan", $"This is a plan of another problem. {cause}");
    }
}
