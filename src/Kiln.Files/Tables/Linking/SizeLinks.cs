using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Finds the machines' capacity and the jobs' size together: the two have one unit.</summary>
internal sealed class SizeLinks(Dictionary<TableKind, Table> tables, TableInput input)
{
    /// <summary>A bare "Weight" that is typically above this looks like kilograms, and not like importance.</summary>
    private const decimal UsualImportance = 10;

    /// <summary>A capacity above this seldom counts jobs.</summary>
    private const decimal UsualJobsInBatch = 50;

    /// <summary>A machine that holds more typical jobs than this suggests that their sizes are those of single pieces.</summary>
    private const decimal PiecesInBatch = 50;

    private static readonly Terms NoSize =
        Lexicon.Identifier + Lexicon.Remark + Lexicon.Urgency + Lexicon.Temperature + Lexicon.Cost
        + Lexicon.Stage + Lexicon.Line + Lexicon.Trade + Lexicon.Product + Lexicon.Order + Lexicon.Due
        + Lexicon.Property + Lexicon.Dimension;

    private readonly Table jobs = tables[Vocabulary.Jobs];
    private readonly Table? machines = tables.GetValueOrDefault(Vocabulary.Machines);
    private Header? capacityHeader;
    private SizeUnit? capacityUnit;
    private decimal largest = input.Options.Capacity ?? decimal.MaxValue;

    public void Apply()
    {
        if (machines is not null) ChooseCapacity(machines);
        if (jobs["size"]?.Basis == Basis.Choice)
        {
            if (jobs["sizeEach"] is { Basis: not Basis.Choice } each) jobs.Release(each, Basis.Link);
        }
        else
        {
            ChooseSize();
            DoubtUnits();
        }

        ChooseRemainder();
    }

    private List<Column> Amounts(Table table) => [.. table.Columns.Where(column => column.Basis != Basis.Choice
        && (column.IsSpare || column.Field?.Quantity == Quantity.Size || IsBareWeight(column))
        && table.HeaderOf(column).Key.Length > 0
        && table.ValuesOf(column).Are(Shape.Number | Shape.Amount)).Take(Links.MostColumnsCompared)];

    private bool IsBareWeight(Column column) => column is { Field.Name: "weight", Basis: Basis.Word }
        && jobs.HeaderOf(column).Stem == "weight" && !(column.Header == "weight" && jobs["size"]?.Header == "size");

    /// <summary>Whether an amount of the jobs is in the unit of a capacity.</summary>
    public static bool Matches(Table jobs, Column size, Header header, SizeUnit? unit) =>
        jobs.SizeUnitOf(size) is { } own && unit is not null
        ? own.Kind == unit.Kind
        : jobs.HeaderOf(size) is var words && Links.ShareWord(words, header) && !Cues.IsSpan(words)
            && !words.Has(Lexicon.Temperature, Lexicon.Identifier, Lexicon.Property, Lexicon.Product);

    private void ChooseCapacity(Table table)
    {
        var sizes = Amounts(jobs);
        bool IsShared(Column column) =>
            sizes.Exists(size => Matches(jobs, size, table.HeaderOf(column), table.SizeUnitOf(column)));
        var held = table["capacity"];
        var spare = Amounts(table).FindAll(column => column.IsSpare && !table.HeaderOf(column).Has(Lexicon.Least));
        if (held is { Basis: Basis.Guess } && IsShared(held))
        {
            table.Assign(held, "capacity", Basis.Link);
        }
        else if ((held is null || (held.Basis != Basis.Choice && table.SizeUnitOf(held) is not null && !IsShared(held)))
            && spare.Find(column =>
            IsShared(column) && (held is null || column.CandidateFor("capacity") is not null)) is { } shared)
        {
            table.Assign(shared, "capacity", Basis.Link);
        }

        if (table["capacity"] is not { } capacity) return;
        capacityHeader = table.HeaderOf(capacity);
        capacityUnit = table.SizeUnitOf(capacity);
        largest = table.ValuesOf(capacity).Numbers.DefaultIfEmpty(largest).Max();
        if (capacity.Unit is { } unit && capacityUnit is null && (Units.Seconds(unit) is not null || unit.Contains('/')))
        {
            input.Doubt(DoubtKind.Unit, table.At(capacity),
                $"A capacity in {Quote(unit)} looks like time or throughput, but was read as the room in one batch.");
        }
    }

