using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Kiln.Server.Guards;

/// <summary>The form that trades the key for a cookie, which a browser then sends with events and downloads too.</summary>
internal static class SignIn
{
    public const string Path = "/sign-in";
    public const string OutPath = "/sign-out";

    private const string Style =
        ":root{color-scheme:light dark;font:16px system-ui}form{display:grid;gap:.75rem;max-width:20rem;margin:20vh auto}"
        + "input,button{font:inherit;padding:.5rem}";

    /// <summary>A run's address lies in the fragment, which a browser keeps through the redirection but never sends.</summary>
    private const string Script = "document.forms[0].action += location.hash";

    private static readonly string Policy =
        $"default-src 'none'; style-src {Digest(Style)}; script-src {Digest(Script)}; "
        + "base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    public static Task Ask(HttpResponse response, bool isRetry)
    {
        response.StatusCode = StatusCodes.Status401Unauthorized;
        response.ContentType = "text/html; charset=utf-8";
        response.Headers.ContentSecurityPolicy = Policy;
        return response.WriteAsync($"""
            <!doctype html>
            <html lang="en">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Sign in to Kiln</title>
            <style>{Style}</style>
            <form method="post" action=".{Path}">
              <h1>Kiln</h1>
              <label for="key">API key</label>
              <input id="key" name="key" type="password" autocomplete="current-password" required autofocus>
              {(isRetry ? "<p role=\"alert\">That is not the key.</p>" : "")}
              <button>Sign in</button>
            </form>
            <script>{Script}</script>
            </html>
            """);
    }

    public static async Task Accept(HttpContext context, IReadOnlyList<ApiKey> keys)
    {
        // Strangers reach this far, so they may send little.
        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } size) size.MaxRequestBodySize = 4_096;
        var request = context.Request;
        string? given = request.HasFormContentType ? (await request.ReadFormAsync(context.RequestAborted))["key"] : default;
        if (keys.FirstOrDefault(known => known.Matches(given)) is not { } key)
        {
            await Ask(context.Response, isRetry: true);
            return;
        }

        context.Response.Cookies.Append(ApiKey.Cookie, key.NewSession(), CookieOptions(request, key.SessionLifetime));
        await ToPage(context);
    }

    /// <summary>Makes this browser forget its cookie.</summary>
    public static Task End(HttpContext context)
    {
        context.Response.Cookies.Append(ApiKey.Cookie, "", CookieOptions(context.Request, TimeSpan.Zero));
        return ToPage(context);
    }

    public static Task ToPage(HttpContext context)
    {
        context.Response.StatusCode = StatusCodes.Status303SeeOther;
        context.Response.Headers.Location = context.Request.PathBase.HasValue ? $"{context.Request.PathBase}/" : "./";
        return Task.CompletedTask;
    }

    private static CookieOptions CookieOptions(HttpRequest request, TimeSpan lifetime) => new()
    {
        HttpOnly = true,
        SameSite = SameSiteMode.Strict,
        MaxAge = lifetime,

        // The browser then takes the folder of the address that it used, which holds the proxy's path.
        Path = null,

        // Behind a proxy that ends TLS, only the browser knows the scheme.
        Secure = request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal),
    };

    private static string Digest(string text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";
}
