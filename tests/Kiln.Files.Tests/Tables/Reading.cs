using System.Globalization;

namespace Kiln.Files.Tests;

/// <summary>A problem that was read on 24 December 2026, with its account, in forms that are short to assert on.</summary>
internal sealed record Reading(Problem Problem, ReadAccount Account)
{
    public static ReadOptions Plain => new() { Clock = FixedClock.At(2026, 12, 24) };

    public static ReadOptions OneOven => Plain with { Capacity = 1000 };

    /// <summary>Each job as "id family size duration", with a dash for no family.</summary>
    public string Jobs => string.Join("; ", Problem.Jobs.Select(job => $"{job.Id} {job.Family ?? "-"} {Wording.Number(job.Size)} "
        + Wording.Number(job.Duration ?? Problem.FindFamily(job.Family)!.Duration!.Value)));

    public string Ids => string.Join(' ', Problem.Jobs.Select(job => job.Id));

    public string Machines =>
        string.Join("; ", Problem.Machines.Select(machine => $"{machine.Id} {Wording.Number(machine.Capacity)}"));

    /// <summary>Each doubt as its kind and its column's header or its sheet.</summary>
    public string Doubts => string.Join("; ", Account.Doubts.Select(doubt =>
        $"{doubt.Kind} {doubt.Place?.Header ?? doubt.Place?.Sheet}".TrimEnd()));

    public static Reading OfPath(string path, ReadOptions options) => Of(options, own => ProblemFile.Read(path, own));

    public static Reading OfFile(NamedContent file, ReadOptions options) => Of(options, own => ProblemFile.Read([file], own));

    /// <summary>One table of jobs for one oven, or several tables that each follow a line such as <c>[ovens]</c>.</summary>
    public static Reading OfText(string text, ReadOptions? options = null) =>
        OfFile(Sample.Text("work.csv", text), options ?? (text.StartsWith('[') ? Plain : OneOven));

    public string At(decimal? time) =>
        new TimeFormat(Problem.Clock).ToInstant(time!.Value)!.Value.ToString("MM-dd HH:mm", CultureInfo.InvariantCulture);

    public Schedule Solve(int iterations = 2_000) =>
        Scheduler.Solve(Problem, new() { Iterations = iterations, Threads = 1, Now = Account.Now }).Schedule;

    private static Reading Of(ReadOptions options, Func<ReadOptions, Problem> read)
    {
        var account = new ReadAccount();
        return new(read(options with { Account = account }), account);
    }
}
