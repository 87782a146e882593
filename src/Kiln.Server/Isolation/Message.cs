using System.Text.Json;
using Kiln.Server.Store;

namespace Kiln.Server.Isolation;

internal enum MessageKind
{
    /// <summary>To the solver, with a request.</summary>
    Solve,

    /// <summary>To the solver: end the present run.</summary>
    Stop,

    /// <summary>From the solver, once it has warmed up.</summary>
    Ready,

    /// <summary>From the solver, with a snapshot.</summary>
    Improved,

    /// <summary>From the solver, with the last snapshot.</summary>
    Done,

    /// <summary>From the solver, with the reason as text.</summary>
    Refused,

    /// <summary>From the solver, with the exception as text.</summary>
    OutOfMemory,

    /// <summary>From the solver, with the exception as text.</summary>
    Faulted,
}

/// <summary>What a service and its solver process tell each other: JSON, after its length in four bytes.</summary>
internal sealed record Message(MessageKind Kind)
{
    public SolveRequest? Request { get; init; }

    public Snapshot? Snapshot { get; init; }

    public string? Text { get; init; }

    /// <summary>The next message; null once the other process has gone.</summary>
    public static Message? Read(Stream stream)
    {
        try
        {
            Span<byte> length = stackalloc byte[sizeof(int)];
            stream.ReadExactly(length);
            var json = new byte[BitConverter.ToInt32(length)];
            stream.ReadExactly(json);
            return JsonSerializer.Deserialize<Message>(json);
        }
        catch (IOException)
        {
            return null;
        }
    }

    /// <summary>Does nothing once the other process has gone; the next read shows that.</summary>
    public void Write(Stream stream)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(this);
        try
        {
            stream.Write(BitConverter.GetBytes(json.Length));
            stream.Write(json);
            stream.Flush();
        }
        catch (IOException)
        {
            // The pipe is closed.
        }
    }
}
