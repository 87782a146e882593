using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace Kiln.Literature.Charts;

/// <summary>Our version of one of a paper's figures.</summary>
/// <param name="Name">Its file's name without the extension, after the paper's number, such as <c>figure-4-s1</c>.</param>
/// <param name="Title">What it shows.</param>
internal abstract record Chart(string Name, string Title)
{
    /// <summary>One line under the title, with what a reader must know.</summary>
    public string Note { get; init; } = "";

    public required string XTitle { get; init; }

    public string YTitle { get; init; } = "";

    public string FileName => $"{Name}.svg";

    protected virtual int Width => 800;

    protected virtual int Height => 480;

    public string Svg()
    {
        var model = new PlotModel
        {
            Title = Title,
            Subtitle = Note,
            TitleFontSize = 15,
            SubtitleFontSize = 12,
            Background = OxyColors.White,
            DefaultFont = "Helvetica, Arial, sans-serif",
            Culture = CultureInfo.InvariantCulture,
            Padding = new(12),
        };
        Draw(model);
        return SvgExporter.ExportToString(model, Width, Height, isDocument: true, new TextEstimator());
    }

    protected static LinearAxis Axis(AxisPosition position, string title) => new()
    {
        Position = position,
        Title = title,
        AxisTitleDistance = 10,
        StringFormat = "#,0.###",
        MinorTickSize = 0,
        MinimumPadding = 0.04,
        MaximumPadding = 0.04,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.Parse("#e6e6e6"),
    };

    protected abstract void Draw(PlotModel model);
}
