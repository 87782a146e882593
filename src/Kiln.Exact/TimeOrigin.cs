namespace Kiln.Exact;

/// <summary>Models count time from the first moment that matters, so that times since 1970 give a solver small numbers.</summary>
internal static class TimeOrigin
{
    /// <summary>A time, in ticks and on a step, before which no batch starts.</summary>
    public static long Of(Instance x)
    {
        var firstOpening = x.Calendar.SelectMany(calendar => calendar.From.Take(1)).DefaultIfEmpty().Min();
        var firstStart = Math.Max(firstOpening, x.Release.DefaultIfEmpty().Min());
        return x.Pins.Select(pin => pin.Start).Append(firstStart).Min();
    }
}
