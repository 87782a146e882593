using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Kiln.Literature.Charts;

/// <summary>Points that are joined in their order.</summary>
internal sealed record ChartLine(string Label, IReadOnlyList<(double X, double Y)> Points);

/// <summary>Curves or fronts.</summary>
internal sealed record LineChart(string Name, string Title, IReadOnlyList<ChartLine> Lines) : Chart(Name, Title)
{
    /// <summary>From Okabe and Ito's colours, which colour-blind readers can tell apart.</summary>
    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000"];

    private static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond, MarkerType.Cross];

    public bool ShowsMarkers { get; init; } = true;

    public bool StartsAtZero { get; init; }

    /// <summary>Whether the lines are stages of one thing, and so run from light to dark.</summary>
    public bool IsProgression { get; init; }

    protected override void Draw(PlotModel model)
    {
        var vertical = Axis(AxisPosition.Left, YTitle);
        if (StartsAtZero) vertical.Minimum = 0;
        model.Axes.Add(vertical);
        model.Axes.Add(Axis(AxisPosition.Bottom, XTitle));
        model.Legends.Add(new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.RightTop });
        var shades = OxyPalettes.Viridis(Lines.Count + 1).Colors;
        foreach (var (index, line) in Lines.Index())
        {
            var colour = IsProgression ? shades[Lines.Count - 1 - index] : OxyColor.Parse(Colours[index % Colours.Length]);
            var series = new LineSeries
            {
                Title = line.Label,
                Color = colour,
                StrokeThickness = 1.5,
                MarkerType = ShowsMarkers ? Markers[IsProgression ? 0 : index % Markers.Length] : MarkerType.None,
                MarkerSize = 4,

                // Hollow markers stay visible where two lines share a point.
                MarkerFill = OxyColors.Transparent,
                MarkerStroke = colour,
                MarkerStrokeThickness = 1.5,
            };
            series.Points.AddRange(line.Points.Select(point => new DataPoint(point.X, point.Y)));
            model.Series.Add(series);
        }
    }
}
