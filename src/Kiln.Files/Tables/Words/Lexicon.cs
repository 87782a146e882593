namespace Kiln.Files;

/// <summary>
/// The words of the trades and of their ERP systems, in English and German, by notion. <see cref="Cues"/> says which notions
/// make which field.
/// </summary>
internal static class Lexicon
{
    // What a row is about.
    public static readonly Terms Identifier = new("id no nr num number nbr nummer code name ref reference key kennung bez");
    public static readonly Terms Lot = new("job lot dyelot traveler traveller los *los partie jobcard");
    public static readonly Terms Order = new("order workorder wo mo ba fa fauf aufnr *auftrag *auftrags *aufträge task");
    public static readonly Terms Ticket = new(
        "batch charge chargen load ticket tag pack package bundle stack paket kit serial sn beleg *schein *karte posten "
        + "document sample");
    public static readonly Terms Line = new("pos position line item zeile *position posnr");
    public static readonly Terms Trade =
        new("customer cust client buyer sales purchase supplier vendor kunde* bestell* lieferant*");
    public static readonly Terms Equipment = new(
        "machine furnace oven kiln autoclave chamber equipment equip eqp tool resource vat jet jigger vessel retort reactor "
        + "tank bath dryer drier steriliser sterilizer workstation workcenter workcentre station asset mc tube press "
        + "*ofen *maschine *maschinen *anlage *anlagen *kammer *kammern autoklav* arbeitspl* ressource* aggregat* *apparat "
        + "trockner kessel machinecenter machinecentre");

    // What may share a batch.
    public static readonly Terms Recipe = new(
        "family families recipe program programme prog process processes treatment ppid cycle schedule spec specification "
        + "profile curve formula cure firing batchgroup batchfamily batchclass batchtype loadgroup "
        + "*rezept *rezepte *rezeptur *rezepturen *programm *programme *verfahren *behandlung *behandlungen *behandlungsart "
        + "*prozess *prozesse *familie *kurve *zyklus *fahrplan *vorschrift trocknungsplan chargengruppe");
    public static readonly Terms Property = new(
        "colour color ral shade farbe farbton *farbe species holzart thickness *dicke *stärke glaze glasur cone resin harz "
        + "atmosphere atmosphäre");
    public static readonly Terms Temperature = new("temp temperature *temperatur* setpoint °c °f degc degf");
    public static readonly Terms Grouping = new(
        "group *gruppe class klasse category kategorie type typ method operation op *arbeitsgang vorgang routing arbeitsplan");
    public static readonly Terms Product = new(
        "product produkt part teil item article artikel sku material werkstoff alloy legierung grade fabric dough teig sorte");

    // Amounts.
    public static readonly Terms Count = new("qty quantity quantities count amount noof numberof *menge anzahl *stückzahl");
    public static readonly Terms Bulk = new("size load *größe *beladung *ladung space room platzbedarf");
    public static readonly Terms Capacity = new("capacity cap *kapazität* fassung* payload nutzlast");
    public static readonly Terms Places = new("position place slot space *plätze");
    public static readonly Terms Load = new("batch charge load fill chargen* *beladung füll*");
    public static readonly Terms Each = new(
        "each ea per pro je unitweight unitwt unitmass unitvolume unitarea pieceweight partweight itemweight "
        + "stückgewicht einzelgewicht teilegewicht teilgewicht");
    public static readonly Terms Total = new("total overall gesamt* cycle *zyklus* doortodoor floortofloor");
    public static readonly Terms Remaining = new("remain* open outstanding balance left togo rest* offen*");
    public static readonly Terms Done = new(
        "done complete completed finished built produced delivered shipped dispatched despatched closed processed "
        + "erledigt* fertig fertige gefertigt* geliefert* ausgeliefert* *gemeldet* abgeschlossen* gutmenge istmenge");
    public static readonly Terms Dimension = new("width height depth diameter dia *breite *höhe *tiefe durchmesser");
    public static readonly Terms Scrap = new("scrap* reject* ausschuss* tare tara");
    public static readonly Terms Unit = new("unit uom um measure meas me *einheit eh");
    public static readonly Terms Most = new("max maximum maximal* höchst* limit upper");
    public static readonly Terms Least = new("min minimum minimal* mindest* lower");

