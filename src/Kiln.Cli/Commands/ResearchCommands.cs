using System.CommandLine;

namespace Kiln.Cli;

/// <summary>The commands for published designs and studies.</summary>
internal static class ResearchCommands
{
    public static IReadOnlyList<Command> All => [GenerateCommand.Create(), StudyCommand.Create()];
}
