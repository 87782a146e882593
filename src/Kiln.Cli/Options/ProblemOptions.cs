using System.CommandLine;
using Kiln.Files;

namespace Kiln.Cli;

/// <summary>The PROBLEM argument, and the options that say how to read it.</summary>
internal sealed class ProblemOptions
{
    private readonly Argument<string> problem = new("PROBLEM")
    {
        Description = "A JSON file, a workbook, a folder of tables, a benchmark file, or a table of jobs; - for standard input",
    };

    private readonly Option<string?> saveReading =
        Define.Text("--save-reading", "FILE.json", "Keeps how the tables were read, for --reading on the next export");

    private readonly RowFlags<ReadOptions> flags;
    private readonly List<Doubt> doubts = [];
    private ReadOptions options = new();

    /// <summary>Adds the argument and the options to a command.</summary>
    public ProblemOptions(Command command)
    {
        command.Add(problem);
        flags = new(command, OptionTable.Reading);
        command.Add(saveReading);
    }

    /// <summary>--now as a time of the problem that was read.</summary>
    public decimal? Now { get; private set; }

    /// <summary>The doubts about all that was read.</summary>
    public IReadOnlyList<Doubt> Doubts => doubts;

    public string Path(ParseResult parse) => parse.GetRequiredValue(problem);

    /// <summary>Reads the problem. An objective given here replaces that of the file and of --objective.</summary>
    public Problem Read(ParseResult parse, Objective? replacement = null)
    {
        var account = new ReadAccount();
        options = flags.Apply(parse, new());
        options = options with { Objective = replacement ?? options.Objective, Account = account };
        Problem read;
        try
        {
            read = Path(parse) == "-"
                ? ProblemFile.Read([InputFile.Load("standard input", Console.OpenStandardInput())], options)
                : ProblemFile.Read(Path(parse), options);
        }
        finally
        {
            ReadingSummary.WriteTables(account, Terminal.Of(parse));
            Report(account, parse);
        }

        Now = account.Now;
        RequireKept(parse, account);
        if (parse.GetValue(saveReading) is { } path) SaveReading(parse, path, account);
        return read;
    }

    /// <summary>Reads a plan of the problem, under the same options for dates, numbers and the code page.</summary>
    public Schedule ReadSchedule(ParseResult parse, string path, Problem read) =>
        ReadBeside(parse, forPlan => ScheduleFile.Read(path, read, forPlan), listsTables: false);

    /// <summary>Reads a plan or a log in the given way, under those options.</summary>
    public Schedule ReadBeside(ParseResult parse, Func<ReadOptions, Schedule> read, bool listsTables)
    {
        var account = new ReadAccount();
        var schedule = read(OptionTable.ForPlan(options) with { Account = account });
        if (listsTables) ReadingSummary.WriteTables(account, Terminal.Of(parse));
        Report(account, parse);
        return schedule;
    }

    /// <summary>Reads a further problem under the same options as the first.</summary>
    public Problem ReadOther(ParseResult parse, string path)
    {
        var account = new ReadAccount();
        try
        {
            var read = ProblemFile.Read(path, options with { Account = account });
            RequireKept(parse, account);
            return read;
        }
        finally
        {
            ReadingSummary.WriteTables(account, Terminal.Of(parse));
            Report(account, parse);
        }
    }

    private void Report(ReadAccount account, ParseResult parse)
    {
        doubts.AddRange(account.Doubts);
        ReadingSummary.WriteWarnings(account, Terminal.Of(parse), withDoubts: !options.Strict);
    }

    private static void SaveReading(ParseResult parse, string path, ReadAccount account)
    {
        Extensions.Require(path, "a reading", ".json");

        // The problem and its plans are JSON files too, and a slip of the hand must not cost one.
        if (File.Exists(path) && InputFile.Load(path) is { Content.Length: > 0 } existing && !SavedReading.Is(existing))
            throw InputFile.Refuse(path,
                "This file is not a saved reading, and would be lost. Choose another name for --save-reading.");
        AtomicFile.Write(path, stream => SavedReading.Write(account.Choices, stream));
        Terminal.Of(parse).Error.WriteLine($"Wrote {Wording.Printable(path)}");
    }

    /// <summary>A folder's tables, a file of prices and a saved reading are input too, so no output may replace one.</summary>
    private void RequireKept(ParseResult parse, ReadAccount account)
    {
        if (parse.CommandResult.Command.Options.FirstOrDefault(option => option.Name == "--out") is not Option<string[]> outputs)
            return;
        string?[] readings = [parse.GetValue(saveReading), parse.GetValue((Option<string?>)flags[OptionNames.Reading])];
        var inputs = account.Tables.Where(table => table.Table is not null).Select(table => table.File)
            .Concat(account.LookupFiles)
            .Concat(readings.OfType<string>().Where(path => path.Length > 0)).Select(System.IO.Path.GetFullPath).ToList();
        if (parse.GetValue(outputs)?.FirstOrDefault(path => inputs.Contains(System.IO.Path.GetFullPath(path))) is { } clash)
            throw InputFile.Refuse(clash,
                "This is one of the problem's own files, which would be lost. Choose another name for --out.");
    }
}
