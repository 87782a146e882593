namespace Kiln.Files;

/// <summary>
/// Gives the columns of one table their fields: by the options, then by exact words, then by cues. What the other tables show
/// comes later, in <see cref="Links"/>.
/// </summary>
internal sealed class ColumnMatching(Table table, bool usesCues)
{
    private const int CellsJudged = 20;

    public static Table Bind(Grid grid, TableKind kind, IReadOnlyList<NameChoice> choices, bool usesCues)
    {
        usesCues &= kind.HasCues;
        var own = choices.Select(choice => ColumnChoice.Of(choice, kind)).OfType<ColumnChoice>().ToList();
        var at = TableBody.FindHeader(grid, cell =>
            own.Exists(choice => choice.Names(cell)) || kind.Match(Header.Parse(cell)) is not null,
            usesCues ? cell => HasCue(kind, Header.Parse(cell)) : null);
        var header = grid.Rows.ElementAtOrDefault(at) is { Cells: not null } found ? found : new(1, []);
        var warnings = new List<string>();
        var rows = TableBody.Rows(grid, at, header, warnings);
        Grid.RequireSize(grid.Place, rows.Count, header.Cells.Length, (long)rows.Count * header.Cells.Length);
        var used = new List<NameChoice>();
        var columns = Chosen(TableBody.Columns(grid, header, rows), own, header, used);
        var named = columns.ConvertAll(column => column.Basis == Basis.Choice ? column
            : column with { Field = kind.Match(Header.Parse(header[column.Index].Text))?.Field });
        if (rows.Count > 0 && TableBody.HoldsUnits(rows[0], named))
        {
            columns = columns.ConvertAll(column =>
                TableBody.UnitIn(rows[0][column.Index]) is var unit && !NumberText.IsBlank(unit)
                ? column with { Unit = column.Unit ?? Header.Parse(column.Header).Unit ?? unit } : column);
            warnings.Add($"Row {rows[0].Number} was read as the columns' units.");
            rows.RemoveAt(0);
        }

        var table = new Table(grid, kind, header, columns, rows) { Warnings = warnings, Choices = used };
        new ColumnMatching(table, usesCues).Match(own);
        return table;
    }

    public static bool HasCue(TableKind kind, Header header) =>
        header.Key.Length > 0 && kind.AllFields.Any(field => field.Cues.Any(cue => cue.Fits(header)));

    /// <summary>Applies the options in order. A column may be given several fields, and ignoring it undoes them.</summary>
    private static List<Column> Chosen(List<Column> plain, List<ColumnChoice> choices, Row header, List<NameChoice> used)
    {
        var chosen = new List<Column>();
        foreach (var (order, choice) in choices.Index())
        {
            foreach (var column in choice.Find(plain))
            {
                used.Add(choice.Choice);
                chosen.RemoveAll(other => other.Index == column.Index
                    && (choice.Field is null || other.Field is null || other.Field == choice.Field));
                var parsed = Header.Parse(header[column.Index].Text);
                var unit = choice.Unit ?? (choice.Field is { } field ? parsed.UnitFor(field.Quantity) : null);
                Candidate[] candidates = choice.Field is null ? [] : [new(choice.Field, Basis.Choice, -order, unit)];
                chosen.Add(column with { Field = choice.Field, Unit = unit, Basis = Basis.Choice, Candidates = candidates });
            }
        }

        return [.. plain.SelectMany(column => chosen.Where(own => own.Index == column.Index).DefaultIfEmpty(column))];
    }

    private void Match(List<ColumnChoice> choices)
    {
        foreach (var column in table.Columns.Where(column => column.Basis != Basis.Choice).ToList())
            table.Replace(column, column with { Candidates = [.. Candidates(column)] });
        var claims = table.Columns.Index()
            .SelectMany(entry => entry.Item.Candidates.Select(candidate => (entry.Index, candidate)))
            .OrderByDescending(claim => claim.candidate.Basis).ThenBy(claim => claim.candidate.Rank).ToList();
        foreach (var column in table.Columns.Where(column => column.Field is not null).ToList()) table.Release(column);
        foreach (var (index, candidate) in claims)
        {
            var column = table.Columns[index];
            if (column.Field is not null) continue;
            var bound = column with { Field = candidate.Field, Basis = candidate.Basis, Unit = column.Unit ?? candidate.Unit };
            if (candidate.Field.Repeats || table[candidate.Field.Name] is not { } holder)
            {
                if (candidate.Basis > Basis.Guess || !IsTimeOfDay(bound)) table.Replace(column, bound);
            }
            else if (!Join(holder, column, bound) && IsEqualOf(holder, bound, candidate))
            {
                // Nothing tells equals apart. Both keep the field, and reading refuses the table.
                table.Replace(column, bound);
            }
        }

        if (usesCues) JoinNeighbours(choices);
    }

