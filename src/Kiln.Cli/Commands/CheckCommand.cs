using System.CommandLine;
using System.Text.Json;
using Kiln.Files;

namespace Kiln.Cli;

internal static class CheckCommand
{
    public static Command Create()
    {
        var command = new Command("check", "Lists every rule that a schedule breaks, and prices it.");
        var input = new ProblemOptions(command);
        var path = new Argument<string>("SCHEDULE") { Description = "The schedule, from Kiln or from elsewhere" };
        var json = Define.Flag("--json", "Prints the verdict as JSON");
        command.Add(path);
        command.Add(json);
        command.SetAction(parse =>
        {
            var terminal = Terminal.Of(parse);
            var problem = input.Read(parse);
            var schedule = input.ReadSchedule(parse, parse.GetRequiredValue(path), problem);
            var report = Checker.Check(problem, schedule, input.Now);
            if (!report.IsValid && input.Now is null && schedule.Run?.Now is { } now
                && Checker.Check(problem, schedule, now).IsValid)
            {
                terminal.Warn($"The schedule is a replan at {problem.Clock.Describe(now)}, and only its past breaks rules. "
                    + "To judge only what lies ahead, give --now.");
            }

            var stated = Math.Round(schedule.Objective, 4);
            var found = Math.Round(report.Objective, 4);
            if (stated != 0 && stated != found)
            {
                terminal.Warn(
                    $"The schedule states an objective of {Wording.Number(stated)}, but it comes to {Wording.Number(found)}.");
            }

            if (parse.GetValue(json)) JsonOutput.Write(terminal.OutputStream, writer => Write(writer, report, input.Doubts));
            else terminal.Output.Write(Describe(problem, report, input.Now));
            return report.IsValid && report.UnscheduledJobs == 0 ? ExitCode.Done : ExitCode.Incomplete;
        });
        return command;
    }

    private static string Describe(Problem problem, CheckReport report, decimal? now)
    {
        var left = Figures.Count(report.UnscheduledJobs, "job");
        var verdict = !report.IsValid ? $"The schedule is not valid: {Figures.Count(report.Violations.Count, "violation")}."
            : report.UnscheduledJobs > 0 ? $"The schedule breaks no rule, but leaves {left} unscheduled."
            : "The schedule is valid: it is complete, and every rule holds.";
        var figures = new TextTable();
        figures.Add("objective", Wording.Number(report.Objective), $"({problem.Objective})");
        foreach (var (measure, value) in report.Measures.OrderBy(entry => entry.Key))
            figures.Add(measure.Name(), Wording.Number(value));
        var violations = report.Violations.Select(violation => $"  {violation.Rule}: {Wording.Printable(violation.Message)}");
        string[] past =
            now is { } present ? [$"Batches that began before {problem.Clock.Describe(present)} are not judged."] : [];
        return string.Join(Environment.NewLine, [verdict, .. violations, .. past, "", figures.ToString()]);
    }

    private static void Write(Utf8JsonWriter writer, CheckReport report, IReadOnlyList<Doubt> doubts)
    {
        writer.WriteStartObject();
        writer.WriteBoolean("valid", report.IsValid);
        writer.Number("objective", report.Objective);
        writer.Numbers("measures", report.Measures.OrderBy(entry => entry.Key).Select(entry => (entry.Key.Name(), entry.Value)));
        writer.WriteNumber("unscheduled", report.UnscheduledJobs);
        writer.Rows("violations", report.Violations, (row, violation) =>
        {
            row.Text("rule", violation.Rule);
            row.Text("message", violation.Message);
            row.Number("batch", violation.Batch);
            row.Number("otherBatch", violation.OtherBatch);
        });
        DoubtJson.Write(writer, doubts);
        writer.WriteEndObject();
    }
}
