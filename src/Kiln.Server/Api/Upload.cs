using System.Text;
using Kiln.Files;
using Kiln.Server.Edits;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Kiln.Server.Api;

/// <summary>The files and options of a request, all in memory. A file's name is a label, and never becomes a path.</summary>
internal sealed class Upload(Arguments arguments, bool isForm)
{
    private const int MostParts = 500;

    private static readonly string[] SideParts =
    [
        .. Option.FileParts, "previous", "schedule", ProblemEdits.Part, QuestionRoutes.LogPart, QuestionRoutes.OtherProblemPart,
        QuestionRoutes.OtherEditsPart,
    ];

    private readonly List<(string Part, NamedContent File)> parts = [];

    public Arguments Arguments => arguments;

    public bool IsForm => isForm;

    public IReadOnlyList<(string Part, NamedContent File)> Parts => parts;

    /// <summary>The files that make up the problem.</summary>
    public IReadOnlyList<NamedContent> Files =>
        [.. parts.Where(part => !SideParts.Contains(part.Part, StringComparer.OrdinalIgnoreCase)).Select(part => part.File)];

    /// <summary>The names and contents of all files, as they were sent.</summary>
    public IEnumerable<byte[]> Contents =>
        parts.SelectMany(part => new[] { Encoding.UTF8.GetBytes($"{part.Part} {part.File.Name}"), part.File.Content });

    public static async Task<Upload> Read(HttpRequest request, ServiceOptions options)
    {
        var upload = request.ContentType?.StartsWith("multipart/form-data", StringComparison.OrdinalIgnoreCase) == true
            ? await ReadForm(request, options)
            : await ReadBody(request);
        if (upload.Files.Count == 0)
            upload.Arguments.Refuse("", "No problem was sent. Send it as a JSON body, or upload its files in a form.");
        return upload;
    }

    /// <summary>The file in one of the parts that do not belong to the problem's own files.</summary>
    public NamedContent? Side(string part)
    {
        var found = Sides(part).ToList();
        if (found.Count > 1) arguments.Refuse(part, "More than one file is sent in this part. Keep one.");
        return found.Count == 0 ? null : found[0];
    }

    /// <summary>All the files in such a part.</summary>
    public IEnumerable<NamedContent> Sides(string part) =>
        parts.Where(other => other.Part.Equals(part, StringComparison.OrdinalIgnoreCase)).Select(other => other.File);

    private static async Task<Upload> ReadBody(HttpRequest request)
    {
        var upload = new Upload(new(request), isForm: false);
        var content = await ReadAll(request.Body);
        var extension = request.ContentType?.Split(';')[0].Trim().ToLowerInvariant() switch
        {
            "text/csv" or "text/tab-separated-values" => ".csv",
            "application/vnd.ms-excel" => ".xls",
            _ => content is [(byte)'P', (byte)'K', ..] ? ".xlsx" : ".json",
        };
        if (content.Length > 0)
            upload.parts.Add(("problem", new((extension == ".csv" ? "jobs" : "problem") + extension, content)));
        return upload;
    }

    private static async Task<Upload> ReadForm(HttpRequest request, ServiceOptions options)
    {
        var most = (int)options.MaxBodyBytes;
        var limits = new FormOptions
        {
            MemoryBufferThreshold = most,
            MultipartBodyLengthLimit = most,
            ValueLengthLimit = most,
            ValueCountLimit = MostParts
        };
        IFormCollection form;
        try
        {
            form = await request.ReadFormAsync(limits, request.HttpContext.RequestAborted);
        }
        catch (IOException fault) when (fault is not BadHttpRequestException)
        {
            throw new InvalidDataException("It ends before its last boundary.", fault);
        }

        // A script may put a document into a plain field.
        var documents = form.Where(field => field.Key is "problem" or "schedule").ToList();
        var upload = new Upload(new(request, form.Where(field => field.Key is not ("problem" or "schedule"))), isForm: true);
        foreach (var (name, text) in documents)
            upload.parts.Add((name, new(name + ".json", Encoding.UTF8.GetBytes(text.ToString()))));
        foreach (var file in form.Files)
        {
            await using var stream = file.OpenReadStream();
            var name = Wording.Printable(file.FileName[(file.FileName.LastIndexOfAny(['/', '\\']) + 1)..]);
            upload.parts.Add(
                (file.Name.ToLowerInvariant(), new(name is "" or "blob" ? file.Name + ".json" : name, await ReadAll(stream))));
        }

        return upload;
    }

    private static async Task<byte[]> ReadAll(Stream stream)
    {
        using var buffer = new MemoryStream();
        await stream.CopyToAsync(buffer);
        return buffer.ToArray();
    }
}
