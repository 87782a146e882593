using System.Globalization;
using Npgsql;

namespace Kiln.Server.Store;

/// <summary>
/// Reads a URL as libpq does, and so as psql and hosting providers write it. <see cref="Uri"/> takes only one host.
/// </summary>
internal static class PostgresUrl
{
    /// <summary>Npgsql's names for libpq's keys, where they differ by more than an underscore.</summary>
    private static readonly Dictionary<string, string> Renamed = new(StringComparer.OrdinalIgnoreCase)
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["connect_timeout"] = "Timeout",
        ["fallback_application_name"] = "Application Name",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["sslcert"] = "SSL Certificate",
        ["sslrootcert"] = "Root Certificate",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    /// <summary>Keys that Npgsql lacks, and that change neither where a connection goes nor how safe it is.</summary>
    private static readonly string[] Ignored = ["keepalives_count", "tcp_user_timeout", "sslcompression"];

    /// <summary>As Npgsql spells them.</summary>
    private static readonly string[] AuthenticationMethods = ["Password", "MD5", "GSS", "SSPI", "ScramSHA256", "None"];

    private static readonly string[] Known =
    [
        .. Renamed.Keys, .. Ignored, "host", "hostaddr", "port", "password", "passfile", "options", "application_name",
        "client_encoding", "channel_binding", "require_auth", "keepalives", "load_balance_hosts", "sslmode", "sslkey",
        "sslpassword", "sslnegotiation",
    ];

    public static bool IsOne(string text) =>
        text.StartsWith("postgres://", StringComparison.Ordinal) || text.StartsWith("postgresql://", StringComparison.Ordinal);

    public static NpgsqlConnectionStringBuilder Parse(string url)
    {
        var builder = new NpgsqlConnectionStringBuilder();
        var rest = url[(url.IndexOf("//", StringComparison.Ordinal) + 2)..];
        if (rest.Split('/')[0].LastIndexOf('@') is >= 0 and var at)
        {
            var user = rest[..at].Split(':', 2);
            builder.Username = Unescape(user[0]);
            builder.Password = Unescape(user.ElementAtOrDefault(1));
            rest = rest[(at + 1)..];
        }

        var parts = rest.Split('?', 2);
        var location = parts[0].Split('/', 2);
        SetHosts(builder, location[0]);
        builder.Database = Unescape(location.ElementAtOrDefault(1));
        var query = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var pair in parts.Skip(1).SelectMany(text => text.Split('&', StringSplitOptions.RemoveEmptyEntries)))
        {
            var sides = pair.Split('=', 2);
            query[Uri.UnescapeDataString(sides[0])] = Unescape(sides.ElementAtOrDefault(1)) ?? "";
        }

        foreach (var (key, value) in query) Set(builder, key, value);
        if (query.TryGetValue("hostaddr", out var address)) builder.Host = address;
        if (query.TryGetValue("application_name", out var name)) builder.ApplicationName = name;

        // libpq checks the certificate whenever it is given a root, and Npgsql only when the mode says so.
        if (query.GetValueOrDefault("sslrootcert") == "system") builder.SslMode = SslMode.VerifyFull;
        else if (builder is { RootCertificate: not null, SslMode: SslMode.Require }) builder.SslMode = SslMode.VerifyCA;
        return builder;
    }

    private static string? Unescape(string? text) => string.IsNullOrEmpty(text) ? null : Uri.UnescapeDataString(text);

    private static void SetHosts(NpgsqlConnectionStringBuilder builder, string hosts)
    {
        // Npgsql reads a list with a port after each host as it stands.
        var colon = hosts.LastIndexOf(':');
        if (hosts.Contains(',', StringComparison.Ordinal))
        {
            builder.Host = Unescape(hosts);
            return;
        }

        if (colon > hosts.LastIndexOf(']'))
        {
            if (colon + 1 < hosts.Length) builder.Port = int.Parse(hosts.AsSpan(colon + 1), CultureInfo.InvariantCulture);
            hosts = hosts[..colon];
        }

        builder.Host = Unescape(hosts.Trim('[', ']'));
    }

    private static void Set(NpgsqlConnectionStringBuilder builder, string key, string value)
    {
        try
        {
            switch (key.ToLowerInvariant())
            {
                case "hostaddr":
                case "sslrootcert" when value == "system":
                case "client_encoding" when value == "auto":
                case var other when Ignored.Contains(other):
                    break;
                case "keepalives":
                    builder.TcpKeepAlive = value != "0";
                    break;
                case "load_balance_hosts":
                    builder.LoadBalanceHosts = value is "random" or "true";
                    break;
                case "sslmode":
                    builder[key] = value.Replace("-", "", StringComparison.Ordinal);
                    break;
                case "require_auth":
                    builder.RequireAuth = AuthenticationMethods.Aggregate(value, (text, method) =>
                        text.Replace("-", "", StringComparison.Ordinal)
                            .Replace(method, method, StringComparison.OrdinalIgnoreCase));
                    break;
                default:
                    var name = Renamed.GetValueOrDefault(key) ?? key.Replace('_', ' ');
                    if (!builder.ContainsKey(name)) throw PostgresAddress.UnknownKey(key, Known);
                    builder[name] = value;
                    break;
            }
        }
        catch (Exception fault) when (PostgresAddress.IsUnreadable(fault))
        {
            throw new InputException("postgres", $"The connection string's {Wording.Quote(key)} has a value that will not do.");
        }
    }
}
