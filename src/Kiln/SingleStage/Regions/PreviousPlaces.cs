namespace Kiln.SingleStage;

internal static class PreviousPlaces
{
    /// <summary>Whether the previous plan had one of the batch's jobs on this machine at this start.</summary>
    public static bool HasJobOf(this PreviousPlan previous, PlannedBatch batch) =>
        Array.Exists(batch.Jobs, job => previous.Start[job] == batch.Start && previous.Machine[job] == batch.Machine);
}
