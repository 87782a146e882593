using System.Net;
using Microsoft.AspNetCore.Http;

namespace Kiln.Server.Guards;

/// <summary>The rules on where the service may listen. They are applied before anything binds.</summary>
internal static class Addresses
{
    public const int ShortestKey = 16;

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    public static bool AreLoopback(IEnumerable<string> urls) => urls.All(url => IsLoopback(Parse(url).Host));

    /// <exception cref="InputException">An address is malformed, or is open to other machines without a good key.</exception>
    public static void Require(ServiceOptions options)
    {
        if (options.Urls.Count == 0)
            throw new InputException("urls", $"No address is given. Write, for example, {ServiceOptions.DefaultUrl}.");
        var open = options.Urls.Where(url => !IsLoopback(Parse(url).Host))
            .Concat(options.AllowedHosts.Where(host => !IsLoopback(host))).ToList();
        if (options.ApiKey is null && open.Count > 0)
        {
            throw new InputException("urls", $"Other machines can reach {Wording.Quote(open[0])}, so it needs an API key. "
                + $"Set KILN_API_KEY to a secret of {ShortestKey} characters or more, "
                + $"or listen on {ServiceOptions.DefaultUrl} alone.");
        }

        RequireGoodKey("KILN_API_KEY", options.ApiKey);
        RequireGoodKey("KILN_READ_KEY", options.ReadKey);
        if (options.ReadKey is not null && (options.ApiKey is null || options.ApiKey == options.ReadKey))
            throw new InputException("KILN_READ_KEY",
                "A key that may only read needs another that may write. Set KILN_API_KEY to one.");
        if (options.PathBase is { } path && PathBase.Parse(path) is null)
            throw new InputException("path-base", $"{Wording.Quote(path)} is not a path. Write, for example, /kiln.");
    }

    private static void RequireGoodKey(string variable, string? key)
    {
        if (key is not null && (key.Length < ShortestKey || key.Any(c => c is <= ' ' or > '~')))
            throw new InputException(variable, $"The API key must be {ShortestKey} or more ASCII characters, without spaces.");
    }

    private static BindingAddress Parse(string url)
    {
        BindingAddress? address;
        try
        {
            address = BindingAddress.Parse(url);
        }
        catch (FormatException)
        {
            address = null;
        }

        if (address is null || address.IsUnixPipe || address.IsNamedPipe || address.PathBase.Length > 0
            || address.Port is < 0 or > 65_535
            || (address.Host is not ("*" or "+") && Uri.CheckHostName(address.Host) == UriHostNameType.Unknown))
        {
            throw new InputException(
                "urls", $"{Wording.Quote(url)} is not an address. Write, for example, {ServiceOptions.DefaultUrl}.");
        }

        if (!address.Scheme.Equals("http", StringComparison.OrdinalIgnoreCase))
            throw new InputException("urls",
                $"{Wording.Quote(url)} must begin with http://. For HTTPS, put a reverse proxy in front.");
        if (address.Port == 0 && address.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase))
            throw new InputException("urls", "Port 0 needs a numeric address. Write http://127.0.0.1:0.");
        return address;
    }
}
