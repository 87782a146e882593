namespace Kiln.SingleStage;

/// <summary>Machines of one group have the same setups, and so share one table.</summary>
internal static class SetupGroups
{
    /// <summary>A problem's setups hold for all its machines.</summary>
    public static int SetupGroup(this Instance x, int machine) => 0;
}
