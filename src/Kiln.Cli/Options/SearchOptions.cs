using System.CommandLine;
using Kiln.Files;

namespace Kiln.Cli;

/// <summary>The options of every command that runs methods: limits, seed, threads and parameters.</summary>
internal sealed class SearchOptions
{
    private readonly RowFlags<SolveOptions> flags;

    /// <summary>Adds the options to a command.</summary>
    public SearchOptions(Command command, string timeMeans)
    {
        flags = new(command, SearchOptionRows.All);
        flags[OptionNames.Time].Description = timeMeans;
    }

    public bool NamesThreads(ParseResult parse) => parse.GetResult(flags[OptionNames.Threads]) is { Implicit: false };

    /// <summary>The options as given, with the whole catalogue.</summary>
    public SolveOptions Read(ParseResult parse) => flags.Apply(parse, new() { Catalog = Catalog.All });
}
