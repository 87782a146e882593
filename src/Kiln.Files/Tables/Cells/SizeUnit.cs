namespace Kiln.Files;

/// <summary>What a size or a capacity measures.</summary>
/// <param name="Kind">
/// Such as <c>mass</c>, or the thing that is counted, such as <c>trays</c>. Only one kind can be compared.
/// </param>
/// <param name="Factor">How many of the kind's base unit it is; null where only the kind is known, as of a bare "Weight".</param>
internal sealed record SizeUnit(string Kind, decimal? Factor)
{
    public const string Mass = "mass";
    public const string Pieces = "pieces";
    public const string Jobs = "jobs";
    private const string Area = "area";
    private const string Volume = "volume";
    private const string Length = "length";
    public const string Wafers = "wafers";
    private const decimal BoardFoot = 0.002359737216m;

    private static readonly (Terms Words, SizeUnit Unit)[] Known =
    [
        (new("kg kgs kilo kilogram kilogramm"), new(Mass, 1)),
        (new("t tonne tonnen mt"), new(Mass, 1_000)),
        (new("lb lbs pound"), new(Mass, 0.45359237m)),
        (new("g gram gramm"), new(Mass, 0.001m)),
        (new("m2 sqm qm"), new(Area, 1)),
        (new("ft2 sqft"), new(Area, 0.09290304m)),
        (new("m3 cbm fm festmeter kubikmeter"), new(Volume, 1)),
        (new("l ltr litre liter"), new(Volume, 0.001m)),
        (new("ft3 cuft cft"), new(Volume, 0.028316846592m)),
        (new("mbf mfbm"), new(Volume, 1_000 * BoardFoot)),
        (new("bf bdft fbm boardfeet boardfoot boardfootage"), new(Volume, BoardFoot)),
        (new("metre meter mtr lfm meterage"), new(Length, 1)),
        (new("yd yds yard yardage"), new(Length, 0.9144m)),
        (new("ton"), new("tons", 1)),
        (new("weight wt wgt mass tonnage *gewicht masse"), new(Mass, null)),
        (new("area footprint *fläche"), new(Area, null)),
        (new("volume vol *volumen"), new(Volume, null)),
        (new("wafer wfr"), new(Wafers, 1)),
        (new("tray *blech *bleche horden"), new("trays", 1)),
        (new("pallet *palette *paletten*"), new("pallets", 1)),
        (new("rack trolley cart *wagen gestell gestelle"), new("racks", 1)),
        (new("basket korb *körbe"), new("baskets", 1)),
        (new("boards"), new("boards", 1)),
        (new("shelf shelves"), new("shelves", 1)),
        (new("roll rollen"), new("rolls", 1)),
        (new("carton box boxes crate kiste kisten karton"), new("boxes", 1)),
        (new("lots jobs orders lose aufträge"), new(Jobs, 1)),
        (new("pc pcs piece units parts items ea st stk stck stück *stückzahl teile"), new(Pieces, 1)),
    ];

    /// <summary>Whether it counts things, and does not measure them.</summary>
    public bool IsCount => Kind is not (Mass or Area or Volume or Length or "tons");

    /// <summary>The unit that a cell or a pair of brackets holds, and nothing else.</summary>
    public static SizeUnit? Named(string? text)
    {
        if (text is null || text.Length > 20) return null;
        var word = Phrase.Fold(text).Replace(" ", "").Replace(".", "").Replace("^", "");
        word = word switch { "m" => "metre", "to" => "t", _ => word };
        return Array.Find(Known, entry => entry.Words.HoldsWhole(word)).Unit;
    }

    /// <summary>The unit that a header's words show. A single letter counts only as its unit, which is known by then.</summary>
    public static SizeUnit? In(Phrase phrase, string? unit) => Named(unit) ?? Array.Find(Known, entry => phrase.Has(entry.Words)
        && !phrase.Words.Any(word => word.Length == 1 && entry.Words.HoldsWhole(word))).Unit;

    /// <summary>Parts <c>300 kg</c> into its number and its unit; the unit is null where the text has no such form.</summary>
    public static (string Number, string? Unit) Split(string text)
    {
        var at = 0;
        while (at < text.Length && !char.IsLetter(text[at])) at++;
        return at > 0 && at < text.Length && char.IsAsciiDigit(text[0]) && Named(text[at..]) is not null
            ? (text[..at].TrimEnd(), text[at..]) : (text, null);
    }

    /// <summary>Whether amounts in the two can be compared. An unknown unit agrees with any.</summary>
    public static bool Agree(SizeUnit? one, SizeUnit? other) => one is null || other is null || one.Kind == other.Kind
        || (one.Kind, other.Kind) is (Pieces, Wafers) or (Wafers, Pieces);
}
