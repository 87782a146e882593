using System.Globalization;
using System.Text;
using System.Xml;
using Kiln.Explaining;

namespace Kiln.Files;

/// <summary>A Gantt chart as one static SVG image, with the marks of the report's chart.</summary>
internal sealed class SvgChart
{
    private const string Namespace = "http://www.w3.org/2000/svg";
    private const double Width = 1200, Right = 1160, Top = 70, PriceHeight = 50, LetterWidth = 6.4;
    private const int LabelLetters = 32, LegendFamilies = 16;
    private const string Style = """
        text{font:11px system-ui,"Segoe UI",Helvetica,Arial,sans-serif;fill:#1d2733}
        .title{font-size:14px;font-weight:600}.tick{fill:#5b6775;text-anchor:middle}.row{text-anchor:end}
        .grid{fill:#e6e9ed}.closed{fill:#e9ebee}.down{fill:url(#hatch)}.setup{fill:#8b95a1}.late{fill:#b3261e}
        .holiday{fill:#f5e6cc}.waiting{fill-opacity:.45}.started{fill:#1d2733}.now{fill:#a8431a}
        .room{fill-opacity:.35}.pinned{fill:none;stroke:#1d2733;stroke-width:1.5}.price{fill:none;stroke:#1f5fa8;stroke-width:1.5}
        """;

    private readonly XmlWriter xml;
    private readonly Problem problem;
    private readonly PlanOutline plan;
    private readonly List<ResolvedBatch> runs;
    private readonly List<Interval>[] closed;
    private readonly string[] colours;
    private readonly double left;
    private readonly double row;
    private readonly double horizon;

    private SvgChart(XmlWriter xml, Problem problem, Schedule schedule)
    {
        (this.xml, this.problem) = (xml, problem);
        plan = new(problem, schedule);
        runs = plan.Batches;
        var span = plan.Span with { From = 0 };
        closed = [.. problem.Machines.Select(machine => ClosedTimes.Closed(problem, machine, span))];
        colours = Palette.Of(problem);
        left = 28 + (LetterWidth * Math.Clamp(problem.Machines.Max(machine => machine.Id.Length), 8, LabelLetters));
        row = problem.Machines.Count <= 16 ? 34 : 20;
        horizon = span.To > 0 ? (double)span.To : 1;
    }

    private double Bottom => Top + (row * problem.Machines.Count);

    public static void Write(Stream stream, Problem problem, Schedule schedule)
    {
        using var xml = XmlWriter.Create(stream, new() { Encoding = new UTF8Encoding(false), NewLineChars = "\n" });
        new SvgChart(xml, problem, schedule).Draw();
    }

    private void Draw()
    {
        var legendTop = Bottom + (problem.Tariff is null ? 16 : PriceHeight + 32);
        var legend = Legend(legendTop);
        var height = Format(legend.Select(entry => entry.Y).DefaultIfEmpty(legendTop).Max() + 28);
        var placed = Enumerable.Range(0, problem.Jobs.Count).Count(job => plan.EndOf(job) is not null);
        var late = Enumerable.Range(0, problem.Jobs.Count).Count(plan.IsLate);
        var title = FormattableString.Invariant(
            $"Jobs planned: {placed}. Batches: {runs.Count}. Late: {late}. Unscheduled: {problem.Jobs.Count - placed}.");
        Open("svg", ("width", Format(Width)), ("height", height), ("viewBox", $"0 0 {Format(Width)} {height}"), ("role", "img"));
        xml.WriteElementString("title", Namespace, title);
        xml.WriteElementString("style", Namespace, Style.ReplaceLineEndings("\n"));
        Open("pattern", ("id", "hatch"), ("width", "6"), ("height", "6"), ("patternUnits", "userSpaceOnUse"));
        Open("path", ("d", "M0 6L6 0"), ("stroke", "#8b95a1"));
        xml.WriteEndElement();
        xml.WriteEndElement();
        Open("rect", ("width", "100%"), ("height", "100%"), ("fill", "#fff"));
        xml.WriteEndElement();
        Text(16, 24, title, "title");
        DrawFrame();
        var pins = problem.Pinned.Select(pin => (pin.Machine, pin.Start)).ToHashSet();
        foreach (var run in runs) DrawBatch(run, pins.Contains((run.Machine.Id, run.Batch.Start)));
        if (plan.Now is { } now) Box(X((double)now), Top - 3, 1.5, Bottom - Top + 3, "now");
        if (problem.Tariff is { } tariff) DrawPrices(tariff);
        foreach (var (x, y, label, kind, colour) in legend)
        {
            var isThin = kind is "late" or "started" or "waiting";
            Box(x + (kind == "now" ? 10 : 0), y + (isThin ? 4 : 0), kind == "now" ? 1.5 : 14, isThin ? 3 : 11, kind, colour);
            Text(x + 19, y + 10, label);
        }

        xml.WriteEndElement();
    }

