using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using System.Text;

namespace Kiln.Exact.Native;

/// <summary>
/// A function that a library calls, and where the library keeps its address, as an offset from its own address.
/// </summary>
internal readonly record struct Import(string Name, long Offset);

/// <summary>Reads the imported functions from the file of a 64-bit native library for Linux, Windows or macOS.</summary>
internal static class ImportTable
{
    private const int PointerBytes = 8;

    /// <summary>Empty for a file of any other format.</summary>
    public static IEnumerable<Import> Of(byte[] file) => file switch
    {
        [0x7F, (byte)'E', (byte)'L', (byte)'F', 2, 1, ..] => OfElf(file),
        [(byte)'M', (byte)'Z', ..] => OfPortableExecutable(file),
        [0xCF, 0xFA, 0xED, 0xFE, ..] => OfMachO(file),
        _ => [],
    };

    // The section .rela.plt has an entry for each function. It links to the symbols, and those link to their names.
    private static IEnumerable<Import> OfElf(byte[] file)
    {
        const int sectionBytes = 64;
        const int entryBytes = 24;
        const int symbolBytes = 24;
        var sections = Read<long>(file, 0x28);
        var sectionNames = Content(Section(Read<ushort>(file, 0x3E)));
        for (var index = 0; index < Read<ushort>(file, 0x3C); index++)
        {
            var section = Section(index);
            if (Text(file, sectionNames + Read<uint>(file, section)) != ".rela.plt") continue;
            var symbols = Linked(section);
            var end = Content(section) + Read<long>(file, section + 32);
            for (var entry = Content(section); entry < end; entry += entryBytes)
            {
                var symbol = Content(symbols) + (symbolBytes * Read<uint>(file, entry + 12));
                yield return new(Text(file, Content(Linked(symbols)) + Read<uint>(file, symbol)), Read<long>(file, entry));
            }
        }

        long Section(long index) => sections + (sectionBytes * index);

        long Content(long section) => Read<long>(file, section + 24);

        long Linked(long section) => Section(Read<uint>(file, section + 40));
    }

    // Each imported library has a list of names, and a list of addresses in the same order.
    private static IEnumerable<Import> OfPortableExecutable(byte[] file)
    {
        const int libraryBytes = 20;
        const int hintBytes = 2;
        using var stream = new MemoryStream(file);
        var headers = new PEHeaders(stream);
        if (headers.PEHeader is not { Magic: PEMagic.PE32Plus } header) yield break;
        var first = InFile(header.ImportTableDirectory.RelativeVirtualAddress);
        for (var library = first; Read<int>(file, library) is not 0 and var names; library += libraryBytes)
        {
            var addresses = Read<int>(file, library + 16);
            for (var at = 0; Read<long>(file, InFile(names) + at) is not 0 and var name; at += PointerBytes)
            {
                // A negative entry imports by number, and has no name.
                if (name > 0) yield return new(Text(file, InFile((int)name) + hintBytes), addresses + at);
            }
        }

        long InFile(int address)
        {
            var section = headers.SectionHeaders[headers.GetContainingSectionIndex(address)];
            return address - section.VirtualAddress + section.PointerToRawData;
        }
    }

    // The section __la_symbol_ptr holds the addresses. The table of indirect symbols says which symbol each belongs to.
    private static IEnumerable<Import> OfMachO(byte[] file)
    {
        const int headerBytes = 32;
        const int segmentBytes = 72;
        const int sectionBytes = 80;
        const int symbolBytes = 16;
        const uint symbolsCommand = 0x2;
        const uint indirectSymbolsCommand = 0xB;
        const uint segmentCommand = 0x19;
        List<long> commands = [headerBytes];
        while (commands.Count < Read<uint>(file, 16)) commands.Add(commands[^1] + Read<uint>(file, commands[^1] + 4));
        var byKind = commands.ToLookup(command => Read<uint>(file, command));
        return from symbols in byKind[symbolsCommand]
               from indirect in byKind[indirectSymbolsCommand]
               from segment in byKind[segmentCommand]
               from index in Enumerable.Range(0, Read<int>(file, segment + 64))
               let section = segment + segmentBytes + (sectionBytes * index)
               where Text(file, section) == "__la_symbol_ptr"
               from slot in Enumerable.Range(0, (int)Read<long>(file, section + 40) / PointerBytes)
               let entry = Read<uint>(file, indirect + 56) + (sizeof(uint) * (Read<uint>(file, section + 68) + slot))
               let symbol = Read<uint>(file, symbols + 8) + (symbolBytes * Read<uint>(file, entry))
               let name = Text(file, Read<uint>(file, symbols + 16) + Read<uint>(file, symbol))
               select new Import(name[1..], Read<long>(file, section + 32) + (PointerBytes * slot));
    }

    private static T Read<T>(byte[] file, long at)
        where T : struct => MemoryMarshal.Read<T>(file.AsSpan((int)at));

    private static string Text(byte[] file, long at) =>
        Encoding.ASCII.GetString(file, (int)at, file.AsSpan((int)at).IndexOf((byte)0));
}
