using System.Text.Json;
using Kiln.Server.Store;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;

namespace Kiln.Server.Api;

/// <summary>A request that is answered with another status than bad input's 400.</summary>
internal sealed class Refusal(int status, string detail) : Exception(detail)
{
    public int Status => status;

    public static Refusal NoRun() => new(404, "There is no such run. It may have been deleted.");

    public static Refusal NoPlant() => new(404, "There is no such plant. It may have been deleted.");

    public static Refusal TooLarge(ServiceOptions options) =>
        new(413, $"The body is larger than the limit of {Wording.Number(options.MaxBodyBytes / 1_048_576m)} MiB.");
}

/// <summary>RFC 9457 problem details.</summary>
internal sealed record ProblemDetails(string Type, string Title, int Status, string Detail, IReadOnlyList<ErrorReply> Errors);

/// <summary>Turns whatever goes wrong in a request into problem details.</summary>
internal sealed class Errors(ServiceOptions options, ServiceMetrics metrics, ILogger<Errors> log)
{
    public const string ContentType = "application/problem+json";

    public async Task Catch(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and var status })
            {
                await Write(context, status, status == StatusCodes.Status405MethodNotAllowed
                    ? "This route does not take that HTTP method. /openapi/v1.json lists those that it does."
                    : "The service has no such route. /openapi/v1.json lists them.", []);
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // The client has left, so nobody is there to tell.
        }
        catch (Exception fault) when (!context.Response.HasStarted)
        {
            // Kestrel drops a connection whose body broke off, so the client must not use it again.
            if (fault is BadHttpRequestException) context.Response.Headers.Connection = "close";
            var (status, detail) = Explain(context, fault);
            await Write(context, status, detail, (fault as InputException)?.Errors ?? []);
        }
    }

    private static string? RouteOf(HttpContext context) => (context.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText;

    private (int Status, string Detail) Explain(HttpContext context, Exception fault)
    {
        switch (fault)
        {
            case Refusal refusal:
                return (refusal.Status, refusal.Message);
            case InputException input:
                return (400,
                    input.Errors.Count == 1 ? input.Message : $"{input.Errors[0]} There are {input.Errors.Count} errors in all.");
            case BadHttpRequestException bad:
                return (bad.StatusCode, bad.StatusCode == 413 ? Refusal.TooLarge(options).Message : bad.Message);
            case InvalidDataException:
                return (400, $"The form cannot be read: {fault.Message}");
            case var _ when Database.IsOutage(fault):
                log.StoreUnavailable(fault.GetBaseException().Message);
                return (503, "The run store does not answer. Try again shortly.");
            default:
                log.RequestFaulted(fault, RouteOf(context));
                return (500, "An unexpected fault. The service's log has the details.");
        }
    }

    private Task Write(HttpContext context, int status, string detail, IReadOnlyList<InputError> errors)
    {
        var route = RouteOf(context);
        log.Refused(route, context.Connection.RemoteIpAddress, status);
        metrics.Refused(status);
        context.Response.StatusCode = status;
        if (status is 429 or 503) context.Response.Headers.RetryAfter = "5";
        var details = new ProblemDetails(
            "about:blank", ReasonPhrases.GetReasonPhrase(status), status, detail,
                [.. errors.Select(error => ErrorReply.Of(error))]);
        return context.Response.WriteAsJsonAsync(details, JsonSerializerOptions.Web, ContentType);
    }
}