    private void DrawFrame()
    {
        foreach (var (index, machine) in problem.Machines.Index())
        {
            var y = Top + (index * row);
            foreach (var stop in closed[index]) DrawStop(stop, y, "closed");
            foreach (var stop in ClosedTimes.Holidays(problem, machine, closed[index])) DrawStop(stop, y, "holiday");
            foreach (var stop in ClosedTimes.Down(machine)) DrawStop(stop, y, "down");
            Box(left, y + row, Right - left, 1, "grid");
            Text(left - 8, y + (row / 2) + 4, Shorten(machine.Id, LabelLetters), "row");
        }

        if (problem.Clock.Start is null) Text(left - 14, Top - 8, problem.Clock.Unit + "s", "row");
        foreach (var (time, label, date) in TimeAxis.Ticks(problem.Clock, horizon))
        {
            Box(X(time), Top - 3, 1, Bottom - Top + 3, "grid");
            Text(X(time), Top - 8, label, "tick");
            if (date is not null) Text(X(time), Top - 22, date, "tick");
        }
    }

    private void DrawStop(Interval stop, double y, string kind)
    {
        var (from, to) = (X((double)stop.From), X((double)stop.To));
        if (to - from > 0.05) Box(from, y + 1, to - from, row - 1, kind);
    }

    private void DrawBatch(ResolvedBatch run, bool pinned)
    {
        var (batch, colour) = (run.Batch, colours[problem.IndexOfFamily(run.Family)]);
        var (x, y, height) = (X((double)batch.Start), Top + (problem.IndexOfMachine(batch.Machine) * row) + 3, row - 5);
        var span = X((double)batch.End) - x;
        var width = span > 4 ? span - 1 : span;
        var fills = BatchFill.Of(problem, run);
        var filled = height * BatchFill.Share(fills);
        var unloaded = run.Completion > batch.End ? $"unloaded at {problem.Clock.Describe(run.Completion)}, " : "";
        Open("g");
        xml.WriteElementString("title", Namespace, Clean(
            $"{batch.Machine}, {problem.Clock.Describe(batch.Start)} to {problem.Clock.Describe(batch.End)}, "
            + $"{unloaded}{(run.IsHistory ? "started, " : "")}{(run.Family is null ? "" : run.Family + ", ")}"
            + $"{string.Join(", ", fills)}: {string.Join(", ", batch.Items?.Select(item => item.ToString()) ?? batch.Jobs)}"));
        if (run.Completion > batch.End)
            Box(x + span, y + (height / 3), X((double)run.Completion) - x - span, height / 3, "waiting", colour);
        if (X((double)run.SetupStart) is var setup && setup < x) Box(setup, y + (height / 3), x - setup, height / 3, "setup");
        if (filled < height) Box(x, y, width, height - filled, "room", colour);
        Box(x, y + height - filled, width, filled, null, colour);
        if (plan.EndsLateJob(run)) Box(x, y, width, row > 20 ? 3 : 2, "late");
        if (run.IsHistory) Box(x, y + height - 2, width, 2, "started");
        if (pinned) Box(x, y, width, height, "pinned");
        var letters = (int)((width - 6) / LetterWidth);
        if (letters >= 4) Text(x + 4, y + (height / 2) + 4.5, Shorten(run.Family ?? string.Join(", ", batch.Jobs), letters));
        xml.WriteEndElement();
    }

