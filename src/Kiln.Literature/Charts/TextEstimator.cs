using OxyPlot;

namespace Kiln.Literature.Charts;

/// <summary>
/// Tells OxyPlot how much room a text needs; it draws nothing. An SVG is shown in whatever font its viewer has, and OxyPlot's
/// own estimate is too small for the wider ones, which cuts off legends and labels.
/// </summary>
internal sealed class TextEstimator : ClippingRenderContext
{
    private const double LetterWidth = 0.68;
    private const double LineHeight = 1.4;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(text.Length * LetterWidth * fontSize, LineHeight * fontSize);

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin) => throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin) => throw new NotSupportedException();

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize) => throw new NotSupportedException();

    protected override void SetClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    protected override void ResetClip() => throw new NotSupportedException();
}
