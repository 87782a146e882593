using System.CommandLine;
using Kiln.Files;

namespace Kiln.Cli;

/// <summary>The flags of a command for a group of rows in the table of options.</summary>
internal sealed class RowFlags<TOptions>
{
    private readonly OptionGroup<TOptions> group;
    private readonly List<(OptionRow Row, Option Flag)> flags = [];

    /// <summary>Adds the flags to a command.</summary>
    public RowFlags(Command command, OptionGroup<TOptions> group)
    {
        this.group = group;
        foreach (var row in group)
        {
            var flag = Create(row);
            flags.Add((row, flag));
            command.Add(flag);
        }
    }

    public Option this[string name] => flags.Find(entry => entry.Row.Name == name).Flag;

    /// <summary>The options with what the command line gives. Files that it names are loaded.</summary>
    public TOptions Apply(ParseResult parse, TOptions options)
    {
        var given = new GivenOptions();
        foreach (var (row, flag) in flags)
        {
            if (parse.GetResult(flag) is not { Implicit: false } result) continue;
            if (row.Value.Kind == ValueKind.Flag) given.Add(row.Name, [bool.TrueString]);
            else if (row.Value.Kind == ValueKind.File) given.Add(row.Name, InputFile.Load(result.Tokens[0].Value));
            else given.Add(row.Name, result.Tokens.Select(token => token.Value));
        }

        return group.Apply(options, given);
    }

    private static Option Create(OptionRow row)
    {
        var name = OptionWording.Command.Name(row.Name);
        if (row.Value.Kind == ValueKind.Flag) return Define.Flag(name, row.Meaning);
        Option flag = row.Value.IsRepeated
            ? Define.Repeated(name, row.Value.Placeholder, $"{row.Meaning}; repeatable")
            : Define.Text(name, row.Value.Placeholder, row.Meaning);
        if (row.Value.Kind == ValueKind.File) return flag;

        // A wrong value is reported before time is spent on reading the problem.
        flag.Validators.Add(result =>
        {
            try
            {
                foreach (var token in result.Tokens) row.Value.Check(token.Value);
            }
            catch (InputException refusal)
            {
                foreach (var error in refusal.Errors)
                    result.AddError(OptionWording.Command.Describe(error with { Option = row.Name }));
            }
        });
        return flag;
    }
}
