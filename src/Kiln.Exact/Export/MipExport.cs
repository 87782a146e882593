using System.Text;
using Kiln.Dispatching;
using Kiln.Exact.Linear;
using Kiln.Exact.Papers;

namespace Kiln.Exact.Export;

/// <summary>
/// The model of the method <c>mip</c>, for another solver. This is no parameter of the method, so no run can name a path.
/// </summary>
internal sealed class MipExport
{
    /// <exception cref="InputException">No published model takes the problem, or a parameter is wrong.</exception>
    public MipExport(Problem problem, IReadOnlyDictionary<string, string> parameters)
    {
        if (problem.Data.Started is { Count: > 0 })
            throw new InputException("started", "The published models have no past. Export the problem without started batches.");
        var x = new Instance(problem);
        var settings = new Settings(new MipMethod(), parameters);
        if (x.OperationCount == 0) throw new InputException("jobs", "There are no jobs, so there is no model to write.");
        Formulation = PaperModels.Chosen(x, settings).Name;
        var start = LongestFirst.Run(x, bestFit: true, new(null, null, default));
        if (start.Missing > 0)
            throw new InputException("jobs", "Some jobs fit on no machine, so the model has no solution. kiln solve names them.");
        Model = PaperModels.Choose(x, settings, start, ModelUnit.Problem).Build().Model;
    }

    public string Formulation { get; }

    public LinearModel Model { get; }

    /// <summary>Why another solver's optimum of this model may be wrong; null where there is no such reason.</summary>
    public string? Warning => new ScaledModel(Model, 0).SupportsBounds ? null
        : "The model's times or sizes lie so far apart that a solver may report a wrong optimum.";

    /// <summary>Writes the model in the format of the extension, ".lp" or ".mps".</summary>
    public void Write(Stream stream, string extension)
    {
        List<string> comments = [$"Kiln's model {Formulation}. The objective is in the problem's units."];
        if (Model.TimeOrigin != 0) comments.Add($"Times count from {Wording.Number(Model.TimeOrigin)}.");
        var model = new ExportedModel(Model, comments);
        using var writer = new StreamWriter(stream, Encoding.ASCII, leaveOpen: true) { NewLine = "\n" };
        if (extension == ".mps") MpsFormat.Write(model, writer);
        else LpFormat.Write(model, writer);
    }
}
