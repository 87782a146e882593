namespace Kiln.Explaining;

/// <summary>Why a job is late. The three parts add up to its lateness.</summary>
/// <param name="Job">The job.</param>
/// <param name="Batch">Its batch.</param>
/// <param name="EarliestEnd">When it would end with every machine to itself.</param>
/// <param name="Unavoidable">The lateness that it has even then.</param>
/// <param name="ForJobs">What the batch's other jobs add, by arriving later or taking longer.</param>
/// <param name="ForMachine">What the machine adds, by being taken, stopped, or slower than another.</param>
/// <param name="LastToArrive">The job of the batch that is released last, where this job waits for it.</param>
/// <param name="Longest">The job that sets the batch's length, where it takes longer than this one.</param>
/// <param name="FasterMachine">The machine of <paramref name="EarliestEnd"/>, where the job takes less time on it.</param>
/// <param name="Wait">What the machine did once the whole batch was ready.</param>
internal sealed record Delay(
    Job Job, Batch Batch, decimal EarliestEnd, decimal Unavoidable, decimal ForJobs, decimal ForMachine,
    Job? LastToArrive, Job? Longest, Machine? FasterMachine, MachineWait Wait)
{
    public decimal Lateness => Unavoidable + ForJobs + ForMachine;
}

/// <summary>What a machine did between the release of a batch's last job and the batch's start.</summary>
/// <param name="From">That release.</param>
/// <param name="Batches">The batches that it ran meanwhile, by start.</param>
/// <param name="Busy">The time in those batches.</param>
/// <param name="Setup">The time in setups, the waiting batch's own included.</param>
/// <param name="Stopped">The time down or unavailable.</param>
/// <param name="Idle">The rest.</param>
internal sealed record MachineWait(
    decimal From, ArraySegment<ResolvedBatch> Batches, decimal Busy, decimal Setup, decimal Stopped, decimal Idle);
