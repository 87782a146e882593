using Kiln.Files;

namespace Kiln.Cli;

/// <summary>The folder that a command writes its files into.</summary>
internal static class OutputFolder
{
    /// <summary>
    /// Makes the folder if need be, and works in it. A failure of the file system becomes a message about the folder.
    /// </summary>
    public static T Use<T>(string folder, Func<T> work)
    {
        if (folder.Length == 0 || folder.Contains('\0') || File.Exists(folder))
            throw InputFile.Refuse(folder, "This is not a folder. Give --out the name of one, new or existing.");
        try
        {
            Directory.CreateDirectory(folder);
            return work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw InputFile.Refuse(folder, $"The folder cannot be written. {Wording.Printable(error.Message)}");
        }
    }
}