    // Lengths of time.
    public static readonly Terms Span = new("duration time *dauer *zeit *zeiten");
    public static readonly Terms Processing = new(
        "process* proc run running cycle operation op machine furnace oven kiln autoclave bake baking cook cooking cure curing "
        + "dry drying dye dyeing firing treatment burn burnin steril* batch expected planned standard std total doortodoor "
        + "floortofloor duration *dauer bearb* back* ofen* prozess* lauf* zyklus* trock* färbe* brenn* behandlung* gesamt* "
        + "beleg* programm* chargen* glüh* härte*");
    public static readonly Terms Soak = new("soak soaking dwell hold holding halte* verweil*");
    public static readonly Terms Cooking = new("cook cooking bake baking cure curing");
    public static readonly Terms Phase =
        new("ramp comeup heat heating heatup preheat cool cooling cooldown chill quench aufheiz* abkühl* kühl*");
    public static readonly Terms Changeover = new(
        "setup changeover change clean* purge wash* warmup load loading unload* teardown *rüst* reinig* wechsel* *wechsel");
    public static readonly Terms Wait = new(
        "wait* queue qtime lead transit transport move slack buffer proof* rest shelf outlife outtime warte* liege* durchlauf* "
        + "gär* gar* puffer*");
    public static readonly Terms Record = new(
        "actual real ist istende isttermin istdauer age late overdue labour labor elapsed since last created creation entered "
        + "entry modified updated changed printed posted invoice* erstell* angelegt erfass* geändert");

    // Moments.
    public static readonly Terms Date = new("date datetime time timestamp dt ts on at am *datum zeit uhrzeit");
    public static readonly Terms Ready = new(
        "ready release* arriv* receiv* receipt recd rcvd avail* earliest intake inbound dropoff queued stacked stickered "
        + "in eta queueentry trackin "
        + "basicstart *eingang* anliefer* angeliefert ankunft* *bereit bereitstell* verfügbar* freigabe* frühest* eckstart*");
    public static readonly Terms Due = new(
        "due need* requir* reqd req request* promis* commit* ship shipping shipment delivery deliver dlv dispatch despatch "
        + "collect* pickup departure target wanted by out etd exmill exfactory exworks basicfinish basicend "
        + "liefer* ausliefer* versand* *termin fällig* abhol* abfahrt* bedarf* wunsch* zusage* eckend* bis");
    public static readonly Terms FallsDue = new("due fällig*");
    public static readonly Terms Releasing = new("release* freigabe*");
    public static readonly Terms Start = new("start starting begin from von ab *start *beginn *starttermin start* beginn*");
    public static readonly Terms End = new("end ending finish completion to until till bis *ende end* fertigstell*");
    public static readonly Terms Latest = new("latest must spätest*");
    public static readonly Terms Must = new("must muss");
    public static readonly Terms Expiry = new("expir* outlife outtime qtime useby verfall* ablauf*");

    // The state of a row.
    public static readonly Terms Status = new("*status stat sts statut état estado stato");
    public static readonly Terms State = new("state stage phase progress disposition *zustand *stand");
    public static readonly Terms OtherStatus = new("component material payment invoice billing credit zahl* rechnung*");
    public static readonly Terms Stopped = new(
        "hold onhold held blocked cancel* deleted deletion void quarantin* gesperrt sperre sperr* storn* gelöscht lösch*");
    public static readonly Terms Locked = new("lock locked fixed fix frozen freeze pin pinned fixiert* fest");

    // Other things that bear on a plan.
    public static readonly Terms Power = new("kw power *leistung anschlusswert");
    public static readonly Terms Idle = new("idle standby leerlauf* warmhalte*");
    public static readonly Terms Current = new("current last initial present loaded aktuell* letzt*");
    public static readonly Terms Qualified = new("qual* allowed eligible permitted approved capab* runs zulässig* erlaubt*");
    public static readonly Terms Forbidden = new("not never except exclu* forbidden banned blocked nicht kein* gesperrt* ausser");
    public static readonly Terms Free = new("avail* free busy frei* verfügbar* belegt");
    public static readonly Terms Cost = new("cost *kosten rate stundensatz");
    public static readonly Terms Weekday = new("day weekday dayofweek tag tage wochentag*");
    public static readonly Terms Urgency = new("*prio* urgen* rush hot expedite* critical eil* dringl* express");
    public static readonly Terms Sequence = new("after predecessor depends dependency follows vorgänger*");
    public static readonly Terms Stage = new("op oper operation step seq sequence vorgang *arbeitsgang schritt");
    public static readonly Terms Split = new("split* teilung* teilbar");
    public static readonly Terms Unattended = new("unattended unmanned overnight lightsout mannlos unbeaufsichtigt");
    public static readonly Terms SettingUp = new("setup changeover *rüst*");
    public static readonly Terms Hourly = new("hourly stundensatz h");
    public static readonly Terms Actual = new("actual real ist iststart istbeginn");
    public static readonly Terms Routing = new("route routing flow arbeitsplan");
    public static readonly Terms Restriction = new(
        "split* teilbar incompatib* compatib* separate* alone exclusive mix* fixture* vacuum* thermocouple* shift *schicht* "
        + "staffed unattended manned operators calendar kalender hours active aktiv downtime maintenance wartung* only nur");
    public static readonly Terms Remark = new(
        "note comment remark description desc text memo info address city country email phone contact planner owner user "
        + "po paid price value revenue currency plant site company make manufacturer model "
        + "*bemerkung* kommentar* notiz* hinweis* *bezeichnung beschreibung *text preis wert werk hersteller");
}
