using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Hosting.WindowsServices;

namespace Kiln.Server.Hosting;

/// <summary>Lets systemd or the Windows service manager start and stop the process. Under neither, it does nothing.</summary>
internal static class ServiceManagers
{
    /// <exception cref="InputException">A Windows service would keep its runs in the system's folder.</exception>
    public static void Add(IServiceCollection services, ServiceOptions options)
    {
        // AddSystemd looks at the parent process, and so misses a start through a script. It would also replace the JSON log.
        if (!OperatingSystem.IsWindows() && !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NOTIFY_SOCKET")))
            services.AddSingleton<ISystemdNotifier, SystemdNotifier>().AddSingleton<IHostLifetime, SystemdLifetime>();

        if (WindowsServiceHelpers.IsWindowsService() && options.Postgres is null
            && !Path.IsPathFullyQualified(options.DataFolder))
            throw new InputException("data", "A Windows service starts in the system's folder. Give --data a full path.");
        services.AddWindowsService(service => service.ServiceName = "Kiln");
    }
}
