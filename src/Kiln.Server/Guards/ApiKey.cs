using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Kiln.Server.Guards;

/// <summary>
/// Knows the key, in a header or as a browser's cookie. The cookie is an expiry signed with the key: it does not reveal the key,
/// holds on every server that has it, and ends when it changes.
/// </summary>
internal sealed class ApiKey(string key, TimeProvider time)
{
    public const string Cookie = "kiln-session";

    public static readonly TimeSpan Lifetime = TimeSpan.FromHours(12);

    /// <summary>A screen on the shop floor has nobody to sign it in twice a day.</summary>
    private static readonly TimeSpan ReadOnlyLifetime = TimeSpan.FromDays(365);

    private readonly byte[] hash = Hash(key);

    public bool IsReadOnly { get; init; }

    public TimeSpan SessionLifetime => IsReadOnly ? ReadOnlyLifetime : Lifetime;

    public bool Matches(string? given) => given is not null && CryptographicOperations.FixedTimeEquals(hash, Hash(given.Trim()));

    public bool Admits(HttpRequest request) =>
        Matches(request.Headers["X-Api-Key"])
        || (request.Headers.Authorization.ToString() is var header
        && header.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase)
            && Matches(header[7..]))
        || IsSession(request.Cookies[Cookie]);

    public string NewSession() => Session((time.GetUtcNow() + SessionLifetime).ToUnixTimeSeconds());

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private bool IsSession(string? cookie) =>
        cookie is not null && long.TryParse(cookie.Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var expiry)
        && expiry > time.GetUtcNow().ToUnixTimeSeconds()
        && CryptographicOperations.FixedTimeEquals(Hash(cookie), Hash(Session(expiry)));

    private string Session(long expiry)
    {
        var text = expiry.ToString(CultureInfo.InvariantCulture);
        return $"{text}.{Convert.ToHexStringLower(HMACSHA256.HashData(hash, Encoding.ASCII.GetBytes(text)))}";
    }
}
