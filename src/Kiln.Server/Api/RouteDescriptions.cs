using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Kiln.Server.Api;

/// <summary>Tells the OpenAPI document what the handlers' signatures do not show.</summary>
internal static class RouteDescriptions
{
    public static RouteHandlerBuilder Describe(this RouteHandlerBuilder route, string name, string summary,
        params Option[] options) =>
        route.WithName(name).WithSummary(summary).WithTags("Kiln").WithMetadata([.. options]);

    /// <summary>The route takes a problem as JSON or as a form, which may have these further parts.</summary>
    public static RouteHandlerBuilder TakesFiles(this RouteHandlerBuilder route, params string[] parts) =>
        route.AddOpenApiOperationTransformer((operation, _, _) => AddBody(operation, parts));

    /// <summary>The route takes a problem's files, as a form only.</summary>
    public static RouteHandlerBuilder TakesForm(this RouteHandlerBuilder route) =>
        route.AddOpenApiOperationTransformer(async (operation, _, _) =>
        {
            await AddBody(operation, []);
            operation.RequestBody!.Content!.Remove("application/json");
        });

    public static void Configure(OpenApiOptions options) =>
        options.AddOperationTransformer(AddOptions).AddDocumentTransformer((document, _, _) => AddHeading(document));

    private static Task AddBody(OpenApiOperation operation, string[] parts)
    {
        var file = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" };
        var optional = new OpenApiSchema { Type = JsonSchemaType.String | JsonSchemaType.Null, Format = "binary" };
        var properties = parts.Concat(Option.FileParts).ToDictionary(part => part, IOpenApiSchema (_) => optional);
        properties["file"] = new OpenApiSchema { Type = JsonSchemaType.Array, Items = file };
        operation.RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/json"] = new() { Schema = new OpenApiSchema { Type = JsonSchemaType.Object } },
                ["multipart/form-data"] =
                    new() { Schema = new OpenApiSchema { Type = JsonSchemaType.Object, Properties = properties } },
            },
        };
        return Task.CompletedTask;
    }

    private static Task AddHeading(OpenApiDocument document)
    {
        document.Info = new() { Title = "Kiln", Version = InfoRoutes.Version, Description = "Schedules batch machines." };
        document.AddComponent(
            "key", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = "The API key." });

        // The empty requirement: a service on loopback may run without a key.
        document.Security = [new() { [new("key", document)] = [] }, []];
        return Task.CompletedTask;
    }

    private static async Task AddOptions(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        operation.Parameters ??= [];
        foreach (var option in context.Description.ActionDescriptor.EndpointMetadata.OfType<Option>())
            await Add(option, ParameterLocation.Query);
        if (operation.OperationId == "submitRun")
            await Add(new(Submission.KeyHeader, typeof(string), "A retry with the same key answers with the first run."),
                ParameterLocation.Header);

        context.Document!.AddComponent(
            nameof(ProblemDetails), await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), null, cancellation));
        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "Problem details, as in RFC 9457.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                [Errors.ContentType] = new() { Schema = new OpenApiSchemaReference(nameof(ProblemDetails), context.Document) },
            },
        };

        async Task Add(Option option, ParameterLocation location) => operation.Parameters.Add(new OpenApiParameter
        {
            Name = option.Name,
            In = location,
            Description = option.Meaning,
            Schema = await context.GetOrCreateSchemaAsync(option.Type, null, cancellation),
        });
    }
}
