namespace Kiln;

/// <summary>An item of a batch, with its ids looked up.</summary>
/// <param name="JobIndex">The job's index in the problem.</param>
/// <param name="Operation">The job and its step.</param>
/// <param name="StepIndex">The step's position in the job's route; 0 for a job without steps.</param>
/// <param name="Part">The part's number; 0 for an undivided job.</param>
/// <param name="Size">The room that it takes.</param>
internal readonly record struct ResolvedItem(int JobIndex, Operation Operation, int StepIndex, int Part, decimal Size)
{
    public Job Job => Operation.Job;

    public override string ToString() => Part == 0 ? Operation.ToString() : $"part {Part} of {Operation}";
}
