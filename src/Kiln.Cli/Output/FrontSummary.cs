namespace Kiln.Cli;

/// <summary>A trade-off in a planner's terms: against the first plan, so much later and so much cheaper.</summary>
internal sealed class FrontSummary(Problem problem, Front front)
{
    private const int Rows = 15;

    public static string Of(Problem problem, FrontResult result, bool everyPlan)
    {
        var summary = new FrontSummary(problem, result.Front);
        return summary.Head(result.IsExact) + Environment.NewLine + summary.Plans(everyPlan);
    }

    private static (string Heading, string More, string Less) Words(Measure measure) => measure switch
    {
        Measure.Makespan => ("Last end", "later", "sooner"),
        Measure.EnergyCost => ("Energy cost", "more for energy", "cheaper"),
        Measure.WeightedTardiness => ("Weighted tardiness", "more weighted tardiness", "less weighted tardiness"),
        Measure.LateJobs => ("Late jobs", "more late", "fewer late"),
        Measure.MaxLateness => ("Worst lateness", "more lateness at worst", "less lateness at worst"),
        Measure.WeightedCompletion => ("Weighted completion", "more weighted completion", "less weighted completion"),
        Measure.MachineTime => ("Machine time", "more machine time", "less machine time"),
        Measure.SetupTime => ("Setup time", "more setup time", "less setup time"),
        Measure.SetupCost => ("Setup cost", "more for setups", "less for setups"),
        Measure.RunningCost => ("Running cost", "more for running", "less for running"),
    };

    private TextTable Head(bool exact)
    {
        var (table, count, first) = (new TextTable(), front.Schedules.Count, front.Schedules[0]);
        table.Add("Front",
            $"{Figures.Count(count, "plan")} of {Figures.Count(problem.Jobs.Count - first.Unscheduled.Count, "job")}"
            + (first.Run is { } run ? $", by {run.Method} in {Figures.Fixed(run.Seconds, 1)} s" : "")
            + (exact ? "; proven: no plan beats any of them" : ""));
        var last = front.Unbeaten[^1];
        if (last == 0) table.Add("Trade-off", $"none{(exact ? "" : " found")}: one plan is best in both measures");
        else table.Add("Trade-off", $"plan {last + 1} against plan 1: {Trade(last)}");
        if (front.Knee is { } knee)
        {
            var share = (double)(Value(0, 1) - Value(knee, 1)) / (double)(Value(0, 1) - Value(last, 1));
            table.Add("Knee", $"plan {knee + 1}: {Trade(knee)}; that is {Figures.Percent(share)} of the whole gain");
        }

        if (front.Continuation is { } continuation)
        {
            table.Add("Continued", $"plan {continuation + 1} is nearest to the previous plan: "
                + $"{Figures.Count(front.Schedules[continuation].Run!.MovedJobs!.Value, "job")} moved"
                + (front.IsContinuationBeaten ? $"; plan {continuation} beats it, by moving more" : ""));
        }

        if (first.Unscheduled is [var job, ..])
            table.Add("Unscheduled",
                $"{Figures.Count(first.Unscheduled.Count, "job")} in each plan. "
                + $"In plan 1, {Figures.Name(job.Job)}: {job.Reason}");
        return table;
    }

    private string Plans(bool everyPlan)
    {
        var (count, knee, table) = (front.Schedules.Count, front.Knee, new TextTable());
        var continuation = front.Continuation;
        var shown = everyPlan || count <= Rows + 5 ? Enumerable.Range(0, count).ToList()
            : [.. Enumerable.Range(0, Rows).Select(row => row * (count - 1) / (Rows - 1)).Append(knee ?? 0)
                .Append(continuation ?? 0).Distinct().Order()];
        table.Add("Plan", Words(front.Objectives[0]).Heading, Words(front.Objectives[1]).Heading, count > 1 ? "Against plan 1"
            : "");
        foreach (var plan in shown)
        {
            var name = $"{plan + 1}{(plan == knee ? " knee" : "")}{(plan == continuation ? " continued" : "")}";
            table.Add(name, Show(plan, 0), Show(plan, 1), plan == 0 ? "" : Trade(plan));
        }

        return shown.Count == count ? table.ToString()
            : $"{table}{shown.Count} of {count} plans are shown; --all lists every one.{Environment.NewLine}";
    }

    private decimal Value(int plan, int axis) => front.Schedules[plan].Measures.GetValueOrDefault(front.Objectives[axis]);

    private string Show(int plan, int axis) => (front.Objectives[axis], Value(plan, axis)) switch
    {
        (Measure.Makespan, var end) when problem.Clock.Start is not null => problem.Clock.Describe(end),
        (Measure.LateJobs, var late) => Wording.Number(late),
        var (measure, value) => Amount(measure, value),
    };

    private string Amount(Measure measure, decimal value) => measure switch
    {
        Measure.Makespan or Measure.MaxLateness or Measure.MachineTime or Measure.SetupTime =>
            Figures.Duration(value, problem.Clock.Unit),
        Measure.LateJobs => Figures.Count((int)value, "job"),
        _ => Figures.Short((double)value),
    };

    private string Trade(int plan)
    {
        var (first, second) = (front.Objectives[0], front.Objectives[1]);
        var (given, gained) = (Value(plan, 0) - Value(0, 0), Value(0, 1) - Value(plan, 1));

        if (gained < 0) return $"{Amount(first, given)} {Words(first).More}, {Amount(second, -gained)} {Words(second).More}";

        // A share of something that may pass through zero says nothing.
        var share = Value(0, 1) > 0 && Value(plan, 1) >= 0 ? $" ({Figures.Percent((double)gained / (double)Value(0, 1))})" : "";
        return $"{Amount(first, given)} {Words(first).More}, {Amount(second, gained)} {Words(second).Less}{share}";
    }
}
