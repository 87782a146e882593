using System.Text;
using System.Text.Json;
using Kiln.Server.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Kiln.Server.Api;

/// <summary>A plant.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Name">Its name, which no other has.</param>
/// <param name="Saved">When it was last stored.</param>
/// <param name="Settings">The object that was stored with it.</param>
/// <param name="Plan">The run that its next export replans from.</param>
/// <param name="Point">Where that run is a front, the point that was chosen, if any.</param>
internal sealed record PlantReply(string Id, string Name, DateTimeOffset Saved, RawJson Settings, RunReply? Plan, int? Point);

internal sealed record PlantFileReply(string Part, string Name, byte[] Content);

/// <summary>Keeping named plants, and choosing their plans.</summary>
internal static class PlantRoutes
{
    private const int LongestSettings = 1 << 20;

    private static readonly Option Name = new("name", typeof(string), "The plant's name, which no other may have.");
    private static readonly Option Settings = new("settings", typeof(string), "A JSON object to keep with it.");
    private static readonly Option RunId = new("run", typeof(string), "The id of a run that has a plan.");

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/plants", List).Describe("listPlants", "Lists the plants, the last saved first.");
        api.MapPost("/plants", (HttpRequest request, PlantStore store, ServiceOptions options) =>
                Save(Guid.CreateVersion7().ToString("N"), request, store, options))
            .Describe("addPlant", "Stores a plant with its files.", Name, Settings).TakesForm();
        api.MapGet("/plants/{id}", Get).Describe("getPlant", "A plant, with the run that is its plan.");
        api.MapPut("/plants/{id}", Replace)
            .Describe("replacePlant", "Replaces a plant's name, settings and files.", Name, Settings).TakesForm();
        api.MapDelete("/plants/{id}", Delete).Describe("deletePlant", "Deletes a plant. Its runs stay.");
        api.MapGet("/plants/{id}/files", Files).Describe("getPlantFiles", "A plant's files, in Base64.");
        api.MapPost("/plants/{id}/plan", Adopt).Describe("adoptPlan", "Makes a run the plant's plan.", RunId, Option.Point);
    }

    private static async Task<List<PlantReply>> List(PlantStore store)
    {
        var replies = new List<PlantReply>();
        foreach (var plant in await store.All()) replies.Add(await Reply(plant, store));
        return replies;
    }

    private static async Task<PlantReply> Get(string id, PlantStore store) => await Reply(await Find(id, store), store);

    private static async Task<PlantReply> Replace(string id, HttpRequest request, PlantStore store, ServiceOptions options) =>
        await Save((await Find(id, store)).Id, request, store, options);

    private static async Task<NoContent> Delete(string id, PlantStore store) =>
        await store.Delete(id) ? TypedResults.NoContent() : throw Refusal.NoPlant();

    private static async Task<List<PlantFileReply>> Files(string id, PlantStore store) =>
        (await store.Files((await Find(id, store)).Id))
            .ConvertAll(file => new PlantFileReply(file.Part, file.Name, file.Content));

    private static async Task<PlantReply> Save(string id, HttpRequest request, PlantStore store, ServiceOptions options)
    {
        var upload = await Upload.Read(request, options);
        var given = upload.Arguments;
        var name = given.Name(Name.Name, isRequired: true);
        var settings = given.Text(Settings.Name) ?? "{}";
        if (settings.Length > LongestSettings || !IsObject(settings))
            given.Refuse(Settings.Name, $"Give a JSON object of at most {Wording.Number(LongestSettings)} characters.");
        given.Require();

        var plant = new Plant { Id = id, Name = name!, Settings = settings };
        var files = upload.Parts.Select((part, position) => new PlantFile
        {
            PlantId = id,
            Position = position,
            Part = part.Part,
            Name = part.File.Name,
            Content = part.File.Content,
        });
        return await store.Save(plant, files)
            ? await Reply(plant, store)
            : throw new Refusal(409, $"Another plant is called {Wording.Quote(plant.Name)}. Open it, or choose another name.");
    }

    private static async Task<PlantReply> Adopt(string id, HttpRequest request, PlantStore store, RunStore runs)
    {
        var plant = await Find(id, store);
        var given = new Arguments(request);
        var run = given.Text(RunId.Name) is { } runId && Run.IsId(runId) ? await runs.Find(runId) : null;
        if (run is not { Revision: > 0, Question: null })
            throw new InputException(RunId.Name, "Give the id of a run that has a plan.");
        var point = given.Number(Option.Point.Name, 0, (run.Points ?? 1) - 1);
        given.Require();
        await store.Adopt(id, run.Id, run.IsFront ? point : null);
        return await Reply(plant, store);
    }

    private static async Task<Plant> Find(string id, PlantStore store) => await store.Find(id) ?? throw Refusal.NoPlant();

    private static async Task<PlantReply> Reply(Plant plant, PlantStore store)
    {
        var plan = await store.Plan(plant.Id);
        return new(
            plant.Id, plant.Name, RunReply.Instant(plant.Saved), new(Encoding.UTF8.GetBytes(plant.Settings)),
            plan is null ? null : RunReply.Of(plan), plan?.Point);
    }

    private static bool IsObject(string json)
    {
        try
        {
            return JsonElement.Parse(json).ValueKind == JsonValueKind.Object;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
