namespace Kiln.Explaining;

/// <summary>Why a job is late. The three parts add up to its lateness.</summary>
/// <param name="Job">The job.</param>
/// <param name="End">When it ends.</param>
/// <param name="EarliestEnd">When it would end with every machine to itself.</param>
/// <param name="Unavoidable">The lateness that it has even then.</param>
/// <param name="Steps">The steps of the part that ends last. A job without steps has one.</param>
internal sealed record Delay(Job Job, decimal End, decimal EarliestEnd, decimal Unavoidable, IReadOnlyList<StepDelay> Steps)
{
    /// <summary>Whether <see cref="EarliestEnd"/> takes the present, and the batches that had begun, as given.</summary>
    public bool FollowsPast { get; init; }

    /// <summary>The batch that was running then, where the job could not begin on its best machine before that ends.</summary>
    public ResolvedBatch? Running { get; init; }

    public decimal ForJobs => Steps.Sum(step => step.ForJobs);

    public decimal ForMachine => Steps.Sum(step => step.ForMachine);

    public decimal Lateness => Unavoidable + ForJobs + ForMachine;

    /// <summary>The step that loses the most time; of equals, the last.</summary>
    public StepDelay Worst => Steps.Reverse().MaxBy(step => step.Lost)!;
}

/// <summary>What one step adds to a job's lateness.</summary>
/// <param name="Item">The step and the part.</param>
/// <param name="Batch">Its batch.</param>
/// <param name="Wait">What the machine did once the whole batch was ready.</param>
internal sealed record StepDelay(ResolvedItem Item, ResolvedBatch Batch, MachineWait Wait)
{
    /// <summary>
    /// What other jobs add: those that it comes after, and those of its batch that arrive later or take longer.
    /// </summary>
    public decimal ForJobs { get; init; }

    /// <summary>What the machine adds, by being taken, stopped, slower than another, or left unloaded.</summary>
    public decimal ForMachine { get; init; }

    public decimal Lost => ForJobs + ForMachine;

    /// <summary>The id of the job that it comes after, where the batch waits for that to end.</summary>
    public string? Predecessor { get; init; }

    /// <summary>The job of the batch that is ready last, where this job waits for it.</summary>
    public Job? LastToArrive { get; init; }

    /// <summary>The job that sets the batch's length, where it takes longer than this one.</summary>
    public Job? Longest { get; init; }

    /// <summary>The machine on which the step could end first, where it takes less time there.</summary>
    public Machine? FasterMachine { get; init; }
}

/// <summary>What a machine did from when a batch's last job was ready to the batch's start.</summary>
/// <param name="From">When that job was ready.</param>
/// <param name="Batches">The batches that it ran meanwhile, by start.</param>
/// <param name="Busy">The time in those batches.</param>
/// <param name="Setup">The time in setups, the waiting batch's own included.</param>
/// <param name="Stopped">The time down or unavailable, and not running unattended.</param>
/// <param name="Idle">The rest, but for time that had passed when the plan was made.</param>
internal sealed record MachineWait(
    decimal From, ArraySegment<ResolvedBatch> Batches, decimal Busy, decimal Setup, decimal Stopped, decimal Idle);
