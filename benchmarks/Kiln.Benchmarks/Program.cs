using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Kiln.Benchmarks;
using Kiln.Files;

switch (args)
{
    case ["moves"]:
        BenchmarkRunner.Run<MoveKernels>(
            DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)));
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
    case ["draw", var jobs, var path]:
        ProblemFile.Write(Fab.Draw(int.Parse(jobs, CultureInfo.InvariantCulture), families: 20, machines: 50), path);
        return 0;
    default:
        Console.Error.WriteLine("Give one of: moves, gains FILE, scale JOBS, replan, draw JOBS FILE.");
        return 2;
}
