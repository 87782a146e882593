using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Kiln;
using Kiln.Benchmarks;
using Kiln.Files;

switch (args)
{
    case ["moves"]:
        BenchmarkRunner.Run<MoveKernels>(
            DefaultConfig.Instance.AddJob(BenchmarkDotNet.Jobs.Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)));
        return 0;
    case ["gains", var path]:
        MoveGains.Print(ProblemFile.Read(path));
        return 0;
    case ["scale", var jobs]:
        Scenarios.Scale(int.Parse(jobs, CultureInfo.InvariantCulture));
        return 0;
    case ["replan"]:
        Scenarios.Replan();
        return 0;
    case ["arrival"]:
        Scenarios.Arrival(TimeLimit(1));
        return 0;
    case ["arrival", var moves]:
        Scenarios.Arrival(MoveLimit(moves));
        return 0;
    case ["rules", var folder]:
        IdleRules.Compare(folder, TimeLimit(5));
        return 0;
    case ["rules", var folder, var moves]:
        IdleRules.Compare(folder, MoveLimit(moves));
        return 0;
    case ["steady"]:
        SteadyPlans.Run();
        return 0;
    case ["questions"]:
        QuestionTimes.Run(Fab.Draw(300, families: 6, machines: 5));
        return 0;
    case ["questions", var path]:
        QuestionTimes.Run(ProblemFile.Read(path));
        return 0;
    case ["draw", var jobs, var path]:
        ProblemFile.Write(Fab.Draw(int.Parse(jobs, CultureInfo.InvariantCulture), families: 20, machines: 50), path);
        return 0;
    case ["set", var kind, var seed, var folder]:
        if (DrawnSets.TryWrite(kind, int.Parse(seed, CultureInfo.InvariantCulture), folder)) return 0;
        Console.Error.WriteLine("The kinds are heat-shop, mixed-rules, packing and tight-windows.");
        return 2;
    default:
        Console.Error.WriteLine(
            "Give one of: moves, gains FILE, scale JOBS, replan, steady, arrival [MOVES], rules FOLDER [MOVES], "
            + "questions [FILE], draw JOBS FILE, set KIND SEED FOLDER.");
        return 2;
}

static SolveOptions TimeLimit(double seconds) =>
    new() { Method = "search", TimeLimit = TimeSpan.FromSeconds(seconds), Threads = 2 };

static SolveOptions MoveLimit(string moves) =>
    new() { Method = "search", Iterations = long.Parse(moves, CultureInfo.InvariantCulture), Threads = 1 };
