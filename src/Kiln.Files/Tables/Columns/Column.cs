namespace Kiln.Files;

/// <summary>Why a column gives its field, from the weakest reason to the strongest.</summary>
internal enum Basis
{
    /// <summary>Nothing has been decided.</summary>
    None,

    /// <summary>A weak sign, which raises a doubt.</summary>
    Guess,

    /// <summary>The header's words and the cells agree.</summary>
    Cue,

    /// <summary>The header is one of the field's own words.</summary>
    Word,

    /// <summary>Its values or its unit fit another table. Without a field: they show that the column is of no use.</summary>
    Link,

    /// <summary>An option says so.</summary>
    Choice,
}

/// <summary>A field that a column could give. Of two with one basis, the lesser rank is the surer.</summary>
internal sealed record Candidate(Field Field, Basis Basis, int Rank, string? Unit);

/// <summary>A column of a table, and the field that it gives, if any. A column that gives two fields is two of these.</summary>
internal sealed record Column(int Index, string Header, Field? Field = null, string? Unit = null)
{
    public Basis Basis { get; init; }

    /// <summary>The fields that its header and cells allow, the surest first.</summary>
    public IReadOnlyList<Candidate> Candidates { get; init; } = [];

    /// <summary>The column that holds the time of day, where this one holds only the date.</summary>
    public int? TimeIndex { get; init; }

    /// <summary>Whether its cells are read as part of another column's.</summary>
    public bool IsTimeOfDay { get; init; }

    /// <summary>The column that holds each row's unit, where the rows differ in it.</summary>
    public int? UnitIndex { get; init; }

    /// <summary>What an empty cell stands for, where an option says so.</summary>
    public string? Blank { get; init; }

    /// <summary>Whether its unit says that a date at midnight is a plain day.</summary>
    public bool HoldsDays => "date".Equals(Unit, StringComparison.OrdinalIgnoreCase);

    /// <summary>The machines' limit that it takes a share of.</summary>
    public string? LimitName { get; init; }

    /// <summary>Whether its header is also that of a column of the jobs, or is the name of a family or a machine.</summary>
    public bool IsNamedElsewhere { get; init; }

    /// <summary>Whether it gives no field, and nothing has settled that.</summary>
    public bool IsSpare => Field is null && Basis == Basis.None;

    public Candidate? CandidateFor(string field) => Candidates.FirstOrDefault(candidate => candidate.Field.Name == field);
}
