using System.Globalization;

namespace Kiln;

/// <summary>A weighted sum of measures, to be minimised. Immutable.</summary>
public sealed class Objective
{
    private readonly decimal[] weights = new decimal[MeasureNames.Count];

    /// <summary>Weighs the given measures; all others count nothing.</summary>
    /// <exception cref="InputException">A weight is negative or too large, or none is above zero.</exception>
    public Objective(IEnumerable<KeyValuePair<Measure, decimal>> weights)
        : this(weights, isTieBreak: false)
    {
    }

    private Objective(IEnumerable<KeyValuePair<Measure, decimal>> weights, bool isTieBreak)
    {
        var errors = new List<InputError>();
        foreach (var (measure, weight) in weights)
        {
            if (weight is < 0 or > Limits.Number)
                errors.Add(new($"{(isTieBreak ? "tieBreak" : "objective")}.{measure.Name()}",
                    $"The weight is {Wording.Number(weight)}; give one from 0 to {Wording.Number(Limits.Number)}."));
            else
                this.weights[(int)measure] = Limits.Round(weight);
        }

        Measures = [.. Enum.GetValues<Measure>().Where(measure => this[measure] > 0)];
        if (errors.Count == 0 && Measures.Count == 0 && !isTieBreak)
            errors.Add(new("objective", "No measure has a weight of 0.0001 or more. Give one, such as makespan, the weight 1."));
        if (errors.Count > 0) throw new InputException(errors);
    }

    /// <summary>The tie-break that weighs nothing. It cannot be a problem's objective.</summary>
    public static Objective None { get; } = TieBreak([]);

    /// <summary>The measures whose weight is above zero.</summary>
    public IReadOnlyList<Measure> Measures { get; }

    /// <summary>The weight of a measure; zero where it does not count.</summary>
    public decimal this[Measure measure] => weights[(int)measure];

    /// <summary>The objective that is one measure alone.</summary>
    public static Objective Of(Measure measure) => new([new(measure, 1)]);

    /// <summary>Reads the form <c>NAME[=WEIGHT],...</c>, such as <c>makespan,energyCost=0.5</c>.</summary>
    /// <exception cref="InputException">A name or a weight cannot be read.</exception>
    public static Objective Parse(string text) => new(Weights(text, "objective"));

    /// <summary>Weights for <see cref="ProblemData.TieBreak"/>, of which there may be none.</summary>
    /// <exception cref="InputException">A weight is negative or too large.</exception>
    public static Objective TieBreak(IEnumerable<KeyValuePair<Measure, decimal>> weights) => new(weights, isTieBreak: true);

    /// <summary>Reads the form of <see cref="Parse"/>, or the word <c>none</c>.</summary>
    /// <exception cref="InputException">A name or a weight cannot be read.</exception>
    public static Objective ParseTieBreak(string text) =>
        text.Trim().Equals("none", StringComparison.OrdinalIgnoreCase) ? None : TieBreak(Weights(text, "tieBreak"));

    /// <summary>The form that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Measures.Count == 0 ? "none" : string.Join(',', Measures.Select(measure =>
        this[measure] == 1 ? measure.Name() : $"{measure.Name()}={Wording.Number(this[measure])}"));

    private static Dictionary<Measure, decimal> Weights(string text, string place)
    {
        var weights = new Dictionary<Measure, decimal>();
        foreach (var term in text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            var parts = term.Split('=', 2);
            var weight = 1m;
            if (parts.Length == 2 && !decimal.TryParse(parts[1], NumberStyles.Float, CultureInfo.InvariantCulture, out weight))
                throw new InputException(place,
                    $"{Wording.Quote(parts[1])} is not a weight. Write, for example, makespan=0.5.");
            if (!weights.TryAdd(MeasureNames.Parse(parts[0], place), weight))
                throw new InputException(place, $"{Wording.Quote(parts[0])} is named twice. Keep one.");
        }

        return weights;
    }
}