    /// <summary>Draws the price at each pixel, so a tariff that repeats a million times costs no more than a flat one.</summary>
    private void DrawPrices(Tariff tariff)
    {
        var (starts, pixels) = (tariff.Prices.Select(rate => (double)rate.From).ToArray(), (int)(Right - left));
        var prices = Enumerable.Range(0, pixels).Select(pixel => PriceAt((pixel + 0.5) * horizon / pixels)).ToArray();
        var (low, high, top) = (Math.Min(0, prices.Min()), Math.Max(0, prices.Max()), Bottom + 14);
        var path = new StringBuilder($"M{Format(left)} {Format(Y(prices[0]))}");
        for (var i = 1; i < pixels; i++)
            if (prices[i] != prices[i - 1]) path.Append('H').Append(Format(left + i)).Append('V').Append(Format(Y(prices[i])));
        Box(left, Y(0), Right - left, 1, "grid");
        Open("path", ("class", "price"), ("d", $"{path}H{Format(Right)}"));
        xml.WriteEndElement();
        Text(left - 8, top + 4, Wording.Number(Math.Round(high, 4)), "row");
        Text(left - 8, top + (PriceHeight / 2) + 4, "per kWh", "row");
        Text(left - 8, top + PriceHeight + 4, Wording.Number(Math.Round(low, 4)), "row");

        double Y(decimal price) => top + (PriceHeight * (high == low ? 1 : (double)((high - price) / (high - low))));

        decimal PriceAt(double time)
        {
            if ((double?)tariff.RepeatEvery is { } period) time -= period * Math.Floor((time - starts[0]) / period);
            var found = Array.BinarySearch(starts, time);
            return tariff.Prices[Math.Max(0, found >= 0 ? found : ~found - 1)].Price;
        }
    }

    private List<(double X, double Y, string Label, string? Kind, string? Colour)> Legend(double y)
    {
        var (entries, x) = (new List<(double, double, string, string?, string?)>(), left);
        var families = runs.Select(run => run.Family).Distinct().OrderBy(problem.IndexOfFamily).ToList();
        if (families is not [null] && families.Count <= LegendFamilies)
            foreach (var id in families)
                Add(true, Shorten(id ?? "No family", LabelLetters), null, colours[problem.IndexOfFamily(id)]);
        Add(runs.Count > 0, "Pale: unused room", "room", colours[0]);
        Add(runs.Exists(plan.EndsLateJob), "Has late jobs", "late");
        Add(runs.Any(run => run.SetupStart < run.Batch.Start), "Setup", "setup");
        Add(problem.Machines.Any(machine => machine.Downtime.Count > 0), "Down", "down");
        Add(closed.Any(stops => stops.Count > 0), "Unavailable", "closed");
        Add(problem.Machines.Zip(closed).Any(each => ClosedTimes.Holidays(problem, each.First, each.Second).Count > 0), "Holiday",
            "holiday");
        Add(runs.Exists(run => run.Completion > run.Batch.End), "Waits to be unloaded", "waiting", colours[0]);
        Add(runs.Exists(run => run.IsHistory), "Started", "started");
        Add(plan.Now is not null, "Now", "now");
        Add(problem.Pinned.Count > 0, "Pinned", "pinned");
        return entries;

        void Add(bool used, string label, string? kind, string? colour = null)
        {
            if (!used) return;
            var width = 34 + (label.Length * LetterWidth);
            if (x + width > Width) (x, y) = (left, y + 18);
            entries.Add((x, y, label, kind, colour));
            x += width;
        }
    }

    private double X(double time) => left + ((Right - left) * Math.Clamp(time / horizon, 0, 1));

    private void Box(double x, double y, double width, double height, string? kind, string? colour = null)
    {
        Open("rect", ("x", Format(x)), ("y", Format(y)), ("width", Format(Math.Max(0.1, width))), ("height", Format(height)),
            ("class", kind), ("fill", colour));
        xml.WriteEndElement();
    }

    private void Text(double x, double y, string text, string? kind = null)
    {
        Open("text", ("x", Format(x)), ("y", Format(y)), ("class", kind));
        xml.WriteString(Clean(text));
        xml.WriteEndElement();
    }

    private void Open(string element, params ReadOnlySpan<(string Name, string? Value)> attributes)
    {
        xml.WriteStartElement(element, Namespace);
        foreach (var (name, value) in attributes)
            if (value is not null) xml.WriteAttributeString(name, value);
    }

    private static string Format(double value) => Math.Round(value, 2).ToString(CultureInfo.InvariantCulture);

    private static string Shorten(string text, int letters) =>
        text.Length <= letters ? text : text[..(letters - (char.IsLowSurrogate(text[letters - 1]) ? 2 : 1))] + "…";

    /// <summary>XML has no way to write control characters, half a surrogate pair or the two non-characters.</summary>
    private static string Clean(string text) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(Wording.Printable(text)))
            .Replace('\ufffe', '\ufffd').Replace('\uffff', '\ufffd');
}
