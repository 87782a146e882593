using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Kiln.Cli;

/// <summary>Parses the arguments, runs the command, and turns what goes wrong into a message and an exit code.</summary>
internal static class KilnCommand
{
    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            var parse = Root(args).Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
            if (parse.Action is ParseErrorAction) return Misused(parse, terminal);
            return parse.Action is AsynchronousCommandLineAction
                ? parse.InvokeAsync(terminal, terminal.Cancellation).GetAwaiter().GetResult()
                : parse.Invoke(terminal);
        }
        catch (InputException bad)
        {
            foreach (var error in bad.Errors)
                terminal.Error.WriteLine($"error: {Wording.Printable(OptionWording.Command.Describe(error))}");
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException) when (terminal.Cancellation.IsCancellationRequested)
        {
            terminal.Error.WriteLine("Stopped before there was a result.");
            return ExitCode.Incomplete;
        }
        catch (Exception fault) when (MemoryWatch.Explains(fault))
        {
            terminal.Error.WriteLine(MemoryWatch.Refusal);
            return ExitCode.Fault;
        }
        catch (Exception fault)
        {
            terminal.Error.WriteLine(
                $"Kiln met an unexpected fault. Please report it with the lines below.{Environment.NewLine}{fault}");
            return ExitCode.Fault;
        }
    }

    private static Command Root(string[] args)
    {
        var root = new Command("kiln", "Plans batch machines: furnaces, ovens and autoclaves that process several jobs at once.")
        {
            new HelpOption(),
            new VersionOption(),
            SolveCommand.Create(),
        };

        // Making the others would load assemblies that a plain solve never needs.
        if (args is not ["solve", ..]) AddOthers(root);
        return root;
    }

    private static void AddOthers(Command root)
    {
        Command[] commands =
        [
            FrontCommand.Create(), CheckCommand.Create(), ConvertCommand.Create(), ExportCommand.Create(),
            TemplateCommand.Create(), ExplainCommand.Create(), PromiseCommand.Create(), SimulateCommand.Create(),
            CompareCommand.Create(),
            MethodsCommand.Create(), BenchCommand.Create(), GenerateCommand.Create(), StudyCommand.Create(),
            .. ServiceCommands.All,
        ];
        foreach (var command in commands) root.Add(command);
    }

    private static int Misused(ParseResult parse, Terminal terminal)
    {
        var command = parse.CommandResult.Command;
        var known = command.Options.Select(option => option.Name).Concat(command.Subcommands.Select(other => other.Name))
            .ToList();

        // A misspelt option is the cause of whatever else fails after it.
        var unknown = command.Subcommands.Count > 0 && parse.UnmatchedTokens is [var first, ..] ? first
            : parse.Tokens.Select(token => token.Value)
                .FirstOrDefault(word => word is ['-', '-', _, ..] && !known.Contains(word));
        var kind = unknown is ['-', ..] ? "an option" : "a command";
        var messages = unknown is null
            ? parse.Errors.Select(error => error.Message)
            : [$"{Wording.Quote(unknown)} is not {kind} of {command.Name}.{Wording.Suggest(unknown, known)}"];
        foreach (var message in messages) terminal.Error.WriteLine($"error: {Wording.Printable(message)}");
        terminal.Error.WriteLine($"For help: kiln {(command.Parents.Any() ? command.Name + " " : "")}--help");
        return ExitCode.BadInput;
    }
}
