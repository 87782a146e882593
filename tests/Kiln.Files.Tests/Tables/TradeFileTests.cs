namespace Kiln.Files.Tests;

/// <summary>Model-written files in the manner of other trades and of ERP exports. Each is read with no option.</summary>
public sealed class TradeFileTests
{
    [Theory]
    [InlineData("haerterei.xlsx", "KO 1 650; KO 2 1000", "01-11 00:00 01-15 00:00", "",
        "BA-7101 Einsatzhärten 340 9; BA-7102 Einsatzhärten 410.5 9; BA-7103 Nitrieren 95 30; BA-7104 Vergüten 580 5.5")]
    [InlineData("fab", "FVO01 150; FVN02 100", "01-11 05:12 01-12 18:00", "",
        "A24001.1 GOX_850_DRY 25 265; A24002.1 GOX_850_DRY 24 265; A24004.1 NIT_LP_780 12 310; A24005.2 POLY_620 25 240")]
    [InlineData("composites.xlsx", "AC-1 6; AC-2 12", "01-11 07:00 01-16 00:00",
        "GuessedColumn Layup complete; GuessedColumn Out-life expires",
        "T-5501 CS-350-2 1.2 7.5; T-5502 CS-350-2 1.2 7.5; T-5503 CS-250-1 3.5 5; T-5504 CS-350-2 4 7.5")]
    [InlineData("dyehouse", "JET-1 500; JET-2 250", "01-11 00:00 01-19 00:00", "",
        "DL/27/011 Navy 312.5 8.5; DL/27/012 Navy 88 8.5; DL/27/013 Optic White 455 3.3333; DL/27/014 Red 240 6.75")]
    [InlineData("baeckerei", "Stikken 1 18; Stikken 2 20", "01-12 03:30 01-12 05:15", "GuessedColumn Gare fertig",
        "9001 P1 12 18; 9002 P1 6 18; 9003 P4 8 55; 9004 P2 5 20")]
    [InlineData("lumber.xlsx", "K1 40; K2 25", "01-04 00:00 02-20 00:00", "",
        "G-10441 T4-D2 12.4 28; G-10442 T4-D2 15.1 28; G-10447 T11-D4 22 7; G-10450 T5-C2 9.8 32")]
    [InlineData("sap", "OF-100 1500; OF-200 2000", "01-11 00:00 01-15 00:00", "GuessedColumn Plangruppe",
        "1000471 GL01 1200 6; 1000472 GL01 500 6; 1000474 GL02 640 4")]
    [InlineData("odoo", "Shuttle kiln 400", "01-11 08:00 01-13 16:00",
        "Unit Expected Duration; GuessedColumn Start; GuessedColumn Product; IgnoredColumn Time Efficiency",
        "WH/MO/00041 [MUG-W] Mug, white glaze 240 540; WH/MO/00042 [MUG-W] Mug, white glaze 120 540; "
        + "WH/MO/00043 [PLT-B] Plate, bisque 300 660")]
    [InlineData("business-central.xlsx", "Box oven 6000; Salt bath 4500", "01-11 07:00 01-14 00:00",
        "GuessedColumn Starting Date-Time",
        "101004 STRESS-REL 3000 0.8333; 101005 STRESS-REL 2500 0.8333; 101006 AUSTEMPER 4000 2")]
    [InlineData("sterile.xlsx", "Chamber A 10; Chamber B 16", "01-11 08:00 01-13 15:00", "IgnoredColumn Rush?",
        "L-301 C12 6 14; L-302 C12 4 14; L-303 C7 3 9.5; L-304 C7 10 9.5")]
    public void The_file_is_read_right_and_its_saved_choices_read_it_alike(
        string name, string machines, string firstWindow, string doubts, string jobs)
    {
        var reading = Reading.OfPath(Sample.PathOf("trades", name), Reading.Plain);
        var first = reading.Problem.Jobs[0];
        Assert.Equal(jobs, reading.Jobs);
        Assert.Equal(machines, reading.Machines);
        Assert.Equal(firstWindow, $"{reading.At(first.Release)} {reading.At(first.Due ?? first.Deadline)}");
        Assert.Equal(doubts, reading.Doubts);

        var again = Reading.OfPath(Sample.PathOf("trades", name), reading.Account.Choices with { Clock = Reading.Plain.Clock });
        Assert.Equal(Sample.AsJson(reading.Problem), Sample.AsJson(again.Problem));
        Assert.Equal(doubts, again.Doubts);
    }

