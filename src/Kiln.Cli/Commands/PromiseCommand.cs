using System.CommandLine;
using Kiln.Files;

namespace Kiln.Cli;

internal static class PromiseCommand
{
    /// <summary>What compiling and running the checks and the summary take, which the search must leave.</summary>
    private static readonly TimeSpan TimeToAnswer = TimeSpan.FromSeconds(0.15);

    public static Command Create()
    {
        var command = new Command("promise", "Tells when new jobs can end: without harm to any other job, and at the soonest.");
        var input = new ProblemOptions(command);
        var jobs = new Argument<string[]>("JOB") { Description = "The ids of the new jobs", Arity = ArgumentArity.OneOrMore };
        command.Add(jobs);
        var run = new RunOptions(command, input, "Seconds for the whole command, reading and writing too (2)");
        var margin = new RowFlags<SolveOptions>(command, QuestionOptionRows.Margin);
        margin[OptionNames.Margin].Description = "Also tells the end if every batch runs longer by this share, such as 10%";
        var output = new OutputOptions(command, "Writes the harmless plan, in the format of the extension; repeatable");
        var soonest = Define.Flag("--soonest", "Makes --out write the soonest plan instead");
        command.Add(soonest);
        command.SetAction(parse =>
        {
            var terminal = Terminal.Of(parse);
            output.RequireUsable(parse, input.Path(parse), ScheduleFile.RequireFormat);
            var problem = input.Read(parse);
            var finishing = TimeToAnswer + (2 * output.TimeToFinish(parse, problem));
            var options = margin.Apply(parse, run.Read(parse, problem, finishing, PromiseRun.DefaultTime));
            if (options.Previous is null)
                throw new InputException("--previous", "Name the plan that the other jobs rely on, as in --previous plan.json.");
            var ids = parse.GetRequiredValue(jobs);
            var promise = Questions.Promise(problem, ids, options, terminal.Cancellation);
            foreach (var warning in promise.Warnings) terminal.Warn(warning);
            var chosen = (parse.GetValue(soonest) ? promise.Soonest : promise.Harmless).Schedule;
            var lacksFile = chosen is null && output.Files(parse).Length > 0;
            if (lacksFile) terminal.Warn("There is no such plan, so nothing was written.");
            try
            {
                if (chosen is not null)
                    output.Write(parse, path =>
                        ScheduleFile.Write(problem, new SolveResult { Schedule = chosen, Warnings = promise.Warnings }, path));
            }
            finally
            {
                if (output.Json(parse))
                    AnswerJson.Write(terminal.OutputStream, json =>
                        AnswerJson.Promise(json, problem, promise), promise.Warnings, input.Doubts);
                else terminal.Output.Write(PromiseSummary.Of(problem, ids, promise, options.Margin));
            }

            return promise.Soonest.End is null || lacksFile ? ExitCode.Incomplete : ExitCode.Done;
        });
        return command;
    }
}
