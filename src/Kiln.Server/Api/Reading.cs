using Kiln.Files;
using Kiln.Server.Edits;
using Kiln.Server.Runs;

namespace Kiln.Server.Api;

/// <summary>Reads the problem of one upload. Making it reads the options, whose errors join the upload's.</summary>
internal sealed class Reading
{
    private readonly ReadAccount account = new();
    private readonly Upload upload;
    private readonly ReadOptions options;

    public Reading(Upload upload)
    {
        this.upload = upload;
        Edits = upload.Side(ProblemEdits.Part)?.Content;
        var given = upload.Arguments.Given(OptionTable.Reading);
        foreach (var part in Option.FileParts)
            if (upload.Side(part) is { } file) given.Add(part, file);
        options = (upload.Arguments.Try(() => OptionTable.Reading.Apply(new(), given)) ?? new()) with { Account = account };
    }

    /// <summary>The notices and the doubts, as sentences.</summary>
    public IReadOnlyList<string> Warnings => account.Warnings;

    /// <summary>The same without the options that would settle them, for a run from the page, where nobody types one.</summary>
    public IEnumerable<string> PlainWarnings => account.Notices.Select(notice => notice.Message)
        .Concat(account.Doubts.Select(doubt => doubt.Place is { } place ? $"{place}: {doubt.Message}" : doubt.Message));

    public IReadOnlyList<DoubtReply> Doubts => [.. account.Doubts.Select(DoubtReply.Of)];

    /// <summary>The option <c>now</c> as a time of the problem that was read.</summary>
    public decimal? Now => account.Now;

    /// <summary>The list of edits that came with the files, if any.</summary>
    public byte[]? Edits { get; }

    /// <summary>The problem that was read, before its edits.</summary>
    public Problem? Unedited { get; private set; }

    public Problem Read(IReadOnlyList<NamedContent>? files = null)
    {
        Unedited = ProblemFile.Read(files ?? upload.Files, options);
        return Edits is null ? Unedited : ProblemEdits.Apply(Unedited, Edits);
    }

    /// <summary>Reads a plan under the same options for dates, numbers and the code page.</summary>
    public Schedule ReadSchedule(NamedContent file, Problem problem) =>
        ScheduleFile.Read(file, problem, OptionTable.ForPlan(options));

    /// <summary>Reads the plant's log in the same way.</summary>
    public Schedule ReadLog(NamedContent file, Problem problem)
    {
        var columns = upload.Arguments.Given(QuestionOptionRows.Log);
        return LogFile.Read(file, problem, QuestionOptionRows.Log.Apply(OptionTable.ForPlan(options), columns));
    }

    /// <summary>Reads a further problem under the same options. Its doubts and notices join those of the first.</summary>
    public Problem ReadOther(NamedContent file)
    {
        var own = new ReadAccount();
        var other = ProblemFile.Read([file], options with { Account = own });
        foreach (var doubt in own.Doubts) account.Raise(doubt);
        foreach (var notice in own.Notices) account.Warn(notice.Message);
        return other;
    }

    /// <summary>The problem or its errors, and either way how each table was understood.</summary>
    public ReadingReply Explain()
    {
        try
        {
            var problem = Documents.Write(Read());
            using var choices = new MemoryStream();
            SavedReading.Write(account.Choices, choices);
            return Reply([]) with { Problem = new(problem), Reading = new(choices.ToArray()) };
        }
        catch (InputException refusal)
        {
            return Reply(refusal.Errors);
        }
    }

    private static TableReply Reply(TableReading table) => new(
        table.Sheet ?? table.File, table.File, table.Sheet, table.Table, table.Rows, table.Fields, table.Columns);

    private ReadingReply Reply(IReadOnlyList<InputError> errors) => new(
        null, [.. account.Tables.Select(Reply)], [.. errors.Select(error => ErrorReply.Of(error, account.Locate(error)))],
        Warnings, [.. account.Notices.Select(notice => new NoticeReply(notice.Message, notice.Remedies))], Doubts, null);
}