    [Theory]
    [InlineData("pottery", "114 Bisque 1.5 22", "Big Bertha 6", "GuessedColumn Dropped off")]
    [InlineData("powder", "7781 9005 / 400 14 20", "Batch 1 30", "Status Job Stat; GuessedColumn RAL; GuessedColumn Cure Temp F")]
    [InlineData("parts-lookup", "1001 Harden 160 5", "F1 600", "")]
    [InlineData("dynamics", "P000101 ANNEAL 500 6; P000102 ANNEAL 100 6", "Furnace 1 800",
        "GuessedColumn RemainInventPhysical; GuessedColumn SchedStart; GuessedColumn ProdPoolId")]
    [InlineData("freeze", "CH2701 Z48 12000 48.5", "GT1 20000",
        "GuessedColumn abgefüllt am; GuessedColumn Soll-Ende; IgnoredColumn QS-Freigabe")]
    [InlineData("burnin", "L1 125 20 48", "BI-1 48", "GuessedColumn Boards Req; GuessedColumn BI Temp")]
    [InlineData("smoke", "B1 S12 3 9.5", "H1 4", "GuessedColumn Stuffed at; GuessedColumn Chill time")]
    [InlineData("french", "OF1 - 300 5", "F1 800",
        "Status État; GuessedColumn Réception; GuessedColumn Délai; NoFamily Commandes")]
    [InlineData("matrix", "1 A 900 6", "F1 3306.9339", "")]
    [InlineData("epicor", "2301 NITR 100 12.5; 2302 TEMP 50 3", "M1 1000",
        "GuessedColumn OpCode; GuessedColumn StartDate; IgnoredColumn JobReleased")]
    [InlineData("laundry", "1 Frottee 80 55", "1 100", "IgnoredColumn gesperrt für")]
    [InlineData("research", "1 1 3 4", "M1 1000", "")]
    [InlineData("cssd", "S-1 Steam 134 1 65", "AC1 8",
        "GuessedColumn Packed; GuessedColumn Case time; IgnoredColumn Implant; GuessedColumn Methods")]
    [InlineData("anneal", "C1 A7 22.5 58", "M1 1000",
        "GuessedColumn Anneal code; GuessedColumn Heat hrs; GuessedColumn Cool hrs; "
        + "GuessedColumn Off mill; GuessedColumn Temper mill date")]
    [InlineData("simple", "Pins hard 300 5", "M1 1000",
        "GuessedColumn Type; GuessedColumn Start after; GuessedColumn Finish before")]
    [InlineData("vac", "S4410 AMS2759/1 300 7.5", "VF-1 1500", "GuessedColumn Dock Date; IgnoredColumn Hot")]
    [InlineData("holz", "P-301 Fichte / 40 18.5 6", "TK1 60",
        "GuessedColumn Holzart; GuessedColumn Stärke mm; GuessedColumn Eingeschnitten am; GuessedColumn Verladung")]
    [InlineData("fab", "K1001 OX900 1 16200", "DF01 6",
        "GuessedColumn QTime Limit; GuessedColumn Hold Code; IgnoredColumn Lot Priority Class")]
    [InlineData("farb", "55101 7040 312 420", "J1 600", "GuessedColumn Rohware da")]
    [InlineData("bake", "1 Deck-240 1 42", "Rotary 1 2", "IgnoredColumn Van leaves")]
    [InlineData("netsuite", "WO1201 Grinding wheel 200 400 900; WO1202 Grinding wheel 200 200 900", "M1 1000",
        "Status Status; GuessedColumn Assembly; GuessedColumn Production Start Date; GuessedColumn Production End Date; "
        + "GuessedColumn Run Rate (min)")]
    [InlineData("clave", "0012 R350A 8 270", "North 30", "GuessedColumn Vac Ports; GuessedColumn TCs; GuessedColumn Bagged; "
        + "GuessedColumn Must Cure By; GuessedColumn Heat up (min); GuessedColumn Cool down (min)")]
    [InlineData("sinter", "880101 S3 20 18", "SO1 36", "GuessedColumn Pressen fertig; IgnoredColumn Stück je Platte")]
    [InlineData("glass", "G1 6 14.2 6.5", "HS1 40", "GuessedColumn Cut date; GuessedColumn Install date")]
    [InlineData("retort", "R1 TP-121-45 4 82", "R-A 6", "GuessedColumn Seamed at; GuessedColumn Max hold (min); "
        + "GuessedColumn Truck; GuessedColumn Come-up min; GuessedColumn Cool min")]
    public void Where_the_words_are_strange_the_values_and_the_other_tables_decide(string name, string jobs, string machine,
        string doubts)
    {
        var path = Sample.PathOf("others", name + ".csv");
        var options = machine == "M1 1000" ? Reading.OneOven : Reading.Plain;
        var reading = Reading.OfPath(path, options);
        Assert.StartsWith(jobs + ";", reading.Jobs);
        Assert.Equal((machine, doubts), (reading.Machines.Split(';')[0], reading.Doubts));

        // Confirming a guess, or reading by the saved choices, changes nothing. A family that is named stands alone.
        var guesses = reading.Account.Doubts.Where(doubt => doubt.Kind == DoubtKind.GuessedColumn)
            .Select(doubt => NameChoice.Parse(doubt.Remedies[0].Values[0])).ToList();
        List<NameChoice>[] choices =
            [.. guesses.Where(guess => guess.Meaning != "family").Select(guess => new List<NameChoice> { guess }),
                [.. reading.Account.Choices.Columns], guesses];
        var readings = Array.ConvertAll(choices, columns => Reading.OfPath(path, options with { Columns = columns }));
        Assert.All(readings, again => Assert.Equal(Sample.AsJson(reading.Problem), Sample.AsJson(again.Problem)));
        Assert.DoesNotContain("Guessed", readings[^1].Doubts);
    }

    [Fact]
    public void Ticks_under_the_recipes_names_qualify_a_machine() =>
        Assert.Equal(["A"], Reading.OfPath(Sample.PathOf("others", "matrix.csv"), Reading.Plain).Problem.Machines[0].Families);

    [Fact]
    public void A_recipe_that_lists_its_machines_runs_only_on_those() =>
        Assert.Equal(["NIT_LP_780", "POLY_620"],
            Reading.OfPath(Sample.PathOf("trades", "fab"), Reading.Plain).Problem.Machines[1].Families);

    [Fact]
    public void A_release_that_is_due_is_a_due_date()
    {
        var reading = Reading.OfPath(Sample.PathOf("others", "lyophiliser.csv"), Reading.Plain);
        var first = reading.Problem.Jobs[0];
        Assert.Equal("08-02 14:00 08-14 00:00", $"{reading.At(first.Release)} {reading.At(first.Due)}");
        Assert.Contains("GuessedColumn QA Release Due", reading.Doubts);
    }

    [Fact]
    public void Sections_are_found_below_a_title() =>
        Assert.Equal("KO 1 20", Reading.OfPath(Sample.PathOf("others", "lehr.csv"), Reading.Plain).Machines);
}
