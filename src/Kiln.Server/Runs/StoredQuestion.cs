using System.Text;
using System.Text.Json;
using Kiln.Files;
using Kiln.Server.Store;

namespace Kiln.Server.Runs;

/// <summary>A scenario of a comparison, with its problem as JSON.</summary>
internal sealed record StoredScenario(string Name, string Problem);

/// <summary>
/// What a question needs beside a run's problem, previous plan and options. It is stored with the run's settings.
/// </summary>
internal sealed record StoredQuestion
{
    /// <summary>The jobs to promise.</summary>
    public IReadOnlyList<string> Jobs { get; init; } = [];

    public SimulationOptions Noise { get; init; } = new();

    /// <summary>What a comparison calls the run's own problem.</summary>
    public string Name { get; init; } = "";

    public IReadOnlyList<StoredScenario> Others { get; init; } = [];

    /// <summary>
    /// Refuses what is wrong with the question, and gives the work that answers it. An attempt that was cut short leaves nothing
    /// to go on from, so each begins afresh.
    /// </summary>
    /// <exception cref="InputException">The question cannot be answered.</exception>
    public Func<Outcome> Prepare(QuestionKind kind, Problem problem, SolveOptions options, CancellationToken cancellation)
    {
        return kind switch
        {
            QuestionKind.Promise => Answer(new PromiseRun(problem, Jobs, options, cancellation).Run, result => result.Warnings,
                (json, result) => AnswerJson.Promise(json, problem, result)),
            QuestionKind.Simulate => Answer(Simulation(), result => result.Warnings,
                (json, result) => AnswerJson.Simulation(json, problem, result)),
            QuestionKind.Compare =>
                Answer(new ComparisonRun([new(Name, problem), .. Others.Select(Read)], options, cancellation).Run,
                result => result.Warnings, AnswerJson.Comparison),
        };

        Func<SimulationResult> Simulation()
        {
            var plan = options.Previous
                ?? throw new InputException(
                "previous", "A simulation needs a plan. Give a run's id, or send its file in this part.");
            var simulation = new SimulationRun(problem, plan, Noise with { Seed = options.Seed, Now = options.Now });
            return () => simulation.Run(cancellation);
        }

        static Scenario Read(StoredScenario other) =>
            new(other.Name, Documents.ReadProblem(Encoding.UTF8.GetBytes(other.Problem)));
    }

    private static Func<Outcome> Answer<T>(
        Func<T> find, Func<T, IReadOnlyList<string>> warningsOf, Action<Utf8JsonWriter, T> write) => () =>
    {
        var result = find();
        using var stream = new MemoryStream();
        AnswerJson.Write(stream, json => write(json, result), warningsOf(result), []);
        return new([]) { Answer = stream.ToArray(), Warnings = warningsOf(result) };
    };
}
