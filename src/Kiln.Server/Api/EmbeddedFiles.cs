using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace Kiln.Server.Api;

/// <summary>The page, the examples and the schemas, which lie inside the assembly. No request reaches the file system.</summary>
internal static class EmbeddedFiles
{
    private static readonly FileExtensionContentTypeProvider Types = new();

    public static IReadOnlyDictionary<string, byte[]> Examples { get; } = Load("Examples/");

    public static IReadOnlyDictionary<string, byte[]> Schemas { get; } = Load("Schemas/");

    public static void MapPage(IEndpointRouteBuilder routes)
    {
        foreach (var (name, content) in Load("Page/"))
        {
            foreach (var path in name == "index.html" ? ["/", "/" + name] : new[] { "/" + name })
                routes.MapMethods(path, ["GET", "HEAD"], context =>
                    Results.Bytes(content, ContentType(name)).ExecuteAsync(context));
        }
    }

    public static string ContentType(string name) => !Types.TryGetContentType(name, out var type) ? "application/octet-stream"
        : type.StartsWith("text/", StringComparison.Ordinal) ? type + "; charset=utf-8" : type;

    private static Dictionary<string, byte[]> Load(string folder)
    {
        var assembly = typeof(EmbeddedFiles).Assembly;
        var files = new Dictionary<string, byte[]>();
        foreach (var name in assembly.GetManifestResourceNames().Where(name => name.StartsWith(folder, StringComparison.Ordinal)))
        {
            using var stream = assembly.GetManifestResourceStream(name)!;
            stream.ReadExactly(files[name[folder.Length..].Replace('\\', '/')] = new byte[stream.Length]);
        }

        return files;
    }
}