    private IEnumerable<Candidate> Candidates(Column column)
    {
        var header = table.HeaderOf(column);
        var match = table.Kind.Match(header);
        if (match is var (named, rank, unit)
            && (usesCues ? !IsMisnamed(column, named) : !named.IsLater || column.Header == named.Header))
            yield return new(named, Basis.Word, rank, unit);
        if (!usesCues || header.Key.Length == 0) yield break;
        if (column.Unit is { } stated && header.Unit is null) header = Header.Parse($"{column.Header} ({stated})");
        var found = new List<Candidate>();
        foreach (var field in table.Kind.AllFields)
        {
            foreach (var (order, cue) in field.Cues.Index())
            {
                if (!cue.Fits(header) || !table.ValuesOf(column).Are(cue.Holds)) continue;
                found.Add(new(field, cue.Basis, order, header.UnitFor(field.Quantity)));
                break;
            }
        }

        foreach (var candidate in found.OrderByDescending(candidate => candidate.Basis)) yield return candidate;
    }

    /// <summary>
    /// Whether a known word stands over cells of another sort, as "Load" does over L-301, or "Ready" over Yes and No.
    /// </summary>
    private bool IsMisnamed(Column column, Field field)
    {
        var values = table.ValuesOf(column);

        // "Process hours" is no process, and "Lot (kg)" no lot.
        if (field.Quantity == Quantity.Text)
            return table.HeaderOf(column).Unit is { Length: > 1 } unit && Units.IsKnown(unit)
                && values.Are(Shape.Number | Shape.Span);
        if (table.HeaderOf(column).Stem == Header.KeyOf(field.Name) && !field.IsLater) return false;
        return values.AreAll(Shape.Text) && values.Sample.TrueForAll(cell => char.IsLetter(cell.Text[0]));
    }

    private bool IsEqualOf(Column holder, Column column, Candidate candidate) =>
        candidate.Basis >= Basis.Word && holder.Basis == candidate.Basis && holder.Candidates[0].Rank == candidate.Rank
        && !table.ValuesOf(holder).Equal(table.ValuesOf(column));

    /// <summary>Joins a date to its time of day, where two columns for one field hold them.</summary>
    private bool Join(Column holder, Column old, Column column)
    {
        if (holder.TimeIndex is not null) return false;
        var holderIsDate = IsDay(holder) && IsTimeOfDay(column);
        if (!holderIsDate && !(IsDay(column) && IsTimeOfDay(holder))) return false;
        table.Replace(holder, holderIsDate ? holder with { TimeIndex = column.Index } : holder with { IsTimeOfDay = true });
        table.Replace(old, holderIsDate ? column with { IsTimeOfDay = true } : column with { TimeIndex = holder.Index });
        return true;
    }

    /// <summary>A column called just "Time", right after a column of days, holds their times of day.</summary>
    private void JoinNeighbours(List<ColumnChoice> choices)
    {
        foreach (var (day, next) in table.Columns.Zip(table.Columns.Skip(1)).ToList())
        {
            if (day.Field?.Quantity != Quantity.Time || !table.HeaderOf(next).HasOnly(Lexicon.Date)
                || choices.Exists(choice => choice.Names(next.Header)) || !table.Columns.Contains(day)) continue;
            var isOnlyDuration = next.Field?.Name == "duration"
                && !table.Columns.Any(other => other.Field is null && other.CandidateFor("duration") is not null);
            if (isOnlyDuration || !Join(day, next, next with { Field = day.Field, Basis = day.Basis })) continue;
            if (next.Field is { } field && table.Columns.FirstOrDefault(other => other.IsSpare
                && other.CandidateFor(field.Name) is not null) is { } heir)
            {
                table.Assign(heir, field.Name, heir.CandidateFor(field.Name)!.Basis);
            }
        }
    }

    private bool IsDay(Column column) => All(column, text => DateText.Parse(text) is { Time.Ticks: 0 });

    private bool IsTimeOfDay(Column column) =>
        column.Field?.Quantity != Quantity.Duration && All(column, text => DateText.TimeOfDay(text) is not null);

    private bool All(Column column, Func<string, bool> test) =>
        table.Rows.Select(row => row[column.Index].Text).Where(text => text.Length > 0).Take(CellsJudged).DefaultIfEmpty("")
            .All(test);
}
