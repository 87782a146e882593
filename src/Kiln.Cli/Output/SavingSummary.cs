namespace Kiln.Cli;

/// <summary>What a plan saves against a rule or the plant's log.</summary>
internal static class SavingSummary
{
    public static string Of(Problem problem, Saving saving)
    {
        var name = saving.Rule ?? "log";
        var against = saving.Rule is null ? "the plant's log" : $"the rule {name}";
        if (saving.Jobs == 0)
            return $"No saving can be given against {against}: no job is finished in both.{Environment.NewLine}";
        var table = new TextTable { Indent = 2, RightFrom = 1 };
        table.Add("", name, "this plan", "saved", "");
        Add("Late jobs", figures => figures.LateJobs);
        Add("Loads", figures => figures.Loads);
        Add("Machine hours", figures => figures.MachineHours);
        if (saving.Plan.Money is not null) Add("Money", figures => figures.Money ?? 0);
        Add(problem.Objective.Measures is [var only] ? only.Name() : "Objective", figures => figures.Objective);
        if (saving.Baseline.LoadsBreakingRules > 0) Add("Loads that break a rule", figures => figures.LoadsBreakingRules);
        var jobs = saving.Jobs == problem.Jobs.Count ? "" : $", for the {Figures.Count(saving.Jobs, "job")} that both finish";
        return $"Saving against {against}{jobs}{Environment.NewLine}{table}";

        void Add(string label, Func<PlanFigures, decimal> figure)
        {
            var before = (double)figure(saving.Baseline);
            var after = (double)figure(saving.Plan);
            var share = before > 0 && after >= 0 && after != before ? Figures.Percent((before - after) / before) : "";
            table.Add(label, Figures.Short(before), Figures.Short(after), Figures.Short(before - after), share);
        }
    }
}
