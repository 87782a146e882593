namespace Kiln.Cli;

/// <summary>What a manager can promise, and who pays for it.</summary>
internal static class PromiseSummary
{
    private const int MostDelayed = 12;
    private const int MostNames = 4;

    public static string Of(Problem problem, IReadOnlyList<string> jobs, PromiseResult promise, decimal margin)
    {
        var clock = problem.Clock;
        var table = new TextTable();
        table.Add(jobs.Count == 1 ? "Job" : "Jobs", string.Join(", ", jobs.Take(MostNames).Select(id => Figures.Name(id)
            + (problem.FindJob(id)!.Due is { } due ? $" (due {clock.Describe(due)})" : "")))
            + (jobs.Count > MostNames ? $" and {jobs.Count - MostNames} more" : ""));
        if (promise.Soonest.End is null)
        {
            table.Add("No promise", promise.Soonest.Reason!);
            return table.ToString();
        }

        Add("Harmless", promise.Harmless, "no other job ends later than both its due date and its planned end");
        var delayed = promise.Soonest.Delayed;
        if (promise.Soonest.End == promise.Harmless.End)
        {
            table.Add("Soonest", "the same: delaying other jobs "
                + (promise.Soonest.IsEarliest ? "gains nothing" : "gained nothing"));
            return table.ToString();
        }

        var sooner = promise.Harmless.End - promise.Soonest.End is { } gain
            ? $"{Figures.Duration(gain, clock.Unit)} sooner, and " : "";
        Add("Soonest", promise.Soonest,
            $"{sooner}{Figures.Count(delayed.Count, "other job")} {(delayed.Count == 1 ? "is" : "are")} delayed");
        var rows = new TextTable { Indent = 2 };
        rows.Add("Delayed", "Due", "Ends", "Later than due and planned");
        foreach (var job in delayed.Take(MostDelayed))
        {
            rows.Add(Figures.Name(job.Job), problem.FindJob(job.Job)!.Due is { } due ? clock.Describe(due) : "-",
                clock.Describe(job.End), Figures.Duration(job.By, clock.Unit));
        }

        var more = delayed.Count > MostDelayed
            ? $"  and {delayed.Count - MostDelayed} more; --json lists them all.{Environment.NewLine}" : "";
        return table + Environment.NewLine + rows + more;

        void Add(string label, PromisedPlan plan, string terms)
        {
            if (plan is not { End: { } end, Schedule: { } schedule })
            {
                table.Add(label, $"none. {plan.Reason}");
                return;
            }

            table.Add(label, $"{(jobs.Count == 1 ? "ends" : "all end")} by {clock.Describe(end)}: {terms}");
            table.Add("", $"{(plan.IsEarliest ? "proven earliest" : "the earliest found in this time")}; its plan moves "
                + $"{Figures.Count(schedule.Run?.MovedJobs ?? 0, "job")}, and has the objective "
                + Figures.Short((double)schedule.Objective));
            if (plan.EndWithMargin is { } late)
                table.Add("", $"by {clock.Describe(late)} if every batch runs {Figures.Share(margin)} longer");
        }
    }
}
