namespace Kiln.Literature.Designs;

/// <summary>A published design of random problems. Holds no state.</summary>
internal abstract class Design
{
    public const int MostCases = 100_000;

    public abstract string Name { get; }

    public abstract string Summary { get; }

    public abstract IReadOnlyList<Factor> Factors { get; }

    /// <summary>The problems that the paper draws for each combination of levels.</summary>
    public abstract int Replicates { get; }

    /// <summary>Draws one problem. Callers use <see cref="Case.Draw"/>, which seeds the generator.</summary>
    public abstract Problem Draw(Case levels, ref Rng rng);

    /// <summary>The position of the factor with this name or symbol, or -1.</summary>
    public int IndexOf(string factor) => Factors.ToList().FindIndex(known =>
        known.Name.Equals(factor, StringComparison.OrdinalIgnoreCase)
        || known.Symbol.Equals(factor, StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether the levels that a user chose include those of this factor, by its name or symbol.</summary>
    public bool IsChosen(string factor, IReadOnlyDictionary<string, string> chosen) =>
        chosen.Keys.Any(name => IndexOf(name) == IndexOf(factor));

    /// <summary>Every combination of levels, replicate by replicate.</summary>
    /// <param name="chosen">Levels in place of the paper's, by factor, with commas between them.</param>
    /// <param name="replicates">In place of the paper's number.</param>
    public IReadOnlyList<Case> Cases(IReadOnlyDictionary<string, string>? chosen = null, int? replicates = null)
    {
        var levels = Choose(chosen ?? new Dictionary<string, string>());
        var count = replicates ?? Replicates;
        if (levels.Aggregate((double)count, (product, each) => product * each.Length) is > MostCases and var total)
            throw new InputException(
                "count", FormattableString.Invariant($"That makes {total} problems. Ask for at most {MostCases}."));
        IEnumerable<string[]> cells = [[]];
        foreach (var each in levels) cells = [.. cells.SelectMany(cell => each.Select(level => (string[])[.. cell, level]))];
        return [.. Enumerable.Range(1, count).SelectMany(replicate => cells.Select(cell => new Case(this, cell, replicate)))];
    }

    private string[][] Choose(IReadOnlyDictionary<string, string> chosen)
    {
        var levels = Factors.Select(factor => factor.Levels).ToArray();
        var errors = new List<InputError>();
        var named = new HashSet<int>();
        foreach (var (name, list) in chosen)
        {
            if (IndexOf(name) is not (>= 0 and var index))
            {
                var hint = Wording.Suggest(name, Factors.Select(known => known.Name));
                errors.Add(new("set", $"Design {Name} has no factor {Wording.Quote(name)}.{hint}"));
                continue;
            }

            var factor = Factors[index];
            var texts = list.Split(',', StringSplitOptions.TrimEntries);
            if (!named.Add(index)) errors.Add(new($"set {factor.Name}", "It is set twice, by name and by symbol. Keep one."));
            errors.AddRange(texts.Where(text => factor.Read(text) is null)
                .Select(text =>
                    new InputError($"set {factor.Name}", $"{Wording.Quote(text)} will not do. Give {factor.Allowed}.")));
            levels[index] = [.. texts.Select(factor.Read).OfType<string>().Distinct()];
        }

        return errors.Count == 0 ? levels : throw new InputException(errors);
    }
}
