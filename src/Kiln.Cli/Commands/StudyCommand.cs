using System.CommandLine;
using System.Text;
using Kiln.Files;
using Kiln.Literature;
using Kiln.Literature.Designs;
using Kiln.Literature.Studies;

namespace Kiln.Cli;

internal sealed class StudyCommand
{
    private readonly Argument<string?> name = new("NAME")
    {
        Description = "The study; without one, the studies are listed",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<bool> full = Define.Flag("--full", "The paper's whole design, runs and times; takes hours or days");
    private readonly Option<long?> sample =
        Define.Whole("--sample", "The problems (as many as take minutes)", 1, Design.MostCases);
    private readonly Option<long?> runs = Define.Whole("--runs", "The runs of each random method on each problem", 1, 100);
    private readonly Option<decimal?> scale =
        Define.Number("--time-scale", "X", "Multiplies the paper's time limits", 0.001m, 100);
    private readonly Option<TimeSpan?> time = Define.Seconds("--time", "Seconds for each run of Kiln's own engine");
    private readonly Option<string[]> methods = Define.Repeated("--method", "NAME,...", "Runs only these methods or columns");
    private readonly Option<string[]> set = DesignOptions.LevelsOption();
    private readonly Option<long?> seed = DesignOptions.SeedOption();
    private readonly Option<long?> threads = Define.Whole("--threads", "The runs under way at once (all cores)", 1, 256);
    private readonly Option<string?> output =
        Define.Text("--out", "FOLDER", "For the tables, figures and finished runs (artifacts/studies/NAME)");
    private readonly Option<bool> restart = Define.Flag("--restart", "Forgets the folder's finished runs, and does not resume");

    public static Command Create()
    {
        var it = new StudyCommand();
        var command = new Command("study", "Repeats a published experiment. After Ctrl-C, the same command resumes it.")
        {
            it.name, it.full, it.sample, it.runs, it.scale, it.time, it.methods, it.set, it.seed, it.threads,
            it.output, it.restart,
        };
        command.SetAction(it.Run);
        return command;
    }

    private int Run(ParseResult parse)
    {
        var terminal = Terminal.Of(parse);
        if (parse.GetValue(name) is not { } chosen) return List(terminal);
        var study = Research.FindStudy(chosen);
        var options = Options(parse);
        StudyRunner.Require(study, options);

        // The journal is held for this process alone, so two studies cannot write over each other.
        var folder = parse.GetValue(output) ?? Path.Combine("artifacts", "studies", study.Name);
        using var journal = OutputFolder.Use(folder, () => new Journal(new FileStream(
            Path.Combine(folder, "journal.jsonl"), parse.GetValue(restart) ? FileMode.Create : FileMode.OpenOrCreate,
            FileAccess.ReadWrite, FileShare.None)));
        var runner = new StudyRunner(study, options, journal);
        foreach (var method in runner.Absent) terminal.Warn($"There is no method {method} here, so its columns stay empty.");
        do RunShowingProgress(runner, terminal);
        while (runner.Open.Count > 0 && !terminal.Cancellation.IsCancellationRequested);

        var report = runner.Report();
        terminal.Output.Write(report.Markdown(terminal.Width));
        foreach (var (file, text) in report.Files())
            AtomicFile.Write(Path.Combine(folder, file), stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        var charts = report.Charts.Count == 0 ? "" : $", and {Figures.Count(report.Charts.Count, "figure")} as SVG";
        terminal.Error.WriteLine($"Wrote tables.md, tables.csv and runs.csv in {Wording.Printable(folder)}{charts}");
        if (runner.Open is not { Count: > 0 } left) return ExitCode.Done;
        terminal.Warn(
            $"Stopped with {Figures.Count(left.Count, "run")} to go. Give the command again, without --restart, to resume.");
        return ExitCode.Incomplete;
    }

    private StudyOptions Options(ParseResult parse) => new()
    {
        Catalog = Catalog.All,
        Full = parse.GetValue(full),
        Sample = (int?)parse.GetValue(sample),
        Runs = (int?)parse.GetValue(runs),
        TimeScale = (double?)parse.GetValue(scale),
        EngineTime = parse.GetValue(time),
        Methods = [.. (parse.GetValue(methods) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))],
        Levels = DesignOptions.Levels(parse.GetValue(set)),
        Seed = (int?)parse.GetValue(seed) ?? 1,
        Threads = (int?)parse.GetValue(threads) ?? Environment.ProcessorCount,
    };

    private static void RunShowingProgress(StudyRunner runner, Terminal terminal)
    {
        var open = runner.Open.Count;
        var done = 0;
        var began = terminal.Elapsed;
        var earlier = runner.Wanted.Count - open;
        terminal.Error.WriteLine($"{Figures.Count(open, "run")} to make{(earlier > 0 ? $"; resuming after {earlier}" : "")}.");
        using var line = new ProgressLine(terminal, Describe);
        runner.Run(_ =>
        {
            // A log gets a line for each twentieth of the work.
            if (Interlocked.Increment(ref done) * 20L / open > (done - 1) * 20L / open && !terminal.IsInteractive)
                terminal.Error.WriteLine(Describe());
        }, terminal.Cancellation);

        string Describe()
        {
            var made = Volatile.Read(ref done);
            var minutes = (terminal.Elapsed - began).TotalMinutes * (open - made) / Math.Max(1, made);
            return $"{made} of {open} runs" + (made == 0 || made == open ? "" : $", about {Figures.Fixed(minutes, 1)} min left");
        }
    }

    private static int List(Terminal terminal)
    {
        var table = new TextTable();
        foreach (var study in Research.Studies) table.Add(study.Name, study.Summary);
        terminal.Output.Write(table);
        return ExitCode.Done;
    }
}
