using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Serialization;
using Kiln.Server.Api;
using Kiln.Server.Guards;
using Kiln.Server.Hosting;
using Kiln.Server.Isolation;
using Kiln.Server.OpenApi;
using Kiln.Server.Queue;
using Kiln.Server.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;

namespace Kiln.Server;

/// <summary>A running server or worker. It reads no ASP.NET settings, which could widen where it listens.</summary>
internal sealed class Service : IAsyncDisposable
{
    private readonly IHost host;

    private Service(IHost host) => this.host = host;

    /// <summary>Where it listens, with the ports that it was given; none for a worker.</summary>
    public IReadOnlyList<string> Urls => host is WebApplication app ? [.. app.Urls] : [];

    public IServiceProvider Services => host.Services;

    /// <summary>Starts the page and the routes, and solves too unless it is given no cores.</summary>
    /// <exception cref="InputException">An option is unsafe or wrong, or the store or the address cannot be had.</exception>
    public static Task<Service> Serve(ServiceOptions options)
    {
        Addresses.Require(options);
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseUrls([.. options.Urls]).ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = options.MaxBodyBytes;
        });
        if (options.SolverCommand is not null) builder.Services.AddHostedService<WarmUp>();
        AddSolving(builder, options);
        if (options.KeepFor is not null) builder.Services.AddHostedService<Retention>();
        builder.Services.AddOpenTelemetry().WithMetrics(metrics => metrics
            .AddMeter(ServiceMetrics.MeterName, "Microsoft.AspNetCore.Hosting", "System.Runtime")
            .AddPrometheusExporter(exporter =>
            {
                exporter.ScrapeResponseCacheDurationMilliseconds = 0;
                exporter.ScopeInfoEnabled = false;
                exporter.TargetInfoEnabled = false;
            }));
        builder.Services.AddRouting().AddOpenApi(RouteDescriptions.Configure).AddSingleton<ApiDocument>()
            .AddSingleton(TimeProvider.System)
            .AddSingleton<Errors>().AddSingleton<RequestGuard>().AddSingleton<Offload>().AddSingleton<Submission>()
            .AddSingleton<PlantStore>()
            .ConfigureHttpJsonOptions(json =>
            {
                json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
                json.SerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
            });

        var app = builder.Build();
        return Start(app, () =>
        {
            app.Use(new PathBase(options).Apply).Use(FormRoutes.Rewrite).UseRouting();
            app.Use(app.Services.GetRequiredService<Errors>().Catch).Use(app.Services.GetRequiredService<RequestGuard>().Check);
            app.UseWhen(
                context => context.Request.Path == "/metrics",
                metrics => metrics.Use(app.Services.GetRequiredService<HealthMonitor>().RefreshGauges));
            app.MapPrometheusScrapingEndpoint("/metrics");
            var api = app.MapGroup("/api/v1");
            RunRoutes.Map(api);
            ResultRoutes.Map(api);
            ProblemRoutes.Map(api);
            QuestionRoutes.Map(api);
            PlantRoutes.Map(api);
            InfoRoutes.Map(app, api);
            EmbeddedFiles.MapPage(app);
            PageRoutes.Map(app.MapGroup("").ExcludeFromDescription());
            app.MapGet("/openapi/v1.json", (HttpRequest request, ApiDocument document) => document.For(request))
                .ExcludeFromDescription();
        });
    }

    /// <summary>Starts a process that only solves, and listens nowhere.</summary>
    /// <exception cref="InputException">There is no PostgreSQL to share, or it cannot be opened.</exception>
    public static Task<Service> Work(ServiceOptions options)
    {
        if (options.Postgres is null)
            throw new InputException(
                "postgres", "A worker shares runs through PostgreSQL. Set KILN_POSTGRES, here and for kiln serve.");
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        AddSolving(builder, options);
        return Start(builder.Build(), () => { });
    }

    /// <summary>Runs until cancelled or signalled. Unfinished runs are then stored and handed back.</summary>
    public Task WaitForShutdown(CancellationToken cancellation) => host.WaitForShutdownAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        if (!Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopped.IsCancellationRequested)
            await host.StopAsync();
        host.Dispose();
    }

    private static void AddSolving(IHostApplicationBuilder builder, ServiceOptions options)
    {
        ServiceManagers.Add(builder.Services, options);

        // ASP.NET Core's own entries quote queries, where a careless client may put the key. A failed start has its exception.
        builder.Logging.AddFilter("Microsoft", LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical);
        options.Logging?.Invoke(builder.Logging);
        builder.Services.AddMetrics().AddSingleton(options).AddSingleton(_ => Database.Open(options))
            .AddSingleton<ServiceMetrics>()
            .AddSingleton<RunStore>().AddSingleton<AttemptStore>().AddSingleton<RunQueue>().AddSingleton<WorkerStore>()
            .AddSingleton<WorkerContext>();
        if (options.SolverCommand is null) builder.Services.AddSingleton<IRunSolver>(new InProcessSolver(options.Catalog));
        else AddHosted<SolverPool>(builder.Services).AddSingleton<IRunSolver>(all => all.GetRequiredService<SolverPool>());
        builder.Services.AddHostedService<Recovery>();
        AddHosted<QueueWorkers>(builder.Services);
        AddHosted<HealthMonitor>(builder.Services);
    }

    private static IServiceCollection AddHosted<T>(IServiceCollection services)
        where T : class, IHostedService => services.AddSingleton<T>().AddHostedService(all => all.GetRequiredService<T>());

    private static async Task<Service> Start(IHost host, Action map)
    {
        try
        {
            Hangfire.Logging.LogProvider.SetCurrentLogProvider(new QueueLog(host.Services.GetRequiredService<ILoggerFactory>()));
            map();
            await host.StartAsync();
            return new(host);
        }
        catch (Exception fault) when (fault is IOException or SocketException)
        {
            // The solvers started before the address was tried, and may hold a run.
            await new Service(host).DisposeAsync();
            throw new InputException("urls", $"The service cannot listen there. {fault.Message} Choose another with --urls.");
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }
}
