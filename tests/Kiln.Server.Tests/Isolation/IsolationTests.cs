using System.Diagnostics;
using System.Globalization;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Kiln.Cli;
using Kiln.Server.Isolation;

namespace Kiln.Server.Tests.Isolation;

/// <summary>Real solver processes, which run out of memory, crash and are signalled.</summary>
public class IsolationTests(Postgres postgres)
{
    private const string Endless = "method=search&iterations=1000000000000";
    private const string Hungry = "method=cp-sat&time=600&threads=1";

    /// <summary>CP-SAT's model of these setups takes gigabytes.</summary>
    private static readonly string Large = JsonSerializer.Serialize(new
    {
        machines = Enumerable.Range(0, 5).Select(i => new { id = $"M{i}", capacity = 10 }),
        families = Enumerable.Range(0, 6).Select(i => new { id = $"F{i}", duration = 3 + i }),
        setups = Enumerable.Range(0, 6).Select(i => new { from = $"F{i}", to = $"F{(i + 1) % 6}", duration = 1 + i }),
        jobs = Enumerable.Range(0, 400).Select(i =>
            new { id = $"J{i}", family = $"F{i % 6}", size = 1 + (i % 5), release = i * 7 % 100, due = i * 13 % 200 }),
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_run_that_passes_the_memory_limit_fails_alone_and_keeps_its_plan(bool isShared)
    {
        await using var service = await Start(isShared, options => options.MaxMemoryBytes = 100 * ProcessMemory.MiB);
        var client = service.Client;
        var beside = await client.Submit(Endless, Large);
        await client.FirstPlan(beside);
        await RequireOutOfMemory(client, await client.Submit(Hungry, Large), "ran out of memory");

        Assert.Equal("running", (await client.Get($"runs/{beside}")).Text("state"));
        await client.Post($"runs/{beside}/stop");
        Assert.Equal(1, (await client.Ended(beside, "stopped")).Number("attempt"));
        Assert.Equal(4, (await client.Ended(await client.Submit("time=5"))).Number("objective"));
    }

    [Fact]
    public async Task Without_a_limit_the_machines_memory_is_one()
    {
        using var folder = new TemporaryFolder();
        using var server = new KilnProcess(null, Serve(folder), start =>
            start.Environment["DOTNET_GCTotalPhysicalMemory"] = $"{300 * ProcessMemory.MiB:x}");
        using var client = new Client(await server.Ready());
        await RequireOutOfMemory(client, await client.Submit(Hungry, Large), "that this worker may use");
        await client.Ended(await client.Submit("time=5"));
    }

    [Theory]
    [InlineData("export DOTNET_GCTotalPhysicalMemory=14000000", 0, "warning: Kiln is running out of memory")]
    [InlineData("ulimit -d 550000", 0, "warning: Kiln is running out of memory")]
    [InlineData("export DOTNET_GCHeapHardLimit=4000000", 1, "error: Kiln ran out of memory")]
    public async Task The_command_says_when_memory_runs_out_and_keeps_its_plan_if_it_can(string limit, int exitCode, string words)
    {
        Paths.Need(OperatingSystem.IsLinux(), "ulimit -d limits all memory only on Linux.");
        using var folder = new TemporaryFolder();
        var plan = Path.Combine(folder.Path, "plan.json");
        using var command = new KilnProcess(null, [.. SolveHungrily(folder), "--out", plan], start =>
        {
            foreach (var word in new[] { start.FileName, $"{limit}; exec \"$0\" \"$@\"", "-c" })
                start.ArgumentList.Insert(0, word);
            start.FileName = "sh";
        });
        Assert.True(await command.Exited() == exitCode, command.Log);
        Assert.StartsWith(words, command.Log);
        Assert.Equal(exitCode == 0, File.Exists(plan));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_run_resumes_when_its_solver_dies_until_that_has_happened_three_times(bool isShared)
    {
        await using var service = await Start(isShared);
        var id = await service.Client.Submit(Endless, Large);
        var first = await service.Client.FirstPlan(id);
        for (var attempt = 0; attempt < 3; attempt++)
        {
            var started = await Client.Eventually(() => Task.FromResult(Solvers(service.Log)), ids => ids.Count > attempt);
            using var solver = Process.GetProcessById(started[attempt]);
            solver.Kill();
        }

        var run = await service.Client.Ended(id, "failed");
        Assert.Contains("tried 3 times", run.Text("error"));
        Assert.InRange(run.Number("objective"), 0, first.Number("objective"));
    }

    [Fact]
    public async Task A_solver_is_used_again_and_gives_what_this_process_would()
    {
        const string Query = "method=search&iterations=20000&seed=3&threads=2";
        await using var service = await Start(isShared: false);
        var runs = new List<JsonNode>();
        foreach (var query in new[] { Query, Query })
            runs.Add(await service.Client.Ended(await service.Client.Submit(query, Large)));
        Assert.Single(Solvers(service.Log).Distinct());
        var refused = await service.Client.Ended(await service.Client.Submit("method=search&set=assert=maybe", Large), "failed");
        Assert.Contains("\"maybe\"", refused.Text("error"));

        await service.Restart(new());
        var here = await service.Client.Ended(await service.Client.Submit(Query, Large));
        Assert.All(runs, run => Assert.True(JsonNode.DeepEquals(here["schedule"]!["batches"], run["schedule"]!["batches"])));
    }

    [Fact]
    public async Task A_service_whose_solver_cannot_start_says_so() => Assert.Contains(
        "cannot start a process",
        (await Assert.ThrowsAsync<InputException>(() => Start(isShared: false, options =>
            options.SolverCommand = [.. KilnProcess.Command, "no-such-command"]))).Message);

    [Fact]
    public async Task Systemd_hears_of_the_start_and_its_signal_to_all_processes_hands_the_run_back()
    {
        Paths.Need(OperatingSystem.IsLinux(), "systemd's protocol needs Linux.");
        using var folder = new TemporaryFolder();
        using var manager = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        var address = Path.Combine(folder.Path, "notify");
        manager.Bind(new UnixDomainSocketEndPoint(address));
        using var server = new KilnProcess(null, Serve(folder), start => start.Environment["NOTIFY_SOCKET"] = address);
        using var client = new Client(await server.Ready());
        Assert.Equal("READY=1", await Notice());
        await client.FirstPlan(await client.Submit(Endless, Large));

        var solver = (await Client.Eventually(() => Task.FromResult(Solvers(server.Log)), ids => ids.Count > 0))[0];
        KilnProcess.Terminate(solver, server.Id);
        Assert.Equal("STOPPING=1", await Notice());
        Assert.Equal(0, await server.Exited());
        Assert.Contains("is Queued after", server.Log);
        Assert.DoesNotContain("lost its solver", server.Log);
        Assert.False(Directory.Exists($"/proc/{solver}"));

        async Task<string> Notice()
        {
            var buffer = new byte[100];
            return Encoding.ASCII.GetString(buffer, 0, await manager.ReceiveAsync(buffer).WaitAsync(TimeSpan.FromMinutes(2)));
        }
    }

    [Fact]
    public async Task A_solver_ends_when_its_service_is_killed()
    {
        Paths.Need(OperatingSystem.IsLinux(), "Only Linux shows the memory of a process that has ended as none.");
        using var folder = new TemporaryFolder();
        using var server = new KilnProcess(null, Serve(folder));
        using var client = new Client(await server.Ready());
        await client.FirstPlan(await client.Submit(Endless, Large));
        var solver = (await Client.Eventually(() => Task.FromResult(Solvers(server.Log)), ids => ids.Count > 0))[0];
        Assert.True(ProcessMemory.Used(solver) > 0);
        server.Kill();
        await Client.Eventually(() => Task.FromResult(ProcessMemory.Used(solver)), bytes => bytes == 0);
    }

    [Fact]
    public async Task Without_sqlites_library_the_service_names_the_way_round()
    {
        using var folder = new TemporaryFolder();
        var assets = JsonNode.Parse(File.ReadAllText(Path.ChangeExtension(KilnProcess.Command[1], ".deps.json")))!;
        foreach (var (_, package) in assets["targets"]!.AsObject().SelectMany(target => target.Value!.AsObject()))
            package!.AsObject().Remove("runtimeTargets");

        // The libraries are sought beside this file.
        var withoutNativeCode = Path.Combine(AppContext.BaseDirectory, "without-native-code.json");
        File.WriteAllText(withoutNativeCode, assets.ToJsonString());

        using var server = new KilnProcess(null, Serve(folder), start =>
        {
            foreach (var word in new[] { withoutNativeCode, "--depsfile", "exec" }) start.ArgumentList.Insert(0, word);
        });
        Assert.Equal(2, await server.Exited());
        Assert.Matches("glibc 2.34.*KILN_POSTGRES", server.Log);
    }

    private static string[] Serve(TemporaryFolder folder) =>
        ["serve", "--urls", "http://127.0.0.1:0", "--data", folder.Path, "--cores", "1"];

    private static string[] SolveHungrily(TemporaryFolder folder)
    {
        var problem = Path.Combine(folder.Path, "problem.json");
        File.WriteAllText(problem, Large);
        return ["solve", problem, "--method", "cp-sat", "--time", "600", "--threads", "1"];
    }

    private static List<int> Solvers(string log) =>
    [
        .. Regex.Matches(log, @"solved in process (\d+)")
        .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)),
    ];

    private static async Task RequireOutOfMemory(Client client, string id, string reason)
    {
        var run = await client.Ended(id, "failed");
        Assert.Contains(reason, run.Text("error"));
        Assert.Equal(1, run.Number("attempt"));
        Assert.True((bool)(await client.Check(Large, run["schedule"]))["valid"]!);
    }

    private Task<TestService> Start(bool isShared, Action<ServiceOptions>? change = null) =>
        TestService.Start(postgres.Choose(isShared), options =>
        {
            options.Catalog = Catalog.All;
            options.SolverCommand = [.. KilnProcess.Command, ServiceCommands.SolverName];
            change?.Invoke(options);
        });
}
