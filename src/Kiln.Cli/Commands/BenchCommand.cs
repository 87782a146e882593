using System.CommandLine;
using Kiln.Files;

namespace Kiln.Cli;

internal sealed class BenchCommand
{
    private readonly Argument<string> folder =
        new("FOLDER") { Description = "Problems with a best-known.csv, or with a NAME.front.csv each" };
    private readonly Option<string[]> methods =
        Define.Repeated("--method", "NAME[:SECONDS],...", "The methods to compare, each perhaps with its own time (auto)");
    private readonly Option<string[]> filters =
        Define.Repeated("--filter", "PATTERN", "Only files whose name holds this; * and ? are wildcards; repeatable");
    private readonly Option<long?> sample =
        Define.Whole("--sample", "Only this many problems, spread evenly over the list", 1, int.MaxValue);
    private readonly Option<string?> csv = Define.Text("--out", "FILE.csv", "Writes a row for each problem and method");
    private readonly Option<string?> save =
        Define.Text("--save", "FOLDER", "Where schedules that beat a best-known value go (artifacts/records)");
    private readonly Option<string?> service =
        Define.Text("--service", "URL", "Sends the runs to a Kiln service, with the key in KILN_API_KEY");
    private readonly Option<long?> parallel = Define.Whole("--parallel", "How many problems to solve at once (1)", 1, 256);
    private readonly Command command =
        new("bench", "Solves a folder of problems, reports gaps to their best-known values, and compares methods.");
    private readonly SearchOptions search;

    private BenchCommand()
    {
        command.Add(folder);
        command.Add(methods);
        search = new(command, "Seconds for each run, without reading (10 for Kiln's own methods)");
        foreach (var option in (Option[])[filters, sample, csv, save, service, parallel]) command.Add(option);
        command.SetAction(Run);
    }

    public static Command Create() => new BenchCommand().command;

    private int Run(ParseResult parse)
    {
        var terminal = Terminal.Of(parse);
        var set = BenchSet.Read(parse.GetRequiredValue(folder))
            .Choose(parse.GetValue(filters) ?? [], (int?)parse.GetValue(sample));
        var names = parse.GetValue(methods) is { Length: > 0 } given ? given : ["auto"];
        var contenders = Contender.Parse(names, search.Read(parse), set.HasFronts);
        var output = parse.GetValue(csv);
        if (output is not null)
        {
            Extensions.Require(output, "benchmark results", ".csv");
            if (Path.GetFullPath(output) == Path.GetFullPath(Path.Combine(set.Folder, BenchSet.ListName)))
                throw InputFile.Refuse(
                    output, "This is the list of best-known values, which would be lost. Choose another name for --out.");
            AtomicFile.RequireWritable(output);
        }

        var namesThreads = search.NamesThreads(parse);
        using var remote = parse.GetValue(service) is { } url
            ? new ServiceSolver(url, Environment.GetEnvironmentVariable("KILN_API_KEY"), namesThreads)
            : null;
        var records = new Records(parse.GetValue(save) ?? Path.Combine("artifacts", "records", set.Name), terminal);
        var runner = new BenchRunner(set, contenders, remote ?? (IBenchSolver)new LocalSolver(), records);
        if (remote is null) runner.WarmUp(terminal.Cancellation);

        var report = new BenchReport(set, contenders);
        terminal.Output.WriteLine(report.Heading(remote is not null && !namesThreads));
        List<BenchRow> rows = [];
        try
        {
            runner.Run((int?)parse.GetValue(parallel) ?? 1, Show, terminal.Cancellation);
        }
        finally
        {
            // Hours of results survive a bad file or a lost service.
            if (rows.Count > 0) terminal.Output.Write(Environment.NewLine + BenchSummary.Of(rows, contenders));
            if (records.Count > 0)
                terminal.Output.WriteLine(
                    $"Saved {Figures.Count(records.Count, "schedule")} below best known in {Wording.Printable(records.Folder)}");
            if (output is not null && rows.Count > 0) AtomicFile.Write(output, stream => BenchCsv.Write(stream, rows));
        }

        if (terminal.Cancellation.IsCancellationRequested)
            terminal.Warn($"Stopped after {rows.Count / contenders.Count} of {set.Entries.Count} problems.");
        return rows.Count > 0 && rows.All(row => row.Refusal is not null) ? ExitCode.BadInput
            : rows.Any(row => row.Unscheduled > 0) ? ExitCode.Incomplete : ExitCode.Done;

        void Show(BenchRow row)
        {
            rows.Add(row);
            terminal.Output.WriteLine(report.Line(row));
        }
    }
}
