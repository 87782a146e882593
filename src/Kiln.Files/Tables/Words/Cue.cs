namespace Kiln.Files;

/// <summary>A sign that a column gives a field: something in its header's words, together with what its cells hold.</summary>
/// <param name="Basis">Whether the sign is enough, or only makes a guess.</param>
/// <param name="Holds">What the cells must hold.</param>
/// <param name="Fits">What the header must say.</param>
internal sealed record Cue(Basis Basis, Shape Holds, Func<Header, bool> Fits)
{
    public static Cue Sure(Shape holds, Func<Header, bool> fits) => new(Basis.Cue, holds, fits);

    public static Cue Guess(Shape holds, Func<Header, bool> fits) => new(Basis.Guess, holds, fits);
}
