using System.CommandLine;
using Kiln.Files;

namespace Kiln.Cli;

/// <summary>--baseline, which names a rule or a log, and the options for reading a log.</summary>
internal sealed class BaselineOptions
{
    private readonly Option<string?> baseline = Define.Text(
        "--baseline", "RULE|LOG", "Works out the saving against a rule, such as fcfs or full-load, or against the plant's log");
    private readonly RowFlags<ReadOptions> columns;
    private readonly ProblemOptions input;

    /// <summary>Adds the options to a command.</summary>
    public BaselineOptions(Command command, ProblemOptions input)
    {
        this.input = input;
        command.Add(baseline);
        columns = new(command, QuestionOptionRows.Log);
    }

    /// <summary>The path of the log, where one is named.</summary>
    public string? LogPath(ParseResult parse) => parse.GetValue(baseline) is { } name
        && !BaselineRun.Rules.Any(rule => rule.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        && (Path.Exists(name) || Path.HasExtension(name)) ? name : null;

    public Schedule? ReadLog(ParseResult parse, Problem problem) => LogPath(parse) is { } path
        ? input.ReadBeside(parse, options => LogFile.Read(path, problem, columns.Apply(parse, options)), listsTables: true)
        : null;

    /// <summary>The rule, where one is named.</summary>
    public string? Rule(ParseResult parse) => LogPath(parse) is null ? parse.GetValue(baseline) : null;
}
