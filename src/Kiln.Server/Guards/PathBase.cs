using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;

namespace Kiln.Server.Guards;

/// <summary>
/// Gives a request the path under which a reverse proxy offers the service, from the options or from X-Forwarded-Prefix.
/// The header needs no trust: it changes only the links in the answer to its sender, which no cache keeps.
/// </summary>
internal sealed partial class PathBase(ServiceOptions options)
{
    private readonly PathString? configured = options.PathBase is { } text ? Parse(text) : null;

    /// <summary>The path without its last slash; null where it is not a plain path, and could lead to another site.</summary>
    public static PathString? Parse(string text) =>
        PlainPath().IsMatch(text) ? new PathString(text.TrimEnd('/')) : default(PathString?);

    public Task Apply(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        request.PathBase = configured ?? Parse(request.Headers["X-Forwarded-Prefix"].ToString()) ?? PathString.Empty;

        // Some proxies take the path off, and some pass it on.
        if (configured is not { HasValue: true } path || !request.Path.StartsWithSegments(path, out var rest))
            return next(context);
        if (!rest.HasValue)
        {
            // The page's links are relative to its folder.
            context.Response.Redirect($"{path}/");
            return Task.CompletedTask;
        }

        request.Path = rest;
        return next(context);
    }

    [GeneratedRegex(@"^(/[A-Za-z0-9_~-][A-Za-z0-9_~.-]*)*/?\z")]
    private static partial Regex PlainPath();
}
