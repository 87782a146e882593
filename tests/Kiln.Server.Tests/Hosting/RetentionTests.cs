using Kiln.Server.Store;
using Microsoft.EntityFrameworkCore;

namespace Kiln.Server.Tests.Hosting;

public class RetentionTests(Postgres postgres)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Old_runs_go_but_never_a_names_newest_plan(bool isShared)
    {
        var database = postgres.Choose(isShared);
        await using var service = await TestService.Start(database, options => options.Cores = 0);
        (bool Stays, Run Run)[] runs =
        [
            (false, Ended("line 1", daysAgo: 30)),
            (true, Ended("line 1", daysAgo: 20)),
            (false, Ended("line 1", daysAgo: 15, hasPlan: false)),
            (true, Ended("line 1", daysAgo: 12, isFront: true)),
            (false, Ended("line 2", daysAgo: 8)),
            (true, Ended("line 2", daysAgo: 6)),
            (true, Ended("line 2", daysAgo: 1)),
            (true, new() { Method = "auto", Created = DaysAgo(9) }),
            .. Enumerable.Range(10, 60).Select(days => (false, Ended(null, days))),
        ];
        await service.Get<Database>().Write(db =>
        {
            foreach (var (_, run) in runs) db.AddRange(run, new RunInput { Id = run.Id, Problem = [], Settings = "{}" });
            return db.SaveChangesAsync();
        });

        await service.Restart(new(), options =>
        {
            options.Postgres = database;
            options.Cores = 0;
            options.KeepFor = TimeSpan.FromDays(7);
        });
        await service.Logged("Deleted 63 runs");
        var kept = runs.Where(entry => entry.Stays).Select(entry => entry.Run.Id).Order().ToList();
        Assert.Equal(kept, (await service.Client.Get("runs")).Texts("runs", "id").Order());
        Assert.Equal(kept.Count, await service.Get<Database>().Read(db => db.Inputs.CountAsync()));
    }

    private static long DaysAgo(int days) => DateTimeOffset.UtcNow.AddDays(-days).UtcTicks;

    private static Run Ended(string? name, int daysAgo, bool hasPlan = true, bool isFront = false) => new()
    {
        Method = "auto",
        Name = name,
        State = hasPlan ? RunState.Done : RunState.Failed,
        Revision = hasPlan ? 1 : 0,
        IsFront = isFront,
        Created = DaysAgo(daysAgo),
        Finished = DaysAgo(daysAgo),
    };
}
