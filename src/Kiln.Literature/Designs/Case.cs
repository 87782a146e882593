using System.Globalization;

namespace Kiln.Literature.Designs;

/// <summary>One problem of a design: a level of each factor, and which of that cell's independent draws it is (from 1).</summary>
internal sealed class Case(Design design, string[] levels, int replicate)
{
    public Design Design => design;

    /// <summary>In the order of the design's factors.</summary>
    public IReadOnlyList<string> Levels => levels;

    public int Replicate => replicate;

    /// <summary>Such as <c>m3-n180-b4-r0.5-t0.3-1</c>; fit for a file name.</summary>
    public string Name => NameOf(NamedFactors);

    /// <summary>The positions of the factors, but for readings that are the text's.</summary>
    public IReadOnlyList<int> NamedFactors { get; } =
        [.. Enumerable.Range(0, levels.Length)
            .Where(i => !design.Factors[i].IsReading || levels[i] != design.Factors[i].Levels[0])];

    /// <summary>The level of the factor with this name or symbol.</summary>
    public string this[string factor] => levels[design.IndexOf(factor)];

    public double Number(string factor) => double.Parse(this[factor], CultureInfo.InvariantCulture);

    public int Whole(string factor) => int.Parse(this[factor], CultureInfo.InvariantCulture);

    /// <summary>The same case, but for one level.</summary>
    public Case With(string factor, string level) =>
        new(design, [.. levels.Select((own, i) => i == design.IndexOf(factor) ? level : own)], replicate);

    /// <summary>The problem. It depends on the seed and on this case alone, not on what else is drawn.</summary>
    public Problem Draw(int seed)
    {
        var hash = (long)seed;
        var name = NameOf(NamedFactors.Where(i => !design.Factors[i].IsReading));
        foreach (var letter in $"{design.Name}/{name}") hash = (long)new Rng(hash, letter).NextBits();
        var rng = new Rng(hash);
        return design.Draw(this, ref rng);
    }

    private string NameOf(IEnumerable<int> factors) =>
        string.Join('-', factors.Select(i => design.Factors[i].Symbol + levels[i]).Append($"{replicate}"));
}
