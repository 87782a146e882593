using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Kiln.Literature.Charts;

/// <summary>A stretch of time in a row. The bars of one group share a colour, and a group with a name is in the legend.</summary>
internal sealed record GanttBar(string Row, double From, double To, string Label = "", string Group = "");

/// <summary>Bars along a time axis. The rows are listed from the top down.</summary>
internal sealed record GanttChart(string Name, string Title, IReadOnlyList<string> Rows, IReadOnlyList<GanttBar> Bars)
    : Chart(Name, Title)
{
    private const double HalfBar = 0.35;

    /// <summary>Light enough for black labels.</summary>
    private static readonly string[] Colours =
        ["#8ec1e6", "#f6b26b", "#93d19b", "#e6a8cf", "#f7ec8a", "#c9c9c9", "#e58a82", "#b3a5e0"];

    protected override int Width => 1_000;

    protected override int Height => 150 + (40 * Rows.Count);

    protected override void Draw(PlotModel model)
    {
        var rows =
            new CategoryAxis { Position = AxisPosition.Left, StartPosition = 1, EndPosition = 0, TickStyle = TickStyle.None };
        rows.Labels.AddRange(Rows);
        rows.Minimum = -0.5;
        rows.Maximum = Rows.Count - 0.5;
        var time = Axis(AxisPosition.Bottom, XTitle);
        if (Bars.All(bar => bar.From >= 0)) time.Minimum = 0;
        model.Axes.Add(rows);
        model.Axes.Add(time);
        model.Legends.Add(new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.RightTop });
        foreach (var (index, group) in Bars.GroupBy(bar => bar.Group).OrderBy(group => group.Key, StringComparer.Ordinal).Index())
        {
            var series = new RectangleBarSeries
            {
                Title = group.Key,
                FillColor = OxyColor.Parse(Colours[index % Colours.Length]),
                StrokeThickness = 0.5,
                LabelFormatString = "{4}",
                FontSize = 11,
            };
            foreach (var bar in group)
            {
                var row = rows.Labels.IndexOf(bar.Row);
                series.Items.Add(new(bar.From, row - HalfBar, bar.To, row + HalfBar) { Title = bar.Label });
            }

            model.Series.Add(series);
        }
    }
}
