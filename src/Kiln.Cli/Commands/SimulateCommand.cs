using System.CommandLine;
using Kiln.Files;

namespace Kiln.Cli;

internal static class SimulateCommand
{
    /// <summary>
    /// The options of solve that matter to a replay. The others are taken too, so that one line serves both commands.
    /// </summary>
    private static readonly string[] Used = ["--seed", "--time"];
    private static readonly string[] Harmless = ["--threads", "--iterations", "--method", "--set"];

    public static Command Create()
    {
        var command = new Command("simulate", "Replays a plan with batches that run long and jobs that come late.");
        var input = new ProblemOptions(command);
        var path = new Argument<string>("PLAN") { Description = "The schedule, from Kiln or from elsewhere" };
        command.Add(path);
        var noise = new RowFlags<SimulationOptions>(command, QuestionOptionRows.Simulating);
        var before = command.Options.ToList();
        var run = new RunOptions(command, input, "Stops the replays after so many seconds (never)");
        _ = new RowFlags<SolveOptions>(command, QuestionOptionRows.Margin);
        var idle = command.Options.Except(before).Where(option => !Used.Contains(option.Name)).ToList();
        foreach (var option in idle) option.Hidden = true;
        var output = new OutputOptions(command, "Writes the answer as JSON; repeatable");
        command.SetAction(parse =>
        {
            var terminal = Terminal.Of(parse);
            var planPath = parse.GetRequiredValue(path);
            output.RequireUsable(parse, [input.Path(parse), planPath], file => Extensions.Require(file, "a simulation", ".json"));
            var problem = input.Read(parse);
            var plan = input.ReadSchedule(parse, planPath, problem);
            var given = run.Given(parse);
            var options = noise.Apply(parse, new() { Seed = given.Seed, Now = input.Now });
            foreach (var option in idle.Where(option =>
                parse.GetResult(option) is { Implicit: false } && !Harmless.Contains(option.Name)))
                terminal.Warn($"{option.Name} has no effect, as a simulation does not plan.");
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(terminal.Cancellation);
            var simulation = new SimulationRun(problem, plan, options);
            if (given.TimeLimit is { TotalDays: < 1 } time) limit.CancelAfter(time);
            var result = simulation.Run(limit.Token);
            foreach (var warning in result.Warnings) terminal.Warn(warning);
            if (output.Json(parse)) Write(terminal.OutputStream);
            else terminal.Output.Write(SimulationSummary.Of(problem, options, result));
            output.Write(parse, file => AtomicFile.Write(file, Write));
            return ExitCode.Done;

            void Write(Stream stream) =>
                AnswerJson.Write(stream, json => AnswerJson.Simulation(json, problem, result), result.Warnings, input.Doubts);
        });
        return command;
    }
}
