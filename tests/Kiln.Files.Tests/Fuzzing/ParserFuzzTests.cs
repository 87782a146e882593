using System.Diagnostics;
using System.Globalization;
using System.Text;
using Kiln.Files.Tests.Benchmarks;
using static Kiln.Files.Tests.Json.Texts;

namespace Kiln.Files.Tests.Fuzzing;

/// <summary>
/// A damaged file is either read, and then survives writing, or refused in printable words. To fuzz each parser for
/// longer, set KILN_FUZZ_SECONDS.
/// </summary>
public class ParserFuzzTests
{
    private const int QuickRounds = 1_000;
    private static readonly Problem Problem = Read(Fixture("problem.json"));

    [Theory]
    [InlineData("dates.json")]
    [InlineData("numbers.json")]
    [InlineData("chiang.txt")]
    [InlineData("daste.txt")]
    [InlineData("oven.dzn")]
    public void Problems(string name) => Fuzz(name, Sample(name), file =>
    {
        var text = Write(ProblemFile.Read([file]));
        Assert.Equal(text, Write(Accepted(() => Read(text))));
    });

    [Fact]
    public void Schedules() =>
        Fuzz("schedule.json", Fixture("schedule.json"), file => Exercise(ScheduleFile.Read(file, Problem)));

    [Fact]
    public void Fronts()
    {
        var front = $$"""{ "objectives": ["makespan", "energyCost"], "schedules": [{{Fixture("schedule.json")}}] }""";
        Fuzz("front.json", front, file => FrontJson.Read(file, Problem).Schedules.ToList().ForEach(Exercise));
    }

    private static bool IsPrintable(InputError error) => !error.ToString().Any(char.IsControl);

    private static string Sample(string name) => name switch
    {
        "dates.json" => Fixture("problem.json"),
        "numbers.json" => Write(new(Problem.Data with { Clock = new() })),
        "chiang.txt" => BenchmarkFileTests.Chiang,
        "daste.txt" => BenchmarkFileTests.Daste,
        _ => BenchmarkFileTests.Oven,
    };

    private static void Exercise(Schedule schedule)
    {
        var text = Written(stream => ScheduleJson.Write(stream, Problem, schedule));
        Assert.Equal(Checker.Check(Problem, schedule).Objective,
            Checker.Check(Problem, Accepted(() => ScheduleFile.Read(Content(text), Problem))).Objective);
    }

    private static T Accepted<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException refusal)
        {
            throw new InvalidOperationException("Kiln refused what it wrote itself.", refusal);
        }
    }

    private static void Fuzz(string name, string sample, Action<NamedContent> use)
    {
        var seconds = double.Parse(Environment.GetEnvironmentVariable("KILN_FUZZ_SECONDS") ?? "0", CultureInfo.InvariantCulture);
        var (original, clock, accepted, seed) = (Encoding.UTF8.GetBytes(sample), Stopwatch.StartNew(), 0, 0);
        for (; seed < QuickRounds || clock.Elapsed.TotalSeconds < seconds; seed++)
        {
            var bytes = new Mutator(seed).Mutate(original);
            switch (Record.Exception(() => use(new(name, bytes))))
            {
                case null: accepted++; break;
                case InputException { Errors.Count: > 0 } refusal when refusal.Errors.All(IsPrintable): break;
                case var fault: Assert.Fail($"Seed {seed}: {fault}\n{Encoding.UTF8.GetString(bytes)}"); break;
            }
        }

        // Damage that is always harmless, or always fatal, would test little.
        Assert.InRange(accepted, seed / 100, seed * 9 / 10);
        TestContext.Current.SendDiagnosticMessage($"{name}: {seed} files, {accepted} accepted");
    }
}
