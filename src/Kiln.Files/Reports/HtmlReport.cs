using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Kiln.Files;

/// <summary>One HTML file that holds its script, its styles and its data, and may load nothing else.</summary>
internal static class HtmlReport
{
    private const int PicturedJobs = 2_000;

    public static void Write(Stream stream, Problem problem, SolveResult result, ReportHeading? heading = null) =>
        Write(stream, heading?.Title, heading?.Point is { } point ? $"Plan {point}" : "Plan", Picture(problem, result.Schedule),
            json => PlanView.Write(json, problem, result.Schedule, result.Baseline, result.Warnings, heading));

    public static void Write(
        Stream stream, Problem problem, Front front, IReadOnlyList<string>? warnings = null, ReportHeading? heading = null) =>
        Write(stream, heading?.Title, "Trade-off", "", json => PlanView.Write(json, problem, front, warnings, heading));

    private static void Write(Stream stream, string? name, string kind, string picture, Action<Utf8JsonWriter> writeView)
    {
        var title = WebUtility.HtmlEncode(string.IsNullOrEmpty(name) ? kind : $"{Wording.Printable(name)} · {kind}");
        var script = ReportAssets.Bundle("report.js");
        var style = ReportAssets.Text("base.css") + ReportAssets.Text("plan.css") + ReportAssets.Text("print.css");
        var policy = $"default-src 'none'; img-src data:; script-src '{Hash(script)}'; style-src '{Hash(style)}'";
        stream.Write(Encoding.UTF8.GetBytes($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <title>{title} · Kiln</title>
            <style>{style}</style>
            </head>
            <body>
            <header class="masthead"><span class="brand">Kiln</span><h1>{title}</h1></header>
            <main id="report">
            <noscript><p class="notice">For the whole report,
                open this file in a browser that runs scripts.</p>{picture}</noscript>
            </main>
            <script type="application/json" id="view">
            """));

        // The default encoder escapes "<", so no text of the user's can end the element.
        using (var json = new Utf8JsonWriter(stream)) writeView(json);
        stream.Write(Encoding.UTF8.GetBytes($"</script>\n<script type=\"module\">{script}</script>\n</body>\n</html>\n"));
    }

    /// <summary>The chart for previews in mail programs and on phones, which run no script.</summary>
    private static string Picture(Problem problem, Schedule schedule)
    {
        if (problem.Jobs.Count + problem.Machines.Count > PicturedJobs) return "";
        using var svg = new MemoryStream();
        SvgChart.Write(svg, problem, schedule);
        return $"<img alt=\"Gantt chart\" src=\"data:image/svg+xml;base64,{Convert.ToBase64String(svg.ToArray())}\">";
    }

    private static string Hash(string text) => "sha256-" + Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
