using System.CommandLine;
using Kiln.Files;

namespace Kiln.Cli;

/// <summary>The options of one run on one problem: the method, its limits, and the plan to start from.</summary>
internal sealed class RunOptions
{
    private readonly Option<string?> previous =
        Define.Text("--previous", "SCHEDULE", "The last plan: start from it, and move as few jobs as possible");
    private readonly RowFlags<SolveOptions> flags;
    private readonly SearchOptions search;
    private readonly ProblemOptions input;

    /// <summary>Adds the options to a command.</summary>
    public RunOptions(Command command, ProblemOptions input, string? timeMeans = null)
    {
        this.input = input;
        flags = new(command, RunOptionRows.All);
        search = new(command, timeMeans ?? "Seconds for the whole command, reading and writing too (10 for Kiln's own methods)");
        command.Add(previous);
    }

    /// <summary>The present, for a report; null under a count of iterations, whose output is repeatable.</summary>
    public DateTimeOffset? Made(ParseResult parse) =>
        search.Read(parse) is { Iterations: not null, TimeLimit: null } ? null : DateTimeOffset.Now;

    /// <summary>The options as they were typed, without the previous plan.</summary>
    public SolveOptions Given(ParseResult parse) => flags.Apply(parse, search.Read(parse));

    /// <summary>
    /// The options for this problem. Their time limit is what is left of --time once there is time kept back to finish.
    /// </summary>
    /// <param name="parse">The command line.</param>
    /// <param name="problem">The problem that has been read.</param>
    /// <param name="finishing">
    /// What writing the result will take: see <see cref="OutputOptions.TimeToFinish"/>.
    /// </param>
    /// <param name="usualTime">The time without a limit, where that is not the method's own.</param>
    public SolveOptions Read(ParseResult parse, Problem problem, TimeSpan finishing, TimeSpan? usualTime = null)
    {
        var given = Given(parse);
        var chosen = Catalog.All.Find(given.Method);
        var options = given with
        {
            Method = chosen.Name,
            Previous = parse.GetValue(previous) is { } path ? input.ReadSchedule(parse, path, problem) : null,
            Now = input.Now,
        };
        var usual = options.Iterations is null ? usualTime ?? chosen.DefaultTime : null;
        if ((options.TimeLimit ?? usual) is not { } limit) return options;
        var left = limit - Terminal.Of(parse).Elapsed - finishing;
        return options with { TimeLimit = TimeSpan.FromTicks(Math.Max(left.Ticks, TimeSpan.TicksPerMillisecond)) };
    }
}
