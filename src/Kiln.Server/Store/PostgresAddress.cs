using System.Data.Common;
using Npgsql;

namespace Kiln.Server.Store;

/// <summary>Reads the two usual ways to name a PostgreSQL database. No error quotes a value, which may be a password.</summary>
internal static class PostgresAddress
{
    /// <summary>Several processes must fit into PostgreSQL's default of 100 connections.</summary>
    private const int PoolSize = 20;

    /// <summary>
    /// TCP tries ever less often within one attempt to connect, so a long one is slow to see that an outage is over.
    /// </summary>
    private const int ConnectSeconds = 8;

    /// <summary>The Npgsql connection string for one of its own, or for a <c>postgres://</c> URL.</summary>
    public static string Parse(string text)
    {
        try
        {
            var builder = PostgresUrl.IsOne(text) ? PostgresUrl.Parse(text) : FromKeywords(text);
            if (!string.IsNullOrEmpty(builder.Host)) return WithDefaults(builder).ToString();
        }
        catch (Exception fault) when (IsUnreadable(fault))
        {
            // Its message may quote the password.
        }

        throw new InputException(
            "postgres",
            "The connection string cannot be read. "
            + "Write Host=...;Database=...;Username=...;Password=... or postgres://USER:PASSWORD@HOST/DATABASE.");
    }

    public static bool IsUnreadable(Exception fault) =>
        fault is ArgumentException or FormatException or KeyNotFoundException or OverflowException;

    public static InputException UnknownKey(string key, IEnumerable<string> known) => new(
        "postgres",
        $"The connection string has the key {Wording.Quote(key)}, which Kiln does not know."
        + (Wording.Nearest(key, known) is { } nearest ? $" Did you mean {Wording.Quote(nearest)}?" : ""));

    private static NpgsqlConnectionStringBuilder FromKeywords(string text)
    {
        // A key after the password may be the rest of a password with a semicolon, so only earlier ones are named.
        var builder = new NpgsqlConnectionStringBuilder();
        var keys = new DbConnectionStringBuilder { ConnectionString = text }.Keys.Cast<string>();
        var unknown = keys.TakeWhile(key => key is not ("password" or "pwd" or "psw"))
            .FirstOrDefault(key => !builder.ContainsKey(key));
        if (unknown is not null && unknown.All(c => char.IsAsciiLetter(c) || c is ' ' or '_'))
            throw UnknownKey(unknown, typeof(NpgsqlConnectionStringBuilder).GetProperties().Select(property => property.Name));
        return new(text);
    }

    private static NpgsqlConnectionStringBuilder WithDefaults(NpgsqlConnectionStringBuilder builder)
    {
        if (!builder.ShouldSerialize("Maximum Pool Size")) builder.MaxPoolSize = PoolSize;
        if (!builder.ShouldSerialize("Timeout")) builder.Timeout = ConnectSeconds;

        // Kiln keeps nothing in a session, and PgBouncer does not follow Npgsql's way of resetting one.
        if (!builder.ShouldSerialize("No Reset On Close")) builder.NoResetOnClose = true;

        // Npgsql chooses only among several hosts, and refuses the setting for one. Kiln needs the one that takes writes.
        if (builder.Host!.Contains(',', StringComparison.Ordinal)) builder.TargetSessionAttributes ??= "primary";
        else builder.Remove("Target Session Attributes");
        return builder;
    }
}
