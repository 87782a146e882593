using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Kiln.Literature.Designs;

namespace Kiln.Literature.Studies;

/// <summary>One run of a study: a trial on a problem with a seed.</summary>
internal sealed record StudyRun(Case Case, Trial Trial, int Seed, string Key);

/// <summary>Makes a study's runs side by side, but for those that its journal already holds.</summary>
internal sealed class StudyRunner
{
    private readonly Study study;
    private readonly StudyOptions options;
    private readonly Journal journal;
    private readonly IReadOnlyList<Case> cases;
    private readonly List<StudyRun> runs;
    private bool hasFollowUps;

    public StudyRunner(Study study, StudyOptions options, Journal journal)
    {
        this.study = study;
        this.options = options;
        this.journal = journal;
        cases = study.Cases(options);
        runs = Plan(problem => study.Trials(problem, options));
        var methods = runs.Select(run => run.Trial.Method).Distinct().ToList();
        var names = methods.Union(runs.Select(run => run.Trial.Name)).ToList();
        List<InputError> errors =
        [
            .. options.Methods.Except(names, StringComparer.OrdinalIgnoreCase).Select(name =>
                new InputError(
                    "method", $"Study {study.Name} does not run {Wording.Quote(name)}.{Wording.Suggest(name, names)}")),
        ];
        if (errors.Count > 0) throw new InputException(errors);
        Absent = [.. methods.Except(options.Catalog.Methods.Select(method => method.Name))];
        AddFollowUps();
    }

    /// <summary>The study's methods that the catalogue lacks.</summary>
    public IReadOnlyList<string> Absent { get; }

    public IReadOnlyList<StudyRun> Wanted => [.. runs.Where(run => !Absent.Contains(run.Trial.Method) && IsAskedFor(run.Trial))];

    /// <summary>The wanted runs that are still to be made.</summary>
    public IReadOnlyList<StudyRun> Open => [.. Wanted.Where(run => journal.Find(run.Key) is null).DistinctBy(run => run.Key)];

    /// <summary>Refuses bad options, before a journal is opened.</summary>
    public static void Require(Study study, StudyOptions options) => _ = new StudyRunner(study, options, new(Stream.Null));

    /// <summary>
    /// Makes the open runs, until cancelled. Progress hears of each finished run, one call at a time.
    /// Afterwards a study's follow-ups may be open.
    /// </summary>
    public void Run(Action<StudyRun>? progress, CancellationToken cancellation)
    {
        var gate = new Lock();
        try
        {
            var oneByOne = Partitioner.Create(Open, EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(oneByOne, new() { MaxDegreeOfParallelism = options.Threads }, run =>
            {
                if (cancellation.IsCancellationRequested) return;
                var outcome = study.Run(run.Case.Draw(options.Seed), run.Trial, OptionsOf(run), cancellation);
                if (cancellation.IsCancellationRequested) return;
                journal.Add(run.Key, outcome);
                lock (gate) progress?.Invoke(run);
            });
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        AddFollowUps();
    }

    /// <summary>The tables of all runs so far, those of methods that were asked for earlier too.</summary>
    public StudyReport Report()
    {
        var done = Done();
        var results = Results(done);
        var caption =
            FormattableString.Invariant($"{cases.Count} problems, seed {options.Seed}, {done.Count} of {runs.Count} runs.");
        return new(study, caption, [.. study.Tables(results, options)], [.. study.Charts(results, options)], done);
    }

    private List<StudyRun> Plan(Func<Case, IEnumerable<Trial>> trials) =>
    [
        .. from problem in cases
           from trial in trials(problem)
           from index in Enumerable.Range(0, trial.Runs)
           let seed = unchecked(options.Seed + index)
           let key = FormattableString.Invariant(
               $"{problem.Design.Name} {problem.Name} drawn={options.Seed} {trial.Settings} seed={seed}")
           select new StudyRun(problem, trial, seed, key + MethodRevisions.Suffix(trial.Method)),
    ];

    private void AddFollowUps()
    {
        if (hasFollowUps || Open.Count > 0) return;
        hasFollowUps = true;
        var followUps = study.FollowUps(Results(Done()), options).ToList();
        runs.AddRange(Plan(_ => followUps));
    }

    private List<(StudyRun Run, Outcome Outcome)> Done() =>
        [.. runs.Select(run => (Run: run, Outcome: journal.Find(run.Key)!)).Where(each => each.Outcome is not null)];

    private List<CaseResult> Results(List<(StudyRun Run, Outcome Outcome)> done)
    {
        var byCase = done.ToLookup(each => each.Run.Case);
        return [.. cases.Select(ResultOf)];

        CaseResult ResultOf(Case problem) =>
            new(problem, byCase[problem].ToLookup(each => each.Run.Trial.Name, each => each.Outcome));
    }

    private bool IsAskedFor(Trial trial) =>
        trial.IsReference || options.Methods.Count == 0
        || options.Methods.Intersect([trial.Method, trial.Name], StringComparer.OrdinalIgnoreCase).Any();

    private SolveOptions OptionsOf(StudyRun run) => new()
    {
        Catalog = options.Catalog,
        Method = run.Trial.Method,
        TimeLimit = run.Trial.Time,
        Iterations = run.Trial.Iterations,
        Parameters = run.Trial.Parameters,
        Seed = run.Seed,
        Threads = 1,
    };
}
