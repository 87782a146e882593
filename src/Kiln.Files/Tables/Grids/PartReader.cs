using System.IO.Compression;
using System.Xml;

namespace Kiln.Files;

/// <summary>Reads an XML part of a workbook, and refuses a huge cell while only a little of it is in memory.</summary>
internal sealed class PartReader : IDisposable
{
    /// <summary>Far more than the 32,767 characters of a full cell take, with all their formatting.</summary>
    public const int MaxCellBytes = 2 << 20;

    private readonly RationedStream stream;
    private int? cellDepth;

    /// <param name="entry">The part.</param>
    /// <param name="place">Where reading has got to, for a refusal.</param>
    public PartReader(ZipArchiveEntry entry, Func<CellPlace> place)
    {
        stream = new(entry.Open(), place);
        Xml = XmlReader.Create(stream);
    }

    public XmlReader Xml { get; }

    public bool Read()
    {
        if (!Xml.Read()) return false;
        if (Xml.NodeType != XmlNodeType.Element || Xml.Depth > cellDepth) return true;

        // All the pieces of one cell, or of one shared text, count together.
        cellDepth = Xml.LocalName is "c" or "si" ? Xml.Depth : null;
        stream.Renew();
        return true;
    }

    public void Dispose()
    {
        Xml.Dispose();
        stream.Dispose();
    }

    /// <summary>Gives up to <see cref="MaxCellBytes"/> between two renewals.</summary>
    private sealed class RationedStream(Stream inner, Func<CellPlace> place) : Stream
    {
        private int taken;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public void Renew() => taken = 0;

        public override int Read(byte[] buffer, int offset, int count)
        {
            var length = inner.Read(buffer, offset, count);
            taken += length;
            return taken <= MaxCellBytes ? length : throw new InputException(place().ToString(),
                $"A cell holds more than {MaxCellBytes >> 20} MB, which is the limit. Shorten it, or remove its column.");
        }

        public override void Flush() => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            if (disposing) inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
