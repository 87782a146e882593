using System.Xml.Linq;
using Kiln.Literature.Charts;
using Kiln.Literature.Studies;
using Kiln.Literature.Tests.Tardiness;

namespace Kiln.Literature.Tests.Studies;

internal static class StudyRuns
{
    /// <summary>One run of each trial, with levels written as <c>factor=level</c> and spaces between them.</summary>
    public static StudyReport Run(string study, string levels, int sample, params string[] methods)
    {
        var options = new StudyOptions
        {
            Catalog = Example.Catalog,
            Levels = levels.Split(' ').Select(level => level.Split('=')).ToDictionary(parts => parts[0], parts => parts[1]),
            Sample = sample,
            Runs = 1,
            Methods = methods,
            Threads = 1,
        };
        using var journal = new Journal(new MemoryStream());
        var runner = new StudyRunner(Research.FindStudy(study), options, journal);
        while (runner.Open.Count > 0) runner.Run(null, default);
        return runner.Report();
    }

    /// <summary>The texts in a chart's SVG, which must be well formed.</summary>
    public static List<string> Texts(Chart chart) =>
        [.. XDocument.Parse(chart.Svg()).Descendants().Where(element => element.Name.LocalName == "text")
            .Select(text => text.Value)];
}
