using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Kiln.Server.Edits;

/// <summary>
/// A change that a planner makes to a problem. It names things by id, and gives values as the problem's JSON does, so it also
/// fits the next export. The page keeps further fields in it, which are ignored here.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(MachineEdit), "machine")]
[JsonDerivedType(typeof(DowntimeEdit), "down")]
[JsonDerivedType(typeof(HolidayEdit), "holiday")]
[JsonDerivedType(typeof(JobEdit), "job")]
[JsonDerivedType(typeof(PinEdit), "pin")]
[JsonDerivedType(typeof(UnpinEdit), "unpin")]
[JsonDerivedType(typeof(StartedEdit), "started")]
internal abstract record Edit
{
    public abstract void Apply(JsonObject problem);

    protected static JsonArray ListOf(JsonNode owner, string field) => (owner[field] ??= new JsonArray()).AsArray();

    protected static JsonNode? FindMachine(JsonObject problem, string id) =>
        ListOf(problem, "machines").FirstOrDefault(machine => (string?)machine!["id"] == id);

    protected static InputException NoMachine(string id) =>
        new($"Machine {Wording.Quote(id)}", "The problem has no such machine. Take back the change to it.");

    protected static JsonObject Period(JsonNode from, JsonNode to) =>
        new() { ["from"] = from.DeepClone(), ["to"] = to.DeepClone() };
}

/// <summary>Sets fields of a machine; null takes one out. Where the problem lacks the machine, a new one is added.</summary>
internal sealed record MachineEdit(string Id, JsonObject Set, bool IsNew = false) : Edit
{
    public override void Apply(JsonObject problem)
    {
        var machine = FindMachine(problem, Id);
        if (machine is null)
        {
            machine = IsNew ? new JsonObject { ["id"] = Id } : throw NoMachine(Id);
            ListOf(problem, "machines").Add(machine);
        }

        foreach (var (field, value) in Set.Where(entry => entry.Key != "id"))
        {
            if (value is null) machine.AsObject().Remove(field);
            else machine[field] = value.DeepClone();
        }
    }
}

internal sealed record DowntimeEdit(string Machine, JsonNode From, JsonNode To) : Edit
{
    public override void Apply(JsonObject problem) =>
        ListOf(FindMachine(problem, Machine) ?? throw NoMachine(Machine), "downtime").Add(Period(From, To));
}

internal sealed record HolidayEdit(JsonNode From, JsonNode To) : Edit
{
    public override void Apply(JsonObject problem) => ListOf(problem, "holidays").Add(Period(From, To));
}

internal sealed record JobEdit(JsonObject Job) : Edit
{
    public override void Apply(JsonObject problem) => ListOf(problem, "jobs").Add(Job.DeepClone());
}

/// <summary>A job's place in a batch.</summary>
internal sealed record EditedItem(string Job, string? Step = null, int? Part = null, decimal? Size = null);

/// <summary>Takes out every pin that holds one of these items.</summary>
internal record UnpinEdit(IReadOnlyList<EditedItem> Items) : Edit
{
    public override void Apply(JsonObject problem) => ListOf(problem, "pinned").RemoveAll(pin =>
        pin!["jobs"]!.AsArray().Index().Any(job => Items.Any(item => IsItem(item, (string?)job.Item, pin["items"]?[job.Index]))));

    private static bool IsItem(EditedItem item, string? job, JsonNode? pinned) =>
        item.Job == job && ((string?)pinned?["step"] ?? item.Step) == item.Step && (int?)pinned?["part"] == item.Part;
}

/// <summary>Pins these items as one batch, in place of the pins that held them.</summary>
internal sealed record PinEdit(IReadOnlyList<EditedItem> Items, string Machine, JsonNode Start) : UnpinEdit(Items)
{
    public override void Apply(JsonObject problem)
    {
        base.Apply(problem);
        var pin = new JsonObject
        {
            ["machine"] = Machine,
            ["start"] = Start.DeepClone(),
            ["jobs"] = new JsonArray([.. Items.Select(item => (JsonNode)item.Job)]),
        };
        if (Items.Any(item => item is not { Step: null, Part: null })) pin["items"] = ProblemEdits.ToJson(Items);
        ListOf(problem, "pinned").Add(pin);
    }
}

/// <summary>Replaces the list of the batches that have begun.</summary>
internal sealed record StartedEdit(JsonArray Batches) : Edit
{
    public override void Apply(JsonObject problem) => problem["started"] = Batches.DeepClone();
}
