namespace Kiln.Files;

/// <summary>A date-time as a file gives it: the reading of a clock, and perhaps that clock's offset from UTC.</summary>
internal readonly record struct Moment(DateTime Local, TimeSpan? Offset = null)
{
    /// <summary>
    /// Reads ISO 8601: a date, then perhaps a time after T or a space, then perhaps Z or an offset. It is written out
    /// because a file may hold millions, and the framework's parser also takes forms that depend on the reader's country.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Moment moment)
    {
        moment = default;
        text = text.Trim();
        if (!Digits(ref text, 4, out var year) || !Take(ref text, '-') || !Digits(ref text, 2, out var month)
            || !Take(ref text, '-')
            || !Digits(ref text, 2, out var day) || year is < 2 or > 9998 || month is < 1 or > 12
            || day < 1 || day > DateTime.DaysInMonth(year, month))
        {
            return false;
        }

        var date = new DateTime(year, month, day);
        moment = new(date);
        if (text.IsEmpty) return true;
        if (!(Take(ref text, 'T') || Take(ref text, 't') || Take(ref text, ' ')) || !TimeOfDay(ref text, out var ticks))
            return false;
        moment = new(date.AddTicks(ticks));
        text = text.TrimStart();
        if (text.IsEmpty) return true;
        if (!TryParseOffset(text, out var offset)) return false;
        moment = moment with { Offset = offset };
        return true;
    }

    private static bool TimeOfDay(ref ReadOnlySpan<char> text, out long ticks)
    {
        ticks = 0;
        var second = 0;
        if (!Digits(ref text, 2, out var hour) || !Take(ref text, ':') || !Digits(ref text, 2, out var minute)) return false;
        if (Take(ref text, ':'))
        {
            if (!Digits(ref text, 2, out second)) return false;
            if (Take(ref text, '.') || Take(ref text, ','))
                for (var place = TimeSpan.TicksPerSecond / 10; Digits(ref text, 1, out var digit); place /= 10)
                    ticks += digit * place;
        }

        ticks += ((((hour * 60L) + minute) * 60) + second) * TimeSpan.TicksPerSecond;
        return minute < 60 && second < 60 && ticks <= TimeSpan.TicksPerDay;
    }

    private static bool TryParseOffset(ReadOnlySpan<char> text, out TimeSpan offset)
    {
        offset = TimeSpan.Zero;
        if (text is "Z" or "z") return true;
        var sign = Take(ref text, '+') ? 1 : Take(ref text, '-') ? -1 : 0;
        var minutes = 0;
        if (sign == 0 || !Digits(ref text, 2, out var hours)) return false;
        if ((Take(ref text, ':') || !text.IsEmpty) && !Digits(ref text, 2, out minutes)) return false;
        offset = TimeSpan.FromMinutes(sign * ((hours * 60) + minutes));
        return text.IsEmpty && minutes < 60 && (hours * 60) + minutes <= 14 * 60;
    }

    private static bool Take(ref ReadOnlySpan<char> text, char wanted)
    {
        if (text.IsEmpty || text[0] != wanted) return false;
        text = text[1..];
        return true;
    }

    private static bool Digits(ref ReadOnlySpan<char> text, int count, out int value)
    {
        value = 0;
        if (text.Length < count) return false;
        foreach (var c in text[..count])
        {
            if (!char.IsAsciiDigit(c)) return false;
            value = (value * 10) + c - '0';
        }

        text = text[count..];
        return true;
    }
}