    private void ChooseSize()
    {
        var amounts = Amounts(jobs).FindAll(column => column.Field?.Name is null or "size" or "weight"
            && !jobs.HeaderOf(column).Has(Lexicon.Done, Lexicon.Scrap, Lexicon.Each, Lexicon.Most, Lexicon.Least));
        var weight = amounts.Find(IsBareWeight);
        if (weight is { Unit: null }) amounts.Remove(weight);
        var named = amounts.FindAll(column => column.CandidateFor("size") is not null);
        var matching = capacityHeader is null ? [] : amounts.FindAll(column => Matches(jobs, column, capacityHeader, capacityUnit)
            && (capacityUnit is null || jobs.SizeUnitOf(column) is null || column.CandidateFor("size") is not null));
        var each = jobs["sizeEach"];
        var eachMatches = each is not null && (each.Basis == Basis.Choice || jobs.SizeUnitOf(each)?.Kind == capacityUnit?.Kind);
        if (each is not null && each.Basis != Basis.Choice && (matching.Count > 0 || !eachMatches))
            jobs.Release(each, matching.Count > 0 || capacityUnit is not null ? Basis.Link : Basis.None);
        if (jobs["sizeEach"] is not null)
        {
            var count = named.Find(column => jobs.SizeUnitOf(column) is null or { IsCount: true });
            if (count is not null) Take(count, named, Basis.Link);
            else if (jobs["size"] is { } other) jobs.Release(other);
        }
        else if (matching.Count > 0)
        {
            Take(matching.OrderByDescending(column => column.Field is not null).First(), named.Except(matching), Basis.Link);
            DoubtEach(named.Except(matching)
                .FirstOrDefault(column => jobs.SizeUnitOf(column) is null or { Kind: SizeUnit.Pieces }));
        }
        else if (capacityUnit?.Kind == SizeUnit.Jobs)
        {
            foreach (var column in named.Where(column => jobs.HeaderOf(column).Key != "size")) jobs.Release(column, Basis.Link);
        }
        else if (weight is not null && IsMass(weight, named))
        {
            var isSure = capacityUnit?.Kind == SizeUnit.Mass && Typical(weight) > UsualImportance;
            Take(weight, isSure ? named : [], isSure || weight.Unit is not null ? Basis.Link : Basis.Guess);
            return;
        }
        else if (jobs["size"] is { } held && named.Count > 0)
        {
            ChooseByMagnitude(held, named);
        }

        if (weight is not null && (jobs["size"] is { } size
            ? Typical(weight) > UsualImportance && jobs.SizeUnitOf(size)?.Kind != SizeUnit.Mass
            : Typical(weight) > UsualImportance || largest is > UsualJobsInBatch and < decimal.MaxValue))
        {
            jobs.Replace(weight, weight with { Basis = Basis.Guess });
        }
    }

    /// <summary>Where the jobs are tiny beside a machine, their weights may be those of one piece.</summary>
    private void DoubtEach(Column? count)
    {
        var size = jobs["size"]!;
        if (count is null || capacityUnit is not { IsCount: false } || jobs.HeaderOf(size).Has(Lexicon.Total)
            || jobs.SizeUnitOf(size)?.Factor != capacityUnit.Factor || Typical(count) <= 1
            || Typical(size) * PiecesInBatch > largest || Typical(size) > largest / Typical(count)) return;
        input.Doubt(DoubtKind.Unit, jobs.At(size),
            "This was read as the size of the whole job, but is small enough for that of one piece.",
            jobs.Choose("sizeEach", size, $"To multiply it by {Quote(count.Header)}"),
                jobs.Choose("size", size, "If that is right"));
    }

    private bool IsMass(Column weight, List<Column> named) => !named.Exists(column => jobs.HeaderOf(column).Key == "size")
        && (capacityUnit?.Kind == SizeUnit.Mass
            || (capacityUnit is null && named.Count == 0 && Typical(weight) > UsualImportance && Fits(weight)));

    /// <summary>With no unit to go by, what is weighed or measured goes before what is counted, if it fits a machine.</summary>
    private void ChooseByMagnitude(Column held, List<Column> named)
    {
        var best = jobs.HeaderOf(held).Key == "size" ? held : named
            .OrderByDescending(column => SizeUnit.Agree(jobs.SizeUnitOf(column), capacityUnit)).ThenByDescending(Fits)
            .ThenByDescending(column => jobs.SizeUnitOf(column)?.Kind == SizeUnit.Mass)
            .ThenByDescending(column => column.Field is not null).First();

        // "Rack" may be a rack's number, and "Job weight" an importance.
        var basis = best.CandidateFor("size")!.Basis;
        var isWeak = basis == Basis.Cue && jobs.SizeUnitOf(best) is { Kind: not (SizeUnit.Pieces or SizeUnit.Wafers) } unit
            && (unit.Factor is null || unit.IsCount);
        jobs.Assign(best, "size", isWeak ? Basis.Guess : basis);
    }

