using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Kiln.Literature.Charts;

/// <summary>A value at a point of a grid of whole numbers. A marked cell shows its value in brackets.</summary>
internal sealed record HeatCell(int X, int Y, double Value, bool IsMarked = false);

/// <summary>A grid of cells that show their values: the lower, the lighter.</summary>
internal sealed record HeatMap(string Name, string Title, IReadOnlyList<HeatCell> Cells) : Chart(Name, Title)
{
    private static readonly OxyColor Darkest = OxyColor.Parse("#e8743b");

    protected override int Height => 560;

    protected override void Draw(PlotModel model)
    {
        model.Axes.Add(GridAxis(AxisPosition.Bottom, XTitle));
        model.Axes.Add(GridAxis(AxisPosition.Left, YTitle));
        var series = new RectangleBarSeries { StrokeColor = OxyColors.White, LabelFormatString = "{4}" };
        foreach (var cell in Cells)
        {
            // Shades go by rank, or a few very bad cells would leave all the others alike.
            var rank = Cells.Count(other => other.Value < cell.Value) / (double)Cells.Count;
            var text = cell.Value.ToString("F2", CultureInfo.InvariantCulture);
            series.Items.Add(new(cell.X - 0.5, cell.Y - 0.5, cell.X + 0.5, cell.Y + 0.5)
            {
                Color = OxyColor.Interpolate(OxyColors.White, Darkest, rank),
                Title = cell.IsMarked ? $"[{text}]" : text,
            });
        }

        model.Series.Add(series);
    }

    private static LinearAxis GridAxis(AxisPosition position, string title)
    {
        var axis = Axis(position, title);
        axis.MajorStep = 1;
        axis.MinimumPadding = 0;
        axis.MaximumPadding = 0;
        axis.MajorGridlineStyle = LineStyle.None;
        return axis;
    }
}
