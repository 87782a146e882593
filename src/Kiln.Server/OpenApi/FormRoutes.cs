using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace Kiln.Server.OpenApi;

/// <summary>
/// Gives each route that takes JSON or a form a second address, for the form. NSwag makes one method of an operation, which
/// would accept files and then send only the JSON.
/// </summary>
internal static class FormRoutes
{
    private const string Suffix = "/form";
    private const string MediaType = "multipart/form-data";

    private static readonly string[] Paths =
        ["/api/v1/runs", "/api/v1/read", "/api/v1/check", "/api/v1/questions/promise", "/api/v1/questions/simulate"];

    /// <summary>Passes a request for the second address on to the route itself.</summary>
    public static Task Rewrite(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        if (HttpMethods.IsPost(request.Method) && Array.Find(Paths, path => request.Path == path + Suffix) is { } own)
            request.Path = own;
        return next(context);
    }

    /// <summary>Moves the description of each form to its own address.</summary>
    public static void Describe(JsonNode paths)
    {
        foreach (var path in Paths)
        {
            var operation = paths[path]!["post"]!;
            var form = operation.DeepClone();
            operation["requestBody"]!["content"]![MediaType]!["schema"] =
                new JsonObject { ["type"] = "object", ["description"] = $"The form of POST {path}{Suffix}." };
            form["operationId"] = $"{form["operationId"]}Form";
            form["requestBody"]!["content"]!.AsObject().Remove("application/json");

            // A part and an option of one name would become two parameters of one name.
            var parts = form["requestBody"]!["content"]![MediaType]!["schema"]!["properties"]!.AsObject();
            foreach (var option in form["parameters"]!.AsArray().Where(option => parts.ContainsKey((string)option!["name"]!)))
                option!["x-originalName"] = $"{option["name"]}Run";
            paths[path + Suffix] = new JsonObject { ["post"] = form };
        }
    }
}