    /// <summary>The amounts in other units are of no use. A column that is called Size stays in doubt.</summary>
    private void Take(Column size, IEnumerable<Column> others, Basis basis)
    {
        jobs.Assign(size, "size", basis);
        var indexes = others.Select(column => column.Index).ToHashSet();
        foreach (var column in jobs.Spare.Where(column => indexes.Contains(column.Index) && jobs.HeaderOf(column).Key != "size"))
            jobs.Release(column, Basis.Link);
    }

    private bool Fits(Column column) => jobs.ValuesOf(column).Numbers.TrueForAll(number => number <= largest);

    private decimal Typical(Column column) =>
        jobs.ValuesOf(column).Numbers is { Count: > 0 } numbers ? numbers.Order().ElementAt(numbers.Count / 2) : 0;

    private void DoubtUnits()
    {
        if (machines?.Has("capacity") == false) return;
        if (capacityUnit?.Kind == SizeUnit.Jobs || jobs.Has("sizeEach") || jobs.Rows.Count == 0) return;
        var capacity = machines?["capacity"] is { } column ? Quote(column.Header) : "the capacity";
        if ((jobs["size"] ?? jobs["remaining"]) is not { } size || jobs.ValuesOf(size).IsEmpty)
        {
            var amounts = Amounts(jobs)
                .FindAll(own => own.IsSpare && own.Candidates.Count == 0 && !Cues.IsSpan(jobs.HeaderOf(own))
                && !jobs.HeaderOf(own).Has(NoSize) && ColumnDoubts.MeantBy(jobs, own) is null);
            if (input.Options.Blanks.Count > 0 || (capacityUnit is null && (amounts.Count == 0 || largest <= 1))) return;
            if (capacityUnit is not null && amounts.FindAll(own => Fits(own) && !SizeReading.IsShare(own)) is [var only])
            {
                jobs.Assign(only, "size", Basis.Guess);
                return;
            }

            string[] choices = [.. amounts.Select(own => jobs.ChoiceOf("size", own))];
            Remedy[] offers = choices.Length == 0 ? [] : [new(OptionNames.Column, choices) { Purpose = "If a column has it" }];
            input.Doubt(DoubtKind.Unit, jobs.At(jobs.Header, null),
                $"No column gives the size, so each job counts as 1 of {capacity}.",
                [.. offers, Doubt.Accepting(DoubtKind.Unit)]);
            return;
        }

        var unit = jobs.SizeUnitOf(size)
            ?? (size.UnitIndex is null && jobs.HeaderOf(size).Has(Lexicon.Count) && size.Basis != Basis.Link
            ? new(SizeUnit.Pieces, 1) : null);
        if (SizeUnit.Agree(unit, capacityUnit)) return;
        input.Doubt(DoubtKind.Unit, jobs.At(size),
            $"This was read as the size, and compared as it stands with {capacity}, which seems to have another unit.",
            [jobs.Choose("size", size, "If the units agree"), .. jobs.Offers("size")]);
    }

    /// <summary>What remains, or what is done, counts only in the size's own unit.</summary>
    private void ChooseRemainder()
    {
        var size = jobs["size"];
        foreach (var field in (string[])["remaining", "done"])
        {
            if (jobs[field] is not { Basis: not Basis.Choice } held) continue;
            bool Suits(Column column) => size is null ? field == "remaining"
                : size.Basis != Basis.Choice && (jobs.SizeUnitOf(column)?.Kind == jobs.SizeUnitOf(size)?.Kind
                    || (jobs.SizeUnitOf(column) is null
                    && (jobs.SizeUnitOf(size)!.IsCount || jobs.HeaderOf(size).Has(Lexicon.Count))
                        && !jobs.Columns.Any(other => other.Field is null && other.CandidateFor("size") is not null)));
            var found = jobs.Spare.Where(column => column.CandidateFor(field) is not null).Prepend(held).FirstOrDefault(Suits);
            if (found is null) jobs.Release(held);
            else jobs.Assign(found, field, found.CandidateFor(field)!.Basis);
        }

        foreach (var column in jobs.Spare.Where(column => column.CandidateFor("remaining") is not null))
        {
            if (jobs.Columns.Any(other => other.CandidateFor("size") is not null && other.Index != column.Index
                && jobs.ValuesOf(other).Equal(jobs.ValuesOf(column))))
            {
                jobs.Release(column, Basis.Link);
            }
        }

        if (!jobs.Has("remaining")) return;
        foreach (var done in jobs.Columns.Where(column => column.Basis != Basis.Choice && column.CandidateFor("done") is not null)
            .ToList())
            jobs.Release(done, Basis.Link);
    }
}
