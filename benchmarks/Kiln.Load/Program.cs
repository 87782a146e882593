using System.Diagnostics;
using System.Globalization;
using Kiln;
using Kiln.Files;
using Kiln.Load;

// Starts kiln serve on loopback, times small runs, and then status calls while many clients keep every core solving.
double[] numbers = [200, 20, 0.25];
for (var i = 0; i < args.Length; i++)
{
    if (i < numbers.Length && double.TryParse(args[i], CultureInfo.InvariantCulture, out numbers[i])
        && numbers[i] >= (i < 2 ? 1 : 0.001)) continue;
    Console.Error.WriteLine("usage: Kiln.Load [RUNS (200)] [CLIENTS (20)] [SECONDS A RUN (0.25)]");
    return 2;
}

var runs = (int)numbers[0];
var clients = (int)numbers[1];
var seconds = numbers[2];
var path = Path.Combine(AppContext.BaseDirectory, "problem.json");
var problem = ProblemFile.Read(path);
using var server = new LocalServer();
var address = await server.Ready();
var small = await SmallRuns.Time(address, problem);
Console.WriteLine($"the new server's first ten-job run, ms: {small[0].TotalMilliseconds:0.0}");
Report("further ten-job runs", small.Skip(1));

var crowd = new Crowd(address, File.ReadAllBytes(path), seconds);
var clock = Stopwatch.StartNew();
await crowd.Run(runs, clients);
var elapsed = clock.Elapsed;

var valid = crowd.Schedules.Count(json =>
    Checker.Check(
        problem, ScheduleFile.Read(new NamedContent("schedule.json", json), problem)) is { IsValid: true, UnscheduledJobs: 0 });
Console.WriteLine($"{runs} runs of {seconds} s on {problem.Jobs.Count} jobs, from {clients} clients, "
    + $"in {elapsed.TotalSeconds:0.0} s");
Console.WriteLine($"done with a valid, complete plan: {valid}");
Report("status calls", crowd.StatusTimes);
Report("submissions", crowd.SubmitTimes);
return valid == runs ? 0 : 1;

static void Report(string name, IEnumerable<TimeSpan> times)
{
    var sorted = times.Select(time => time.TotalMilliseconds).Order().ToList();
    double At(double share) => sorted[(int)Math.Ceiling(share * sorted.Count) - 1];
    Console.WriteLine($"{sorted.Count} {name}, ms: median {At(0.5):0.0}, 95th percentile {At(0.95):0.0}, "
        + $"99th {At(0.99):0.0}, slowest {At(1):0.0}");
}
