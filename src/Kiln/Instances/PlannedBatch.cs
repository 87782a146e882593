namespace Kiln.Instances;

/// <summary>A batch in an instance's indices and ticks. Its array of jobs is never changed.</summary>
internal readonly record struct PlannedBatch(int Machine, long Start, long End, int[] Jobs);
