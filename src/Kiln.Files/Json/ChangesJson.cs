using System.Text.Json;

namespace Kiln.Files;

/// <summary>The JSON form of what a replan changed.</summary>
internal static class ChangesJson
{
    public const string Name = "changes";

    private static readonly JsonFields Fields = new("a replan's changes", 0, "moved", "repaired", "gain", "frozenJobs");
    private static readonly JsonFields RepairedFields = new("a repaired plan", 1, "objective", "movedJobs", "unscheduledJobs");
    private static readonly JsonFields MoveFields =
        new("a moved job", 3, "job", "fromMachine", "fromStart", "step", "machine", "start");

    public static void Write(Utf8JsonWriter writer, Schedule schedule, TimeFormat times)
    {
        if (schedule.Changes is not { } changes) return;
        writer.WriteStartObject(Name);
        if (changes.Repaired is { } repaired)
        {
            writer.WriteStartObject("repaired");
            writer.Number("objective", repaired.Objective);
            writer.WriteNumber("movedJobs", repaired.MovedJobs);
            writer.WriteNumber("unscheduledJobs", repaired.UnscheduledJobs);
            writer.WriteEndObject();

            // The objectives of plans that place different jobs cannot be compared.
            if (repaired.UnscheduledJobs == schedule.Unscheduled.Count)
                writer.Number("gain", repaired.Objective - schedule.Objective);
        }

        writer.Number("frozenJobs", changes.FrozenJobs, unless: 0);
        writer.Rows("moved", changes.Moved, (row, move) =>
        {
            row.Text("job", move.Job);
            row.Text("step", move.Step);
            row.Text("fromMachine", move.FromMachine);
            row.Time("fromStart", times, move.FromStart);
            row.Text("machine", move.Machine);
            row.Time("start", times, move.Start);
        });
        writer.WriteEndObject();
    }

    public static PlanChanges Read(ref JsonInput json)
    {
        var changes = new PlanChanges();
        for (var cursor = json.Object(Fields); json.Next(ref cursor) is { } field;)
        {
            switch (field)
            {
                case "moved": changes = changes with { Moved = json.List(Move) }; break;
                case "repaired": changes = changes with { Repaired = Repaired(ref json) }; break;
                case "frozenJobs": changes = changes with { FrozenJobs = json.Whole() }; break;
                default: json.Number(); break;
            }
        }

        return changes;
    }

    private static RepairedPlan Repaired(ref JsonInput json)
    {
        var plan = new RepairedPlan(0, 0, 0);
        for (var cursor = json.Object(RepairedFields); json.Next(ref cursor) is { } field;)
        {
            plan = field switch
            {
                "objective" => plan with { Objective = json.Number() },
                "movedJobs" => plan with { MovedJobs = json.Whole() },
                _ => plan with { UnscheduledJobs = json.Whole() },
            };
        }

        return plan;
    }

    private static MovedJob Move(ref JsonInput json)
    {
        var move = new MovedJob("", "", 0);
        for (var cursor = json.Object(MoveFields); json.Next(ref cursor) is { } field;)
        {
            move = field switch
            {
                "job" => move with { Job = json.Text() },
                "step" => move with { Step = json.Text() },
                "fromMachine" => move with { FromMachine = json.Text() },
                "fromStart" => move with { FromStart = Limits.Round(json.Time()) },
                "machine" => move with { Machine = json.Text() },
                _ => move with { Start = Limits.Round(json.Time()) },
            };
        }

        return move;
    }
}
