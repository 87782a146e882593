using Kiln.Server.Guards;
using Kiln.Server.Hosting;
using Kiln.Server.Runs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Kiln.Server.Api;

/// <summary>What the service offers, and whether it is well.</summary>
internal static class InfoRoutes
{
    private static readonly Lazy<List<ExampleReply>> Examples = new(() =>
    [
        .. from name in EmbeddedFiles.Examples.Keys.Order(StringComparer.Ordinal)
           let problem = Documents.ReadProblem(EmbeddedFiles.Examples[name])
           select new ExampleReply(
               Path.GetFileNameWithoutExtension(name), problem.Jobs.Count, problem.Machines.Count, problem.Objective.ToString()),
    ]);

    public static string Version => typeof(InfoRoutes).Assembly.GetName().Version!.ToString(3);

    public static void Map(IEndpointRouteBuilder root, IEndpointRouteBuilder api)
    {
        root.MapGet("/healthz", Health).Describe("health", "Whether runs can be stored and solved. It needs no key.");
        api.MapGet("/info", Info).Describe("getInfo", "The version, the measures, the formats, the limits and the features.");
        api.MapGet("/methods", Methods).Describe("listMethods", "The methods and their parameters.");
        api.MapGet("/examples", () => Examples.Value).Describe("listExamples", "The example problems.");
        api.MapGet("/examples/{name}", Example).Describe("getExample", "An example's problem.");
    }

    private static async Task<HealthReply> Health(HealthMonitor monitor)
    {
        var health = await monitor.Check();
        return health.Status == HealthStatus.Unhealthy
            ? throw new Refusal(503, health.Detail!)
            : new(health.Status.ToString().ToLowerInvariant(), health.Detail);
    }

    private static InfoReply Info(HttpContext context, ServiceOptions options) => new(
        Version,
        MeasureNames.All,
        ResultRoutes.Formats,
        new(options.MaxBodyBytes, options.MaxTime.TotalSeconds, options.MaxQueue),
        Features.All,
        RequestGuard.IsReadOnly(context),
        options.ApiKey is not null);

    private static IEnumerable<MethodReply> Methods(ServiceOptions options) => options.Catalog.Methods.Select(method =>
        new MethodReply(method.Name, method.Summary, method.Source, method.Takes, method.FindsSchedules, method.FindsFronts,
            method.Parameters));

    private static RawJson Example(string name) => new(EmbeddedFiles.Examples.GetValueOrDefault(name + ".json")
        ?? throw new Refusal(404, $"There is no example {Wording.Quote(name)}. /api/v1/examples lists them."));
}
