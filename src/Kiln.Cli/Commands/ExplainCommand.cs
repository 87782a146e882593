using System.CommandLine;
using Kiln.Explaining;
using Kiln.Files;

namespace Kiln.Cli;

internal static class ExplainCommand
{
    public static Command Create()
    {
        var command = new Command("explain", "Tells why a job is late or unscheduled.");
        var input = new ProblemOptions(command);
        var path = new Argument<string>("SCHEDULE") { Description = "The schedule, from Kiln or from elsewhere" };
        var name = new Argument<string>("JOB") { Description = "The job's id" };
        var json = Define.Flag("--json", "Prints the answer as JSON");
        command.Add(path);
        command.Add(name);
        command.Add(json);
        command.SetAction(parse =>
        {
            var (terminal, problem, id) = (Terminal.Of(parse), input.Read(parse), parse.GetRequiredValue(name));
            var job = problem.FindJob(id) ?? throw new InputException("JOB",
                $"The problem has no job {Wording.Quote(id)}.{Wording.Suggest(id, problem.Jobs.Select(job => job.Id))}");
            var schedule = input.ReadSchedule(parse, parse.GetRequiredValue(path), problem);
            var isValid = Checker.Check(problem, schedule).IsValid;
            if (!isValid) terminal.Warn("The schedule breaks rules, so the explanation may mislead. kiln check lists them.");
            var account = JobAccount.Of(problem, schedule, job);
            if (parse.GetValue(json))
                JobAccountJson.Write(terminal.OutputStream, problem, account, input.Doubts);
            else
                terminal.Output.WriteLine(string.Join(Environment.NewLine, new DelayWording(problem).Describe(account)));
            return isValid ? ExitCode.Done : ExitCode.Incomplete;
        });
        return command;
    }
}
