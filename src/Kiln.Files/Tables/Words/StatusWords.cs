namespace Kiln.Files;

/// <summary>What a status says about a row.</summary>
internal enum RowState
{
    Unknown,
    Open,
    Running,
    Locked,
    Finished,
    Cancelled,
    OnHold,
}

/// <summary>The words of status columns, with SAP's codes in English and German.</summary>
internal static class StatusWords
{
    private const int Longest = 100;
    private static readonly Terms Negation = new("not no non nicht kein* un off");
    private static readonly Terms Partly = new("part partial* partly teil* pcnf pdlv trück tgli");
    private static readonly Terms Cancelled = new(
        "cancel* void voided deleted scrapped rejected withdrawn aborted obsolete terminated dlfl dlt "
        + "storn* gelöscht abgebrochen verworfen verschrottet annulliert lövm lökz");
    private static readonly Terms OnHold = new(
        "hold onhold held blocked quarantin* suspended paused stopped parked lkd "
        + "gesperrt angehalten zurückgestellt pausiert gestoppt blockiert sper");
    private static readonly Terms Finished = new(
        "finished built done complete completed closed shipped delivered dispatched despatched collected invoiced archived ended "
        + "fertig fertiggemeldet fertiggestellt erledigt abgeschlossen beendet geliefert ausgeliefert versandt versendet "
        + "abgeholt fakturiert abgerechnet geschlossen");
    private static readonly Terms FinishedCode = new("teco clsd dlv cnf tabg abgs glft rück");
    private static readonly Terms Filler =
        new("order job lot work reported as fully technically and all is auftrag technisch komplett und");
    private static readonly Terms Running = new(
        "running run started progress inprocess processing active loaded inoven infurnace inkiln wip drying curing baking "
        + "inarbeit inbearbeitung läuft laufend gestartet begonnen imofen");
    private static readonly Terms Open = new(
        "open new released ready wait* await* queue queued pending planned scheduled unscheduled unplanned confirmed approved "
        + "created estimated received arrived booked entered firm firmed todo backlog available staged kitted due late "
        + "overdue ok "
        + "notstarted rel crtd offen neu freigegeben frei erof eröffnet bereit wart* geplant eingeplant angelegt erfasst "
        + "bestätigt eingegangen angeliefert nichtbegonnen");
    private static readonly Terms NotBegun = new("notstarted notyetstarted nichtbegonnen nichtgestartet");
    private static readonly Terms Onward = new("ship shipping invoice close dispatch collection versand* abhol*");
    private static readonly Terms Down = new(
        "down outofservice outoforder offline broken breakdown repair maintenance inactive retired decommissioned unavailable "
        + "defekt störung wartung reparatur außerbetrieb stillgelegt inaktiv gesperrt");
    private static readonly Terms Up = new(
        "up ok productive available active idle ready online inservice operational free standby aktiv frei bereit "
        + "verfügbar inbetrieb "
        + "betriebsbereit");

    public static RowState Of(string text)
    {
        if (text.Length > Longest) return RowState.Unknown;
        var phrase = Phrase.Of(text);
        if (phrase.Has(NotBegun)) return RowState.Open;
        if (phrase.Has(Negation)) return RowState.Unknown;
        if (phrase.Has(Cancelled)) return RowState.Cancelled;

        // "Hold released" and "ready to ship" are not what their single words say.
        if (phrase.Has(OnHold))
            return phrase.Words.Contains("released") || phrase.Has(Finished) ? RowState.Unknown : RowState.OnHold;
        if (phrase.Has(FinishedCode)) return RowState.Finished;
        if (phrase.Has(Partly)) return RowState.Open;
        if (phrase.Has(Finished)) return phrase.HasOnly(Finished, Filler) ? RowState.Finished : RowState.Unknown;
        if (phrase.Has(Onward)) return RowState.Unknown;
        if (phrase.HasOnly(Lexicon.Locked)) return RowState.Locked;
        return phrase.Has(Open) ? RowState.Open : phrase.Has(Running) ? RowState.Running : RowState.Unknown;
    }

    /// <summary>Whether a machine with this status can work; null where the words do not show it.</summary>
    public static bool? IsInService(string text)
    {
        if (text.Length > Longest) return null;
        var phrase = Phrase.Of(text);
        return phrase.Has(Negation) ? null : phrase.Has(Down) ? false : phrase.Has(Up) ? true : null;
    }

    /// <summary>Yes or no, as people tick a cell; null for anything else.</summary>
    public static bool? Flag(string text) => text.Length > 6 ? null : text.ToUpperInvariant() switch
    {
        "YES" or "Y" or "TRUE" or "T" or "X" or "1" or "JA" or "J" or "WAHR" or "✓" or "✔" => true,
        "NO" or "N" or "FALSE" or "F" or "0" or "NEIN" or "FALSCH" => false,
        _ => null,
    };
}
