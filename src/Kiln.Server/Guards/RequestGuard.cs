using Kiln.Server.Api;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Kiln.Server.Guards;

/// <summary>What every request must pass: its host, its origin, the key and its size.</summary>
internal sealed class RequestGuard(ServiceOptions options, TimeProvider time)
{
    private const string Policy =
        "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'self'; "
        + "frame-ancestors 'none'";

    private readonly bool isLoopback = Addresses.AreLoopback(options.Urls);
    private readonly ApiKey[] keys = options.ApiKey is null ? []
        : options.ReadKey is null ? [new(options.ApiKey, time)]
        : [new(options.ApiKey, time), new(options.ReadKey, time) { IsReadOnly = true }];

    /// <summary>Whether a request came with the key that may only read.</summary>
    public static bool IsReadOnly(HttpContext context) => context.Features.Get<ApiKey>()?.IsReadOnly == true;

    public Task Check(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        // Another site can point its own name at loopback; the browser then sends that name.
        if (isLoopback && !Addresses.IsLoopback(request.Host.Host) && !IsAllowed(request.Host.Host))
            throw new Refusal(403, "The Host header names another machine. Behind a reverse proxy, start with --allow-host.");
        if (IsFromAnotherSite(request)) throw new Refusal(403, "Requests from other sites are refused.");

        if (keys.Length > 0 && request.Path != "/healthz")
        {
            if (request.Path == SignIn.Path && HttpMethods.IsPost(request.Method)) return SignIn.Accept(context, keys);
            if (request.Path == SignIn.OutPath && HttpMethods.IsPost(request.Method)) return SignIn.End(context);

            // Someone who is signed in with one key can change to the other here.
            if (request.Path == SignIn.Path && HttpMethods.IsGet(request.Method))
                return SignIn.Ask(context.Response, isRetry: false);
            if (Array.Find(keys, known => known.Admits(request)) is not { } key)
            {
                headers.WWWAuthenticate = "Bearer";
                return request.Path == "/" && HttpMethods.IsGet(request.Method)
                    ? SignIn.Ask(context.Response, isRetry: false)
                    : throw new Refusal(401, "Send the API key as \"Authorization: Bearer KEY\", or reload the page to sign in.");
            }

            context.Features.Set(key);
            if (key.IsReadOnly && !HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method))
                throw new Refusal(403, "This key may only read. To plan, stop or delete, use the other key.");
        }

        if (!(request.ContentLength > options.MaxBodyBytes)) return next(context);

        // Kestrel then discards the body for a few seconds. Most clients read no answer until they have sent it all.
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        throw Refusal.TooLarge(options);
    }

    private bool IsAllowed(string host) => options.AllowedHosts.Contains(host, StringComparer.OrdinalIgnoreCase);

    private bool IsFromAnotherSite(HttpRequest request)
    {
        if (request.Headers.Origin.Count > 0)
        {
            return !Uri.TryCreate(request.Headers.Origin.ToString(), UriKind.Absolute, out var origin)
                || !(origin.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
                    || (IsAllowed(origin.Host) && !origin.IsLoopback));
        }

        // An image or script tag sends no Origin. A link to the page is harmless.
        return request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site"
            && !(HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Mode"] == "navigate");
    }
}
